import { dashed, localTime, TREASURY_TIME_ZONE, undashed } from "../../edits/dates.ts";
import { formatCents } from "../../edits/money.ts";
import type { Head } from "../../ledger/head.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { storeOf } from "../aws/buckets.ts";
import { laneByLane, type TaskOutput } from "../task-steps.ts";
import { readTask, type TaskRecord } from "../tasks.ts";
import { type LaneEscrow, readEscrow, totalOf } from "./escrow.ts";
import { append, type Logged, newFolder, readSince } from "./log.ts";
import { reconcile } from "./reconcile.ts";
import { type Register, shelve, unshelve } from "./register.ts";
import type { AwaitingClaim, ChangedClaim, EscrowPayment, SrfExport, SrfRequest } from "./resources.ts";
import { readSrfSettings } from "./settings.ts";
import { escrowFile, prove, sixDigits } from "./srf-file.ts";
import { attentionTable, DISBURSEMENTS_HEADER, disbursementRows } from "./statements.ts";

const MOST_LISTED = 100;

type Last = Logged<SrfExport> | undefined;

/**
 * Reads a lane a step. The last step sets them against the newest export's registers and takes the next number, so of
 * two exports at once only one can count a dollar. The other takes that step again.
 */
export async function exportSrf(task: TaskRecord<"export-srf">): Promise<TaskOutput<"export-srf"> | undefined> {
  const { own, last } = await readSince<SrfExport>("srf", task.request.after, task.taskId);
  if (own !== undefined) return { result: own.export };
  const scans = await laneByLane(task, (head) => scan(head, last));
  if (scans === undefined) return undefined;

  const draft = new Draft(task.request, last);
  for (const [index, lane] of task.request.lanes.entries()) await draft.add(lane, scans[index] ?? null);
  const logged = await write(task, draft, last);
  // A late twin of a task that has since failed should not export behind the operator's back.
  if ((await readTask(task.taskId)).state !== "running") return undefined;
  const result = await append(logged);
  return result && { result };
}

function registerOf(lane: LaneId, last: Last): Promise<Register> | undefined {
  const key = last?.registers?.[laneName(lane)];
  return key === undefined ? undefined : unshelve<Register>("exports", key);
}

/** The key of the lane's escrow. Null if the lane has not changed since the last export, as most years' have not. */
async function scan(head: Head, last: Last): Promise<string | null> {
  const seen = (await registerOf(head, last))?.escrow;
  if (seen?.epoch === head.epoch && seen.committed === head.live.committed) return null;
  return shelve("work", await readEscrow(head));
}

/** Another export may have seen the lane later than this one did. */
function newest(...seen: (LaneEscrow | undefined)[]): LaneEscrow {
  const known = seen.filter((each) => each !== undefined);
  return known.reduce((a, b) => ((a.epoch - b.epoch || a.committed - b.committed) >= 0 ? a : b));
}

/** An export's sums and lists. It holds one lane's escrow at a time. */
class Draft {
  readonly number: number;
  readonly registers: Record<string, string>;
  readonly payments: EscrowPayment[] = [];
  readonly rows = [DISBURSEMENTS_HEADER];
  readonly changed: ChangedClaim[] = [];
  readonly awaiting: AwaitingClaim[] = [];
  ledger = 0n;
  outsideDates = 0n;
  private readonly request: SrfRequest;
  private readonly last: Last;

  constructor(request: SrfRequest, last: Last) {
    this.request = request;
    this.last = last;
    this.number = (last?.export.number ?? 0) + 1;
    this.registers = { ...last?.registers };
  }

  async add(lane: LaneId, scanKey: string | null): Promise<void> {
    const register = await registerOf(lane, this.last);
    const escrow = newest(register?.escrow, scanKey === null ? undefined : await unshelve<LaneEscrow>("work", scanKey));
    const { from, to } = this.request;
    const found = reconcile(escrow.accepted, register?.exported ?? [], undashed(from), undashed(to));
    const name = laneName(lane);
    this.registers[name] = await shelve("exports", { escrow, exported: found.exported }, this.registers[name]);
    this.ledger += found.ledger;
    this.outsideDates += found.outsideDates;
    for (const claim of found.changed) this.changed.push({ ...lane, ...claim });
    for (const claim of escrow.awaiting) this.awaiting.push(claim);
    if (found.due.length === 0) return;
    const paymentId = `${sixDigits(this.number)}-${lane.aip}-${lane.year}`;
    const payment = { paymentId, ...lane, checks: found.due.length, amount: formatCents(totalOf(found.due)) };
    this.payments.push(payment);
    this.rows.push(disbursementRows(payment, found.due));
  }
}

async function write(task: TaskRecord<"export-srf">, draft: Draft, last: Last): Promise<Logged<SrfExport>> {
  const { taskId, createdAt, by, request } = task;
  const { number, payments, changed, awaiting } = draft;
  const total = totalOf(payments);
  const date = request.date ?? dashed(localTime(createdAt, TREASURY_TIME_ZONE).day);
  const file = payments.length === 0 ? undefined : escrowFile(number, date, payments, await readSrfSettings());
  const notices = file === undefined ? [] : await prove(file, formatCents(total));

  const fileName = `escrow-${sixDigits(number)}.srf`;
  const contents = {
    ...(file && { [fileName]: file, [`escrow-${sixDigits(number)}-disbursements.csv`]: draft.rows.join("") }),
    [`escrow-${sixDigits(number)}-attention.csv`]: attentionTable(changed, awaiting),
  };
  const folder = newFolder("srf");
  for (const [name, content] of Object.entries(contents)) await storeOf("exports").put(folder + name, content);
  return {
    export: {
      kind: "srf",
      number,
      taskId,
      createdAt,
      by,
      from: request.from,
      to: request.to,
      fileName: file === undefined ? null : fileName,
      totalAmount: formatCents(total),
      totalCount: payments.length,
      ledgerAmount: formatCents(draft.ledger),
      alreadyExported: formatCents(draft.ledger - total),
      outsideDates: formatCents(draft.outsideDates),
      previousFile: last?.export.fileName ? last.export.number : (last?.export.previousFile ?? null),
      payments,
      changed: changed.slice(0, MOST_LISTED),
      awaitingCorrection: awaiting.slice(0, MOST_LISTED),
      attentionCount: changed.length + awaiting.length,
      notices,
    },
    folder,
    files: Object.keys(contents),
    registers: draft.registers,
  };
}
