import type { Evidence } from "../../rules/evidence.ts";
import { type Cents, formatCents, formatDollars } from "../../values/money.ts";

/* What a total of a DAS type 20 and an eDAS DISBURSEMENT have in common. */

export const LOSS_CODES: readonly string[] = ["D", "E", "F", "M", "O", "P", "R"];
export const MEMO_THIS_POLICY = "M";
export const MEMO_OTHER_POLICY = "P";
export const RECOVERY = "R";

const YEAR = /^(?:19|20)\d\d$/;

export function isMemo(lossCode: string | undefined): boolean {
  return lossCode === MEMO_THIS_POLICY || lossCode === MEMO_OTHER_POLICY;
}

/** A total needs a check number when a draft was issued or escrow was funded. */
export function needsCheckNumber(lossCode: string): boolean {
  return lossCode === "D" || lossCode === "E";
}

/** Formats an amount like `$1,234.50`. */
export function inDollars(amount: Cents): string {
  return formatDollars(formatCents(amount));
}

export function isYear(text: string): boolean {
  return YEAR.test(text);
}

export function isSoundLossSum(sum: Cents): boolean {
  return sum > 0n;
}

/** Returns the evidence for a sum of totals that is not above zero. `subject` says which totals. */
export function lossShortfall(subject: string, sum: Cents): Evidence {
  const amount = formatCents(sum);
  return {
    detail: `${subject} would add up to ${amount}.`,
    received: amount,
    expected: "above 0.00",
    difference: amount,
  };
}
