import type { Export, ExportAddress, ExportKind, ExportSummary } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import { type Key, sortable } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";
import { keyIn } from "../runtime/deployment.ts";
import { newId } from "../runtime/runtime.ts";

// The exports of each kind are a numbered log, outside every lane and generation. An export exists once it has its
// number, which one conditional write gives it. Until then nothing refers to its files.

const PAGE = 100;

export interface Logged<E extends Export = Export> {
  readonly export: E;
  readonly folder: string;
  readonly files: readonly string[];
  /** In an SRF export, this maps each lane to the key of its register of all that has been exported so far. */
  readonly registers?: Readonly<Record<string, string>>;
  /** In an SRF export, this is the key of the list of all the checks that it holds back, if there are any. */
  readonly holds?: string | undefined;
  /** In an SRF export, this is the key of the list of what its file pays. An export of the first release has none. */
  readonly paid?: string | undefined;
  /** In an SRF export, this lists the voided exports whose dollars have left `registers`, as `12`, or `12/XX/2027` for one lane. */
  readonly voidsApplied?: readonly string[] | undefined;
}

const partitionOf = (kind: ExportKind): string => `exports/${kind}`;
const keyOf = ({ kind, number }: ExportAddress): Key => ({ pk: partitionOf(kind), sk: sortable(number) });

/** Names a new folder. Each attempt has its own, so that a duplicate cannot overwrite the files of the attempt that won. */
export function newFolder(kind: ExportKind): string {
  return keyIn("exports", `${kind}/${newId()}/`);
}

export async function readLast(kind: ExportKind): Promise<Logged | undefined> {
  const [last] = await table().list<Logged>(partitionOf(kind), { backwards: true }, 1);
  return last;
}

export async function lastNumber(kind: ExportKind): Promise<number> {
  return (await readLast(kind))?.export.number ?? 0;
}

/**
 * Returns the task's own export, if an earlier attempt logged it, and the newest. `after` was `lastNumber` when the task
 * was made.
 */
export async function readSince<E extends Export>(
  kind: E["kind"],
  after: number,
  taskId: string,
): Promise<{ own: Logged<E> | undefined; last: Logged<E> | undefined }> {
  const logged = await table().list<Logged<E>>(partitionOf(kind), { from: sortable(after) });
  const last = logged.at(-1);
  // The next export counts this one's dollars as paid, so a restore must not be able to lose it.
  if (last !== undefined) await table().getJournalled(keyOf(last.export));
  return { own: logged.find((each) => each.export.taskId === taskId), last };
}

/** Logs the task's export and returns it as stored. Returns undefined if another task took the number first. */
export async function append<E extends Export>(logged: Logged<E>): Promise<E | undefined> {
  const standing = await table().create(keyOf(logged.export), logged);
  return standing.export.taskId === logged.export.taskId ? standing.export : undefined;
}

/** Reads an export once it is in the journal, so that nobody gets the files of one that a restore would lose. */
export async function readExport(address: ExportAddress): Promise<Logged> {
  const logged = await table().getJournalled<Logged>(keyOf(address));
  if (logged === undefined) throw new Refusal("not-found", `There is no export ${address.kind}/${address.number}.`);
  return logged;
}

export async function listLogged(
  kind: ExportKind,
  limit = PAGE,
  cursor?: string,
): Promise<{ exports: ExportSummary[]; cursor?: string }> {
  const found = await table().list<Logged>(partitionOf(kind), { to: cursor, backwards: true }, limit + 1);
  const next = found.at(limit);
  return { exports: found.slice(0, limit).map(summaryOf), cursor: next && sortable(next.export.number) };
}

function summaryOf(logged: Logged): ExportSummary {
  const { kind, number, taskId, createdAt, by, from, to, fileName, totalAmount, totalCount, leftOut } = logged.export;
  return {
    kind,
    number,
    taskId,
    createdAt,
    by,
    from,
    to,
    fileName,
    totalAmount,
    totalCount,
    ...(leftOut && { leftOut }),
  };
}
