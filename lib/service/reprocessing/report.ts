import type { ReprocessingTotals, Standing } from "../../contract/resources.ts";
import { INDEMNITY_TYPES } from "../../formats/pass/rules/claim.ts";
import type { Head } from "../../ledger/head.ts";
import { type View, viewAt } from "../../ledger/lane.ts";
import type { LedgerEntry } from "../../ledger/ledger.ts";
import { type ReprocessReport, renderReprocessPage } from "../../reports/reprocess-page.ts";
import { jsonLines } from "../../storage/object-lines.ts";
import { type Cents, formatCents, toCents } from "../../values/money.ts";
import { storeOf } from "../aws/buckets.ts";
import { committedRuns } from "../batches/runs.ts";
import { holdings } from "../holdings/holdings.ts";
import type { Scans } from "../tasks/scans.ts";
import { laneByLane, type TaskOutput } from "../tasks/task-steps.ts";
import { type TaskRecord, taskPrefix } from "../tasks/tasks.ts";
import {
  CHANGES_FILE,
  CHANGES_HEADER,
  type Change,
  type ChangeReason,
  type Comparison,
  changeRow,
  tally,
  type VerdictChange,
} from "./changes.ts";

const MOST_SHOWN = 1000;
const NOTHING: Standing = { records: 0, dollars: "0.00" };

type Standings = Readonly<Record<string, Standing>>;

interface LanePart {
  readonly lane: ReprocessReport["lanes"][number];
  /** These are the batches that have changes. */
  readonly changed: readonly (Comparison & { readonly batch: number; readonly key: string })[];
  readonly before: Standings;
  readonly after: Standings;
}

export async function reportReprocessing(
  task: TaskRecord<"reprocessing-report">,
): Promise<TaskOutput<"reprocessing-report"> | undefined> {
  const parts = await laneByLane(task, lanePart);
  if (parts === undefined) return undefined;
  const store = storeOf("reports");
  const prefix = taskPrefix(task.taskId);
  const changes: Change[] = [];
  await store.putStream(`${prefix}changes.csv`, changeRows(parts, changes));
  const tallied = new Map<string, ChangeReason>();
  for (const { reasons } of parts.flatMap((part) => part.changed)) for (const each of reasons) tally(tallied, each);
  const reasons = [...tallied.values()].sort((a, b) => b.count - a.count || a.rule - b.rule);
  const result = totalsOf(task.request.year, parts);
  const report: ReprocessReport = { version: 1, ...result, lanes: parts.map(({ lane }) => lane), reasons, changes };
  await store.put(`${prefix}reprocessing.json`, `${JSON.stringify(report, null, 2)}\n`);
  await store.put(`${prefix}report.html`, renderReprocessPage(report));
  return { result, files: ["reprocessing.json", "changes.csv", "report.html"] };
}

/** Sets the two generations side by side, at the last batch that both have applied. */
async function lanePart({ aip, live, candidate, previous }: Head, scans: Scans): Promise<LanePart> {
  const [before, after] = candidate === undefined ? [previous ?? live, live] : [live, candidate];
  const batches = Math.min(before.committed, after.committed);
  const was = await standings(viewAt(before, batches), scans);
  const is = after === before ? was : await standings(viewAt(after, batches), scans);
  const runs = [...(await committedRuns(viewAt(after, batches))).values()];
  const changed = runs.flatMap(({ id, job, comparison }) =>
    comparison?.changedRecords ? { ...comparison, batch: id.number, key: job.resultPrefix + CHANGES_FILE } : [],
  );
  const { generation, basis } = after;
  const changedRecords = changed.reduce((sum, each) => sum + each.changedRecords, 0);
  const judgedBy = { ruleSet: basis?.ruleSet ?? "", reference: basis?.reference ?? null };
  const lane = { aip, generation, batches, changedRecords, ...judgedBy, promoted: after === live };
  return { lane, changed, before: was, after: is };
}

async function standings(view: View, scans: Scans): Promise<Standings> {
  const sums: Record<string, Standing> = {};
  for await (const page of await scans.run({ name: `g${view.generation}`, view, digest: standingsIn })) {
    for (const [type, { records, dollars }] of Object.entries(page)) {
      const sum = sums[type] ?? NOTHING;
      sums[type] = { records: sum.records + records, dollars: total([sum.dollars, dollars]) };
    }
  }
  return sums;
}

async function standingsIn(entries: AsyncIterable<LedgerEntry>): Promise<Standings> {
  const sums = new Map<string, { records: number; cents: Cents }>();
  for await (const { records } of holdings(entries)) {
    for (const { type, amount } of records) {
      const sum = sums.get(type) ?? { records: 0, cents: 0n };
      sums.set(type, { records: sum.records + 1, cents: sum.cents + toCents(amount ?? "0") });
    }
  }
  return Object.fromEntries(
    [...sums].map(([type, { records, cents }]) => [type, { records, dollars: formatCents(cents) }]),
  );
}

function totalsOf(year: number, parts: readonly LanePart[]): ReprocessingTotals {
  const changed = parts.flatMap((part) => part.changed);
  const types = new Set(parts.flatMap(({ before, after }) => Object.keys({ ...before, ...after })));
  const closingOf = (type: string, when: "before" | "after"): Standing => {
    const lanes = parts.map((part) => part[when][type] ?? NOTHING);
    const records = lanes.reduce((sum, each) => sum + each.records, 0);
    return { records, dollars: total(lanes.map((each) => each.dollars)) };
  };
  const closing = [...types].sort().map((type) => {
    const [before, after] = [closingOf(type, "before"), closingOf(type, "after")];
    const dollars = formatCents(toCents(after.dollars) - toCents(before.dollars));
    return [type, { before, after, change: { records: after.records - before.records, dollars } }] as const;
  });
  // A claim's P20s and indemnities repeat the dollars of its disbursements.
  const moves = closing
    .filter(([type]) => type !== "P20" && !INDEMNITY_TYPES.includes(type))
    .map(([, { change }]) => change.dollars);
  return {
    year,
    changedRecords: changed.reduce((sum, each) => sum + each.changedRecords, 0),
    dollars: {
      newlyAccepted: total(moves.filter((dollars) => !dollars.startsWith("-"))),
      newlyRejected: total(moves.filter((dollars) => dollars.startsWith("-")).map((dollars) => dollars.slice(1))),
    },
    closing: Object.fromEntries(closing),
  };
}

function total(amounts: readonly string[]): string {
  return formatCents(amounts.reduce((sum, amount) => sum + toCents(amount), 0n));
}

/** Yields all of changes.csv, and collects the first changes in `shown` for the report's page. */
async function* changeRows(parts: readonly LanePart[], shown: Change[]): AsyncGenerator<Uint8Array> {
  yield Buffer.from(CHANGES_HEADER);
  for (const { lane, changed } of parts) {
    for (const { batch, key, reasons } of changed) {
      for await (const record of jsonLines<VerdictChange>(storeOf("results"), key)) {
        const change = { aip: lane.aip, batch, ...record };
        if (shown.length < MOST_SHOWN) shown.push(change);
        yield Buffer.from(changeRow(change, reasons));
      }
    }
  }
}
