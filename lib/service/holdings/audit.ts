import pMap from "p-map";
import type { LaneAudit } from "../../contract/resources.ts";
import type { Generation, Head } from "../../ledger/head.ts";
import { winningRun } from "../../ledger/lane.ts";
import { type LedgerEntry, LostEntry } from "../../ledger/ledger.ts";
import { listSlots, type Slot } from "../../ledger/slots.ts";
import { MissingObject } from "../../storage/object-store.ts";
import { type Cents, formatCents, toCents } from "../../values/money.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { laneOf } from "../batches/batches.ts";
import { committedRuns, type Run } from "../batches/runs.ts";
import { type Area, keyIn } from "../runtime/deployment.ts";
import type { Scans } from "../tasks/scans.ts";
import { laneByLane, type TaskOutput } from "../tasks/task-steps.ts";
import type { TaskRecord } from "../tasks/tasks.ts";
import { holdings } from "./holdings.ts";

const MOST_LISTED = 50;

type Differ = (sentence: string) => void;

/** This is what the audit keeps of a page of entries. */
interface AuditedPage {
  readonly entries: number;
  /** Only the first faults are listed. `faultCount` counts them all. */
  readonly faults: readonly string[];
  readonly faultCount: number;
  readonly counts: readonly (readonly [type: string, records: number])[];
  /** These are the sums of shares that the page leaves out of balance. Another page may hold the rest. */
  readonly sums: readonly (readonly [name: string, amount: string])[];
}

export async function audit(task: TaskRecord<"audit">): Promise<TaskOutput<"audit"> | undefined> {
  const lanes = await laneByLane(task, auditLane);
  return lanes && { result: { clean: lanes.every((lane) => lane.differenceCount === 0), lanes } };
}

/** Audits a lane as of one head, so batches that finish meanwhile do not disturb it. */
async function auditLane(head: Head, scans: Scans): Promise<LaneAudit> {
  const differences: string[] = [];
  let differenceCount = 0;
  const differ: Differ = (sentence) => {
    if (differenceCount++ < MOST_LISTED) differences.push(sentence);
  };
  const { live } = head;
  const pages = await scans.run({ name: "entries", view: live, digest: auditPage }).catch((error: unknown) => {
    if (!(error instanceof MissingObject || error instanceof LostEntry)) throw error;
    differ(`The ledger cannot be read whole. ${error.message}`);
  });
  const slots = (await listSlots(table(), head, {})).reverse();
  auditNumbers(live, slots, differ);
  const runs = await committedRuns(live);
  const found = await pMap(slots, (slot) => auditBatch(live, slot, runs.get(slot.number)), { concurrency: 16 });
  for (const sentence of found.flat()) differ(sentence);
  const { entries = 0, unlisted = 0 } = pages === undefined ? {} : await auditEntries(live, pages, differ);
  return { ...laneOf(head), entries, differenceCount: differenceCount + unlisted, differences };
}

function auditNumbers(live: Generation, slots: readonly Slot[], differ: Differ): void {
  const taken = new Set(slots.map(({ number }) => number));
  for (let number = 1; number <= Math.max(live.committed, slots.at(-1)?.number ?? 0); number++) {
    if (!taken.has(number)) differ(`There is no batch ${number}.`);
  }
  const numbers = new Map<string, number>();
  for (const { uploadId, number } of slots) {
    if (numbers.has(uploadId)) differ(`Batches ${numbers.get(uploadId)} and ${number} are the same upload.`);
    numbers.set(uploadId, number);
  }
}

async function auditBatch(live: Generation, { number, uploadId }: Slot, run: Run | undefined): Promise<string[]> {
  const lost = (await exists("uploads", keyIn("uploads", uploadId))) ? [] : ["its upload"];
  if (winningRun(live, number) !== undefined) {
    if (run?.outcome === undefined) lost.push("the record of its run");
    for (const name of run?.outcome?.files ?? []) {
      if (!(await exists("results", `${run?.job.resultPrefix}${name}`))) lost.push(name);
    }
  }
  return lost.map((what) => `Batch ${number} has lost ${what}.`);
}

async function exists(area: Area, key: string): Promise<boolean> {
  try {
    await storeOf(area).size(key);
    return true;
  } catch (error) {
    if (error instanceof MissingObject) return false;
    throw error;
  }
}

async function auditPage(page: AsyncIterable<LedgerEntry>): Promise<AuditedPage> {
  let [entries, faultCount] = [0, 0];
  const listed: string[] = [];
  const counts = new Map<string, number>();
  const sums = new Map<string, Cents>();
  for await (const { key, records, faults, shares = [] } of holdings(page)) {
    entries++;
    for (const fault of faults) if (faultCount++ < MOST_LISTED) listed.push(`${key}: ${fault}`);
    for (const { type } of records) counts.set(type, (counts.get(type) ?? 0) + 1);
    for (const { name, amount } of shares) sums.set(name, (sums.get(name) ?? 0n) + amount);
  }
  const open = [...sums].filter(([, sum]) => sum !== 0n).map(([name, sum]) => [name, formatCents(sum)] as const);
  return { entries, faults: listed, faultCount, counts: [...counts], sums: open };
}

async function auditEntries(
  live: Generation,
  pages: AsyncIterable<AuditedPage>,
  differ: Differ,
): Promise<{ entries: number; unlisted: number }> {
  let [entries, unlisted] = [0, 0];
  const counts = new Map<string, number>();
  const sums = new Map<string, Cents>();
  for await (const page of pages) {
    entries += page.entries;
    unlisted += page.faultCount - page.faults.length;
    for (const fault of page.faults) differ(fault);
    for (const [type, records] of page.counts) counts.set(type, (counts.get(type) ?? 0) + records);
    for (const [name, amount] of page.sums) sums.set(name, (sums.get(name) ?? 0n) + toCents(amount));
  }
  for (const [name, sum] of sums) if (sum !== 0n) differ(`${name} is out of balance by ${formatCents(sum)}.`);
  for (const type of new Set([...Object.keys(live.yearToDate), ...counts.keys()])) {
    const [said, held] = [live.yearToDate[type] ?? 0, counts.get(type) ?? 0];
    if (said !== held) differ(`The year-to-date count of ${type} is ${said}, but the ledger holds ${held}.`);
  }
  return { entries, unlisted };
}
