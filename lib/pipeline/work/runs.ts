import type { Entry } from "../../formats/format.ts";
import { Arena } from "./arena.ts";
import { Bytes } from "./bytes.ts";
import { BUCKETS, bucketOf } from "./hash.ts";

/*
 * A run is a stretch of the file, sorted by bucket. It is a series of blocks, one for each bucket that has entries:
 *   bucket, entry count, text bytes                         3 × uint32
 *   position, line, ordinal, group length, text length      5 × uint32 for each entry; lengths in UTF-16 units
 *   each entry's group and text                             UTF-8
 */
const BLOCK_HEAD = 12;
const ENTRY_HEAD = 20;
const NUMBERS = 6;
const BUCKET = 5;

export interface Run {
  /** The run ends at the last offset. */
  readonly bytes: Bytes;
  /** Bucket `b` is the bytes from `offsets[b]` to `offsets[b + 1]`. */
  readonly offsets: Uint32Array;
  readonly counts: Uint32Array;
}

export class RunBuilder {
  private readonly arena = new Arena(NUMBERS);

  get size(): number {
    return this.arena.size + this.arena.count * ENTRY_HEAD;
  }

  add({ position, line, ordinal, group, text }: Entry): void {
    const at = this.arena.add(group + text);
    const { numbers } = this.arena;
    numbers[at] = position;
    numbers[at + 1] = line;
    numbers[at + 2] = ordinal;
    numbers[at + 3] = group.length;
    numbers[at + 4] = text.length;
    numbers[at + BUCKET] = group === "" ? position % BUCKETS : bucketOf(group);
  }

  /** Sorts what was added by bucket, keeping file order within each, and starts afresh. */
  take(): Run {
    const { arena } = this;
    const { numbers } = arena;
    const counts = new Uint32Array(BUCKETS);
    const textBytes = new Uint32Array(BUCKETS);
    for (let entry = 0; entry < arena.count; entry++) {
      const bucket = numbers[entry * NUMBERS + BUCKET] as number;
      (counts[bucket] as number)++;
      (textBytes[bucket] as number) += arena.lengthOf(entry);
    }

    const offsets = new Uint32Array(BUCKETS + 1);
    const nextHead = new Uint32Array(BUCKETS);
    const nextText = new Uint32Array(BUCKETS);
    const bytes = Bytes.take(this.size + BLOCK_HEAD * Math.min(BUCKETS, arena.count));
    const { view } = bytes;
    let offset = 0;
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      const count = counts[bucket] as number;
      if (count > 0) {
        view.setUint32(offset, bucket, true);
        view.setUint32(offset + 4, count, true);
        view.setUint32(offset + 8, textBytes[bucket] as number, true);
        nextHead[bucket] = offset + BLOCK_HEAD;
        nextText[bucket] = offset + BLOCK_HEAD + count * ENTRY_HEAD;
        offset = (nextText[bucket] as number) + (textBytes[bucket] as number);
      }
      offsets[bucket + 1] = offset;
    }

    for (let entry = 0; entry < arena.count; entry++) {
      const bucket = numbers[entry * NUMBERS + BUCKET] as number;
      const head = nextHead[bucket] as number;
      for (let n = 0; n < BUCKET; n++) view.setUint32(head + n * 4, numbers[entry * NUMBERS + n] as number, true);
      nextHead[bucket] = head + ENTRY_HEAD;
      (nextText[bucket] as number) += arena.copy(entry, bytes, nextText[bucket] as number);
    }
    arena.clear();
    return { bytes, offsets, counts };
  }

  release(): void {
    this.arena.release();
  }
}

export interface Block {
  readonly bucket: number;
  readonly bytes: Buffer;
}

/** The blocks in any range of whole buckets of a run. */
export function* blocksOf(range: Buffer): Generator<Block> {
  for (let offset = 0; offset < range.length; ) {
    const end = offset + BLOCK_HEAD + range.readUInt32LE(offset + 4) * ENTRY_HEAD + range.readUInt32LE(offset + 8);
    yield { bucket: range.readUInt32LE(offset), bytes: range.subarray(offset, end) };
    offset = end;
  }
}

export function entriesOf({ bytes }: Block): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const headsEnd = BLOCK_HEAD + view.getUint32(4, true) * ENTRY_HEAD;
  const texts = bytes.toString("utf8", headsEnd);
  const entries: Entry[] = [];
  let start = 0;
  for (let head = BLOCK_HEAD; head < headsEnd; head += ENTRY_HEAD) {
    const middle = start + view.getUint32(head + 12, true);
    const end = middle + view.getUint32(head + 16, true);
    entries.push({
      position: view.getUint32(head, true),
      line: view.getUint32(head + 4, true),
      ordinal: view.getUint32(head + 8, true),
      group: texts.slice(start, middle),
      text: texts.slice(middle, end),
    });
    start = end;
  }
  return entries;
}
