import { factHash } from "../../pipeline/work/hash.ts";

const FIRST_SLOTS = 1024;
const MOST_LOAD = 0.75;
/** A longer mark is hashed by its start. */
const scratch = Buffer.alloc(512);

/** The hash is never zero, which stands for an empty slot. */
const hashOf = (mark: string): number => factHash(scratch, 0, scratch.write(mark)) || 1;

/**
 * This class finds the marks that more than one claim has, in 12 bytes for each slot of a hash table. Two marks with one
 * hash are taken for the same, so it may report a mark that is not shared, but it never misses one that is.
 */
export class MarkCensus {
  private readonly shared = new Set<number>();
  private hashes = new Float64Array(FIRST_SLOTS);
  private claims = new Uint32Array(FIRST_SLOTS);
  private used = 0;

  /** `claim` is a number that no other claim has. */
  note(mark: string, claim: number): void {
    const hash = hashOf(mark);
    const slot = this.slotOf(hash);
    if (this.hashes[slot] === hash) {
      if (this.claims[slot] !== claim) this.shared.add(hash);
      return;
    }
    this.hashes[slot] = hash;
    this.claims[slot] = claim;
    if (++this.used > this.hashes.length * MOST_LOAD) this.grow();
  }

  get sharedCount(): number {
    return this.shared.size;
  }

  /** Returns a test for whether a mark is shared. It does not keep the table in memory. */
  sharedTest(): (mark: string) => boolean {
    return among(this.shared);
  }

  private slotOf(hash: number): number {
    const mask = this.hashes.length - 1;
    let slot = hash & mask;
    while (this.hashes[slot] !== 0 && this.hashes[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { hashes, claims } = this;
    this.hashes = new Float64Array(hashes.length * 2);
    this.claims = new Uint32Array(hashes.length * 2);
    hashes.forEach((hash, from) => {
      if (hash === 0) return;
      const slot = this.slotOf(hash);
      this.hashes[slot] = hash;
      this.claims[slot] = claims[from] as number;
    });
  }
}

function among(hashes: ReadonlySet<number>): (mark: string) => boolean {
  return (mark) => hashes.has(hashOf(mark));
}
