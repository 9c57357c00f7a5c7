import type { ByteRange } from "../../storage/object-store.ts";
import { Arena, type Pieces } from "./arena.ts";
import { copyPiece, viewOf } from "./bytes.ts";

/*
 * A part is what a writer stores at one time: a section for each returned file that it adds to.
 * A section is sorted by position: for each fragment its position and its length (2 × uint32), then its bytes.
 */
export const FRAGMENT_HEAD = 8;
const NUMBERS = 2;
const FILE = 1;
const RADIX_BITS = 11;
const DIGITS = 2 ** RADIX_BITS;

export interface OutputRange extends ByteRange {
  readonly key: string;
}

export interface OutputPart {
  readonly bytes: Buffer;
  readonly sections: readonly (readonly [file: string, range: ByteRange])[];
}

export class PartBuilder {
  private readonly arena: Arena;
  private readonly files: string[] = [];

  constructor(expectedSize: number) {
    this.arena = new Arena(NUMBERS, expectedSize);
  }

  get size(): number {
    return this.arena.size + this.arena.count * FRAGMENT_HEAD;
  }

  add(file: string, position: number, content: string | Uint8Array): void {
    const { arena, files } = this;
    let number = 0;
    while (number < files.length && files[number] !== file) number++;
    if (number === files.length) files.push(file);
    const at = arena.add(content);
    arena.numbers[at] = position;
    arena.numbers[at + FILE] = number;
  }

  /** Returns the part and empties the builder. The next `take` overwrites it. Fragments at one position keep their order. */
  take(): OutputPart {
    const pieces = this.arena.take(this.arena.count * FRAGMENT_HEAD);
    const files = this.files.splice(0);
    const starts = startsOf(sizesByFile(pieces, files.length));
    const sections = files.map(
      (file, number) => [file, { start: starts[number] as number, end: starts[number + 1] as number }] as const,
    );
    const bytes = pieces.bytes.subarray(pieces.room, pieces.room + (starts.at(-1) as number));
    writeFragments(pieces, placeFragments(pieces, byPosition(pieces), starts));
    return { bytes, sections };
  }

  release(): void {
    this.arena.release();
  }
}

// Each long loop is a function of its own. With code after it, it would be compiled again and again.

function sizesByFile({ count, bounds, numbers }: Pieces, files: number): Uint32Array {
  const sizes = new Uint32Array(files);
  for (let piece = 0; piece < count; piece++)
    (sizes[numbers[piece * NUMBERS + FILE] as number] as number) +=
      FRAGMENT_HEAD + (bounds[piece + 1] as number) - (bounds[piece] as number);
  return sizes;
}

/** Returns the offset at which each size would start if they were laid end to end, followed by the total. */
function startsOf(sizes: Uint32Array): Uint32Array {
  const starts = new Uint32Array(sizes.length + 1);
  for (let index = 0; index < sizes.length; index++)
    starts[index + 1] = (starts[index] as number) + (sizes[index] as number);
  return starts;
}

/** Returns the offset of each piece's fragment in the part. `next` gives the start of each file's section, and is modified. */
function placeFragments({ bounds, numbers }: Pieces, order: Uint32Array, next: Uint32Array): Uint32Array {
  const places = new Uint32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) {
    const piece = order[rank] as number;
    const file = numbers[piece * NUMBERS + FILE] as number;
    places[piece] = next[file] as number;
    (next[file] as number) += FRAGMENT_HEAD + (bounds[piece + 1] as number) - (bounds[piece] as number);
  }
  return places;
}

/** This function reads in order and writes at random, as a write that misses the cache does not make the processor wait. */
function writeFragments({ bytes, bounds, numbers, room }: Pieces, places: Uint32Array): void {
  const view = viewOf(bytes);
  for (let piece = 0; piece < places.length; piece++) {
    const from = bounds[piece] as number;
    const to = bounds[piece + 1] as number;
    const head = room + (places[piece] as number);
    view.setUint32(head, numbers[piece * NUMBERS] as number, true);
    view.setUint32(head + 4, to - from, true);
    copyPiece(bytes, view, head + FRAGMENT_HEAD, from, to);
  }
}

/** Returns the pieces' indexes in order of position, using a stable radix sort. */
function byPosition({ count, numbers }: Pieces): Uint32Array {
  let order = new Uint32Array(count);
  let spare = new Uint32Array(count);
  for (let shift = 0; shift < 32; shift += RADIX_BITS) {
    const counts = countDigits(numbers, count, shift);
    if (shift > 0 && counts[0] === count) continue;
    sortByDigit(numbers, shift, startsOf(counts), order, spare);
    [order, spare] = [spare, order];
  }
  return order;
}

function countDigits(numbers: Uint32Array, count: number, shift: number): Uint32Array {
  const counts = new Uint32Array(DIGITS);
  for (let piece = 0; piece < count; piece++)
    (counts[((numbers[piece * NUMBERS] as number) >>> shift) & (DIGITS - 1)] as number)++;
  return counts;
}

/** The first round takes the pieces as they came, and later ones as the round before left them. */
function sortByDigit(numbers: Uint32Array, shift: number, next: Uint32Array, from: Uint32Array, to: Uint32Array): void {
  for (let place = 0; place < to.length; place++) {
    const before = from[place] as number;
    const piece = shift === 0 ? place : before;
    to[(next[((numbers[piece * NUMBERS] as number) >>> shift) & (DIGITS - 1)] as number)++] = piece;
  }
}
