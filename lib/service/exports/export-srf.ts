import { indexBy } from "../../collections/index-by.ts";
import type { LeftOutLane, SrfExport } from "../../contract/exports.ts";
import type { Head } from "../../ledger/head.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { dashed, localTime, TREASURY_TIME_ZONE } from "../../values/dates.ts";
import { formatCents, formatDollars } from "../../values/money.ts";
import { counted } from "../../values/words.ts";
import { storeOf } from "../aws/buckets.ts";
import type { Scans } from "../tasks/scans.ts";
import { laneByLane, type TaskOutput } from "../tasks/task-steps.ts";
import { readTask, type TaskRecord, taskPrefix } from "../tasks/tasks.ts";
import { Draft, type LaneBooks } from "./draft.ts";
import { type LaneEscrow, readEscrow, totalOf } from "./escrow.ts";
import { Holds } from "./holds.ts";
import { append, type Logged, newFolder, readSince } from "./log.ts";
import { fundedIn, type Register, shelve, unshelve } from "./register.ts";
import { KnownChecks } from "./repeats.ts";
import { readSrfSettings } from "./settings.ts";
import { escrowFile, prove, sixDigits } from "./srf-file.ts";
import { attentionTable } from "./statements.ts";
import { isTrouble, limitChecks, type Trouble, troubleOf } from "./trouble.ts";
import { PendingVoids } from "./voids.ts";

const MOST_LISTED = 100;

type Last = Logged<SrfExport> | undefined;

/**
 * Reads the lanes in turn. The last step sets them against the newest export's registers and takes the next number, so of
 * two exports at once only one can count a dollar. The other takes that step again.
 */
export async function exportSrf(task: TaskRecord<"export-srf">): Promise<TaskOutput<"export-srf"> | undefined> {
  const { own, last } = await readSince<SrfExport>("srf", task.request.after, task.taskId);
  if (own !== undefined) return { result: own.export };
  const scans = await laneByLane(task, (head, lane) => scan(head, lane, last).catch(troubleOf));
  if (scans === undefined) return undefined;

  const draft = new Draft((last?.export.number ?? 0) + 1, task.request, await Holds.after(last));
  const registers = { ...last?.registers };
  const voids = await PendingVoids.after(last);
  const { dryRun } = task.request;
  const scanned = new Map(task.request.lanes.map((lane, index) => [laneName(lane), scans[index] ?? null]));
  // One AIP's lanes are in memory at a time, since a check may come again under another of its years.
  for (const lanes of indexBy(lanesOf(task, last), ({ aip }) => aip).values()) {
    const found = await booksOfAip(lanes, scanned, last).catch(troubleOf);
    if (isTrouble(found)) {
      for (const { aip, year } of lanes) draft.leftOut.push({ aip, year, reason: found.trouble });
      continue;
    }
    draft.leftOut.push(...found.leftOut);
    for (const books of found.years) {
      const name = laneName(books.lane);
      const register = draft.add(voids.applyTo(books), found.known);
      if (!dryRun) registers[name] = await shelve("exports", register, registers[name]);
    }
  }
  const [first] = draft.leftOut;
  if (first !== undefined && draft.leftOut.length === lanesOf(task, last).length)
    throw new Error(`No lane could be read. ${laneName(first)}: ${first.reason}`);
  const written = await write(task, draft, last, voids.notices);
  if (dryRun) return { result: written.export, files: written.files };
  const logged = { ...written, registers, voidsApplied: voids.applied(), paid: await shelve("exports", draft.paid) };
  // A delayed duplicate of this step must not export once the operator has been told that the task failed.
  if ((await readTask(task.taskId)).state !== "running") return undefined;
  const result = await append(logged);
  return result && { result };
}

/** An export that began later than this one and ended first may have seen more lanes. Their holds must carry on. */
function lanesOf({ request }: TaskRecord<"export-srf">, last: Last): LaneId[] {
  const asked = new Set(request.lanes.map(laneName));
  const later = Object.keys(last?.registers ?? {}).filter((name) => !asked.has(name));
  return [
    ...request.lanes,
    ...later.map((name) => name.split("/")).map(([aip = "", year]) => ({ aip, year: Number(year) })),
  ];
}

function registerOf(lane: LaneId, last: Last): Promise<Register> | undefined {
  const key = last?.registers?.[laneName(lane)];
  return key === undefined ? undefined : unshelve<Register>("exports", key);
}

/**
 * Scans a lane and returns the key of its escrow, or null if it has not changed since the last export, as is usual for past
 * years.
 */
async function scan(head: Head, scans: Scans, last: Last): Promise<string | null> {
  const register = await registerOf(head, last);
  // An old register's escrow has no Disbursement Keys, so its lane is read again.
  const seen = register?.funded && register.escrow;
  if (seen?.epoch === head.epoch && seen.committed === head.live.committed) return null;
  const escrow = await readEscrow(head, scans);
  limitChecks(escrow.accepted.length);
  return shelve("work", escrow);
}

