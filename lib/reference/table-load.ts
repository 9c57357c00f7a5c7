import { createHash } from "node:crypto";
import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import type { Input } from "../input/input.ts";
import { TOO_LARGE } from "../input/limits.ts";
import { openMember } from "../input/open.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { naming, skippedUnread, type TableFile } from "./contents.ts";
import { knownTable, MAX_UNKNOWN_TABLE_BYTES, tooLargeToKeep } from "./known-tables.ts";
import { Conflict, Merge, RANK, type Source, withDate } from "./merge.ts";
import { keyOf, type SnapshotTable, type StoredRows, tableIdentity } from "./snapshot.ts";
import { OtherShape, TableReader } from "./table-reader.ts";
import { type PartSizes, RowsWriter } from "./table-writer.ts";

export interface LoadContext {
  readonly store: ObjectStore;
  readonly settings: Settings;
  readonly sizes: PartSizes;
  readonly notices: string[];
  /**
   * Returns whether any rule reads the table, Winnow's own or a layout file's. A table that none reads never stops a
   * load.
   */
  isRead(code: string): boolean;
}

interface FileSource extends Source {
  readonly file: TableFile;
  /** The digest covers its columns and its rows in force, and so tells a copy from a different table. */
  readonly digest: string;
}

/** RMA's own files come zipped, with Windows line ends. Saying so for each would bury the notices that matter. */
const ROUTINE = /^The file is a g?zip archive|^Windows line ends/;

/**
 * Makes a table from a load's files for one code and year, and the table in force. Returns undefined if all are
 * skipped.
 */
export async function loadTable(
  context: LoadContext,
  files: readonly TableFile[],
  inForce: SnapshotTable | undefined,
): Promise<SnapshotTable | undefined> {
  const { store, sizes, notices } = context;
  const read: FileSource[] = [];
  for (const file of files) {
    const source = await readOrSkip(context, file);
    if (source !== undefined) read.push(source);
  }
  if (read[0] === undefined) return undefined;
  const { code, year } = read[0].file;
  const identity = tableIdentity({ code, year });
  const wholes = read.filter(({ rank }) => rank === RANK.whole);
  const copies = context.isRead(code) ? copiesAmong(wholes) : [];

  const isReplaced = wholes.some((source) => source.file.edition.date === "" && !copies.includes(source));
  const base = isReplaced ? undefined : inForce;
  if (isReplaced && inForce?.merged) {
    notices.push(`A whole table replaced ${identity}, with the dated files that earlier loads had merged into it.`);
  }
  const dates = [base?.asOf ?? "", ...wholes.map(({ file }) => file.edition.date)];
  const asOf = isReplaced ? "" : (dates.sort().at(-1) ?? "");
  const outdated = read.filter(({ file }) => file.edition.date !== "" && file.edition.date < asOf);
  for (const { file } of outdated) notices.push(`Skipped ${file.label}: the whole table of ${asOf} is later.`);
  const used = read.filter((source) => !outdated.includes(source));
  if (used.length === 0) return base;

  const sources = [...(base ? [{ ...base, rank: RANK.inForce }] : []), ...used.filter((one) => !copies.includes(one))];
  const known = knownTable(code);
  let stored: StoredRows;
  try {
    stored = await new Merge(store, sources, known, asOf).rows(sizes);
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
    const refusal = await refusalOf(context, error);
    if (context.isRead(code)) throw refusal;
    notices.push(skippedUnread(code, refusal));
    return undefined;
  }

  const partial = (base === undefined || base.partial) && used.every(({ file }) => file.edition.kind === "daily");
  const hasChanges = used.some(({ rank }) => rank === RANK.changes);
  if (stored.rows === 0) notices.push(`${used.at(-1)?.file.name}: The table has no rows in force.`);
  const earlier = base !== undefined && (wholes.length === 0 || base.merged) ? base.files : [];
  const names = used.map(({ file, rank }) => (rank === RANK.whole ? file.name : file.label));
  const { rows, deleted, columns, index, deletions } = stored;
  return {
    code,
    year,
    files: [...new Set([...earlier, ...names])],
    rows,
    deleted,
    columns,
    partedBy: known?.partedBy ?? [],
    index,
    ...(deletions !== undefined && { deletions }),
    ...(asOf !== "" && { asOf }),
    ...((hasChanges || base?.merged) && { merged: true }),
    ...(partial && { partial }),
  };
}

