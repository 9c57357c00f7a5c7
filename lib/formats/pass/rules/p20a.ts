import { P20A } from "../layouts/p20a.ts";
import { lookupOf, policyAccepted, policyDeleted, policyGroup } from "../ledger/keys.ts";
import type { Disbursement } from "./claim.ts";
import { keeperEvidence, keeperOf } from "./held-keys.ts";
import type { PolicyRecords } from "./policy.ts";
import { type PassRule, rule } from "./rule.ts";

export const isEscrowFunded = ({ lossCode }: Disbursement): boolean => lossCode === "E" || lossCode === "L";
const isCreditMemo = ({ lossCode }: Disbursement): boolean => lossCode === "P" || lossCode === "U";

export const p20aRules: readonly PassRule[] = [
  rule({
    id: 2010601,
    record: P20A,
    field: "disbursementKey",
    source: "reading",
    cite: "P20A (2024), field 6",
    scope: "policy",
    fixedSeverity: true,
    message: "An AIP Disbursement Key that a stored claim holds cannot be sent under another Claim Number.",
    note: "The key is free if that claim is sent in the same batch without it. The two claims then stand or fall together.",
    holds: (d, policy) => keeperOf(d, policy) === undefined,
    evidence: (d, policy) => keeperEvidence(d, policy),
  }),
  rule({
    id: 2010701,
    record: P20A,
    field: "recoveryYear",
    source: "exhibit",
    cite: "P20A (2024), field 7",
    message: "Recovery Reinsurance Year must be the current, prior or subsequent reinsurance year.",
    holds: (d, batch) => Math.abs((d.recoveryYear ?? batch.year) - batch.year) <= 1,
    evidence: (_, batch) => ({ expected: `${batch.year - 1} to ${batch.year + 1}` }),
  }),
  rule({
    id: 2010702,
    record: P20A,
    field: "recoveryYear",
    source: "reading",
    cite: "P20A (2024), field 7",
    message: "Recovery Reinsurance Year is required when Disbursement Loss Code is R.",
    holds: (d) => d.lossCode !== "R" || d.recoveryYear !== undefined,
  }),
  rule({
    id: 2010901,
    record: P20A,
    field: "creditMemoPolicyKey",
    source: "reading",
    cite: "P20A (2024), field 9",
    message: "Credit Memo AIP Policy Producer Key is required when Disbursement Loss Code is P or U.",
    holds: (d) => !isCreditMemo(d) || d.creditMemoPolicyKey !== undefined,
  }),
  rule({
    id: 2010902,
    record: P20A,
    field: "creditMemoPolicyKey",
    source: "exhibit",
    cite: "P20A (2024), field 9",
    message:
      "Credit Memo AIP Policy Producer Key must not be the record's own policy when Disbursement Loss Code is P or U.",
    holds: (d) => !isCreditMemo(d) || d.creditMemoPolicyKey !== d.policyKey,
  }),
  rule({
    id: 2010903,
    record: P20A,
    field: "creditMemoPolicyKey",
    source: "exhibit",
    cite: "P20A (2024), field 9",
    scope: "policy",
    message:
      "Credit Memo AIP Policy Producer Key must name a policy accepted in this batch or earlier in the reinsurance year.",
    note: "A policy that this batch deletes (P49) counts only if the batch also sends it anew.",
    holds: ({ creditMemoPolicyKey: other }, policy) => other === undefined || standsAccepted(other, policy),
  }),
  rule({
    id: 2011001,
    record: P20A,
    field: "escrowCheckNumber",
    source: "exhibit",
    cite: "P20A (2024), field 10",
    message: "Escrow Check Number is required when Disbursement Loss Code is E or L.",
    holds: (d) => !isEscrowFunded(d) || d.escrowCheckNumber !== undefined,
  }),
  rule({
    id: 2011002,
    record: P20A,
    field: "escrowCheckNumber",
    source: "exhibit",
    cite: "P20A (2024), field 10",
    message: "Escrow Check Number must be empty unless Disbursement Loss Code is E or L.",
    holds: (d) => isEscrowFunded(d) || d.escrowCheckNumber === undefined,
    evidence: () => ({ expected: "empty" }),
  }),
  rule({
    id: 2011003,
    record: P20A,
    field: "escrowCheckNumber",
    source: "reading",
    cite: "P20A (2024), field 10",
    message: "Escrow Check Number must be greater than zero.",
    holds: (d) => !isEscrowFunded(d) || d.escrowCheckNumber !== 0,
  }),
  rule({
    id: 2011004,
    record: P20A,
    field: "escrowCheckNumber",
    source: "exhibit",
    cite: "P20A (2024), field 10",
    message: "Escrow Check Number must be the number of the escrow check.",
    unenforceable: "Only the bank's record of the check could confirm it.",
  }),
  rule({
    id: 2011005,
    record: P20A,
    field: "escrowCheckNumber",
    source: "reading",
    cite: "P20A (2024), field 10",
    severity: "warning",
    scope: "aftermath",
    message: "Another claim of the policy should not have the same Escrow Check Number, date and amount.",
    note: "The SRF export holds the repeat back until an operator releases it. If the claim was renumbered, withdraw the old one.",
    holds: (d, aftermath) => aftermath.twinOf(d) === undefined,
    evidence: (d, aftermath) => aftermath.twinOf(d) ?? {},
  }),
  rule({
    id: 2011101,
    record: P20A,
    field: "checkIssuedDate",
    source: "exhibit",
    cite: "P20A (2024), field 11",
    message: "Check Issued Date is required when Disbursement Loss Code is E or L.",
    holds: (d) => !isEscrowFunded(d) || d.checkIssuedDate !== undefined,
  }),
  rule({
    id: 2011102,
    record: P20A,
    field: "checkIssuedDate",
    source: "exhibit",
    cite: "P20A (2024), field 11",
    message: "Check Issued Date must be empty unless Disbursement Loss Code is E or L.",
    holds: (d) => isEscrowFunded(d) || d.checkIssuedDate === undefined,
    evidence: () => ({ expected: "empty" }),
  }),
  rule({
    id: 2011201,
    record: P20A,
    field: "disbursementAmount",
    source: "exhibit",
    cite: "P20A (2024), field 12",
    message: "Disbursement Amount must be empty when Disbursement Loss Code is empty.",
    holds: (d) => d.lossCode !== undefined || d.disbursementAmount === undefined,
    evidence: () => ({ expected: "empty" }),
  }),
  rule({
    id: 2011202,
    record: P20A,
    field: "disbursementAmount",
    source: "exhibit",
    cite: "P20A (2024), field 12",
    message: "Disbursement Amount is required when there is a Disbursement Loss Code.",
    holds: (d) => d.text("lossCode") === "" || d.disbursementAmount !== undefined,
  }),
  rule({
    id: 2011203,
    record: P20A,
    field: "disbursementAmount",
    source: "exhibit",
    cite: "P20A (2024), field 12",
    message: "Disbursement Amount must be zero or more.",
    holds: (d) => (d.disbursementAmount ?? 0n) >= 0n,
  }),
  rule({
    id: 2011204,
    record: P20A,
    field: "disbursementAmount",
    source: "exhibit",
    cite: "P20A (2024), field 12",
    message: "Disbursement Amount must be zero when Disbursement Loss Code is N.",
    holds: (d) => d.lossCode !== "N" || (d.disbursementAmount ?? 0n) === 0n,
    evidence: () => ({ expected: "0.00" }),
  }),
  rule({
    id: 2011205,
    record: P20A,
    field: "disbursementAmount",
    source: "exhibit",
    cite: "P20A (2024), field 12",
    message:
      "Disbursement Amount must equal the sum of all Disbursement Amounts for its Disbursement Loss Code and claim.",
    unenforceable:
      "The payments that it sums are not in the batch. Several P20As of a claim may share a code, and are added up.",
  }),
  rule({
    id: 2010003,
    record: P20A,
    source: "exhibit",
    cite: "P20A (2024), record-level rule 3",
    scope: "claim",
    fixedSeverity: true,
    message: "A P20A must have its P20 in the same batch.",
    holds: (d, claim) => d.lossTotalKey === undefined || claim.lossTotals.length > 0,
    evidence: (d) => ({
      detail: `No P20 of this policy has AIP Loss Total Key ${d.lossTotalKey}.`,
      received: d.lossTotalKey,
    }),
  }),
  rule({
    id: 2010004,
    record: P20A,
    source: "exhibit",
    cite: "P20A (2024), record-level rule 4",
    scope: "fall",
    message: "The parent P20 must be free of errors for a P20A to be accepted.",
    note: "Where the P20 gets K, its escrow is recorded and the P20A still gets R.",
    fallsWith: (d, { policy }) => policy.find("P20", d.text("lossTotalKey")),
  }),
];

function standsAccepted(policyKey: string, { facts }: PolicyRecords): boolean {
  if (facts.holders(policyAccepted(policyKey)) !== undefined) return true;
  return (
    facts.holders(policyDeleted(policyKey)) === undefined &&
    facts.stored(lookupOf(policyGroup(policyKey))) !== undefined
  );
}
