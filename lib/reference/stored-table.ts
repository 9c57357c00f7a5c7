import type { Row, Table } from "../lookups/tables.ts";
import { getJson, type ObjectStore } from "../storage/object-store.ts";
import { bareName } from "./column-names.ts";
import { type Part, type PartCache, part } from "./part-cache.ts";
import { keyOf, linesUnder, partKey, type SnapshotTable, type TableBlock, type TableIndex } from "./snapshot.ts";

type LookUp = (values: readonly string[]) => readonly Row[];

interface StoredBlock extends TableBlock {
  readonly bytes: Part<Buffer>;
}

/** Rows are held in a tree with a level for each column of a look-up, so that finding them needs no key to be built. */
interface Branch {
  readonly rows: Row[];
  readonly next: Map<string, Branch>;
}

const NO_ROWS: readonly Row[] = Object.freeze([]);

/** A table of a snapshot. Nothing of it is read until a look-up needs it. */
export class StoredTable implements Table {
  readonly code: string;
  readonly year: number | undefined;
  readonly columns: readonly string[];
  readonly isEmpty: boolean;
  readonly isPartial: boolean;
  private readonly store: ObjectStore;
  private readonly cache: PartCache;
  private readonly stored: SnapshotTable;
  private readonly everyRow: Part<Row[]>;
  private readonly runs: Part<StoredBlock[][]>;
  private readonly lookUps = new Map<string, LookUp>();

  constructor(store: ObjectStore, cache: PartCache, stored: SnapshotTable) {
    this.code = stored.code;
    this.year = stored.year ?? undefined;
    this.columns = stored.columns;
    this.isEmpty = stored.rows === 0;
    this.isPartial = stored.partial === true;
    this.store = store;
    this.cache = cache;
    this.stored = stored;
    this.everyRow = part(stored.code, 0, () => this.loadEveryRow());
    this.runs = part(`${stored.code} index`, 0, () => this.loadRuns());
  }

  by(columns: readonly string[]): LookUp {
    let lookUp = this.lookUps.get(keyOf(columns));
    if (lookUp === undefined) {
      const names = columns.map((name) => this.columns.find((own) => bareName(own) === bareName(name)) ?? name);
      lookUp = this.stored.partedBy.length === 0 ? this.wholeLookUp(names) : this.partedLookUp(names);
      this.lookUps.set(keyOf(columns), lookUp);
    }
    return lookUp;
  }

  private wholeLookUp(columns: readonly string[]): LookUp {
    let root: Branch | undefined;
    return (values) => {
      root ??= growTree(this.cache.need([this.everyRow]).flat(), columns);
      let branch: Branch | undefined = root;
      for (let at = 0; at < columns.length && branch !== undefined; at++) branch = branch.next.get(values[at] ?? "");
      return branch?.rows ?? NO_ROWS;
    };
  }

  private partedLookUp(columns: readonly string[]): LookUp {
    const { partedBy } = this.stored;
    const keyAt = partedBy.map((name) => columns.indexOf(name));
    if (keyAt.includes(-1)) throw new Error(`A look-up in ${this.code} must give ${partedBy.join(", ")}.`);
    const placesInRow = columns.map((name) => this.columns.indexOf(name));
    return (values) => {
      const key = keyOf(keyAt.map((at) => values[at] ?? ""));
      const [runs = []] = this.cache.need([this.runs]);
      const blocks = runs.flatMap((run) => blockHolding(run, key)?.bytes ?? []);
      return this.cache
        .need(blocks)
        .flatMap((bytes) => linesUnder(key, bytes))
        .map((line) => line.split("|"))
        .filter((cells) => placesInRow.every((place, at) => (cells[place] ?? "") === values[at]))
        .map((cells) => this.toRow(cells));
    };
  }

  private toRow(cells: readonly string[]): Row {
    const row: Record<string, string> = {};
    for (const [at, name] of this.columns.entries()) row[name] = cells[at] ?? "";
    return row;
  }

  private index(): Promise<TableIndex> {
    return getJson<TableIndex>(this.store, partKey(this.stored.index));
  }

  private async loadEveryRow(): Promise<Row[]> {
    const bodies = await Promise.all((await this.index()).runs.map((run) => this.store.get(partKey(run.part))));
    return bodies.flatMap((bytes) => linesUnder(keyOf([]), bytes)).map((line) => this.toRow(line.split("|")));
  }

  private async loadRuns(): Promise<StoredBlock[][]> {
    return (await this.index()).runs.map((run) =>
      run.blocks.map((block) => ({
        ...block,
        bytes: part(`${this.code} from ${block.firstKey}`, block.end - block.start, () =>
          this.store.get(partKey(run.part), { start: block.start, end: block.end }),
        ),
      })),
    );
  }
}

function growTree(rows: readonly Row[], columns: readonly string[]): Branch {
  const root: Branch = { rows: [], next: new Map() };
  for (const row of rows) {
    let branch = root;
    for (const name of columns) {
      const value = row[name] ?? "";
      const next = branch.next.get(value) ?? { rows: [], next: new Map() };
      branch.next.set(value, next);
      branch = next;
    }
    branch.rows.push(row);
  }
  return root;
}

function blockHolding(run: readonly StoredBlock[], key: string): StoredBlock | undefined {
  let low = 0;
  let high = run.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((run[middle]?.lastKey ?? "") < key) low = middle + 1;
    else high = middle;
  }
  const block = run[low];
  return block !== undefined && block.firstKey <= key ? block : undefined;
}
