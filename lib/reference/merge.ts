import type { ObjectStore } from "../storage/object-store.ts";
import { COLUMN_TYPES, columnsRead, DELETED_DATE, type KnownTable, keyColumns, ROW_DATES } from "./known-tables.ts";
import { type Found, scan } from "./scan.ts";
import { keyOf, type StoredRows } from "./snapshot.ts";
import type { RowValues } from "./table-reader.ts";
import { type PartSizes, RowsWriter } from "./table-writer.ts";
import { readUsDate } from "./values.ts";

/** Where dates do not order two rows, the one from the higher rank stands. */
export const RANK = { inForce: 0, whole: 1, changes: 2 } as const;

/** The stored rows of one file, or of the table in force. */
export interface Source extends StoredRows {
  readonly rank: number;
}

/** A row as one source has it. */
export interface Version {
  readonly source: Source;
  /** This is the row as it is stored in its source. */
  readonly line: string;
  /** The values are in the order of the merged table's columns. */
  readonly values: RowValues;
  readonly isDeleted: boolean;
  /** The date in the name of the file that brought it, or empty. */
  readonly fileDate: string;
}

/** Two rows have one key and different values, and nothing says which is the later. */
export class Conflict extends Error {
  override readonly name = "Conflict";
  readonly versions: readonly [Version, Version];

  constructor(versions: readonly [Version, Version], key: string, column: string) {
    super(`two rows for ${key} differ in ${column}, and no date says which is the later`);
    this.versions = versions;
  }
}

interface Stream {
  readonly index: string;
  readonly source: Source;
  readonly isDeleted: boolean;
  /** Where the source has each of the merged table's columns, or -1. */
  readonly places: readonly number[];
}

/** Makes one table of several sources, with the latest version of each row. */
export class Merge {
  private readonly store: ObjectStore;
  private readonly sources: readonly Source[];
  private readonly known: KnownTable | undefined;
  private readonly asOf: string;
  private readonly columns: readonly string[];
  private readonly keyAt: readonly number[];
  /** The key columns that every source has. Rows of different sources are matched by these. */
  private readonly sharedKeyAt: readonly number[];
  /** The columns outside the key that rules read. Rows that differ only elsewhere give the same verdicts. */
  private readonly readAt: readonly number[];
  private readonly datesAt: readonly number[];

  /** `asOf` is the date of the latest whole table, which outdates every row from an earlier file. */
  constructor(store: ObjectStore, sources: readonly Source[], known: KnownTable | undefined, asOf: string) {
    this.store = store;
    this.sources = sources;
    this.known = known;
    this.asOf = asOf;
    this.columns = [...new Set(sources.flatMap(({ columns }) => columns))];
    const key = known ? keyColumns(known) : this.columns.filter((name) => !ROW_DATES.includes(name));
    this.keyAt = this.placesOf(key);
    this.sharedKeyAt = this.placesOf(key.filter((name) => sources.every(({ columns }) => columns.includes(name))));
    this.readAt = this.placesOf(known ? columnsRead(known).filter((name) => !key.includes(name)) : []);
    this.datesAt = this.placesOf(ROW_DATES);
  }

  /** Stores the merged rows, or throws a `Conflict`. A single source that needs no change is not written again. */
  async rows(sizes: PartSizes): Promise<StoredRows> {
    const [only] = this.sources;
    if (only !== undefined && this.sources.length === 1 && !(await this.hasOutdatedRows())) return only;
    const writer = new RowsWriter(this.store, sizes, this.known?.partedBy ?? []);
    for await (const found of scan(this.store, this.streams())) {
      const standing = this.byKey(found).flatMap((versions) => distinct(this.latest(versions)));
      const stored = (isDeleted: boolean): RowValues[] =>
        standing
          .filter((each) => each.isDeleted === isDeleted)
          .map((each) => withDate(each.values, each.fileDate || this.asOf));
      await writer.add(this.columns, stored(false), stored(true));
    }
    return writer.finish(this.columns);
  }

  private async hasOutdatedRows(): Promise<boolean> {
    if (this.readAt.length === 0) return false;
    const inForce = this.streams().filter(({ isDeleted }) => !isDeleted);
    for await (const found of scan(this.store, inForce)) {
      if (found.length === 1 && found[0]?.lines.length === 1) continue;
      if (this.byKey(found).some((versions) => this.latest(versions).length < versions.length)) return true;
    }
    return false;
  }

