import { Bytes } from "./bytes.ts";

/** Many small pieces of bytes in one buffer, so that holding them costs the garbage collector nothing. */
export class Arena {
  private bytes = Bytes.take(4096);
  /** Piece `i` is the bytes from `bounds[i]` to `bounds[i + 1]`. */
  private bounds = new Uint32Array(257);
  /** The caller's own numbers for each piece, `width` of them. */
  numbers: Uint32Array;
  count = 0;
  size = 0;
  private readonly width: number;

  constructor(width: number) {
    this.width = width;
    this.numbers = new Uint32Array(256 * width);
  }

  /** Returns where in `numbers` the piece's own begin. */
  add(content: string | Uint8Array): number {
    // A UTF-16 unit takes at most three bytes of UTF-8.
    if (this.size + content.length * 3 > this.bytes.buffer.length) this.growBytes(content.length * 3);
    if (this.count + 1 === this.bounds.length) this.growIndex();
    if (typeof content === "string") this.size += this.bytes.buffer.write(content, this.size);
    else {
      this.bytes.buffer.set(content, this.size);
      this.size += content.length;
    }
    this.bounds[++this.count] = this.size;
    return (this.count - 1) * this.width;
  }

  lengthOf(piece: number): number {
    return (this.bounds[piece + 1] as number) - (this.bounds[piece] as number);
  }

  /** Returns the number of bytes copied. */
  copy(piece: number, target: Bytes, offset: number): number {
    const start = this.bounds[piece] as number;
    const end = this.bounds[piece + 1] as number;
    this.bytes.copy(target, offset, start, end);
    return end - start;
  }

  /** It cannot be used afterwards. */
  release(): void {
    this.bytes.release();
  }

  clear(): void {
    this.count = 0;
    this.size = 0;
  }

  private growBytes(needed: number): void {
    const larger = Bytes.take(Math.max(this.size * 4, this.size + needed));
    this.bytes.copy(larger, 0, 0, this.size);
    this.bytes.release();
    this.bytes = larger;
  }

  private growIndex(): void {
    const bounds = new Uint32Array(this.count * 2 + 1);
    bounds.set(this.bounds);
    this.bounds = bounds;
    const numbers = new Uint32Array(this.count * 2 * this.width);
    numbers.set(this.numbers);
    this.numbers = numbers;
  }
}
