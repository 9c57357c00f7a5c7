import { indexBy } from "../../../collections/index-by.ts";
import { formatCents } from "../../../values/money.ts";
import { report } from "../../legacy/findings.ts";
import { inDollars, isMemo, needsCheckNumber } from "../../legacy/losses.ts";
import { PAYMENT, TOTALS, type Total, TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import { type Columns, DasRecord } from "../read/record.ts";
import { CAT_FEE, DISPLACES_PAYMENT } from "../rules/type-12.ts";
import { DROPS_TOTAL, REPEATS_CHECK, REPEATS_MEMO } from "../rules/type-20.ts";
import type { Account } from "./account.ts";
import { creditedContract } from "./credits.ts";

/** Warns of money that a policy's accepted records remove or repeat. Call it once the verdicts are final. */
export function warnOfMoney(account: Account): void {
  for (const payment of account.passing(TYPE_12)) warnOfDisplacedPayment(payment, account.replacedBy(payment));
  const lossTotals = account.passing(TYPE_20);
  for (const lossTotal of lossTotals) warnOfDroppedTotals(lossTotal, account.replacedBy(lossTotal));
  if (lossTotals.length > 0) warnOfRepeats(account.standing(TYPE_20));
}

function warnOfDisplacedPayment(payment: DasRecord, stored: Columns | undefined): void {
  if (stored === undefined || stored.amount === 0n || stored.amount === payment.amount) return;
  const keepsType = payment.text(PAYMENT.paymentType) === stored.text(PAYMENT.paymentType);
  const keepsDate = payment.text(PAYMENT.paidDate) === stored.text(PAYMENT.paidDate);
  const raisesFee = payment.text(PAYMENT.paymentType) === CAT_FEE && payment.amount > stored.amount;
  if (payment.amount !== 0n && keepsType && (keepsDate || raisesFee)) return;
  report(payment, DISPLACES_PAYMENT, {
    detail: `It removes ${inDollars(stored.amount)}, with Paid Date ${stored.text(PAYMENT.paidDate)}.`,
    difference: formatCents(payment.amount - stored.amount),
  });
}

const totalsOf = (record: Columns): Total[] => TOTALS.filter(({ code }) => !record.isBlank(code));
const nameOf = (record: Columns, { code, number }: Total): string => record.text(code) + record.text(number);
const termsOf = (record: Columns, { amount, date }: Total): string => `${record.cents(amount)} ${record.text(date)}`;

function warnOfDroppedTotals(record: DasRecord, stored: Columns | undefined): void {
  if (stored === undefined) return;
  const unmatched = new Set(totalsOf(record));
  let dropped = totalsOf(stored);
  // Each new total keeps one stored total at most, and the closest likeness has the first choice.
  for (const likeness of [[nameOf, termsOf], [nameOf], [termsOf]])
    dropped = dropped.filter((old) => {
      const kept = [...unmatched].find((total) => likeness.every((of) => of(record, total) === of(stored, old)));
      return kept === undefined || !unmatched.delete(kept);
    });
  if (dropped.length === 0) return;
  const listed = dropped.map(({ amount, code }) => `${inDollars(stored.cents(amount))} with code ${stored.text(code)}`);
  report(record, DROPS_TOTAL, {
    detail: `It removes ${listed.join(" and ")}.`,
    difference: formatCents(record.amount - stored.amount),
  });
}

/** Returns a text that two totals share when they are the same check, draft or credit memo. */
function likenessOf(record: Columns, total: Total): string {
  const paidTo = isMemo(record.text(total.code)) ? creditedContract(record, total) : record.text(total.number);
  return `${paidTo} ${termsOf(record, total)}`;
}

/** `standing` has the stored records first, so the first holder of a check or memo is the one that others repeat. */
function warnOfRepeats(standing: readonly Columns[]): void {
  const payments = standing.flatMap((record) =>
    TOTALS.filter(({ code }) => needsCheckNumber(record.text(code)) || isMemo(record.text(code))).map((total) => ({
      record,
      total,
    })),
  );
  for (const [first, ...repeats] of indexBy(payments, ({ record, total }) => likenessOf(record, total)).values())
    for (const { record, total } of repeats) {
      if (!(record instanceof DasRecord)) continue;
      const [rule, field] = isMemo(record.text(total.code))
        ? [REPEATS_MEMO, total.code]
        : [REPEATS_CHECK, total.number];
      record.findings.push({
        rule,
        field,
        received: record.text(field),
        detail: `Record ${first?.record.recordNumber} has this one too, so its ${inDollars(record.cents(total.amount))} counts twice.`,
      });
    }
}
