import { indexBy } from "../../../collections/index-by.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { type Cents, formatCents } from "../../../values/money.ts";
import { P20 } from "../layouts/p20.ts";
import type { PassRecord } from "../read/record.ts";
import { claimBalance } from "./balances.ts";
import type { Claim, Indemnity } from "./claim.ts";
import { keeperEvidence, keeperOf } from "./held-keys.ts";
import type { PolicyRecords } from "./policy.ts";
import { type PassRule, rule } from "./rule.ts";

const CLIP_PLAN = "77";
const WEANED_CALF = "0805";
const LIVESTOCK_PLANS: readonly unknown[] = ["81", "82", "83"];

export const mcGroupBalances = rule({
  id: 2000903,
  record: P20,
  field: "totalDisbursementAmount",
  source: "exhibit",
  cite: "P20 (2027), field 9",
  fixedSeverity: true,
  message: "The disbursements of an MC group must equal the sum of its Total Production Loss Amounts.",
  note: "The group is every claim in the lane with that MC Claim Key, across policies, stored ones included.",
});

export const mcGroupLeftBalances = rule({
  id: 2000904,
  record: P20,
  field: "totalDisbursementAmount",
  source: "reading",
  cite: "P20 (2027), field 9",
  fixedSeverity: true,
  message: "The MC group that a claim leaves must still balance.",
  note: "Send the group's other claims again in the same batch, with amounts that balance without this one.",
});

export const mcGroupStandsTogether = rule({
  id: 2000002,
  record: P20,
  source: "reading",
  cite: "P20 (2027), record layout",
  consequence: true,
  message: "The claims of an MC group in one batch stand or fall together.",
});

export const mcKeyHasLoss = rule({
  id: 2000703,
  record: P20,
  field: "mcClaimKey",
  source: "reading",
  cite: "P20 (2027), field 7",
  fixedSeverity: true,
  message: "MC Claim Key must be that of a P21, in this claim or in another of its MC group.",
  note: "No P21 has the key, so the group has no production loss to balance. Leave the field empty for a claim in no group.",
});

export const tiedClaimsStandTogether = rule({
  id: 2000010,
  record: P20,
  source: "reading",
  cite: "P20 (2027), record layout",
  consequence: true,
  message: "Claims that pass a key between them in one batch stand or fall together.",
  note: "So do all the claims of a policy whose indemnities have no place for their Claim Number in the layout.",
});

