import { indexBy } from "../../../edits/index-by.ts";
import { character, key, whole, wholeDollars } from "../field-types.ts";
import { keeperEvidence, keeperOf } from "../held-keys.ts";
import { field, layout, monthly, output, POLICY_HEADER, required, requiredAndKept, usualOutputs } from "../layout.ts";
import { assess, mismatchOf } from "../lgm/assess.ts";
import { LATE_MONTHS, LGM_PLAN, SWINE } from "../lgm/terms.ts";
import type { Policy } from "../policy.ts";
import type { RecordOf } from "../record.ts";
import { type PassRule, rule } from "../rule.ts";
import { indemnityRules } from "./indemnities.ts";
import { IN_FORCE_KEY, UNDER_P14 } from "./p14.ts";

export const P24 = layout({
  code: "P24",
  name: "LGM Indemnity",
  exhibit: "P24, reinsurance year 2027",
  ruleBase: 240,
  identity: { field: "indemnityKey", unique: "batch" },
  parent: UNDER_P14,
  amount: "indemnityAmount",
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    premiumKey: field(6, "AIP LGM Premium Key", key, requiredAndKept),
    indemnityKey: field(7, "AIP LGM Indemnity Key", key, required),
    claimNumber: field(8, "Claim Number", whole(8), required),
    indemnityAmount: field(9, "AIP Indemnity Amount", wholeDollars(11), required),
    settlementFlag: field(10, "Settlement Flag", character(1), { oneOf: ["Y"] }),
    auditCorrectionFlag: field(11, "Audit Correction Flag", character(1), { oneOf: ["Y", "N"] }),
    ...monthly(12, "actual", "Actual Market Amount", whole(10)),
    totalActualMarketAmount: output(22, "Total Actual Market Amount", whole(11)),
    totalActualGrossMarginAmount: output(23, "Total Actual Gross Margin Amount", whole(11)),
    calculatedIndemnityAmount: output(24, "Indemnity Amount", whole(11)),
    validEscrowFlag: output(25, "Valid Escrow Flag"),
    ...usualOutputs(26),
  },
});

export type LgmIndemnity = RecordOf<typeof P24>;

export const p24Rules: readonly PassRule[] = [
  rule({
    id: 2400501,
    record: P24,
    field: "inForceKey",
    source: "reading",
    stage: "policy",
    message: "The P14 of an LGM indemnity must have Insurance Plan Code 82.",
    holds: (i, policy) => (policy.inForceOf(i)?.planCode ?? LGM_PLAN) === LGM_PLAN,
    evidence: (i, policy) => ({
      detail: `The P14 is at line ${policy.inForceOf(i)?.line}.`,
      received: policy.inForceOf(i)?.planCode,
      expected: LGM_PLAN,
    }),
  }),
  rule({
    id: 2400602,
    record: P24,
    field: "premiumKey",
    source: "exhibit",
    stage: "key",
    message: "AIP LGM Premium Key must be unique among the P24s of its P14.",
    holds: (i, policy) => i.premiumKey === undefined || otherOnPremium(i, policy) === undefined,
    evidence: (i, policy) => ({ detail: `Line ${otherOnPremium(i, policy)?.line} has it too.` }),
  }),
  rule({
    id: 2400603,
    record: P24,
    field: "premiumKey",
    source: "exhibit",
    stage: "policy",
    message:
      "AIP LGM Premium Key must be unique within the reinsurance year: a premium is indemnified under one claim.",
    note: "The premium is free if that claim is sent in the same batch without it. The two claims then stand or fall together.",
    holds: (i, policy) => keeperOf(i, policy, "premium") === undefined,
    evidence: (i, policy) => keeperEvidence(i, policy, "premium"),
  }),
  rule({
    id: 2400901,
    record: P24,
    field: "indemnityAmount",
    source: "exhibit",
    stage: "policy",
    message: "AIP Indemnity Amount must equal the calculated Indemnity Amount.",
    note: "It is the gross margin guarantee less the actual gross margin, times the market factor, and zero if nothing was marketed.",
    holds: (i, policy) => mismatchOf(i, policy) === undefined,
    evidence: (i, policy) => mismatchOf(i, policy) ?? {},
  }),
  rule({
    id: 2400902,
    record: P24,
    field: "indemnityAmount",
    source: "reading",
    stage: "policy",
    message: "The indemnity cannot be calculated without its margins from the LGM Gross Margin table (A00600).",
    holds: (i, policy) => assess(i, policy)?.lacking === undefined,
    evidence: (i, policy) => ({ detail: assess(i, policy)?.lacking }),
  }),
  rule({
    id: 2401001,
    record: P24,
    field: "settlementFlag",
    source: "exhibit",
    message: "Settlement Flag must be Y if there is a settlement or finding.",
    unenforceable: "Nothing in a batch says whether there is one. The flag's value is checked.",
  }),
  ...LATE_MONTHS.map((month) =>
    rule({
      id: 2400001 + (month + 10) * 100,
      record: P24,
      field: `actual${month}`,
      source: "exhibit",
      stage: "policy",
      message: `Month ${month} Actual Market Amount must be empty or zero for swine.`,
      holds: (i, policy) => policy.inForceOf(i)?.commodityCode !== SWINE || !i[`actual${month}`],
      evidence: () => ({ expected: "empty or 0" }),
    }),
  ),
  ...indemnityRules(P24, "P16"),
];

const premiumOf = (i: LgmIndemnity): string => `${i.text("inForceKey")}|${i.text("premiumKey")}`;

function sentByPremium(policy: Policy): Map<string, LgmIndemnity[]> {
  return indexBy(
    policy.sent(P24).filter((i) => policy.owns(i)),
    premiumOf,
  );
}

function otherOnPremium(i: LgmIndemnity, policy: Policy): LgmIndemnity | undefined {
  return policy
    .once(sentByPremium)
    .get(premiumOf(i))
    ?.find((other) => other !== i);
}
