const LONGEST_LOOP = 256;
const MOST_SPARES = 8;
const spares: Bytes[] = [];

/** A buffer with a view on it, for moving many short pieces. */
export class Bytes {
  readonly buffer: Buffer;
  readonly view: DataView;

  constructor(buffer: Buffer) {
    this.buffer = buffer;
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }

  /** At least `size` bytes, not cleared. Fresh memory costs a page fault every 4 KiB, so spare ones are used first. */
  static take(size: number): Bytes {
    const spare = spares.findIndex(({ buffer }) => buffer.length >= size);
    // Pages that are never touched cost nothing, and the room to spare lets it serve the next shard too.
    return spare < 0
      ? new Bytes(Buffer.allocUnsafeSlow(Math.ceil(size * 1.25)))
      : (spares.splice(spare, 1)[0] as Bytes);
  }

  /** Nothing may read or write them afterwards. The largest few are kept. */
  release(): void {
    spares.push(this);
    spares.sort((a, b) => a.buffer.length - b.buffer.length).splice(0, Math.max(0, spares.length - MOST_SPARES));
  }

  /** Copies bytes `start` to `end` to `offset` in the target. For a short piece, a loop beats a call out of JavaScript. */
  copy(target: Bytes, offset: number, start: number, end: number): void {
    const length = end - start;
    if (length < 4 || length > LONGEST_LOOP) {
      this.buffer.copy(target.buffer, offset, start, end);
      return;
    }
    const from = this.view;
    const to = target.view;
    for (let index = 0; index < length - 4; index += 4)
      to.setInt32(offset + index, from.getInt32(start + index, true), true);
    to.setInt32(offset + length - 4, from.getInt32(end - 4, true), true);
  }
}