export const p20Rules: readonly PassRule[] = [
  rule({
    id: 2000501,
    record: P20,
    field: "lossTotalKey",
    source: "reading",
    cite: "P20 (2027), field 5",
    scope: "policy",
    fixedSeverity: true,
    message: "An AIP Loss Total Key that a stored claim holds cannot be sent under another Claim Number.",
    note: "The key is free if that claim is sent in the same batch without it. The two claims then stand or fall together.",
    holds: (t, policy) => keeperOf(t, policy) === undefined,
    evidence: (t, policy) => keeperEvidence(t, policy),
  }),
  rule({
    id: 2000601,
    record: P20,
    field: "claimNumber",
    source: "exhibit",
    cite: "P20 (2027), field 6",
    message: "Claim Number must be greater than zero.",
    holds: (t) => t.claimNumber !== 0,
  }),
  rule({
    id: 2000602,
    record: P20,
    field: "claimNumber",
    source: "exhibit",
    cite: "P20 (2027), field 6",
    scope: "claim",
    message: "A claim's indemnities must fall in one group: crop, livestock or CLIP.",
    note: "Crop is P21, P22 and P23. Livestock is P24, P25, P28, and P21 for commodity 0805. CLIP is P21 under plan 77. Give each group its own Claim Number.",
    holds: (_, claim) => {
      if (claim.indemnities.length + claim.loose.length < 2) return claim.unsure ?? true;
      return claim.once(indemnityGroups).size < 2 && (claim.unsure ?? claim.once(groupUnknown) ?? true);
    },
    evidence: (_, claim) => ({
      detail: `It has ${[...claim.once(indemnityGroups)].map(([group, line]) => `${group} at line ${line}`).join(" and ")}.`,
    }),
  }),
  rule({
    id: 2000701,
    record: P20,
    field: "mcClaimKey",
    source: "exhibit",
    cite: "P20 (2027), field 7",
    scope: "claim",
    fixedSeverity: true,
    message: "MC Claim Key must equal that of the claim's P21s, where one has it.",
    holds: (t, claim) =>
      claim.once(mcKeyHolders).every((p21) => p21.mcClaimKey === t.mcClaimKey) && (claim.unknown("mcClaimKey") ?? true),
    evidence: (t, claim) => {
      const p21 = claim.once(mcKeyHolders).find((each) => each.mcClaimKey !== t.mcClaimKey);
      return { detail: `The P21 at line ${p21?.line} has ${p21?.mcClaimKey}.`, expected: `${p21?.mcClaimKey}` };
    },
  }),
  rule({
    id: 2000702,
    record: P20,
    field: "mcClaimKey",
    source: "exhibit",
    cite: "P20 (2027), field 7",
    scope: "claim",
    message: "MC Claim Key must be empty when an indemnity's Insurance Plan Code is 81, 82 or 83.",
    holds: (t, claim) => {
      if (!t.mcClaimKey) return true;
      return claim.once(livestockPlanIndemnity) === undefined && (claim.unsure ?? claim.once(planUnknown) ?? true);
    },
    evidence: (_, claim) => ({
      detail: `The indemnity at line ${claim.once(livestockPlanIndemnity)?.line} has such a plan.`,
      expected: "empty",
    }),
  }),
  mcKeyHasLoss,
  rule({
    id: 2000009,
    record: P20,
    source: "reading",
    cite: "P20 (2027), record layout",
    scope: "claim",
    fixedSeverity: true,
    message: "A claim must name one MC Claim Key at most, on its P20s and P21s.",
    note: "A key of zero names none. Give each MC group's indemnities a Claim Number of their own.",
    holds: (_, claim) => claim.mcKeys.length < 2 && (claim.unknown("mcClaimKey") ?? true),
    evidence: (_, claim) => ({ received: claim.mcKeys.slice(0, 10).join(", "), expected: "one key" }),
  }),
  rule({
    id: 2000901,
    record: P20,
    field: "totalDisbursementAmount",
    source: "exhibit",
    cite: "P20 (2027), field 9",
    scope: "claim",
    fixedSeverity: true,
    message: "Total Disbursement Amount must equal the sum of the claim's Indemnity Amounts.",
    note: "The sum is over the P21, P22, P23, P24, P25 and P28 records with the same Claim Number. A claim with none balances at zero, which is how one is withdrawn.",
    holds: (t, claim) => {
      const { disbursed, indemnified } = claim;
      if (t.claimNumber === undefined || disbursed === undefined || indemnified === undefined) return true;
      return claim.unknown("indemnityAmount") ?? disbursed === indemnified;
    },
    evidence: (_, claim) => claim.once(claimBalance),
  }),
  rule({
    id: 2000902,
    record: P20,
    field: "totalDisbursementAmount",
    source: "exhibit",
    cite: "P20 (2027), field 9",
    scope: "claim",
    message: "A claim's Total Disbursement Amount for each Disbursement Loss Code must be zero or more.",
    holds: (_, claim) => claim.once(shortCode) === undefined,
    evidence: (_, claim) => {
      const [code, sum = 0n] = claim.once(shortCode) ?? [];
      return {
        detail: `Code ${code} adds up to ${formatCents(sum)}.`,
        received: formatCents(sum),
        expected: "0.00 or more",
      };
    },
  }),
  mcGroupBalances,
  mcGroupLeftBalances,
  rule({
    id: 2000003,
    record: P20,
    source: "exhibit",
    cite: "P20 (2027), record-level rule 3",
    scope: "claim",
    fixedSeverity: true,
    message: "A P20A record must exist for the P20.",
    holds: (t, claim) => t.lossTotalKey === undefined || claim.disbursementsOf(t).length > 0,
    evidence: (t) => ({ detail: `No P20A of this policy has AIP Loss Total Key ${t.key}.` }),
  }),
  rule({
    id: 2000004,
    record: P20,
    source: "exhibit",
    cite: "P20 (2027), record-level rule 4",
    scope: "parent",
    message: "A P14 of the policy must be in the batch for a P20 to be accepted.",
    holds: (_, policy) => policy.ofType("P14").length > 0,
  }),
  rule({
    id: 2000005,
    record: P20,
    source: "exhibit",
    cite: "P20 (2027), record-level rule 4",
    scope: "parent",
    message: "A P14 of the policy must be accepted in the batch for a P20 to be accepted.",
    note: "The P14 that each of the claim's indemnities names must be accepted too, or the indemnity is rejected, and its claim with it.",
    fallsWith: (_, policy) => policy.once(bestP14),
  }),
  rule({
    id: 2000006,
    record: P20,
    source: "exhibit",
    cite: "P20 (2027), record-level rule 6",
    scope: "fall",
    message: "The P20A records of the claim must be accepted for the P20 to be accepted.",
    fallsWith: (_, { culprit }) => (culprit.type.code === "P20A" ? culprit : undefined),
  }),
  rule({
    id: 2000007,
    record: P20,
    source: "exhibit",
    cite: "P20 (2027), record-level rule 7",
    scope: "fall",
    message: "The indemnities of the claim must be free of errors for the P20 to be accepted.",
    fallsWith: (_, { culprit }) => (culprit.type.code !== P20.code ? culprit : undefined),
  }),
  rule({
    id: 2000008,
    record: P20,
    source: "reading",
    cite: "P20 (2027), record layout",
    scope: "fall",
    message: "The P20s with one Claim Number stand or fall together.",
    fallsWith: (_, { culprit }) => culprit,
  }),
  mcGroupStandsTogether,
  tiedClaimsStandTogether,
  rule({
    id: 2000011,
    record: P20,
    source: "reading",
    cite: "P20 (2027), record layout",
    severity: "warning",
    scope: "aftermath",
    message: "A claim replaces the stored claim of its number whole, so money that is not sent again is removed.",
    note: "To add to a claim, send it with its earlier disbursements and indemnities as well as the new ones.",
    holds: (t, aftermath) => aftermath.removedBy(t) === undefined,
    evidence: (t, aftermath) => aftermath.removedBy(t) ?? {},
  }),
];

