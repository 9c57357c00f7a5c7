import { groupHash } from "../../pipeline/work/hash.ts";

const END = -1;

/**
 * This class finds the items of a list by their keys, in about 12 bytes an item where `indexBy` takes 200. It keeps only
 * the keys' hashes, and works a key out again to compare it.
 */
export class CompactIndex<T> {
  private readonly items: readonly T[];
  private readonly keyOf: (item: T) => string;
  private readonly hashes: Int32Array;
  /** Each slot names its last item, and each item names the one before it in its slot. */
  private readonly last: Int32Array;
  private readonly before: Int32Array;

  constructor(items: readonly T[], keyOf: (item: T) => string) {
    this.items = items;
    this.keyOf = keyOf;
    this.hashes = new Int32Array(items.length);
    this.last = new Int32Array(items.length + 1).fill(END);
    this.before = new Int32Array(items.length);
    items.forEach((item, at) => {
      const hash = groupHash(keyOf(item));
      const slot = this.slotOf(hash);
      this.hashes[at] = hash;
      this.before[at] = this.last[slot] as number;
      this.last[slot] = at;
    });
  }

  /** Returns the last item that has the key. */
  peek(key: string): T | undefined {
    return this.find(key, false);
  }

  /** Removes the last item that has the key from the index, and returns it. */
  pop(key: string): T | undefined {
    return this.find(key, true);
  }

  /** Removes all the items that have the key from the index, and returns them in the order of the list. */
  popAll(key: string): T[] {
    const found: T[] = [];
    for (let item = this.pop(key); item !== undefined; item = this.pop(key)) found.push(item);
    return found.reverse();
  }

  private slotOf(hash: number): number {
    return (hash >>> 0) % this.last.length;
  }

  private find(key: string, remove: boolean): T | undefined {
    if (this.items.length === 0) return undefined;
    const hash = groupHash(key);
    const slot = this.slotOf(hash);
    for (let at = this.last[slot] as number, later = END; at !== END; later = at, at = this.before[at] as number) {
      const item = this.items[at] as T;
      if (this.hashes[at] !== hash || this.keyOf(item) !== key) continue;
      if (remove && later === END) this.last[slot] = this.before[at] as number;
      else if (remove) this.before[later] = this.before[at] as number;
      return item;
    }
    return undefined;
  }
}