  private streams(): Stream[] {
    return this.sources.flatMap((source) => {
      const { index, deletions, columns } = source;
      const stream = { index, source, isDeleted: false, places: this.columns.map((name) => columns.indexOf(name)) };
      return deletions === undefined ? [stream] : [stream, { ...stream, index: deletions, isDeleted: true }];
    });
  }

  private byKey(found: readonly Found<Stream>[]): Version[][] {
    const groups = new Map<string, Version[]>();
    for (const { from, lines } of found) {
      const { source, isDeleted, places } = from;
      for (const line of lines) {
        const cells = line.split("|");
        const fileDate = cells[source.columns.length] ?? "";
        const isUndatedChange = fileDate === "" && source.rank === RANK.changes;
        if (fileDate < this.asOf && !isUndatedChange) continue;
        const values = places.map((at) => (at < 0 ? "" : (cells[at] ?? "")));
        const version = { source, line, values, isDeleted, fileDate };
        const key = keyOf(this.sharedKeyAt.map((at) => values[at] ?? ""));
        const group = groups.get(key);
        if (group === undefined) groups.set(key, [version]);
        else group.push(version);
      }
    }
    return [...groups.values()];
  }

  /** Returns the versions of a row that no other outdates. */
  private latest(all: readonly Version[]): readonly Version[] {
    if (all.length === 1) return all;
    // RMA withdraws a row and releases it again in one file, so there a deleted row does not outdate one in force.
    const inForceIn = new Set(all.filter(({ isDeleted }) => !isDeleted).map(({ source }) => source));
    const versions = all.filter(({ isDeleted, source }) => !(isDeleted && inForceIn.has(source)));
    const last = versions.reduce((best, each) => (this.order(each, best) > 0 ? each : best));
    return versions.filter((each) => {
      if (each === last) return true;
      if (each.source === last.source && this.difference(each, last, this.keyAt) !== undefined) return true;
      if (this.order(each, last) !== 0) return false;
      // A table in force is not refused for what it holds, as no change to this load would mend it.
      if (each.source.rank !== RANK.inForce) this.refuseConflict(last, each);
      return true;
    });
  }

  /** Returns a number above zero if `a` is the later, and zero if nothing orders them. */
  private order(a: Version, b: Version): number {
    const [releasedA, releasedB] = [this.released(a), this.released(b)];
    return (
      compareDates(a.fileDate || releasedA, b.fileDate || releasedB) ||
      compareDates(releasedA, releasedB) ||
      a.source.rank - b.source.rank
    );
  }

  /** Returns the latest of the row's own dates, or an empty text if it has none. */
  private released({ values }: Version): string {
    const dates = this.datesAt.map((at) => (values[at] && readUsDate(values[at])) || "");
    return dates.sort().at(-1) ?? "";
  }

  private refuseConflict(a: Version, b: Version): void {
    if (a.isDeleted && b.isDeleted) return;
    const column = a.isDeleted === b.isDeleted ? this.difference(a, b, this.readAt) : DELETED_DATE;
    if (column === undefined) return;
    const key = this.keyAt.filter((at) => a.values[at]).map((at) => `${this.columns[at]} ${a.values[at]}`);
    throw new Conflict([a, b], key.join(", "), column);
  }

  /** Returns the first of these columns in which two rows differ. */
  private difference(a: Version, b: Version, places: readonly number[]): string | undefined {
    for (const at of places) {
      const [name = "", one = "", other = ""] = [this.columns[at], a.values[at], b.values[at]];
      if (one !== other && (COLUMN_TYPES[name] !== "number" || plainNumber(one) !== plainNumber(other))) return name;
    }
    return undefined;
  }

  private placesOf(names: readonly string[]): number[] {
    return names.map((name) => this.columns.indexOf(name)).filter((at) => at >= 0);
  }
}

/** Returns a row as it is stored: the date of its file, if it has one, follows its last column. */
export function withDate(values: RowValues, fileDate: string): RowValues {
  return fileDate === "" ? values : [...values, fileDate];
}

function distinct(versions: readonly Version[]): readonly Version[] {
  return versions.length === 1 ? versions : [...new Map(versions.map((each) => [keyOf(each.values), each])).values()];
}

function compareDates(a: string, b: string): number {
  return a === "" || b === "" ? 0 : Number(a) - Number(b);
}

/** `030.50` and `30.5` give the same text. */
function plainNumber(text: string): string {
  if (text === "") return text;
  return (text.includes(".") ? text : `${text}.`).replace(/^(-?)0+/, "$1").replace(/0+$/, "");
}
