import { code } from "../field-types.ts";
import { batchOutputs, field, layout, POLICY_HEADER, required } from "../layout.ts";
import { type PassRule, rule } from "../rule.ts";

export const P49 = layout({
  code: "P49",
  name: "Policy Delete",
  exhibit: "P49, as published for other years",
  source: "reading",
  ruleBase: 490,
  identity: { field: "policyKey", unique: "policy" },
  fields: { ...POLICY_HEADER, deleteReasonCode: field(5, "Delete Reason Code", code(2), required), ...batchOutputs(6) },
});

export const deleteLeavesGroupsBalanced = rule({
  id: 4900402,
  record: P49,
  field: "policyKey",
  source: "reading",
  vital: true,
  message: "The MC group that a deleted policy's claim leaves must still balance.",
  note: "Send the group's other claims again in the same batch, with amounts that balance without this policy.",
});

export const p49Rules: readonly PassRule[] = [
  rule({
    id: 4900401,
    record: P49,
    field: "policyKey",
    source: "reading",
    stage: "policy",
    message: "AIP Policy Producer Key must name a policy accepted in an earlier batch.",
    note: "A P49 acts before all else and removes the whole stored policy, which the same batch may then send anew.",
    holds: (d, policy) => d.policyKey === undefined || policy.before.records.length > 0,
  }),
  deleteLeavesGroupsBalanced,
];
