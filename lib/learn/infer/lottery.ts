import { crc32 } from "node:zlib";

/** A name's lot: a whole number of 52 bits that is the same in every run, and that two names all but never share. */
export function lotOf(name: string): number {
  // A CRC alone would give names that follow each other lots that do too, so the high bits come from FNV-1a.
  let mixed = 0x811c9dc5;
  for (let index = 0; index < name.length; index++) mixed = Math.imul(mixed ^ name.charCodeAt(index), 0x01000193);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 12) * 2 ** 32 + crc32(name);
}

/** Keeps the lowest lots, each with all of its entries, until it has enough entries. Their order decides nothing. */
export class Lottery {
  private readonly wanted: number;
  private readonly entries = new Map<number, number[]>();
  private size = 0;
  private limit: number;
  private highest = Number.POSITIVE_INFINITY;

  constructor(wanted: number) {
    this.wanted = wanted;
    this.limit = 2 * wanted;
  }

  enter(lot: number, entry: number): void {
    if (lot > this.highest) return;
    if (!this.entries.has(lot)) this.entries.set(lot, []);
    this.entries.get(lot)?.push(entry);
    if (++this.size > this.limit) this.draw();
  }

  draw(): ReadonlyMap<number, readonly number[]> {
    this.size = 0;
    for (const [lot, entries] of [...this.entries].sort(([a], [b]) => a - b)) {
      if (this.size >= this.wanted) this.entries.delete(lot);
      else {
        this.size += entries.length;
        if (this.size >= this.wanted) this.highest = lot;
      }
    }
    this.limit = this.size + this.wanted;
    return this.entries;
  }
}
