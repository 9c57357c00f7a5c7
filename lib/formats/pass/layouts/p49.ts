import { code } from "./field-types.ts";
import { batchOutputs, field, layout, POLICY_HEADER, required } from "./layout.ts";

export const P49 = layout({
  code: "P49",
  name: "Policy Delete",
  exhibit: "P49 (undated)",
  source: "reading",
  ruleBase: 490,
  deletes: true,
  identity: { field: "policyKey", unique: "policy" },
  fields: { ...POLICY_HEADER, deleteReasonCode: field(5, "Delete Reason Code", code(2), required), ...batchOutputs(6) },
});