/** Returns an accepted P14 if the policy has one, or else a rejected one. */
function bestP14(policy: PolicyRecords): PassRecord | undefined {
  return policy.ofType("P14").find(({ rejected }) => !rejected) ?? policy.ofType("P14")[0];
}

/** Returns the exhibit's groups that the claim's indemnities belong to, each with its first line. */
function indemnityGroups({ indemnities, policy }: Claim): Map<string, number> {
  const groups = new Map<string, number>();
  for (const indemnity of indemnities) {
    const group = groupOf(indemnity, policy.inForceOf(indemnity));
    if (group !== undefined && !groups.has(group)) groups.set(group, indemnity.line);
  }
  return groups;
}

const ADDED_INDEMNITY = new Unchecked("Winnow does not know the group of an indemnity type that a layout file added.");

/** Says why the group of one of the claim's indemnities cannot be told, if a layout file is the cause. */
function groupUnknown({ indemnities, policy }: Claim): Unchecked | undefined {
  const isMixed = indemnities.some(({ type }) => type !== indemnities[0]?.type);
  if (indemnities.some(({ type }) => type.added)) return isMixed ? ADDED_INDEMNITY : undefined;
  const p14s = indemnities.map((each) => (each.type.code === "P21" ? policy.inForceOf(each) : undefined));
  return p14s.map((p14) => p14?.lacking("planCode") ?? p14?.lacking("commodityCode")).find(Boolean);
}

function planUnknown({ indemnities, policy }: Claim): Unchecked | undefined {
  return indemnities.map((each) => policy.inForceOf(each)?.lacking("planCode")).find(Boolean);
}

/** Returns undefined for a P21 whose P14 is missing or malformed, and for a type that a layout file added. */
function groupOf(
  { type }: Indemnity,
  p14: { planCode?: string; commodityCode?: string } | undefined,
): string | undefined {
  if (type.code === "P22" || type.code === "P23") return "crop";
  if (type.added) return undefined;
  if (type.code !== "P21") return "livestock";
  if (p14?.planCode === CLIP_PLAN) return "CLIP";
  if (p14?.planCode === undefined || p14.commodityCode === undefined) return undefined;
  return p14.commodityCode === WEANED_CALF ? "livestock" : "crop";
}

/** Returns the first P21 that has each of the claim's MC Claim Keys. */
function mcKeyHolders({ indemnities, mcKeys }: Claim): readonly Indemnity[] {
  if (mcKeys.length === 0) return [];
  return [...indexBy(indemnities, ({ mcClaimKey }) => mcClaimKey)].flatMap(([key, holders]) =>
    !key ? [] : holders.slice(0, 1),
  );
}

function livestockPlanIndemnity({ indemnities, policy }: Claim): Indemnity | undefined {
  return indemnities.find((indemnity) => LIVESTOCK_PLANS.includes(policy.inForceOf(indemnity)?.planCode));
}

/** Finds a Disbursement Loss Code whose amounts add up to less than zero. */
function shortCode({ disbursements }: Claim): readonly [code: string, sum: Cents] | undefined {
  // An amount below zero is rejected on its own P20A, so a claim with no such P20A has no such code.
  if (disbursements.every((d) => d.findings.length === 0)) return undefined;
  const sums = new Map<string, Cents>();
  for (const { lossCode, disbursementAmount = 0n } of disbursements)
    if (lossCode !== undefined) sums.set(lossCode, (sums.get(lossCode) ?? 0n) + disbursementAmount);
  return [...sums].sort().find(([, sum]) => sum < 0n);
}
