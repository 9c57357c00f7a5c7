import type { Batch, BatchAddress, Lane } from "../../contract/resources.ts";
import type { LaneFilter, RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Head } from "../../ledger/head.ts";
import { listHeads, readHead } from "../../ledger/heads.ts";
import { laneName, winningRun } from "../../ledger/lane.ts";
import { listSlots, readSlot, type Slot } from "../../ledger/slots.ts";
import { table } from "../aws/table.ts";
import { latestRun, listRuns, type Run } from "./runs.ts";

const PAGE = 100;

export interface Described {
  readonly batch: Batch;
  /** This is the run that finished the batch. */
  readonly won?: Run | undefined;
}

export function laneOf({ live: { aip, year, generation, committed, yearToDate } }: Head): Lane {
  return { aip, year, generation, committed, yearToDate };
}

/** Finds the one lane that a filter can mean. */
export async function findLane({ aip, year }: LaneFilter): Promise<Head> {
  const heads = await listHeads(table(), { aip, year });
  const [head] = heads;
  if (head === undefined) {
    const whose = `${aip === undefined ? "" : ` of ${aip}`}${year === undefined ? "" : ` for ${year}`}`;
    throw new Refusal("not-found", `There are no batches${whose}.`);
  }
  if (heads.length === 1) return head;
  throw new Refusal(
    "bad-request",
    `Give the AIP and the year: it could be ${heads.slice(0, 20).map(laneName).join(", ")}.`,
  );
}

export async function findBatch(address: BatchAddress): Promise<{ head: Head; slot: Slot }> {
  const head = await readHead(table(), address);
  const slot = await readSlot(table(), address, address.number);
  if (slot === undefined) throw new Refusal("not-found", `There is no batch ${laneName(address)}/${address.number}.`);
  return { head, slot };
}

export async function describeBatch(address: BatchAddress): Promise<Described> {
  const { head, slot } = await findBatch(address);
  const runs = await listRuns(head.live, slot.number, slot.number);
  return describe(head, slot, runs, await heldBy(head, slot.number));
}

/** `slots` are consecutive, the newest first. */
export async function describeBatches(head: Head, slots: readonly Slot[]): Promise<Batch[]> {
  const [newest, oldest] = [slots.at(0), slots.at(-1)];
  if (newest === undefined || oldest === undefined) return [];
  const runs = await listRuns(head.live, oldest.number, newest.number);
  const holder = await heldBy(head, newest.number);
  const runsOf = (slot: Slot): Run[] => runs.filter(({ id }) => id.number === slot.number);
  return slots.map((slot) => describe(head, slot, runsOf(slot), holder).batch);
}

export async function listBatches(request: RequestOf<"listBatches">): Promise<ResponseOf<"listBatches">> {
  const { limit = PAGE, unfinished } = request;
  const after = request.cursor === undefined ? undefined : readCursor(request.cursor);
  const batches: Batch[] = [];
  for (const head of await listHeads(table(), request)) {
    if (after !== undefined && laneName(head) < after.lane) continue;
    const first = unfinished ? head.live.committed + 1 : 1;
    const last = laneName(head) === after?.lane ? after.number - 1 : undefined;
    const slots = await listSlots(table(), head, { first, last, limit: limit - batches.length });
    batches.push(...(await describeBatches(head, slots)));
    if (batches.length === limit) return { batches, cursor: `${laneName(head)}/${batches.at(-1)?.number}` };
  }
  return { batches };
}

function readCursor(cursor: string): { lane: string; number: number } {
  const [, lane, number] = /^(.+)\/([1-9]\d{0,7})$/.exec(cursor) ?? [];
  if (lane === undefined) throw new Refusal("bad-request", "The cursor is not one that this route gave.");
  return { lane, number: Number(number) };
}

async function heldBy(head: Head, number: number): Promise<number | undefined> {
  const next = head.live.committed + 1;
  if (number <= next) return undefined;
  const run = await latestRun(head.live, next);
  return run?.epoch === head.epoch && run.failure !== undefined ? next : undefined;
}

/** `runs` are the batch's attempts, the newest first. */
function describe(head: Head, slot: Slot, runs: readonly Run[], holder: number | undefined): Described {
  const { number, uploadId, name, receivedAt } = slot;
  const known = { aip: head.aip, year: head.year, number, uploadId, name, receivedAt };
  if (number <= head.live.committed) {
    const attempt = winningRun(head.live, number)?.attempt;
    if (attempt === undefined) return { batch: { ...known, state: "abandoned", abandoned: slot.abandoned } };
    const won = runs.find(({ id }) => id.attempt === attempt);
    const { status, records } = won?.outcome ?? {};
    const changedRecords = won?.comparison?.changedRecords;
    return {
      batch: {
        ...known,
        state: "finished",
        attempt,
        startedAt: won?.startedAt,
        status,
        records,
        ...(changedRecords ? { changedRecords } : {}),
      },
      won,
    };
  }
  const [run] = runs;
  const isNext = number === head.live.committed + 1;
  if (!isNext || run?.epoch !== head.epoch) {
    return { batch: { ...known, state: "waiting", heldBy: isNext ? undefined : holder } };
  }
  const { stage, startedAt, failure } = run;
  const state = failure === undefined ? "running" : "failed";
  return { batch: { ...known, state, stage, attempt: run.id.attempt, startedAt, failure } };
}