/**
 * Returns the whole tables that repeat an earlier one. Throws a `Refusal` if two differ and their dates do not order
 * them.
 */
function copiesAmong(wholes: readonly FileSource[]): FileSource[] {
  return wholes.filter((source, at) => {
    const { label, edition } = source.file;
    const twin = wholes
      .slice(0, at)
      .find(({ file }) => file.edition.date === edition.date || file.edition.date === "" || edition.date === "");
    if (twin === undefined) return false;
    if (twin.digest === source.digest) return true;
    const message = `${twin.file.name} also holds ${tableIdentity(source.file)}, with other rows. Keep one of them.`;
    throw new Refusal("two-tables", `${label}: ${message}`);
  });
}

async function readOrSkip(context: LoadContext, file: TableFile): Promise<FileSource | undefined> {
  const { name, label, code } = file;
  try {
    return await naming(label, () => read(context, file));
  } catch (error) {
    if (error instanceof OtherShape) context.notices.push(`Skipped ${label}: ${error.message}.`);
    else if (!(error instanceof Refusal)) throw error;
    else if (error.code === TOO_LARGE && !knownTable(code)) context.notices.push(tooLargeToKeep(name, code));
    else if (context.isRead(code)) throw error;
    else context.notices.push(skippedUnread(code, error));
    return undefined;
  }
}

async function read(context: LoadContext, file: TableFile): Promise<FileSource> {
  const known = knownTable(file.code);
  const input = await open(context, file);
  const reader = new TableReader(input, known);
  const writer = new RowsWriter(context.store, context.sizes, known?.partedBy ?? []);
  const { kind, date } = file.edition;
  const hash = createHash("sha256");
  for await (const block of reader.blocks()) {
    for (const { values, isDeleted } of block) if (!isDeleted) hash.update(`${keyOf(values)}\n`);
    const stored = (isDeleted: boolean): (readonly string[])[] =>
      block.filter((row) => row.isDeleted === isDeleted).map(({ values }) => withDate(values, date));
    await writer.add(reader.columns, stored(false), stored(true));
  }
  for (const notice of input.notices) if (!ROUTINE.test(notice)) context.notices.push(`${file.name}: ${notice}`);
  const digest = hash.update(keyOf(reader.columns)).digest("hex");
  return { ...(await writer.finish(reader.columns)), file, digest, rank: kind === "whole" ? RANK.whole : RANK.changes };
}

function open({ settings }: LoadContext, { code, member }: TableFile): Promise<Input> {
  return openMember(member, knownTable(code) ? settings : { ...settings, maxUnpackedBytes: MAX_UNKNOWN_TABLE_BYTES });
}

/** Line numbers are not stored, so the files are read again to find the two rows. */
async function refusalOf(context: LoadContext, { versions, message }: Conflict): Promise<Refusal> {
  const places: string[] = [];
  for (const { source, line } of versions) {
    const { file } = source as FileSource;
    places.push(`${file.label}, line ${await lineOf(context, file, line)}`);
  }
  return new Refusal("conflicting-rows", `${places.join(", and ")}: ${message}. Keep one of them.`);
}

async function lineOf(context: LoadContext, file: TableFile, stored: string): Promise<number | undefined> {
  for await (const block of new TableReader(await open(context, file), knownTable(file.code)).blocks()) {
    const row = block.find(({ values }) => keyOf(withDate(values, file.edition.date)) === stored);
    if (row !== undefined) return row.line;
  }
  return undefined;
}
