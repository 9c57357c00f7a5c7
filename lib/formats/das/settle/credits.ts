import type { Day } from "../../../values/dates.ts";
import type { Cents } from "../../../values/money.ts";
import { writeDate } from "../../legacy/dates.ts";
import { isMemo, MEMO_THIS_POLICY } from "../../legacy/losses.ts";
import { HEADER, PAYMENT, TOTALS, type Total, TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import type { Columns, DasRecord } from "../read/record.ts";
import { writeRecord } from "../write/write.ts";

const PAID_BY_INSURED = "00";

/** A credit is a total that is a credit memo. Once accepted, it is stored as a type 12 on the credited policy. */
export interface Credit {
  /** This names the policy that is credited. */
  readonly contract: string;
  /** This says which of the type 20's totals holds the credit, counted from 1. */
  readonly nth: number;
  readonly amount: Cents;
  readonly date: Day | undefined;
}

export function countCredits(record: string): number {
  return record.startsWith(TYPE_20.code) ? TOTALS.filter(({ code }) => isMemo(record[code.begin - 1])).length : 0;
}

/** Reads the policy that a code P total names, from the nine digits in place of a check number. */
export function memoPolicy(record: Columns, total: Total): { state: string; policyNumber: string } {
  const digits = record.text(total.number);
  return { state: digits.slice(0, HEADER.locationState.size), policyNumber: digits.slice(HEADER.locationState.size) };
}

export function creditedContract(record: Columns, total: Total): string {
  if (record.text(total.code) === MEMO_THIS_POLICY) return record.contract;
  const { state, policyNumber } = memoPolicy(record, total);
  const { reportingOrganization, cropYear } = HEADER;
  return record.text(reportingOrganization) + state + record.text(total.company) + policyNumber + record.text(cropYear);
}

export function creditsOf(lossTotal: Columns): Credit[] {
  return TOTALS.flatMap((total, index) =>
    isMemo(lossTotal.text(total.code))
      ? {
          contract: creditedContract(lossTotal, total),
          nth: index + 1,
          amount: lossTotal.cents(total.amount),
          date: lossTotal.day(total.date),
        }
      : [],
  );
}

/** Returns the ledger key of a credit's type 12. It names the parent, so that sending the parent again replaces it. */
export function creditKey(parent: Columns, { nth }: Credit): string {
  return `${parent.contract}/${parent.recordNumber}/${nth}`;
}

export function isCreditKey(key: string): boolean {
  return key.includes("/");
}

interface Generation {
  readonly recordNumber: number;
  readonly isPrepayment: boolean;
  /** A memo that has no date gets this as its Paid Date. */
  readonly receivedDay: Day;
}

export function generatePayment(parent: DasRecord, credit: Credit, generation: Generation): string {
  const record = writeRecord(TYPE_12, [
    [PAYMENT.recordNumber, generation.recordNumber],
    [PAYMENT.paymentType, PAID_BY_INSURED],
    [PAYMENT.paidAmount, credit.amount],
    [PAYMENT.prepaymentFlag, Number(generation.isPrepayment)],
    [PAYMENT.paidDate, writeDate(credit.date ?? generation.receivedDay, "")],
    [PAYMENT.parentSequence, parent.numbering.sequence],
    [PAYMENT.parentContract, parent.contract],
  ]);
  const start = TYPE_12.code + credit.contract;
  return start + record.slice(start.length);
}
