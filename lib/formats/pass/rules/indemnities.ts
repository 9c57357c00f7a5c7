import { citeOf } from "../../../rules/rule.ts";
import { P21, P22, P23, P25, P28 } from "../layouts/indemnities.ts";
import { exhibitOf, type FieldRow, type Layout, sourceOf } from "../layouts/layout.ts";
import type { Indemnity } from "./claim.ts";
import type { RuleIdOf } from "./every-record.ts";
import { keeperEvidence, keeperOf } from "./held-keys.ts";
import type { PolicyRecords } from "./policy.ts";
import { type PassRule, rule } from "./rule.ts";

type IndemnityFields = Pick<
  typeof P21.fields,
  "inForceKey" | "premiumKey" | "indemnityKey" | "claimNumber" | "indemnityAmount"
>;

interface IndemnityRuleIds {
  readonly premium: number;
  readonly heldKey: number;
  readonly claimNumber: number;
  readonly fallsWithClaim: number;
  /** Only a type whose premium record has a layout has this rule. */
  readonly fallsWithPremium?: number;
}

/** Returns the rules that all indemnity types share. `premium` is the record type that field 6 names, if Winnow has it. */
export function indemnityRules(
  indemnity: Pick<Layout, "code" | "ruleBase" | "exhibit"> & { fields: IndemnityFields },
  ids: IndemnityRuleIds,
  premium?: string,
): PassRule[] {
  const record = indemnity as typeof P21;
  const { premiumKey } = record.fields;
  return [
    ...(premium === undefined
      ? [
          rule({
            id: ids.premium,
            record,
            field: "premiumKey",
            source: "reading",
            cite: citeOf(exhibitOf(record), premiumKey),
            message: `${premiumKey.name} must name an accepted premium record.`,
            unenforceable: "Winnow has no layout for that plan's premium record.",
          }),
        ]
      : premiumRules(record, ids, premium)),
    ...claimRules(record, ids),
  ];
}

/** Returns the claim rules for an indemnity type that a layout file added. */
export function addedIndemnityRules(layout: Layout, idOf: RuleIdOf): PassRule[] {
  if (layout.claimNumber === undefined) return [];
  const numberOf = (id = ""): number => layout.fields[id]?.number ?? 0;
  return claimRules(layout, {
    heldKey: idOf(numberOf(layout.identity?.field), 65),
    claimNumber: idOf(numberOf(layout.claimNumber), 66),
    fallsWithClaim: idOf(0, 65),
  });
}

function claimRules(
  record: Layout,
  ids: Pick<IndemnityRuleIds, "heldKey" | "claimNumber" | "fallsWithClaim">,
): PassRule[] {
  const indemnityKey = record.fields[record.identity?.field as string] as FieldRow;
  const claimNumber = record.fields[record.claimNumber as string] as FieldRow;
  return [
    rule({
      id: ids.heldKey,
      record,
      field: record.identity?.field,
      source: "reading",
      cite: citeOf(exhibitOf(record), indemnityKey),
      scope: "policy",
      fixedSeverity: true,
      message: `An ${indemnityKey.name} that a stored claim holds cannot be sent under another Claim Number.`,
      note: "The key is free if that claim is sent in the same batch without it. The two claims then stand or fall together.",
      holds: (i, policy) => keeperOf(i, policy) === undefined,
      evidence: (i, policy) => keeperEvidence(i, policy),
    }),
    rule({
      id: ids.claimNumber,
      record,
      field: record.claimNumber,
      source: sourceOf(record),
      cite: citeOf(exhibitOf(record), claimNumber),
      scope: "claim",
      fixedSeverity: true,
      message: "Claim Number must equal the Claim Number of a P20 of the policy in this batch.",
      holds: (i, claim) =>
        i.isFaulty(i.field("claimNumber")) || (claim.lossTotals.length > 0 && (i.unplaced("claimNumber") ?? true)),
    }),
    rule({
      id: ids.fallsWithClaim,
      record,
      source: "reading",
      cite: citeOf(exhibitOf(record)),
      scope: "fall",
      message: "An indemnity is rejected with its claim, since a claim is accepted whole or not at all.",
      fallsWith: (_, { culprit }) => culprit,
    }),
  ];
}

function premiumRules(record: typeof P21, ids: IndemnityRuleIds, premium: string): PassRule[] {
  const { premiumKey } = record.fields;
  /** Returns the In Force Key of the named premium record. A record in this batch is preferred to a stored one. */
  const inForceKeyOfPremium = (i: Indemnity, policy: PolicyRecords): string | undefined =>
    policy.find(premium, i.text("premiumKey"))?.text("inForceKey") ??
    policy.storedRecord(premium, i.text("premiumKey"))?.values?.inForceKey;
  return [
    rule({
      id: ids.premium,
      record,
      field: "premiumKey",
      source: "reading",
      cite: citeOf(exhibitOf(record), premiumKey),
      scope: "parent",
      message: `${premiumKey.name} must name a ${premium} under the same P14, in this batch or accepted earlier.`,
      holds: (i, policy) => i.premiumKey === undefined || inForceKeyOfPremium(i, policy) === i.inForceKey,
      evidence: (i, policy) => {
        const other = inForceKeyOfPremium(i, policy);
        return {
          detail:
            other === undefined
              ? `The policy has no such ${premium}.`
              : `That ${premium} is under the P14 with key ${other}.`,
        };
      },
    }),
    rule({
      id: ids.fallsWithPremium as number,
      record,
      source: "reading",
      cite: citeOf(exhibitOf(record)),
      scope: "parent",
      message: `The ${premium} that an indemnity names must be accepted, if it is sent in this batch.`,
      fallsWith: (i, policy) => policy.find(premium, i.text("premiumKey")),
    }),
  ];
}

export const provisionalIndemnityRules: readonly PassRule[] = [
  rule({
    id: 2101301,
    record: P21,
    field: "totalProductionLossAmount",
    source: "reading",
    cite: "P21 (provisional), field 13",
    fixedSeverity: true,
    message: "Total Production Loss Amount is required when there is an MC Claim Key.",
    holds: (i) => !i.mcClaimKey || i.totalProductionLossAmount !== undefined,
  }),
  ...indemnityRules(
    P21,
    { premium: 2100601, heldKey: 2100701, claimNumber: 2101001, fallsWithClaim: 2100001, fallsWithPremium: 2100002 },
    "P11",
  ),
  ...indemnityRules(
    P22,
    { premium: 2200601, heldKey: 2200701, claimNumber: 2200901, fallsWithClaim: 2200001, fallsWithPremium: 2200002 },
    "P13",
  ),
  ...indemnityRules(P23, { premium: 2300601, heldKey: 2300701, claimNumber: 2300801, fallsWithClaim: 2300001 }),
  ...indemnityRules(P25, { premium: 2500601, heldKey: 2500701, claimNumber: 2500801, fallsWithClaim: 2500001 }),
  ...indemnityRules(P28, { premium: 2800601, heldKey: 2800701, claimNumber: 2800801, fallsWithClaim: 2800001 }),
];
