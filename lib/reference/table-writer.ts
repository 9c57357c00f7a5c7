import type { ObjectStore } from "../storage/object-store.ts";
import {
  type KeyRange,
  keyedLines,
  keyOf,
  putPart,
  type StoredRows,
  type TableBlock,
  type TableIndex,
} from "./snapshot.ts";
import type { RowValues } from "./table-reader.ts";

export interface PartSizes {
  /** How much text a load holds and sorts at once. */
  readonly run: number;
  /** About how much a look-up fetches from each run that may hold its key. */
  readonly block: number;
}

export const PART_SIZES: PartSizes = { run: 16 * 1024 * 1024, block: 32 * 1024 };
/** What a row costs in memory beyond its text. It keeps a run of very short rows small too. */
const ROW_OVERHEAD = 32;

/** Stores a table's rows in force and, apart from them, its deleted rows. */
export class RowsWriter {
  private readonly partedBy: readonly string[];
  private readonly inForce: TableWriter;
  private readonly deletions: TableWriter;
  private rows = 0;
  private deleted = 0;

  constructor(store: ObjectStore, sizes: PartSizes, partedBy: readonly string[]) {
    this.partedBy = partedBy;
    this.inForce = new TableWriter(store, sizes);
    this.deletions = new TableWriter(store, sizes);
  }

  async add(columns: readonly string[], inForce: readonly RowValues[], deleted: readonly RowValues[]): Promise<void> {
    const partedAt = this.partedBy.map((name) => columns.indexOf(name));
    await this.inForce.add(inForce, partedAt);
    await this.deletions.add(deleted, partedAt);
    this.rows += inForce.length;
    this.deleted += deleted.length;
  }

  async finish(columns: readonly string[]): Promise<StoredRows> {
    const stored = { rows: this.rows, deleted: this.deleted, columns, index: await this.inForce.finish() };
    return this.deleted === 0 ? stored : { ...stored, deletions: await this.deletions.finish() };
  }
}

/** Stores a table of any size as sorted runs. It uses bounded memory, and leaves no temporary objects to delete. */
class TableWriter {
  private readonly store: ObjectStore;
  private readonly sizes: PartSizes;
  private readonly runs: KeyRange[] = [];
  private held = new Map<string, string[]>();
  private heldSize = 0;

  constructor(store: ObjectStore, sizes: PartSizes) {
    this.store = store;
    this.sizes = sizes;
  }

  /** `partedAt` gives the places of the parting columns. */
  async add(rows: readonly RowValues[], partedAt: readonly number[]): Promise<void> {
    for (const values of rows) {
      const key = keyOf(partedAt.map((at) => values[at] ?? ""));
      const line = values.join("|");
      const lines = this.held.get(key);
      if (lines === undefined) this.held.set(key, [line]);
      else lines.push(line);
      this.heldSize += line.length + ROW_OVERHEAD;
      // The size is tested at each row, so that where a run ends depends on the rows and not on how the file was saved.
      if (this.heldSize >= this.sizes.run) await this.writeRun();
    }
  }

  /** Returns the part that holds the index. */
  async finish(): Promise<string> {
    if (this.held.size > 0) await this.writeRun();
    const index: TableIndex = { version: 1, runs: this.runs };
    return putPart(this.store, JSON.stringify(index));
  }

  private async writeRun(): Promise<void> {
    const keys = [...this.held.keys()].sort();
    const blocks: TableBlock[] = [];
    const bodies: Buffer[] = [];
    let firstKey: string | undefined;
    let text = "";
    for (const key of keys) {
      firstKey ??= key;
      text += keyedLines(key, this.held.get(key) ?? []);
      if (text.length < this.sizes.block && key !== keys.at(-1)) continue;
      const body = Buffer.from(text);
      const start = blocks.at(-1)?.end ?? 0;
      blocks.push({ firstKey, lastKey: key, start, end: start + body.length });
      bodies.push(body);
      firstKey = undefined;
      text = "";
    }
    this.held = new Map();
    this.heldSize = 0;
    this.runs.push({ part: await putPart(this.store, Buffer.concat(bodies)), blocks });
  }
}
