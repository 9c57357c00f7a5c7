import { createHash } from "node:crypto";
import pMap, { pMapIterable } from "p-map";
import { FORMAT_VERSION } from "../core/format-version.ts";
import { MissingObject, type ObjectStore } from "../storage/object-store.ts";
import { folderOf, KeyLists, type KeySpan, type Writers } from "./key-lists.ts";
import { type LaneId, laneName, type RunId, runName, type View, winningRun } from "./lane.ts";
import { pack, unpack } from "./packing.ts";
import { type InBlocks, type Item, type ItemTable, type Key, sortable } from "./table.ts";

/** A value below this size costs one write unit uncompressed, and stays legible in the AWS console. */
const MOST_PLAIN_BYTES = 800;
/** Past this size, an object in S3 costs less than the write units. It is well short of DynamoDB's limit of 400 KB. */
const MOST_PACKED_BYTES = 64 * 1024;
const MOST_KEY_BYTES = 1024;
const AT_ONCE = 32;
/**
 * Reading a key list pays off when it serves this many keys. It then adds about a tenth to their price, and saves most
 * of their time.
 */
const KEYS_A_LIST = 25;
/** So many items are held at a time while a page of entries is read. */
const ITEMS_AT_ONCE = 800;
/** A page of this many entries takes a few tens of seconds to read, and its keys take a few tens of MB. */
export const PAGE_ENTRIES = 200_000;

export interface LedgerEntry {
  readonly key: string;
  readonly value: string;
}

export interface LedgerChange {
  readonly key: string;
  readonly value: string | undefined;
}

export interface EntryPage {
  readonly entries: AsyncGenerator<LedgerEntry>;
  /** This is the `after` of the next page, or undefined on the last page. */
  readonly next: string | undefined;
}

/** What one run left under one key. It is never changed. With none of the three values, it removes the entry. */
interface EntryItem extends Item {
  readonly batch: number;
  readonly attempt: number;
  readonly text?: string;
  readonly packed?: Uint8Array;
  readonly spilledTo?: string;
}

export class RepeatedKey extends Error {
  override readonly name = "RepeatedKey";
}

/** A run's key list names an item that the table does not hold. */
export class LostEntry extends Error {
  override readonly name = "LostEntry";
}

/** What the lanes' batches leave accepted: opaque values under keys, with a version for each batch that wrote one. */
export class Ledger {
  private readonly table: ItemTable;
  private readonly objects: ObjectStore;
  private readonly lists: KeyLists;

  constructor(table: ItemTable, objects: ObjectStore) {
    this.table = table;
    this.objects = objects;
    this.lists = new KeyLists(objects);
  }

  /**
   * A read costs one query, however many batches the lane has. It costs another only for an item left by an attempt
   * that did not commit.
   */
  async read(view: View, key: string): Promise<string | undefined> {
    if (view.committed === 0) return undefined;
    const newestFirst = { to: `${sortable(view.committed)}~`, backwards: true, pageSize: 1 };
    for await (const item of this.table.items<EntryItem>(partitionOf(view, key), newestFirst)) {
      if (item.attempt === winningRun(view, item.batch)?.attempt) return this.valueOf(item);
    }
    return undefined;
  }

  /**
   * The values of many keys, in the order asked. Where the lane's key lists are few beside the keys, it reads them, and
   * then exact items, 100 to a request. Otherwise each key costs a query, so the cost never grows with the lane.
   */
  async readAll(view: View, keys: readonly string[]): Promise<(string | undefined)[]> {
    const writers = await this.lists.writersOf(view, keys, keys.length / KEYS_A_LIST).catch((error: unknown) => {
      // The table has the answer without the lists, and the audit reports their loss.
      if (!(error instanceof MissingObject)) throw error;
    });
    if (writers === undefined) return pMap(keys, (key) => this.read(view, key), { concurrency: AT_ONCE });
    const values = new Map<string, string>();
    for await (const { key, value } of this.entriesOf(writers)) values.set(key, value);
    return keys.map((key) => values.get(key));
  }

  /** Says how many shards the run will write. Each of them must be written, even if it changes nothing. */
  async begin(run: RunId, shards: number): Promise<void> {
    await this.lists.putCount(run, shards);
  }

