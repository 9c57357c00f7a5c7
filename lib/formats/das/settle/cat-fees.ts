import { indexBy } from "../../../collections/index-by.ts";
import { formatCents } from "../../../values/money.ts";
import { isRejected, report } from "../../legacy/findings.ts";
import { PAYMENT, TYPE_12 } from "../layouts/layout.ts";
import { type Columns, DasRecord } from "../read/record.ts";
import {
  CAT_FEE,
  CAT_FEE_REVERSAL,
  KEEPS_REVERSED,
  REVERSES_AMOUNT,
  REVERSES_DATE,
  WITHIN_DEBT,
} from "../rules/type-12.ts";
import { type Account, sumOf } from "./account.ts";

const { paymentType, paidDate } = PAYMENT;
const AMOUNTS_SHOWN = 5;

export function isCatFeeRecord(record: Columns): boolean {
  return record.layout === TYPE_12 && [CAT_FEE, CAT_FEE_REVERSAL].includes(record.text(paymentType));
}

const isFee = (record: Columns | undefined): record is Columns => record?.text(paymentType) === CAT_FEE;
const sizeOf = ({ amount }: Columns): string => formatCents(amount < 0n ? -amount : amount);
/** A reversal belongs to a fee that has the same amount and Paid Date. */
const termsOf = (record: Columns): string => `${sizeOf(record)} ${record.text(paidDate)}`;

/** Gives each reversal a fee of its own, and returns what is left of each kind. */
export function pairReversals(payments: readonly Columns[]): { fees: Columns[]; reversals: Columns[] } {
  const fees = indexBy(payments.filter(isFee), termsOf);
  const reversals = payments.filter(
    (record) => record.text(paymentType) === CAT_FEE_REVERSAL && fees.get(termsOf(record))?.shift() === undefined,
  );
  return { fees: [...fees.values()].flat(), reversals };
}

/** Checks the policy's 02s and 03s against each other and against its debt. Returns true if it rejected any. */
export function judgeCatFees(account: Account): boolean {
  const standing = account.standing(TYPE_12);
  const { fees, reversals } = pairReversals(standing);
  for (const reversal of reversals) {
    if (reversal instanceof DasRecord) rejectReversal(reversal, fees);
    else rejectChangesUnder(reversal, account);
  }
  if (reversals.length > 0 && standing.some((record) => record instanceof DasRecord && isRejected(record))) return true;

  const paid = sumOf(fees);
  if (account.debt === undefined || paid <= account.debt.amount) return false;
  const sent = fees.filter((fee) => fee instanceof DasRecord);
  for (const fee of sent)
    report(fee, WITHIN_DEBT, {
      detail: `With the policy's other CAT fee payments it would come to ${formatCents(paid)}.`,
      expected: `${formatCents(account.debt.amount)} or less in all`,
      difference: formatCents(paid - account.debt.amount),
    });
  return sent.length > 0;
}

function rejectReversal(reversal: DasRecord, fees: readonly Columns[]): void {
  const ofSameSize = fees.find((fee) => sizeOf(fee) === sizeOf(reversal));
  if (ofSameSize !== undefined) report(reversal, REVERSES_DATE, { expected: ofSameSize.text(paidDate) });
  else if (fees.length === 0)
    report(reversal, REVERSES_AMOUNT, {
      detail: "The policy has no accepted 02 left to reverse under another Record Number.",
    });
  else
    report(reversal, REVERSES_AMOUNT, {
      detail: `It is for ${sizeOf(reversal)}.`,
      expected: fees.slice(0, AMOUNTS_SHOWN).map(sizeOf).join(" or "),
    });
}

/** Rejects the records of this batch that would replace the fee of a stored reversal with something else. */
function rejectChangesUnder(reversal: Columns, account: Account): void {
  const isItsFee = (record: Columns | undefined): boolean => isFee(record) && termsOf(record) === termsOf(reversal);
  for (const record of account.passing(TYPE_12))
    if (isItsFee(account.replacedBy(record)) && !isItsFee(record))
      report(record, KEEPS_REVERSED, {
        detail: `Record ${reversal.recordNumber} reversed ${sizeOf(reversal)} paid on ${reversal.text(paidDate)}.`,
      });
}
