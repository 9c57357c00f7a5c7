import { COMMODITIES, COUNTIES, PLANS } from "../../../edits/rma-tables.ts";
import { digits, key, year } from "../field-types.ts";
import { field, layout, POLICY_HEADER, required, usualOutputs } from "../layout.ts";
import { type PassRule, rule } from "../rule.ts";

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

export const p14Rules: readonly PassRule[] = [
  rule({
    id: 1400701,
    record: P14,
    field: "countyCode",
    source: "reading",
    stage: "policy",
    message: "Location County Code must be a county of the P10's state, in the County table (A00440).",
    holds: ({ countyCode = "" }, { producer, batch }) => {
      const state = producer?.stateCode;
      return state === undefined || batch.tables.in(COUNTIES).hasRow([state, countyCode]);
    },
    evidence: (_, { producer }) => ({ detail: `The state is ${producer?.stateCode}.` }),
  }),
];

/** Field 5 of the records under a P14. */
export const IN_FORCE_KEY = {
  inForceKey: field(5, "AIP Insurance In Force Key", key, { required: true, kept: true }),
} as const;
export const UNDER_P14 = { record: "P14", field: "inForceKey" } as const;
