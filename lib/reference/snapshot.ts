import { createHash } from "node:crypto";
import { FORMAT_VERSION, UnknownVersion } from "../core/format-version.ts";
import type { LayoutDocument } from "../lookups/tables.ts";
import { getJson, type ObjectStore } from "../storage/object-store.ts";

/** Every object of the reference store is under this prefix, named by its content, and never changed. */
const REFERENCE_PREFIX = "reference/";
const ID_DIGITS = 16;

export interface Manifest {
  readonly version: 1;
  /** The tables are in the order of their codes, and then of their years. */
  readonly tables: readonly SnapshotTable[];
  /** The layout files are in the order of their names. */
  readonly layouts: readonly LayoutDocument[];
}

/** The tables and layout files that judge a batch. The same content always has the same id. */
export interface Snapshot extends Manifest {
  readonly id: string;
  /** What a load skipped or assumed. They are not stored. */
  readonly notices: readonly string[];
}

export interface StoredRows {
  /** This count leaves out the deleted rows. */
  readonly rows: number;
  readonly deleted: number;
  readonly columns: readonly string[];
  /** The part that holds the `TableIndex` of the rows in force. */
  readonly index: string;
  /**
   * This part holds the index of the deleted rows. Only a merge reads them, so that an older file cannot bring a row
   * back.
   */
  readonly deletions?: string;
}

export interface SnapshotTable extends StoredRows {
  readonly code: string;
  readonly year: number | null;
  /** There is more than one name if files were merged, or if a load held copies of the table. */
  readonly files: readonly string[];
  /** This is empty for a table that is read whole. */
  readonly partedBy: readonly string[];
  /** The date in the name of its latest whole file, as CCYYMMDD. */
  readonly asOf?: string;
  /** Dated or daily files have been merged into it. */
  readonly merged?: true;
  /** Only daily files have been loaded, so it may lack rows that are in force. */
  readonly partial?: true;
}

export function tableIdentity({ code, year }: Pick<SnapshotTable, "code" | "year">): string {
  return year === null ? code : `${code} for ${year}`;
}

/**
 * A table's rows, as pipe-joined lines. A load sorts as many as it can hold by the parting columns, stores them as
 * one run, and goes on. So a key may be in every run, and is in at most one block of each.
 * A row from a dated file has that date as one more value, after its last column.
 */
export interface TableIndex {
  readonly version: 1;
  readonly runs: readonly KeyRange[];
}

export interface KeyRange {
  readonly part: string;
  /** The blocks are in key order. */
  readonly blocks: readonly TableBlock[];
}

export interface TableBlock {
  readonly firstKey: string;
  readonly lastKey: string;
  readonly start: number;
  readonly end: number;
}

/** No value holds a pipe, so different values never give the same key. */
export function keyOf(values: readonly string[]): string {
  return values.join("|");
}

/**
 * Writes a key with its lines; a block is a series of these. No value holds a CR or an LF, so a block can be searched
 * without parsing.
 */
export function keyedLines(key: string, lines: readonly string[]): string {
  return `\r${key}\n${lines.join("\n")}`;
}

export function linesUnder(key: string, block: Buffer): string[] {
  const heading = Buffer.from(keyedLines(key, []));
  const at = block.indexOf(heading);
  if (at < 0) return [];
  const next = block.indexOf("\r", at + heading.length);
  return block.toString("utf8", at + heading.length, next < 0 ? block.length : next).split("\n");
}

/** Yields every key in a series of blocks, with its lines. */
export function* keyedGroups(blocks: Buffer): Generator<readonly [string, string[]]> {
  for (const group of blocks.toString().split("\r").slice(1)) {
    const [key = "", ...lines] = group.split("\n");
    yield [key, lines];
  }
}

export function partKey(part: string): string {
  return `${REFERENCE_PREFIX}parts/${part}`;
}

export async function putPart(store: ObjectStore, body: Uint8Array | string): Promise<string> {
  const part = digest(body);
  await store.put(partKey(part), body);
  return part;
}

export async function putManifest(store: ObjectStore, manifest: Manifest): Promise<string> {
  const body = JSON.stringify(manifest);
  const id = digest(body).slice(0, ID_DIGITS);
  await store.put(manifestKey(id), body);
  return id;
}

export async function readSnapshot(store: ObjectStore, id: string): Promise<Snapshot> {
  const manifest = await getJson<Manifest>(store, manifestKey(id));
  if (manifest.version !== FORMAT_VERSION) throw new UnknownVersion(`Reference snapshot ${id}`, manifest.version);
  return { id, ...manifest, notices: [] };
}

function manifestKey(id: string): string {
  return `${REFERENCE_PREFIX}snapshots/${id}.json`;
}

function digest(body: Uint8Array | string): string {
  return createHash("sha256").update(body).digest("hex");
}
