import { mapped } from "../../edits/mapped.ts";
import type { Group, Outcome, Settlement, World } from "../format.ts";
import { warnOfAftermath } from "./aftermath.ts";
import type { Batch } from "./batch.ts";
import { History } from "./history.ts";
import { type Judged, judgeAddedTypes, judgePolicy } from "./judge-policy.ts";
import { policyDeleted } from "./keys.ts";
import { McGroups } from "./mc-groups.ts";
import { addOutcomes } from "./outcomes.ts";
import { Policy } from "./policy.ts";
import type { PassRecord } from "./record.ts";
import { deleteLeavesGroupsBalanced } from "./records/p49.ts";

/** Settles a policy, or the policies that MC groups join. */
export function settleGroups(groups: readonly Group<PassRecord>[], batch: Batch, facts: World): Settlement {
  // A P49 acts before all else, yet whether it may is known only at the end. One that may not is rejected, and all starts again.
  const mayRestart = groups.some(deletesStored);
  const refused = new Set<string>();
  const world = mayRestart ? withoutFacts(facts, refused) : facts;
  for (;;) {
    const undo = mayRestart ? checkpoints(groups) : [];
    const judged = mapped(groups, (group) => judgePolicy(new Policy(group, batch, world)));
    const mcGroups = McGroups.of(judged, world);
    const refusedDeletes = mcGroups?.settle() ?? [];
    if (refusedDeletes.length === 0) return settlementOf(judged, mcGroups, world);
    for (const restore of undo) restore();
    for (const [p49, evidence] of refusedDeletes) {
      p49.breaks(deleteLeavesGroupsBalanced, { received: p49.key, detail: evidence.detail, working: evidence.working });
      refused.add(policyDeleted(p49.key));
    }
  }
}

/** A policy's survey says that it is deleted before that is certain. Credit memos that name it are settled with it. */
function withoutFacts(world: World, withdrawn: ReadonlySet<string>): World {
  return {
    holders: (key) => (withdrawn.has(key) ? undefined : world.holders(key)),
    stored: (lookup) => world.stored(lookup),
  };
}

function deletesStored({ stored, records }: Group<PassRecord>): boolean {
  return stored !== undefined && records.some(({ type }) => type.code === "P49");
}

function checkpoints(groups: readonly Group<PassRecord>[]): (() => void)[] {
  return groups.flatMap(({ records }) => records.map((record) => record.checkpoint()));
}

function settlementOf(judged: readonly Judged[], mcGroups: McGroups | undefined, world: World): Settlement {
  const outcomes: Outcome[] = [];
  for (const each of judged) judgeAddedTypes(each.policy);
  for (const each of judged) {
    warnOfAftermath(each, judged);
    addOutcomes(each, outcomes);
  }
  const history = new History(judged, world);
  const movements = history.movements();
  return {
    outcomes,
    movements,
    growth: history.growth(movements),
    changes: () => [...history.changes(), ...(mcGroups?.changes() ?? [])],
  };
}
