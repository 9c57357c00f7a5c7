import { choiceHint, evidenceOf } from "../../../rules/likely-cause.ts";
import { isPaidBy, isPositive, isPrepayment, needsPaymentDate } from "../../../rules/payments.ts";
import { rule } from "../../../rules/rule.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { readDate, writeDate } from "../../legacy/dates.ts";
import { PAYMENT, PAYMENT_SECTION, POLICY } from "../layouts/tags.ts";
import type { Section } from "../read/section.ts";
import { sectionRules } from "./every-section.ts";
import { POLICY_KEYS } from "./policy.ts";
import { realDate, type SectionContext } from "./tag-rules.ts";

const { cropYear, paymentType, paidAmount, prepaymentFlag, paidDate } = PAYMENT;

/** These are the plan codes of AGR-Lite and AGR. */
const AGR_PLANS = ["61", "63"];
/** These are the plan codes of LRP, LGM and DRP. */
const LIVESTOCK_PLANS = ["81", "82", "83"];
const PLANS_BY_TYPE: ReadonlyMap<string, readonly string[]> = new Map([
  ["00", AGR_PLANS],
  ["04", [...AGR_PLANS, ...LIVESTOCK_PLANS]],
  ["05", AGR_PLANS],
]);
const NO_PLAN = new Unchecked("The POLICY has no INSURANCE_PLAN_CD.");

export function isAllowedUnder(plan: string, type: string): boolean {
  return PLANS_BY_TYPE.get(type)?.includes(plan) === true;
}

export function planOf(section: Section, { stored }: SectionContext): string | undefined {
  return section.text(POLICY.plan) || (section.action === "modify" ? stored?.plan : undefined);
}

/** A modification does not move the time at which the payment was submitted. */
const wasPrepayment = ({ base }: Section): boolean => base[prepaymentFlag.name] === "1";

export const PAYMENT_RULES = sectionRules(PAYMENT_SECTION, {
  result: [
    rule({
      id: 22402003,
      record: PAYMENT_SECTION,
      field: cropYear,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 2",
      message: "CROP_YEAR must equal the Reinsurance Year.",
      reads: [POLICY.reinsuranceYear],
      holds: (p, { batch }) => p.text(cropYear) === `${batch.year}`,
      evidence: (_, { batch }) => ({ expected: `${batch.year}` }),
    }),
    rule({
      id: 22403003,
      record: PAYMENT_SECTION,
      field: paymentType,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 3",
      message: "PAYMENT_TYPE must be 00, 04 or 05.",
      holds: (p) => PLANS_BY_TYPE.has(p.text(paymentType)),
      evidence: (p) => evidenceOf(choiceHint(p.text(paymentType), (text) => PLANS_BY_TYPE.has(text))),
    }),
    rule({
      id: 22403004,
      record: PAYMENT_SECTION,
      field: paymentType,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 3",
      message: "PAYMENT_TYPE 00 and 05 are allowed for AGR and AGR-Lite only, and 04 for those and Livestock.",
      note: "AGR is plan 63 and AGR-Lite 61. Livestock is 81, 82 and 83.",
      reads: [POLICY.plan],
      holds: (p, turn) => {
        const plan = planOf(p, turn);
        return plan === undefined ? NO_PLAN : isAllowedUnder(plan, p.text(paymentType));
      },
      evidence: (p, turn) => ({ detail: `The policy's plan is ${planOf(p, turn)}.` }),
    }),
    rule({
      id: 22405003,
      record: PAYMENT_SECTION,
      field: prepaymentFlag,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 5",
      message: "PREPAYMENT_FLAG must be 0 or 1.",
      holds: (p) => Number(p.text(prepaymentFlag)) <= 1,
    }),
    rule({
      id: 22405004,
      record: PAYMENT_SECTION,
      field: prepaymentFlag,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 5",
      message:
        "PREPAYMENT_FLAG must be 1 when PAID_AMOUNT is greater than zero and no premium has been submitted for the policy.",
      note: "Either flag passes where the policy's first premium section comes later in the same document.",
      reads: [paidAmount, ...POLICY_KEYS],
      holds: (p, { premium }) => p.text(prepaymentFlag) === "1" || !isPrepayment(p.amount, premium),
      evidence: () => ({ expected: "1" }),
    }),
    rule({
      id: 22405005,
      record: PAYMENT_SECTION,
      field: prepaymentFlag,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 5",
      message:
        "PREPAYMENT_FLAG must be 0 once premium has been submitted for the policy, and when PAID_AMOUNT is not greater than zero.",
      note: "A stored prepayment may keep its flag when it is modified.",
      reads: [paidAmount, ...POLICY_KEYS],
      holds: (p, { premium }) =>
        p.text(prepaymentFlag) === "0" || (isPositive(p.amount) && (premium !== "earlier" || wasPrepayment(p))),
      evidence: (p) => ({
        detail: isPositive(p.amount) ? "Premium has been submitted." : `PAID_AMOUNT is ${p.text(paidAmount)}.`,
        expected: "0",
      }),
    }),
    rule({
      id: 22406003,
      record: PAYMENT_SECTION,
      field: paidDate,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 6",
      message: "PAID_DT is required when PAYMENT_TYPE is 00 or 05 and PAID_AMOUNT is greater than zero.",
      reads: [paidAmount],
      holds: (p) =>
        p.has(paidDate) || !PLANS_BY_TYPE.has(p.text(paymentType)) || !needsPaymentDate(p.text(paymentType), p.amount),
    }),
    rule({
      id: 22406004,
      record: PAYMENT_SECTION,
      field: paidDate,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 6",
      message: "PAID_DT must be on or before the day that the batch was received.",
      holds: (p, { batch }) => isPaidBy(readDate(p.text(paidDate), "/"), batch.received.day),
      evidence: (_, { batch }) => ({ expected: `${writeDate(batch.received.day, "/")} or earlier` }),
    }),
    realDate(22406005, PAYMENT_SECTION, paidDate),
  ],
  sum: rule({
    id: 22404003,
    record: PAYMENT_SECTION,
    field: paidAmount,
    source: "exhibit",
    cite: "eDAS Exhibit 124 (2010), field 4",
    message: "The policy's paid amounts must add up to zero or more.",
    note: "It holds after each section, in document order, and for deletions too.",
  }),
  unenforceable: [
    rule({
      id: 22404004,
      record: PAYMENT_SECTION,
      field: paidAmount,
      source: "exhibit",
      cite: "eDAS Exhibit 124 (2010), field 4",
      message: "PAID_AMOUNT must not include fees or their interest when PAYMENT_TYPE is 00 or 05.",
      unenforceable: "The section does not show what the amount is made of.",
    }),
  ],
});
