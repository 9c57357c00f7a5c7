import { indexBy } from "../../collections/index-by.ts";
import type { SrfExport, SrfSettings } from "../../contract/exports.ts";
import type { Head } from "../../ledger/head.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { dashed, localTime, TREASURY_TIME_ZONE } from "../../values/dates.ts";
import { formatCents, formatDollars } from "../../values/money.ts";
import { counted } from "../../values/words.ts";
import { storeOf } from "../aws/buckets.ts";
import type { Scans } from "../tasks/scans.ts";
import { laneByLane, type TaskOutput } from "../tasks/task-steps.ts";
import { readTask, type TaskRecord, taskPrefix } from "../tasks/tasks.ts";
import { Draft } from "./draft.ts";
import { type DraftBasis, draftAip } from "./draft-aip.ts";
import { readEscrow, totalOf } from "./escrow.ts";
import { Holds } from "./holds.ts";
import { MOST_LISTED } from "./listing.ts";
import { append, type Logged, newFolder, readSince } from "./log.ts";
import { MissingPayees } from "./payees.ts";
import { readRegister } from "./register.ts";
import { readSrfSettings } from "./settings.ts";
import { shelve, storeList } from "./shelf.ts";
import { escrowFile, prove, sixDigits } from "./srf-file.ts";
import { ATTENTION_HEADER, DISBURSEMENTS_HEADER, heldRow } from "./statements.ts";
import { isTrouble, troubleOf } from "./trouble.ts";
import { PendingVoids } from "./voids.ts";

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

  const { request } = task;
  const basis: DraftBasis = {
    number: (last?.export.number ?? 0) + 1,
    request,
    last,
    scanned: new Map(request.lanes.map((lane, index) => [laneName(lane), scans[index] ?? null])),
    holds: await Holds.after(last),
    voids: await PendingVoids.after(last),
  };
  const settings = await readSrfSettings();
  const draft = await draftAll(lanesOf(task, last), basis, settings);
  const written = await write(task, draft, last, basis, settings);
  if (request.dryRun) return { result: written.export, files: written.files };
  const logged = {
    ...written,
    registers: { ...last?.registers, ...draft.registers },
    voidsApplied: basis.voids.applied(draft),
    paid: await shelve("exports", draft.paid),
  };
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

/**
 * Scans a lane and returns the key of its escrow, or null if it has not changed since the last export, as is usual for past
 * years.
 */
async function scan(head: Head, scans: Scans, last: Last): Promise<string | null> {
  const register = await readRegister(head, last);
  // An old register's escrow has no Disbursement Keys, so its lane is read again.
  const seen = register?.funded && register.escrow;
  if (seen?.epoch === head.epoch && seen.committed === head.live.committed) return null;
  return shelve("work", await readEscrow(head, scans));
}

/** An AIP's lanes are drafted together, since a check may come again under another of its years. */
async function draftAll(lanes: readonly LaneId[], basis: DraftBasis, settings: SrfSettings): Promise<Draft> {
  const missingPayees = new MissingPayees(settings);
  const draft = new Draft();
  for (const [aip, years] of indexBy(lanes, (lane) => lane.aip)) {
    const own = await draftAip(years, basis).catch(troubleOf);
    const found = isTrouble(own) ? own : (missingPayees.troubleWith(aip, own.payments) ?? own);
    if (isTrouble(found)) for (const { year } of years) draft.leftOut.push({ aip, year, reason: found.trouble });
    else draft.append(found);
  }
  if (draft.payments.length === 0) missingPayees.refuseIfAny();
  const [first] = draft.leftOut;
  if (first !== undefined && draft.leftOut.length === lanes.length)
    throw new Error(`No lane could be read. ${laneName(first)}: ${first.reason}`);
  return draft;
}

async function* bytesOf(parts: readonly Iterable<string | Uint8Array>[]): AsyncGenerator<Uint8Array> {
  for (const part of parts) for (const piece of part) yield Buffer.from(piece);
}

async function write(
  task: TaskRecord<"export-srf">,
  draft: Draft,
  last: Last,
  { number, holds }: DraftBasis,
  settings: SrfSettings,
): Promise<Logged<SrfExport>> {
  const { taskId, createdAt, by, request } = task;
  const { payments, changed, awaiting, paidTwice, paidUnchecked, leftOut } = draft;
  const held = draft.held.map(({ lane, funding, repeats }) => holds.describe(lane, funding, repeats));
  const released = draft.released
    .slice(0, MOST_LISTED)
    .map(({ lane, funding, repeats }) => holds.describe(lane, funding, repeats));
  const standingHolds = [...held, ...holds.heldIn(leftOut)];
  const total = totalOf(payments);
  const heldAmount = totalOf(held.filter((check) => request.from <= check.date && check.date <= request.to));
  const date = request.date ?? dashed(localTime(createdAt, TREASURY_TIME_ZONE).day);
  const file = payments.length === 0 ? undefined : escrowFile(number, date, payments, settings);
  const notices = [
    ...leftOut.map((lane) => `${laneName(lane)} is left out, and nothing is paid for it. ${lane.reason}`),
    ...draft.notices,
    ...(file === undefined ? [] : await prove(file, formatCents(total))),
  ];
  if (paidTwice.count > 0)
    notices.push(
      "Earlier exports paid the same check for more than one claim. Only this export's attention file lists them.",
    );
  if (paidUnchecked.count > 0)
    notices.push(
      `${formatDollars(formatCents(draft.uncheckedAmount))} of this export, in ${counted(paidUnchecked.count, "check")}, is for claims whose balance was not checked, because a layout file left an indemnity's amount or Claim Number unplaced. The attention file lists each check.`,
    );

  // A dry run leaves nothing that could be sent to Treasury by mistake.
  const { dryRun } = request;
  const stem = dryRun ? "escrow-dry-run" : `escrow-${sixDigits(number)}`;
  const fileName = `${stem}.srf`;
  const listings = [paidTwice, paidUnchecked, changed, awaiting];
  const contents: Record<string, Iterable<string | Uint8Array>[]> = {
    ...(file && !dryRun && { [fileName]: [[file]] }),
    ...(file && { [`${stem}-disbursements.csv`]: [[DISBURSEMENTS_HEADER], draft.disbursements.rows()] }),
    [`${stem}-attention.csv`]: [[ATTENTION_HEADER], held.map(heldRow), ...listings.map((each) => each.rows())],
  };
  const folder = dryRun ? taskPrefix(taskId) : newFolder("srf");
  for (const [name, parts] of Object.entries(contents))
    await storeOf(dryRun ? "reports" : "exports").putStream(folder + name, bytesOf(parts));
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
      changed: changed.first,
      awaitingCorrection: awaiting.first,
      held: held.slice(0, MOST_LISTED),
      attentionCount: listings.reduce((sum, { count }) => sum + count, held.length),
      released,
      ...(leftOut.length > 0 && { leftOut }),
      notices,
    },
    folder,
    files: Object.keys(contents),
    holds:
      standingHolds.length === 0 || dryRun
        ? undefined
        : await shelve("exports", await storeList("exports", standingHolds)),
  };
}
