import { mapped } from "../../../collections/mapped.ts";
import type { BatchFacts, Group, Outcome, Settlement } from "../../format.ts";
import { policyDeleted } from "../ledger/keys.ts";
import type { PassRecord } from "../read/record.ts";
import type { PassBatch } from "../rules/batch.ts";
import { deleteLeavesGroupsBalanced } from "../rules/p49.ts";
import { PolicyRecords } from "../rules/policy.ts";
import { addOutcomes } from "../write/outcomes.ts";
import { warnOfAftermath } from "./aftermath.ts";
import { History, settledPolicy } from "./history.ts";
import { type JudgedPolicy, judgeAddedTypes, judgePolicy } from "./judge-policy.ts";
import { McGroups } from "./mc-groups.ts";

/** Settles a policy, or the policies that MC groups join. */
export function settleGroups(groups: readonly Group<PassRecord>[], batch: PassBatch, told: BatchFacts): Settlement {
  // A P49 acts before all else, yet whether it may is known only at the end. One that may not is rejected, and all starts again.
  const mayRestart = groups.some(deletesStored);
  const refused = new Set<string>();
  const facts = mayRestart ? withoutFacts(told, refused) : told;
  for (;;) {
    const undo = mayRestart ? checkpoints(groups) : [];
    const judged = mapped(groups, (group) => judgePolicy(new PolicyRecords(group, batch, facts)));
    const mcGroups = McGroups.of(judged, facts);
    const refusedDeletes = mcGroups?.settle(batch) ?? [];
    if (refusedDeletes.length === 0) return settlementOf(judged, mcGroups, facts);
    for (const restore of undo) restore();
    for (const [p49, evidence] of refusedDeletes) {
      p49.breaks(deleteLeavesGroupsBalanced, { received: p49.key, detail: evidence.detail, working: evidence.working });
      refused.add(policyDeleted(p49.key));
    }
  }
}

/** A policy tells the batch that it is deleted before that is certain. Credit memos that name it are settled with it. */
function withoutFacts(facts: BatchFacts, withdrawn: ReadonlySet<string>): BatchFacts {
  return {
    holders: (key) => (withdrawn.has(key) ? undefined : facts.holders(key)),
    stored: (lookup) => facts.stored(lookup),
  };
}

function deletesStored({ stored, records }: Group<PassRecord>): boolean {
  return stored !== undefined && records.some(({ type }) => type.code === "P49");
}

function checkpoints(groups: readonly Group<PassRecord>[]): (() => void)[] {
  return groups.flatMap(({ records }) => records.map((record) => record.checkpoint()));
}

function settlementOf(judged: readonly JudgedPolicy[], mcGroups: McGroups | undefined, facts: BatchFacts): Settlement {
  const outcomes: Outcome[] = [];
  for (const each of judged) judgeAddedTypes(each.policy);
  const settled = mapped(judged, settledPolicy);
  for (const each of settled) {
    warnOfAftermath(each, settled);
    addOutcomes(each, outcomes);
  }
  const history = new History(settled, facts);
  const movements = history.movements();
  return {
    outcomes,
    movements,
    growth: history.growth(movements),
    changes: () => [...history.changes(), ...(mcGroups?.changes() ?? [])],
  };
}
