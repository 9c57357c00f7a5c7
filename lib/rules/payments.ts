import type { Day } from "../values/dates.ts";
import { type Cents, formatCents } from "../values/money.ts";
import type { Evidence } from "./evidence.ts";

/* The payment edits that have stayed the same from DAS through eDAS to PASS. */

/** This says when a policy's first record with a premium came, relative to one of its payments. */
export type PremiumArrival = "earlier" | "in this batch" | "never";

const DATED_TYPES: readonly unknown[] = ["00", "02", "03", "05"];

export function isPositive(amount: Cents | undefined): boolean {
  return amount !== undefined && amount > 0n;
}

export function needsPaymentDate(paymentType: string | undefined, amount: Cents | undefined): boolean {
  return DATED_TYPES.includes(paymentType) && isPositive(amount);
}

/** Says whether a payment is dated on or before the day of receipt. A payment with no date passes. */
export function isPaidBy(paymentDate: Day | undefined, receivedDay: Day): boolean {
  return (paymentDate ?? "") <= receivedDay;
}

export function isPrepayment(amount: Cents | undefined, premium: PremiumArrival): boolean {
  return isPositive(amount) && premium === "never";
}

export function isSoundPaymentSum(sum: Cents): boolean {
  return sum >= 0n;
}

/** Returns the evidence for a sum of payments that is below zero. `lead` starts the sentence that gives the sum. */
export function shortfall(lead: string, sum: Cents): Evidence {
  const amount = formatCents(sum);
  return { detail: `${lead} ${amount}.`, received: amount, expected: "0.00 or more", difference: amount };
}
