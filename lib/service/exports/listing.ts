import { pack, unpack } from "../../ledger/packing.ts";

export const MOST_LISTED = 100;
const BLOCK_CHARACTERS = 1024 * 1024;

/** A listing holds the rows of a CSV file, compressed, and keeps the first few of their items for the export's JSON. */
export class Listing<T> {
  readonly first: T[] = [];
  count = 0;
  private readonly rowOf: (item: T) => string;
  private readonly blocks: Buffer[] = [];
  private text = "";

  constructor(rowOf: (item: T) => string) {
    this.rowOf = rowOf;
  }

  add(item: T): void {
    if (this.count++ < MOST_LISTED) this.first.push(item);
    this.text += this.rowOf(item);
    if (this.text.length >= BLOCK_CHARACTERS) this.seal();
  }

  append(other: Listing<T>): void {
    this.seal();
    this.first.push(...other.first.slice(0, MOST_LISTED - this.first.length));
    this.count += other.count;
    this.blocks.push(...other.blocks);
    this.text = other.text;
  }

  *rows(): Generator<string> {
    for (const block of this.blocks) yield unpack(block);
    yield this.text;
  }

  private seal(): void {
    if (this.text !== "") this.blocks.push(pack(this.text));
    this.text = "";
  }
}
