import { MOST_BYTES_A_UNIT } from "../../input/lines.ts";
import { releaseBytes, takeBytes } from "./bytes.ts";

/** Texts are joined up to this length and encoded together: one call out of JavaScript costs more than a short text. */
const JOINED_LENGTH = 16 * 1024;
/** The index is first sized on the assumption that pieces are this long. */
const SHORT_PIECE = 32;

/** These are an arena's pieces, and spare room to reorder them in. The two are halves of one buffer, as `copyPiece` needs. */
export interface Pieces {
  readonly bytes: Buffer;
  readonly count: number;
  /** Piece `i` is the bytes from `bounds[i]` to `bounds[i + 1]`. */
  readonly bounds: Uint32Array;
  readonly numbers: Uint32Array;
  /** This is the offset in `bytes` at which the spare room begins. */
  readonly room: number;
}

/** An arena holds many small pieces of bytes in one buffer, so that they cost the garbage collector nothing. */
export class Arena {
  /** The caller may keep `width` numbers here for each piece. */
  numbers: Uint32Array = new Uint32Array(0);
  count = 0;
  /** The size is in bytes, except that text which is not yet encoded counts by its string length. */
  size = 0;
  private bytes: Buffer = Buffer.alloc(0);
  /** This buffer backs `bounds` and `numbers`. */
  private index: Buffer = Buffer.alloc(0);
  private bounds: Uint32Array = new Uint32Array(1);
  /** This text joins the pieces that are not yet encoded, which are those from number `encoded` on. */
  private joined = "";
  private encoded = 0;
  private readonly width: number;
  private readonly expectedSize: number;

  /** It costs nothing if `expectedSize` is too large. */
  constructor(width: number, expectedSize: number) {
    this.width = width;
    this.expectedSize = expectedSize;
  }

  /** Adds a piece, and returns the index in `numbers` at which its numbers begin. */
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
   * Returns the pieces and empties the arena. They are valid until the next `add`. The room holds them and `extra` bytes
   * more, and lasts until the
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

  /** Frees the buffers for reuse. The arena cannot be used afterwards. */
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
    // If there are as many bytes as UTF-16 units, the text is ASCII and the bounds are already right.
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
    // The old buffer is not released, as its room may be in use.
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
