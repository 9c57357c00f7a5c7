import {
  isPaidBy,
  isPositive,
  isPrepayment,
  isSoundPaymentSum,
  needsPaymentDate,
  type PremiumArrival,
  shortfall,
} from "../../../rules/payments.ts";
import { type Cents, formatCents, toCents } from "../../../values/money.ts";
import { P12 } from "../layouts/p12.ts";
import type { PassRecord } from "../read/record.ts";
import type { PolicyRecords } from "./policy.ts";
import { type PassRule, rule } from "./rule.ts";

const STATE_SUBSIDY = "04";

export const p12Rules: readonly PassRule[] = [
  rule({
    id: 1200701,
    record: P12,
    field: "paymentAmount",
    source: "exhibit",
    cite: "P12 (2025), field 7",
    message: "Payment Amount must be greater than zero when Payment Type Code is 04 (State Subsidy).",
    holds: (p) => p.paymentTypeCode !== STATE_SUBSIDY || isPositive(p.paymentAmount),
  }),
  rule({
    id: 1200702,
    record: P12,
    field: "paymentAmount",
    source: "exhibit",
    cite: "P12 (2025), field 7",
    scope: "total",
    fixedSeverity: true,
    message: "The policy's Payment Amounts must add up to zero or more.",
    note: "The sum is over the stored payments as this batch's valid ones would leave them. All the policy's P12s in the batch are rejected.",
    holds: (_, policy) => isSoundPaymentSum(policy.once(paymentSums).total),
    evidence: (_, policy) => shortfall("They would add up to", policy.once(paymentSums).total),
  }),
  rule({
    id: 1200703,
    record: P12,
    field: "paymentAmount",
    source: "exhibit",
    cite: "P12 (2025), field 7",
    scope: "total",
    fixedSeverity: true,
    message: "The policy's Payment Amounts of each Payment Type Code must add up to zero or more.",
    note: "The sum is over the stored payments as this batch's valid ones would leave them. All the policy's P12s in the batch are rejected.",
    holds: (_, policy) => policy.once(paymentSums).shortTypes.length === 0,
    evidence: (_, policy) => {
      const { shortTypes } = policy.once(paymentSums);
      const detail = shortTypes.map(([type, sum]) => `Type ${type} would add up to ${formatCents(sum)}.`).join(" ");
      return { ...shortfall("", shortTypes[0]?.[1] ?? 0n), detail };
    },
  }),
  rule({
    id: 1200704,
    record: P12,
    field: "paymentAmount",
    source: "reading",
    cite: "P12 (2025), field 7",
    severity: "warning",
    scope: "aftermath",
    message: "A payment replaces the stored payment with its key, so a lower Payment Amount removes money.",
    note: "To report a further payment or a refund, give it an AIP Payment Key of its own.",
    holds: (p, aftermath) => aftermath.removedBy(p) === undefined,
    evidence: (p, aftermath) => aftermath.removedBy(p) ?? {},
  }),
  rule({
    id: 1200801,
    record: P12,
    field: "paymentDate",
    source: "exhibit",
    cite: "P12 (2025), field 8",
    message:
      "Payment Date is required when Payment Amount is greater than zero and Payment Type Code is 00, 02, 03 or 05.",
    holds: (p) => p.paymentDate !== undefined || !needsPaymentDate(p.paymentTypeCode, p.paymentAmount),
  }),
  rule({
    id: 1200802,
    record: P12,
    field: "paymentDate",
    source: "exhibit",
    cite: "P12 (2025), field 8",
    message: "Payment Date must be on or before the Batch Received Date.",
    holds: (p, batch) => isPaidBy(p.paymentDate, batch.receivedDay),
    evidence: (_, batch) => ({ expected: `${batch.receivedDay} or earlier` }),
  }),
  rule({
    id: 1200901,
    record: P12,
    field: "prePaymentFlag",
    source: "exhibit",
    cite: "P12 (2025), field 9",
    scope: "policy",
    message:
      "Pre Payment Flag must be Y when Payment Amount is greater than zero and no P11 or P13 has been accepted for the policy.",
    note: "Either flag passes where the policy's first P11 or P13 is accepted in this batch.",
    holds: (p, policy) => p.prePaymentFlag === "Y" || !isPrepayment(p.paymentAmount, policy.once(acreageAccepted)),
    evidence: () => ({ expected: "Y" }),
  }),
  rule({
    id: 1200902,
    record: P12,
    field: "prePaymentFlag",
    source: "exhibit",
    cite: "P12 (2025), field 9",
    scope: "policy",
    message: "Pre Payment Flag must be N when a P11 or P13 was accepted for the policy in an earlier batch.",
    holds: (p, policy) => p.prePaymentFlag === "N" || policy.once(acreageAccepted) !== "earlier",
    evidence: () => ({ expected: "N" }),
  }),
  rule({
    id: 1201001,
    record: P12,
    field: "eligibilityCode",
    source: "exhibit",
    cite: "P12 (2025), field 10",
    message: "Eligibility Code is the value returned by the Ineligible Tracking System.",
    unenforceable: "Winnow cannot reach that system, and leaves the field empty.",
  }),
];

const isAccepted = ({ rejected }: PassRecord): boolean => !rejected;

function acreageAccepted(policy: PolicyRecords): PremiumArrival {
  if (policy.stored.records.some(({ type }) => type === "P11" || type === "P13")) return "earlier";
  return policy.ofType("P11").some(isAccepted) || policy.ofType("P13").some(isAccepted) ? "in this batch" : "never";
}

interface PaymentSums {
  readonly total: Cents;
  /** These payment types have a sum below zero. The list is empty if there is only one type, since `total` then shows it. */
  readonly shortTypes: readonly (readonly [type: string, sum: Cents])[];
}

/** Sums the policy's stored payments, as this batch's valid payments would leave them. */
function paymentSums(policy: PolicyRecords): PaymentSums {
  const byType = new Map<string, Cents>();
  let total = 0n;
  const add = (type: string, amount: Cents): void => {
    byType.set(type, (byType.get(type) ?? 0n) + amount);
    total += amount;
  };
  // A key that the batch repeats rejects all its holders, so each valid payment has its own.
  for (const p of policy.sent(P12)) if (!p.rejected) add(p.text("paymentTypeCode"), p.paymentAmount ?? 0n);
  for (const { type, key, values, amount = "0" } of policy.stored.records)
    if (type === P12.code && policy.find(P12.code, key)?.rejected !== false)
      add(values?.paymentTypeCode ?? "", toCents(amount));
  return { total, shortTypes: byType.size > 1 ? [...byType].filter(([, sum]) => !isSoundPaymentSum(sum)).sort() : [] };
}
