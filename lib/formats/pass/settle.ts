import { mapped } from "../../edits/mapped.ts";
import type { Group, Outcome, Settlement, World } from "../format.ts";
import type { Batch } from "./batch.ts";
import { History } from "./history.ts";
import { type Judged, judgeAddedTypes, judgePolicy } from "./judge-policy.ts";
import { McGroups } from "./mc-groups.ts";
import { addOutcomes } from "./outcomes.ts";
import { Policy } from "./policy.ts";
import type { PassRecord } from "./record.ts";
import { deleteLeavesGroupsBalanced } from "./records/p49.ts";

/** Settles a policy, or the policies that MC groups join. */
export function settleGroups(groups: readonly Group<PassRecord>[], batch: Batch, world: World): Settlement {
  // A P49 acts before all else, yet whether it may is known only at the end. One that may not is rejected, and all starts again.
  const mayRestart = groups.some(deletesStored);
  for (;;) {
    const undo = mayRestart ? checkpoints(groups) : [];
    const judged = mapped(groups, (group) => judgePolicy(new Policy(group, batch, world)));
    const mcGroups = McGroups.of(judged, world);
    const refusedDeletes = mcGroups?.settle() ?? [];
    if (refusedDeletes.length === 0) return settlementOf(judged, mcGroups, world);
    for (const restore of undo) restore();
    for (const [p49, evidence] of refusedDeletes)
      p49.breaks(deleteLeavesGroupsBalanced, { received: p49.key, detail: evidence.detail, working: evidence.working });
  }
}

function deletesStored({ stored, records }: Group<PassRecord>): boolean {
  return stored !== undefined && records.some(({ type }) => type.code === "P49");
}

function checkpoints(groups: readonly Group<PassRecord>[]): (() => void)[] {
  return groups.flatMap(({ records }) => records.map((record) => record.checkpoint()));
}

function settlementOf(judged: readonly Judged[], mcGroups: McGroups | undefined, world: World): Settlement {
  const outcomes: Outcome[] = [];
  for (const each of judged) {
    judgeAddedTypes(each.policy);
    addOutcomes(each, outcomes);
  }
  const history = new History(judged, world);
  return { outcomes, growth: history.growth(), changes: () => [...history.changes(), ...(mcGroups?.changes() ?? [])] };
}