  /** No view shows any of this until the lane's head names the run. An undefined value removes the entry. */
  async write(run: RunId, shard: number, changes: InBlocks<LedgerChange>): Promise<void> {
    const keys = new Set<string>();
    await this.table.putAll(this.itemsFor(run, shard, changes, keys));
    await this.lists.putList(run, shard, [...keys]);
  }

  /** Streams every entry that stands under a prefix, in the order of their keys, in bounded memory. */
  async *entries(view: View, prefix = ""): AsyncGenerator<LedgerEntry> {
    let after: string | undefined;
    do {
      const page = await this.page(view, { prefix, after, limit: PAGE_ENTRIES });
      yield* page.entries;
      after = page.next;
    } while (after !== undefined);
  }

  /** Returns one page of `entries`. Keys that were removed count towards its limit, so it may be short, or empty. */
  async page(view: View, span: KeySpan): Promise<EntryPage> {
    const { writers, next } = await this.lists.page(view, span);
    return { entries: this.entriesOf(writers), next };
  }

  private async *entriesOf(writers: Writers): AsyncGenerator<LedgerEntry> {
    const all = [...writers];
    for (let start = 0; start < all.length; start += ITEMS_AT_ONCE) {
      const wanted = all.slice(start, start + ITEMS_AT_ONCE).map(([key, run]) => ({ key, run, at: itemKey(run, key) }));
      const found = await this.table.getAll<EntryItem>(wanted.map(({ at }) => at));
      const items = new Map(found.map((item) => [item.pk, item]));
      const open = async ({ key, run, at }: (typeof wanted)[number]): Promise<[string, string | undefined]> => {
        const item = items.get(at.pk);
        if (item === undefined) throw new LostEntry(`The table has lost an entry that ${runName(run)} wrote.`);
        return [key, await this.valueOf(item)];
      };
      for await (const [key, value] of pMapIterable(wanted, open, { concurrency: AT_ONCE })) {
        if (value !== undefined) yield { key, value };
      }
    }
  }

  private async valueOf(item: EntryItem): Promise<string | undefined> {
    const packed = item.spilledTo === undefined ? item.packed : await this.objects.get(item.spilledTo);
    return packed === undefined ? item.text : unpack(packed);
  }

  /** Adds each change's key to `keys`. */
  private async *itemsFor(
    run: RunId,
    shard: number,
    changes: InBlocks<LedgerChange>,
    keys: Set<string>,
  ): AsyncGenerator<EntryItem[]> {
    for await (const block of changes) {
      const items: EntryItem[] = [];
      for (const { key, value } of block) {
        if (keys.has(key)) throw new RepeatedKey(`Shard ${shard} of ${runName(run)} writes a key twice.`);
        keys.add(key);
        const item = itemFor(run, key, value);
        items.push(
          item.packed !== undefined && item.packed.length > MOST_PACKED_BYTES ? await this.spill(run, item) : item,
        );
      }
      yield items;
    }
  }

  private async spill(run: RunId, { packed, ...item }: EntryItem): Promise<EntryItem> {
    const spilledTo = `${folderOf(run)}values/${digest(item.pk)}`;
    await this.objects.put(spilledTo, packed as Uint8Array);
    return { ...item, spilledTo };
  }
}

function itemFor(run: RunId, key: string, value: string | undefined): EntryItem {
  const { pk, sk } = itemKey(run, key);
  const item: { -readonly [Name in keyof EntryItem]: EntryItem[Name] } = {
    pk,
    sk,
    version: FORMAT_VERSION,
    batch: run.number,
    attempt: run.attempt,
  };
  if (value === undefined) return item;
  if (Buffer.byteLength(value) <= MOST_PLAIN_BYTES) item.text = value;
  else item.packed = pack(value);
  return item;
}

function itemKey(run: RunId, key: string): Key {
  return { pk: partitionOf(run, key), sk: `${sortable(run.number)}/${sortable(run.attempt)}` };
}

/** Keys come from users. JSON makes any of them well-formed text, and its quotes tell a key from a digest. */
function partitionOf(lane: LaneId & { readonly generation: number }, key: string): string {
  const quoted = JSON.stringify(key);
  const name = Buffer.byteLength(quoted) > MOST_KEY_BYTES ? digest(quoted) : quoted;
  return `entry/${laneName(lane)}/g${lane.generation}/${name}`;
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
