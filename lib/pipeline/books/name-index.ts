import { hash } from "node:crypto";

/** Gives each of a set of names an index from 0 up. It keeps an 8-byte digest of each name, so that millions fit in memory. */
export class NameIndex {
  private digests = new BigUint64Array(1024);
  size = 0;

  add(name: string): void {
    if (this.size === this.digests.length) {
      const larger = new BigUint64Array(2 * this.size);
      larger.set(this.digests);
      this.digests = larger;
    }
    this.digests[this.size++] = digestOf(name);
  }

  /** Call this once, after the last `add`. */
  seal(): void {
    this.digests = this.digests.subarray(0, this.size).sort();
  }

  /** Returns -1 for a name that was not added. */
  placeOf(name: string): number {
    if (this.size === 0) return -1;
    const digest = digestOf(name);
    let [low, high] = [0, this.size];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.digests[middle] as bigint) < digest) low = middle + 1;
      else high = middle;
    }
    return this.digests[low] === digest ? low : -1;
  }
}

function digestOf(name: string): bigint {
  return BigInt(`0x${hash("sha256", name).slice(0, 16)}`);
}
