import { P49 } from "../layouts/p49.ts";
import { type PassRule, rule } from "./rule.ts";

export const deleteLeavesGroupsBalanced = rule({
  id: 4900402,
  record: P49,
  field: "policyKey",
  source: "reading",
  cite: "P49 (undated), field 4",
  fixedSeverity: true,
  message: "The MC group that a deleted policy's claim leaves must still balance.",
  note: "Send the group's other claims again in the same batch, with amounts that balance without this policy.",
});

export const p49Rules: readonly PassRule[] = [
  rule({
    id: 4900401,
    record: P49,
    field: "policyKey",
    source: "reading",
    cite: "P49 (undated), field 4",
    scope: "policy",
    message: "AIP Policy Producer Key must name a policy accepted in an earlier batch.",
    note: "A P49 acts before all else and removes the whole stored policy, which the same batch may then send anew.",
    holds: (d, policy) => d.policyKey === undefined || policy.before.records.length > 0,
  }),
  deleteLeavesGroupsBalanced,
  rule({
    id: 4900001,
    record: P49,
    source: "reading",
    cite: "P49 (undated), record layout",
    severity: "warning",
    scope: "aftermath",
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
    cite: "P49 (undated), field 4",
    severity: "warning",
    scope: "aftermath",
    message: "A deleted policy should not be one that a stored credit memo or debt names.",
    note: "Memos and debts that were accepted under rule set 1 are known only once their year has been reprocessed.",
    holds: (_, aftermath) => aftermath.orphans() === undefined,
    evidence: (_, aftermath) => aftermath.orphans() ?? {},
  }),
];
