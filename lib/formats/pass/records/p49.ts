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
  rule({
    id: 4900001,
    record: P49,
    source: "reading",
    severity: "warning",
    stage: "aftermath",
    message: "A P49 removes the policy's stored money, unless the same batch has it accepted again.",
    note: "The delete stands even where the records that were sent to replace the policy are rejected. Mend those and send them again, without the P49.",
    holds: (d, aftermath) => aftermath.removedBy(d) === undefined,
    evidence: (d, aftermath) => aftermath.removedBy(d) ?? {},
  }),
  rule({
    id: 4900403,
    record: P49,
    field: "policyKey",
    source: "reading",
    severity: "warning",
    stage: "aftermath",
    message: "A deleted policy should not be one that a stored credit memo or debt names.",
    note: "Memos and debts that were accepted under rule set 1 are known only once their year has been reprocessed.",
    holds: (_, aftermath) => aftermath.orphans() === undefined,
    evidence: (_, aftermath) => aftermath.orphans() ?? {},
  }),
];
