import pMap from "p-map";
import type { LaneReprocessing, Reprocessing } from "../../contract/resources.ts";
import type { RequestOf, YearFilter } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { type Basis, dueBatches, goalOf, type Head, reprocess, switchTo } from "../../ledger/head.ts";
import { changeHead, listHeads } from "../../ledger/heads.ts";
import { lastNumber } from "../../ledger/slots.ts";
import { RULE_SET } from "../../pipeline/rule-set.ts";
import { table } from "../aws/table.ts";
import { advance } from "../batches/advance.ts";
import { announce } from "../batches/announce.ts";
import { latestRun } from "../batches/runs.ts";
import { replay } from "../recovery/recovery.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";

const AT_ONCE = { concurrency: 8 };

export async function startReprocessing(request: RequestOf<"reprocess">): Promise<Reprocessing> {
  const heads = await listHeads(table(), request);
  if (heads.length === 0) throw new Refusal("not-found", `There are no batches ${inYear(request)}.`);
  return changeLanes(request, heads, async (head) => {
    const basis = await todaysBasis(head);
    const discard = request.restart ? head.candidate?.generation : undefined;
    return (current) => reprocess(current, basis, discard);
  });
}

/** Runs the year-end schedule. Each lane is started once, however often it is called and whatever came of that start. */
export async function startYearEnd(year: number): Promise<void> {
  const start = async (head: Head): Promise<void> => {
    const basis = await todaysBasis(head);
    const once = (current: Head): Head =>
      current.yearEndStarted ? current : { ...reprocess(current, basis), yearEndStarted: true };
    await advance(await changeHead(table(), head, once));
  };
  await pMap(await listHeads(table(), { year }), start, AT_ONCE);
}

async function todaysBasis(head: Head): Promise<Basis> {
  const through = await lastNumber(table(), head);
  const { reference } = await readActiveConfiguration();
  return { ruleSet: RULE_SET, reference: reference?.id ?? null, through };
}

export async function promote(filter: YearFilter): Promise<Reprocessing> {
  return changeLanes(filter, await reprocessedHeads(filter), async ({ candidate, live, switchingTo }) => {
    const { generation } = switchingTo === "previous" ? live : (candidate ?? live);
    return (current) => switchTo(current, generation);
  });
}

/** Calls off a promotion that is still catching up; otherwise goes back to the generation before. */
export async function undoPromotion(filter: YearFilter): Promise<Reprocessing> {
  const heads = (await listHeads(table(), filter)).filter((head) => head.previous ?? head.switchingTo);
  if (heads.length === 0) throw new Refusal("conflict", `There is no promotion to undo ${inYear(filter)}.`);
  return changeLanes(filter, heads, async ({ previous, live, switchingTo }) => {
    const { generation } = switchingTo === "candidate" ? live : (previous ?? live);
    return (current) => switchTo(current, generation);
  });
}

/** Applies a change to each head, and then starts or resumes what that makes due. */
async function changeLanes(
  filter: YearFilter,
  heads: readonly Head[],
  plan: (head: Head) => Promise<(current: Head) => Head>,
): Promise<Reprocessing> {
  const change = async (before: Head): Promise<void> => {
    const head = await changeHead(table(), before, await plan(before));
    for (const due of dueBatches(head)) if (due.role !== "live") await replay(head, due);
    await advance(head);
    await announce(head);
  };
  await pMap(heads, change, AT_ONCE);
  return describeReprocessing(filter);
}

export async function reprocessedHeads(filter: YearFilter): Promise<Head[]> {
  const heads = (await listHeads(table(), filter)).filter((head) => head.candidate ?? head.previous);
  if (heads.length === 0) throw new Refusal("not-found", `Nothing has been reprocessed ${inYear(filter)}.`);
  return heads;
}

export async function describeReprocessing(filter: YearFilter): Promise<Reprocessing> {
  const lanes = await pMap(await reprocessedHeads(filter), describeLane, AT_ONCE);
  return { year: filter.year, changedRecords: lanes.reduce((sum, lane) => sum + lane.changedRecords, 0), lanes };
}

async function describeLane(head: Head): Promise<LaneReprocessing> {
  const role = head.switchingTo ?? "candidate";
  const view = head[role];
  const { aip, generation, committed, changedRecords } = view ?? head.live;
  const batches = view === undefined ? committed : Math.max(committed, goalOf(head, role));
  const lane = { aip, generation, batchesDone: committed, batches, changedRecords };
  if (view === undefined) return { ...lane, state: "promoted" };
  if (committed === batches) return { ...lane, state: "ready" };
  const run = await latestRun(view, committed + 1);
  if (run?.epoch === head.epoch && run.failure !== undefined) {
    return { ...lane, state: "failed", failure: `Batch ${run.id.number}: ${run.failure}` };
  }
  if (head.switchingTo === undefined) return { ...lane, state: "running" };
  return { ...lane, state: role === "candidate" ? "promoting" : "undoing" };
}

function inYear({ aip, year }: YearFilter): string {
  return aip === undefined ? `for ${year}` : `for ${aip} in ${year}`;
}
