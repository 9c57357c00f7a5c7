import { COMMODITIES, PLANS } from "../../../lookups/rma-tables.ts";
import { digits, key, year } from "./field-types.ts";
import { field, layout, POLICY_HEADER, required, usualOutputs } from "./layout.ts";

export const P14 = layout({
  code: "P14",
  name: "Insurance In Force",
  ruleBase: 140,
  identity: { field: "inForceKey", unique: "policy" },
  fields: {
    ...POLICY_HEADER,
    inForceKey: field(5, "AIP Insurance In Force Key", key, required),
    agentKey: field(6, "AIP Insurance Agent Key", key),
    countyCode: field(7, "Location County Code", digits(3), required),
    planCode: field(8, "Insurance Plan Code", digits(2), { required: true, table: PLANS }),
    commodityCode: field(9, "Commodity Code", digits(4), { required: true, table: COMMODITIES, kept: true }),
    commodityYear: field(10, "Commodity Year", year, required),
    ...usualOutputs(11),
  },
});

/** The records under a P14 have this as their field 5. */
export const IN_FORCE_KEY = {
  inForceKey: field(5, "AIP Insurance In Force Key", key, { required: true, kept: true }),
} as const;
export const UNDER_P14 = { record: "P14", field: "inForceKey" } as const;
