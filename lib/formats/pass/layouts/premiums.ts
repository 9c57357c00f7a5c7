import { date, digits, key, money, quantity, whole } from "./field-types.ts";
import { field, kept, layout, monthly, POLICY_HEADER, required, requiredAndKept, usualOutputs } from "./layout.ts";
import { IN_FORCE_KEY, UNDER_P14 } from "./p14.ts";

export const P11 = layout({
  code: "P11",
  name: "Acreage",
  ruleBase: 110,
  identity: { field: "acreageKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    acreageKey: field(6, "AIP Acreage Key", key, required),
    ...usualOutputs(7),
  },
});

export const P13 = layout({
  code: "P13",
  name: "Inventory Value",
  ruleBase: 130,
  identity: { field: "inventoryValueKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    inventoryValueKey: field(6, "AIP Inventory Value Key", key, required),
    ...usualOutputs(7),
  },
});

export const P16 = layout({
  code: "P16",
  name: "LGM Premium",
  ruleBase: 160,
  identity: { field: "premiumKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    premiumKey: field(6, "AIP LGM Premium Key", key, required),
    typeCode: field(7, "Type Code", digits(3), requiredAndKept),
    practiceCode: field(8, "Practice Code", digits(3), requiredAndKept),
    salesEffectiveDate: field(9, "Sales Effective Date", date, requiredAndKept),
    deductibleAmount: field(10, "Deductible Amount", money(13, 10), requiredAndKept),
    ...monthly(11, "target", "Target Market Amount", whole(10), kept),
    ...monthly(21, "cornTons", "Corn Equivalent Tons", quantity(18), kept),
    ...monthly(31, "mealTons", "Soybean Meal Equivalent Tons", quantity(18), kept),
    liveWeight: field(41, "Live Cattle Target Weight", quantity(18), kept),
    feederWeight: field(42, "Feeder Cattle Target Weight", quantity(18), kept),
    cornBushels: field(43, "Corn Target Bushels", quantity(18), kept),
    ...usualOutputs(44),
  },
});
