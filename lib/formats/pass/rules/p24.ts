import { indexBy } from "../../../collections/index-by.ts";
import type { LgmIndemnity } from "../layouts/p24.ts";
import { P24 } from "../layouts/p24.ts";
import { keeperEvidence, keeperOf } from "./held-keys.ts";
import { indemnityRules } from "./indemnities.ts";
import { assess, mismatchOf } from "./lgm/assess.ts";
import { isNotSwine, isUnderLgmPlan } from "./lgm/in-force.ts";
import { LGM_PLAN } from "./lgm/terms.ts";
import type { PolicyRecords } from "./policy.ts";
import { type PassRule, rule } from "./rule.ts";

export const p24Rules: readonly PassRule[] = [
  rule({
    id: 2400501,
    record: P24,
    field: "inForceKey",
    source: "reading",
    cite: "P24 (2027), field 5",
    scope: "policy",
    message: "The P14 of an LGM indemnity must have Insurance Plan Code 82.",
    holds: (i, policy) => isUnderLgmPlan(policy.inForceOf(i)),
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
    cite: "P24 (2027), field 6",
    scope: "key",
    message: "AIP LGM Premium Key must be unique among the P24s of its P14.",
    holds: (i, policy) => i.premiumKey === undefined || otherOnPremium(i, policy) === undefined,
    evidence: (i, policy) => ({ detail: `Line ${otherOnPremium(i, policy)?.line} has it too.` }),
  }),
  rule({
    id: 2400603,
    record: P24,
    field: "premiumKey",
    source: "exhibit",
    cite: "P24 (2027), field 6",
    scope: "policy",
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
    cite: "P24 (2027), field 9",
    scope: "policy",
    message: "AIP Indemnity Amount must equal the calculated Indemnity Amount.",
    note: "It is the gross margin guarantee less the actual gross margin, times the market factor, and zero if nothing was marketed.",
    holds: (i, policy) => assess(i, policy)?.unchecked ?? mismatchOf(i, policy) === undefined,
    evidence: (i, policy) => mismatchOf(i, policy) ?? {},
  }),
  rule({
    id: 2400902,
    record: P24,
    field: "indemnityAmount",
    source: "reading",
    cite: "P24 (2027), field 9",
    scope: "policy",
    message: "The indemnity cannot be calculated without its margins from the LGM Gross Margin table (A00600).",
    holds: (i, policy) => assess(i, policy)?.unchecked ?? assess(i, policy)?.lacking === undefined,
    evidence: (i, policy) => ({ detail: assess(i, policy)?.lacking }),
  }),
  rule({
    id: 2401001,
    record: P24,
    field: "settlementFlag",
    source: "exhibit",
    cite: "P24 (2027), field 10",
    message: "Settlement Flag must be Y if there is a settlement or finding.",
    unenforceable: "Nothing in a batch says whether there is one. The flag's value is checked.",
  }),
  ...(
    [
      [7, 2401701],
      [8, 2401801],
      [9, 2401901],
      [10, 2402001],
      [11, 2402101],
    ] as const
  ).map(([month, id]) =>
    rule({
      id,
      record: P24,
      field: `actual${month}`,
      source: "exhibit",
      cite: `P24 (2027), field ${month + 10}`,
      scope: "policy",
      message: `Month ${month} Actual Market Amount must be empty or zero for swine.`,
      holds: (i, policy) => !i[`actual${month}`] || isNotSwine(policy.inForceOf(i)),
      evidence: () => ({ expected: "empty or 0" }),
    }),
  ),
  ...indemnityRules(
    P24,
    { premium: 2400601, heldKey: 2400701, claimNumber: 2400801, fallsWithClaim: 2400001, fallsWithPremium: 2400002 },
    "P16",
  ),
];

const premiumOf = (i: LgmIndemnity): string => `${i.text("inForceKey")}|${i.text("premiumKey")}`;

function sentByPremium(policy: PolicyRecords): Map<string, LgmIndemnity[]> {
  return indexBy(
    policy.sent(P24).filter((i) => policy.owns(i)),
    premiumOf,
  );
}

function otherOnPremium(i: LgmIndemnity, policy: PolicyRecords): LgmIndemnity | undefined {
  return policy
    .once(sentByPremium)
    .get(premiumOf(i))
    ?.find((other) => other !== i);
}
