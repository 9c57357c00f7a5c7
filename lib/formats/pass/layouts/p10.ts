import { STATES } from "../../../lookups/rma-tables.ts";
import { character, code, digits } from "./field-types.ts";
import { field, layout, POLICY_HEADER, required, usualOutputs } from "./layout.ts";

export const P10 = layout({
  code: "P10",
  name: "Policy Producer",
  ruleBase: 100,
  identity: { field: "policyKey", unique: "policy" },
  fields: {
    ...POLICY_HEADER,
    policyNumber: field(5, "Policy Number", digits(7), required),
    picCode: field(6, "PIC Code", code(3), required),
    stateCode: field(7, "Location State Code", digits(2), { required: true, table: STATES, kept: true }),
    taxId: field(8, "Tax ID", character(15), { sensitive: true }),
    ...usualOutputs(9),
  },
});