/** Returns the newest escrow, or the first of two that are as new. Another export may have read the lane later than this one. */
function newest(...seen: (LaneEscrow | undefined)[]): LaneEscrow {
  const known = seen.filter((each) => each !== undefined);
  return known.reduce((a, b) => ((a.epoch - b.epoch || a.committed - b.committed) >= 0 ? a : b));
}

/** This function throws if a register cannot be read, since no year of the AIP can then be told from a repeat of what was paid. */
async function booksOfAip(
  lanes: readonly LaneId[],
  scanned: ReadonlyMap<string, string | Trouble | null>,
  last: Last,
): Promise<{ years: LaneBooks[]; known: KnownChecks; leftOut: LeftOutLane[] }> {
  const known = new KnownChecks();
  const years: LaneBooks[] = [];
  const leftOut: LeftOutLane[] = [];
  let checks = 0;
  for (const lane of lanes) {
    const found = scanned.get(laneName(lane)) ?? null;
    const register = await registerOf(lane, last);
    const fresh = typeof found === "string" ? await unshelve<LaneEscrow>("work", found) : undefined;
    if (isTrouble(found)) leftOut.push({ aip: lane.aip, year: lane.year, reason: found.trouble });
    if (fresh === undefined && register === undefined) continue;
    const escrow = newest(fresh, register?.escrow);
    checks += Math.max(escrow.accepted.length, register?.exported.length ?? 0);
    limitChecks(checks);
    for (const funding of fundedIn(register, escrow)) known.addPaid({ year: lane.year, funding });
    if (!isTrouble(found)) years.push({ lane, register, escrow });
  }
  return { years, known, leftOut };
}

async function write(
  task: TaskRecord<"export-srf">,
  draft: Draft,
  last: Last,
  notices: string[],
): Promise<Logged<SrfExport>> {
  const { taskId, createdAt, by, request } = task;
  const { number, payments, changed, awaiting, held, released, paidTwice, paidUnchecked, leftOut, standingHolds } =
    draft;
  const total = totalOf(payments);
  const heldAmount = totalOf(held.filter((check) => request.from <= check.date && check.date <= request.to));
  const date = request.date ?? dashed(localTime(createdAt, TREASURY_TIME_ZONE).day);
  const file = payments.length === 0 ? undefined : escrowFile(number, date, payments, await readSrfSettings());
  if (file !== undefined) notices.push(...(await prove(file, formatCents(total))));
  for (const lane of leftOut) notices.push(`${laneName(lane)} is left out, and nothing is paid for it. ${lane.reason}`);
  if (paidTwice.length > 0)
    notices.push(
      "Earlier exports paid the same check for more than one claim. Only this export's attention file lists them.",
    );
  if (paidUnchecked.length > 0)
    notices.push(
      `${formatDollars(formatCents(totalOf(paidUnchecked)))} of this export, in ${counted(paidUnchecked.length, "check")}, is for claims whose balance was not checked, because a layout file left an indemnity's amount or Claim Number unplaced. The attention file lists each check.`,
    );

  // A dry run leaves nothing that could be sent to Treasury by mistake.
  const { dryRun } = request;
  const stem = dryRun ? "escrow-dry-run" : `escrow-${sixDigits(number)}`;
  const fileName = `${stem}.srf`;
  const contents = {
    ...(file && !dryRun && { [fileName]: file }),
    ...(file && { [`${stem}-disbursements.csv`]: draft.rows.join("") }),
    [`${stem}-attention.csv`]: attentionTable(changed, awaiting, held, paidTwice, paidUnchecked),
  };
  const folder = dryRun ? taskPrefix(taskId) : newFolder("srf");
  for (const [name, content] of Object.entries(contents))
    await storeOf(dryRun ? "reports" : "exports").put(folder + name, content);
  return {
    export: {
      kind: "srf",
      number,
      taskId,
      createdAt,
      by,
      from: request.from,
      to: request.to,
      ...(dryRun && { dryRun }),
      fileName: file === undefined || dryRun ? null : fileName,
      totalAmount: formatCents(total),
      totalCount: payments.length,
      ledgerAmount: formatCents(draft.ledger),
      alreadyExported: formatCents(draft.ledger - total - heldAmount),
      heldAmount: formatCents(heldAmount),
      outsideDates: formatCents(draft.outsideDates),
      previousFile: last?.export.fileName ? last.export.number : (last?.export.previousFile ?? null),
      payments,
      changed: changed.slice(0, MOST_LISTED),
      awaitingCorrection: awaiting.slice(0, MOST_LISTED),
      held: held.slice(0, MOST_LISTED),
      attentionCount: changed.length + awaiting.length + held.length + paidTwice.length + paidUnchecked.length,
      released: released.slice(0, MOST_LISTED),
      ...(leftOut.length > 0 && { leftOut }),
      notices,
    },
    folder,
    files: Object.keys(contents),
    holds: standingHolds.length === 0 || dryRun ? undefined : await shelve("exports", standingHolds),
  };
}
