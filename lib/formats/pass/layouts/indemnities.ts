import { character, date, key, money, whole } from "./field-types.ts";
import { type FieldRow, field, kept, layout, POLICY_HEADER, required, usualOutputs } from "./layout.ts";
import { IN_FORCE_KEY, UNDER_P14 } from "./p14.ts";

const amount = money(14, 10);
const INDEMNITY = {
  identity: { field: "indemnityKey", unique: "policy" },
  parent: UNDER_P14,
  amount: "indemnityAmount",
  claimNumber: "claimNumber",
} as const;

export const P21 = layout({
  code: "P21",
  name: "Production Loss Detail",
  ruleBase: 210,
  ...INDEMNITY,
  links: { premiumKey: "P11" },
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
  links: { premiumKey: "P13" },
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
