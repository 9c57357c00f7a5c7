import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { pMapIterable } from "p-map";
import { FORMAT_VERSION, UnknownVersion } from "../../core/format-version.ts";
import { storeOf } from "../aws/buckets.ts";
import { keyIn } from "../runtime/deployment.ts";
import { countVariable } from "../runtime/runtime.ts";

// This file stores what SRF exports pass on, from step to step and from one export to the next.

export type Shelf = "exports" | "work";

/** A short list is stored in place, as is every list of the first release. A long one names the objects that hold its blocks. */
export type StoredList<T> = readonly T[] | { readonly shelf: Shelf; readonly blocks: readonly string[] };

const MOST_IN_PLACE = 1000;
const BLOCK_ITEMS = 10_000;
const READS_AT_ONCE = 4;

/**
 * Stores content under its hash, so that no attempt can replace what another stored. The write is skipped if the key is
 * among those `known`.
 */
export async function shelve(shelf: Shelf, content: object, known: readonly string[] = []): Promise<string> {
  const text = JSON.stringify({ version: FORMAT_VERSION, content });
  const key = keyIn(shelf, `escrow/${createHash("sha256").update(text).digest("hex")}.json.gz`);
  if (!known.includes(key)) await storeOf(shelf).put(key, gzipSync(text));
  return key;
}

/** Reads what `shelve` stored. It throws if the object is missing, which must never read as "nothing was exported". */
export async function unshelve<T>(shelf: Shelf, key: string): Promise<T> {
  const { version, content } = JSON.parse(gunzipSync(await storeOf(shelf).get(key)).toString());
  if (version !== FORMAT_VERSION) throw new UnknownVersion(key, version);
  return content as T;
}

/** This class stores a list of any length, and holds one block of it at a time. */
export class ListWriter<T> {
  private readonly shelf: Shelf;
  private readonly known: readonly string[];
  private readonly blockItems = Math.min(BLOCK_ITEMS, countVariable("stepEntries", BLOCK_ITEMS));
  private readonly blocks: string[] = [];
  private items: T[] = [];

  /** A block that `earlier` has too is not written again, so the caller must have read that list. */
  constructor(shelf: Shelf, earlier: StoredList<T> = []) {
    this.shelf = shelf;
    this.known = "blocks" in earlier ? earlier.blocks : [];
  }

  async add(items: Iterable<T>): Promise<void> {
    for (const item of items) if (this.items.push(item) === this.blockItems) await this.flush();
  }

  async finish(): Promise<StoredList<T>> {
    if (this.blocks.length === 0 && this.items.length <= MOST_IN_PLACE) return this.items;
    if (this.items.length > 0) await this.flush();
    return { shelf: this.shelf, blocks: this.blocks };
  }

  private async flush(): Promise<void> {
    this.blocks.push(await shelve(this.shelf, this.items, this.known));
    this.items = [];
  }
}

export async function storeList<T>(shelf: Shelf, items: Iterable<T>, earlier?: StoredList<T>): Promise<StoredList<T>> {
  const writer = new ListWriter(shelf, earlier);
  await writer.add(items);
  return writer.finish();
}

export async function* blocksOf<T>(list: StoredList<T>): AsyncGenerator<readonly T[]> {
  if (!("blocks" in list)) return yield list;
  yield* pMapIterable(list.blocks, (key) => unshelve<readonly T[]>(list.shelf, key), { concurrency: READS_AT_ONCE });
}

export async function readList<T>(list: StoredList<T>): Promise<T[]> {
  const items: T[] = [];
  for await (const block of blocksOf(list)) for (const item of block) items.push(item);
  return items;
}

/** Returns the list in a form that lasts. What is in the work bucket expires, so it is copied. */
export async function keptForGood<T>(list: StoredList<T>): Promise<StoredList<T>> {
  if ("blocks" in list && list.shelf === "exports") return list;
  const writer = new ListWriter<T>("exports");
  for await (const block of blocksOf(list)) await writer.add(block);
  return writer.finish();
}
