import pMap from "p-map";
import { FORMAT_VERSION, UnknownVersion } from "../core/format-version.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { type RunId, runName, type View, winningRuns } from "./lane.ts";
import { pack, unpack } from "./packing.ts";

const AT_ONCE = { concurrency: 32 };

/** For each key, this is the last run of a view that wrote it. The run and the key together identify one item. */
export type Writers = ReadonlyMap<string, RunId>;

/** The first `limit` keys, in order, of those that have the prefix and come after `after`. */
export interface KeySpan {
  readonly prefix?: string | undefined;
  readonly after?: string | undefined;
  readonly limit: number;
}

export interface KeyPage {
  /** Its keys are in order. */
  readonly writers: Writers;
  /** The last key, if more follow it. */
  readonly next: string | undefined;
}

interface List {
  readonly run: RunId;
  readonly shard: number;
}

export function folderOf(run: RunId): string {
  return `ledger/${runName(run)}/`;
}

/** The keys that each shard of each run wrote. They are objects, so that the table needs no index and no scan. */
export class KeyLists {
  private readonly objects: ObjectStore;

  constructor(objects: ObjectStore) {
    this.objects = objects;
  }

  putCount(run: RunId, shards: number): Promise<void> {
    return this.put(`${folderOf(run)}shards`, shards);
  }

  putList(run: RunId, shard: number, keys: readonly string[]): Promise<void> {
    return this.put(`${folderOf(run)}keys/${shard}`, keys);
  }

  /**
   * Returns the writers of those keys that have one, or undefined if finding them would take more than `mostReads`
   * objects.
   */
  async writersOf(view: View, keys: readonly string[], mostReads: number): Promise<Writers | undefined> {
    // Each run has a count and, as a rule, at least one list.
    if (view.committed * 2 > mostReads) return undefined;
    const lists = await this.listsOf(view);
    if (view.committed + lists.length > mostReads) return undefined;
    const wanted = new Set(keys);
    const writers = new Map<string, RunId>();
    await this.forEachKey(lists, (key, run) => {
      if (wanted.has(key)) noteWriter(writers, key, run);
    });
    return writers;
  }

  /** It goes through every list of the view, and holds at most twice `limit` keys. */
  async page(view: View, { prefix = "", after, limit }: KeySpan): Promise<KeyPage> {
    let writers = new Map<string, RunId>();
    let last: string | undefined;
    const keepFirst = (): void => {
      const keys = [...writers.keys()].sort();
      if (keys.length > limit) last = keys[limit - 1];
      writers = new Map(keys.slice(0, limit).map((key) => [key, writers.get(key) as RunId]));
    };
    await this.forEachKey(await this.listsOf(view), (key, run) => {
      if ((after !== undefined && key <= after) || (last !== undefined && key > last) || !key.startsWith(prefix))
        return;
      noteWriter(writers, key, run);
      if (writers.size >= 2 * limit) keepFirst();
    });
    keepFirst();
    return { writers, next: last };
  }

  private async listsOf(view: View): Promise<List[]> {
    const listsOfRun = async (run: RunId): Promise<List[]> =>
      Array.from({ length: await this.get<number>(`${folderOf(run)}shards`) }, (_, shard) => ({ run, shard }));
    return (await pMap(winningRuns(view), listsOfRun, AT_ONCE)).flat();
  }

  private async forEachKey(lists: readonly List[], visit: (key: string, run: RunId) => void): Promise<void> {
    const read = async ({ run, shard }: List): Promise<void> => {
      for (const key of await this.get<string[]>(`${folderOf(run)}keys/${shard}`)) visit(key, run);
    };
    await pMap(lists, read, AT_ONCE);
  }

  private put(key: string, content: unknown): Promise<void> {
    return this.objects.put(key, pack(JSON.stringify({ version: FORMAT_VERSION, content })));
  }

  private async get<T>(key: string): Promise<T> {
    const { version, content } = JSON.parse(unpack(await this.objects.get(key)));
    if (version !== FORMAT_VERSION) throw new UnknownVersion(key, version);
    return content as T;
  }
}

function noteWriter(writers: Map<string, RunId>, key: string, run: RunId): void {
  if ((writers.get(key)?.number ?? 0) < run.number) writers.set(key, run);
}
