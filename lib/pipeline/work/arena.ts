import { MOST_BYTES_A_UNIT } from "../../input/lines.ts";
import { releaseBytes, takeBytes } from "./bytes.ts";

/** Texts are joined up to this length and encoded together: one call out of JavaScript costs more than a short text. */
const JOINED_LENGTH = 16 * 1024;
/** The index is first made for pieces of this size. */
const SHORT_PIECE = 32;

/** An arena's pieces, and room to put them in another order. They are the halves of one buffer, for `copyPiece`. */
export interface Pieces {
  readonly bytes: Buffer;
  readonly count: number;
  /** Piece `i` is the bytes from `bounds[i]` to `bounds[i + 1]`. */
  readonly bounds: Uint32Array;
  readonly numbers: Uint32Array;
  /** Where the room begins. */
  readonly room: number;
}

/** Many small pieces of bytes in one buffer, so that holding them costs the garbage collector nothing. */
export class Arena {
  /** The caller's own numbers for each piece, `width` of them. */
  numbers: Uint32Array = new Uint32Array(0);
  count = 0;
  /** In bytes, but a text that is not yet encoded counts by its length. */
  size = 0;
  private bytes: Buffer = Buffer.alloc(0);
  /** It holds `bounds` and `numbers`. */
  private index: Buffer = Buffer.alloc(0);
  private bounds: Uint32Array = new Uint32Array(1);
  /** The pieces from number `encoded` on. */
  private joined = "";
  private encoded = 0;
  private readonly width: number;
  private readonly expectedSize: number;

  /** Too large a guess at its size costs nothing. */
  constructor(width: number, expectedSize: number) {
    this.width = width;
    this.expectedSize = expectedSize;
  }

  /** Returns where in `numbers` the piece's own begin. */
  add(content: string | Uint8Array): number {
    if (this.count + 1 === this.bounds.length) this.growIndex();
    if (typeof content === "string") this.joined += content;
    else this.copyIn(content);
    this.size += content.length;
    this.bounds[++this.count] = this.size;
    if (this.joined.length >= JOINED_LENGTH) this.encode();
    return (this.count - 1) * this.width;
  }

  /**
   * Starts afresh. The pieces last until the next `add`. The room holds them and `extra` bytes more, and lasts until the
   * next `take`.
   */
  take(extra: number): Pieces {
    this.encode();
    const { count, size, bounds, numbers } = this;
    this.reserve(size, extra);
    this.count = 0;
    this.encoded = 0;
    this.size = 0;
    return { bytes: this.bytes, count, bounds, numbers, room: this.bytes.length >>> 1 };
  }

  /** It cannot be used afterwards. */
  release(): void {
    releaseBytes(this.bytes);
    releaseBytes(this.index);
  }

  private copyIn(content: Uint8Array): void {
    this.encode();
    this.reserve(this.size, content.length);
    this.bytes.set(content, this.size);
    this.encoded++;
  }

  private encode(): void {
    const { joined } = this;
    const start = this.size - joined.length;
    this.reserve(start, joined.length * MOST_BYTES_A_UNIT);
    // As many bytes as units means ASCII, so the bounds already hold.
    if (this.bytes.write(joined, start) !== joined.length) this.encodeEach(start);
    this.joined = "";
    this.encoded = this.count;
  }

  private encodeEach(start: number): void {
    this.size = start;
    for (let piece = this.encoded, from = 0; piece < this.count; piece++) {
      const to = (this.bounds[piece + 1] as number) - start;
      this.size += this.bytes.write(this.joined.slice(from, to), this.size);
      this.bounds[piece + 1] = this.size;
      from = to;
    }
  }

  private reserve(used: number, more: number): void {
    if (used + more <= this.bytes.length >>> 1) return;
    const larger = takeBytes(2 * Math.max(this.expectedSize, used * 2, used + more));
    this.bytes.copy(larger, 0, 0, used);
    // The smaller is not released, as its room may be in use.
    this.bytes = larger;
  }

  private growIndex(): void {
    const pieces = Math.max(this.count * 2, Math.ceil(this.expectedSize / SHORT_PIECE));
    const index = takeBytes((pieces * (this.width + 1) + 1) * Uint32Array.BYTES_PER_ELEMENT);
    const bounds = new Uint32Array(index.buffer, 0, pieces + 1);
    const numbers = new Uint32Array(index.buffer, bounds.byteLength, pieces * this.width);
    bounds.set(this.bounds);
    numbers.set(this.numbers);
    this.index = index;
    this.bounds = bounds;
    this.numbers = numbers;
  }
}
