import type { Indemnity } from "../claim.ts";
import { character, date, key, money, whole } from "../field-types.ts";
import { keeperEvidence, keeperOf } from "../held-keys.ts";
import {
  type FieldRow,
  field,
  kept,
  type Layout,
  layout,
  POLICY_HEADER,
  required,
  sourceOf,
  usualOutputs,
} from "../layout.ts";
import type { Policy } from "../policy.ts";
import { type PassRule, rule, ruleId } from "../rule.ts";
import { IN_FORCE_KEY, UNDER_P14 } from "./p14.ts";

const amount = money(14, 10);
const INDEMNITY = {
  identity: { field: "indemnityKey", unique: "policy" },
  parent: UNDER_P14,
  amount: "indemnityAmount",
} as const;

export const P21 = layout({
  code: "P21",
  name: "Production Loss Detail",
  ruleBase: 210,
  ...INDEMNITY,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    premiumKey: field(6, "AIP Acreage Key", key),
    indemnityKey: field(7, "AIP Production Loss Detail Key", key, required),
    adjusterKey: field(8, "AIP Loss Adjuster Key", key),
    signatureDate: field(9, "Signature Date", date),
    claimNumber: field(10, "Claim Number", whole(8), required),
    indemnityAmount: field(11, "Indemnity Amount", amount, required),
    mcClaimKey: field(12, "MC Claim Key", whole(8)),
    totalProductionLossAmount: field(13, "Total Production Loss Amount", amount, kept),
    ...usualOutputs(14),
  },
});

const damage = (number: number): FieldRow<string> => field(number, `Damage Field ${number - 9}`, character(100));

export const P22 = layout({
  code: "P22",
  name: "Inventory Loss Detail",
  ruleBase: 220,
  ...INDEMNITY,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    premiumKey: field(6, "AIP Inventory Value Key", key, required),
    indemnityKey: field(7, "AIP Inventory Loss Detail Key", key, required),
    adjusterKey: field(8, "AIP Loss Adjuster Key", key),
    claimNumber: field(9, "Claim Number", whole(8), required),
    damage1: damage(10),
    damage2: damage(11),
    damage3: damage(12),
    damage4: damage(13),
    damage5: damage(14),
    indemnityAmount: field(15, "Indemnity Amount", amount, required),
    ...usualOutputs(16),
  },
});

const planIndemnity = (code: string, plan: string, ruleBase: number) =>
  layout({
    code,
    name: `${plan} Indemnity`,
    ruleBase,
    ...INDEMNITY,
    fields: {
      ...POLICY_HEADER,
      ...IN_FORCE_KEY,
      premiumKey: field(6, `AIP ${plan} Premium Key`, key),
      indemnityKey: field(7, `AIP ${plan} Indemnity Key`, key, required),
      claimNumber: field(8, "Claim Number", whole(8), required),
      indemnityAmount: field(9, "Indemnity Amount", amount, required),
      ...usualOutputs(10),
    },
  });

export const P23 = planIndemnity("P23", "WFRP", 230);
export const P25 = planIndemnity("P25", "LRP", 250);
export const P28 = planIndemnity("P28", "DRP", 280);

type IndemnityFields = Pick<
  typeof P21.fields,
  "inForceKey" | "premiumKey" | "indemnityKey" | "claimNumber" | "indemnityAmount"
>;

/** The rules that every indemnity type shares. `premium` is the record type that its field 6 names, if Winnow has it. */
export function indemnityRules(
  indemnity: Pick<Layout, "code" | "ruleBase" | "exhibit"> & { fields: IndemnityFields },
  premium?: string,
): PassRule[] {
  const record = indemnity as typeof P21;
  const { premiumKey, indemnityKey, claimNumber } = record.fields;
  return [
    ...(premium === undefined
      ? [
          rule({
            id: ruleId(record, premiumKey.number, 1),
            record,
            field: "premiumKey",
            source: "reading",
            message: `${premiumKey.name} must name an accepted premium record.`,
            unenforceable: "Winnow has no layout for that plan's premium record.",
          }),
        ]
      : premiumRules(record, premium)),
    rule({
      id: ruleId(record, indemnityKey.number, 1),
      record,
      field: "indemnityKey",
      source: "reading",
      stage: "policy",
      vital: true,
      message: `An ${indemnityKey.name} that a stored claim holds cannot be sent under another Claim Number.`,
      note: "The key is free if that claim is sent in the same batch without it. The two claims then stand or fall together.",
      holds: (i, policy) => keeperOf(i, policy) === undefined,
      evidence: (i, policy) => keeperEvidence(i, policy),
    }),
    rule({
      id: ruleId(record, claimNumber.number, 1),
      record,
      field: "claimNumber",
      source: sourceOf(record),
      stage: "claim",
      vital: true,
      message: "Claim Number must equal the Claim Number of a P20 of the policy in this batch.",
      holds: (i, claim) => i.claimNumber === undefined || claim.lossTotals.length > 0,
    }),
    rule({
      id: ruleId(record, 0, 1),
      record,
      source: "reading",
      stage: "fall",
      message: "An indemnity falls with its claim, which is accepted whole or not at all.",
      fallsWith: (_, { culprit }) => culprit,
    }),
  ];
}

function premiumRules(record: typeof P21, premium: string): PassRule[] {
  const { premiumKey } = record.fields;
  /** The In Force Key of the premium record named: the one sent, or else the one stored. */
  const inForceKeyOfPremium = (i: Indemnity, policy: Policy): string | undefined =>
    policy.find(premium, i.text("premiumKey"))?.text("inForceKey") ??
    policy.storedRecord(premium, i.text("premiumKey"))?.values?.inForceKey;
  return [
    rule({
      id: ruleId(record, premiumKey.number, 1),
      record,
      field: "premiumKey",
      source: "reading",
      stage: "parent",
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
      id: ruleId(record, 0, 2),
      record,
      source: "reading",
      stage: "parent",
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
    vital: true,
    message: "Total Production Loss Amount is required when there is an MC Claim Key.",
    holds: (i) => !i.mcClaimKey || i.totalProductionLossAmount !== undefined,
  }),
  ...indemnityRules(P21, "P11"),
  ...indemnityRules(P22, "P13"),
  ...[P23, P25, P28].flatMap((each) => indemnityRules(each)),
];
