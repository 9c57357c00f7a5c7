import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import pMap, { pMapIterable } from "p-map";
import { FORMAT_VERSION, UnknownVersion } from "../core/format-version.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { type LaneId, laneName, type RunId, runName, type View, winningRun, winningRuns } from "./lane.ts";
import { type Item, type ItemTable, sortable } from "./table.ts";

const LEDGER_PREFIX = "ledger/";

/** Below this an item costs one write unit as it is, and stays legible in the console. */
const MOST_PLAIN_BYTES = 800;
/** Well short of the 400 KB limit: past this, an object in S3 costs less than the write units. */
const MOST_PACKED_BYTES = 64 * 1024;
const MOST_KEY_BYTES = 1024;
const AT_ONCE = 32;

export interface LedgerEntry {
  readonly key: string;
  readonly value: string;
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

/** What the lanes' batches leave accepted: opaque values under keys, with a version for each batch that wrote one. */
export class Ledger {
  private readonly table: ItemTable;
  private readonly objects: ObjectStore;

  constructor(table: ItemTable, objects: ObjectStore) {
    this.table = table;
    this.objects = objects;
  }

  /** One query, however many batches the lane has. Only an item left by an attempt that lost costs another. */
  async read(view: View, key: string): Promise<string | undefined> {
    if (view.committed === 0) return undefined;
    const newestFirst = { to: `${sortable(view.committed)}~`, backwards: true, pageSize: 1 };
    for await (const item of this.table.items<EntryItem>(partitionOf(view, key), newestFirst)) {
      if (item.attempt !== winningRun(view, item.batch)?.attempt) continue;
      const packed = item.spilledTo === undefined ? item.packed : await this.objects.get(item.spilledTo);
      return packed === undefined ? item.text : gunzipSync(packed).toString();
    }
    return undefined;
  }

  /** Says how many shards the run will write. Each of them must be written, even if it changes nothing. */
  async begin(run: RunId, shards: number): Promise<void> {
    await this.putDocument(`${folderOf(run)}shards`, shards);
  }

  /** No view shows any of this until the lane's head names the run. An undefined value removes the entry. */
  async write(
    run: RunId,
    shard: number,
    changes: readonly { readonly key: string; readonly value: string | undefined }[],
  ): Promise<void> {
    const keys = changes.map(({ key }) => key);
    if (new Set(keys).size < keys.length)
      throw new RepeatedKey(`Shard ${shard} of ${runName(run)} writes a key twice.`);
    const items = await pMap(changes, ({ key, value }) => this.itemFor(run, key, value), { concurrency: 4 });
    await this.table.putAll(items);
    await this.putDocument(`${folderOf(run)}keys/${shard}`, keys);
  }

  /** Every entry that stands under a prefix, in the order of their keys. It holds the keys in memory, not the values. */
  async *entries(view: View, prefix = ""): AsyncGenerator<LedgerEntry> {
    const keys = new Set<string>();
    const collect = async (run: RunId): Promise<void> => {
      const shards = await this.getDocument<number>(`${folderOf(run)}shards`);
      for (let shard = 0; shard < shards; shard++) {
        for (const key of await this.getDocument<string[]>(`${folderOf(run)}keys/${shard}`)) {
          if (key.startsWith(prefix)) keys.add(key);
        }
      }
    };
    await pMap(winningRuns(view), collect, { concurrency: AT_ONCE });
    const found = pMapIterable([...keys].sort(), async (key) => ({ key, value: await this.read(view, key) }), {
      concurrency: AT_ONCE,
    });
    for await (const { key, value } of found) if (value !== undefined) yield { key, value };
  }

  private async itemFor(run: RunId, key: string, value: string | undefined): Promise<EntryItem> {
    const { number: batch, attempt } = run;
    const sk = `${sortable(batch)}/${sortable(attempt)}`;
    const item = { pk: partitionOf(run, key), sk, version: FORMAT_VERSION, batch, attempt };
    if (value === undefined) return item;
    if (Buffer.byteLength(value) <= MOST_PLAIN_BYTES) return { ...item, text: value };
    const packed = gzipSync(value);
    if (packed.length <= MOST_PACKED_BYTES) return { ...item, packed };
    const spilledTo = `${folderOf(run)}values/${digest(item.pk)}`;
    await this.objects.put(spilledTo, packed);
    return { ...item, spilledTo };
  }

  private putDocument(key: string, content: unknown): Promise<void> {
    return this.objects.put(key, gzipSync(JSON.stringify({ version: FORMAT_VERSION, content })));
  }

  private async getDocument<T>(key: string): Promise<T> {
    const { version, content } = JSON.parse(gunzipSync(await this.objects.get(key)).toString());
    if (version !== FORMAT_VERSION) throw new UnknownVersion(key, version);
    return content as T;
  }
}

/** Keys come from users. JSON makes any of them well-formed text, and its quotes tell a key from a digest. */
function partitionOf(lane: LaneId & { readonly generation: number }, key: string): string {
  const quoted = JSON.stringify(key);
  const name = Buffer.byteLength(quoted) > MOST_KEY_BYTES ? digest(quoted) : quoted;
  return `entry/${laneName(lane)}/g${lane.generation}/${name}`;
}

function folderOf(run: RunId): string {
  return `${LEDGER_PREFIX}${runName(run)}/`;
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
