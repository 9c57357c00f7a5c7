import type { Entry } from "../../formats/format.ts";
import { Arena, type Pieces } from "./arena.ts";
import { copyPiece, viewOf } from "./bytes.ts";
import { BUCKET_BITS, BUCKETS, groupHash } from "./hash.ts";

/*
 * A chunk is a stretch of the file, sorted by bucket. It is a series of blocks, one for each bucket that has entries:
 *   bucket, entry count, text bytes                                  3 × uint32
 *   position, line, ordinal, group length, text length, group hash   6 × uint32 for each entry; lengths in UTF-16 units
 *   each entry's group and text                                      UTF-8
 */
const BLOCK_HEAD = 12;
const ENTRY_HEAD = 24;
const NUMBERS = 6;
const HASH = 5;
const NOT_ASCII = /[\u0080-\uffff]/g;

export interface SortedChunk {
  readonly bytes: Buffer;
  /** Bucket `b` is the bytes from `offsets[b]` to `offsets[b + 1]`. */
  readonly offsets: Uint32Array;
  readonly counts: Uint32Array;
}

export class ChunkBuilder {
  private readonly arena: Arena;

  constructor(expectedSize: number) {
    this.arena = new Arena(NUMBERS, expectedSize);
  }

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
    numbers[at + HASH] = group === "" ? position : groupHash(group);
  }

  /** Returns the entries sorted by bucket, in file order within each, and empties the builder. The next `take` overwrites them. */
  take(): SortedChunk {
    const pieces = this.arena.take(this.arena.count * ENTRY_HEAD + BUCKETS * BLOCK_HEAD);
    const counts = new Uint32Array(BUCKETS);
    const textBytes = new Uint32Array(BUCKETS);
    measureBuckets(pieces, counts, textBytes);

    const offsets = new Uint32Array(BUCKETS + 1);
    const nextHead = new Uint32Array(BUCKETS);
    const nextText = new Uint32Array(BUCKETS);
    const view = viewOf(pieces.bytes);
    let offset = pieces.room;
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
      offsets[bucket + 1] = offset - pieces.room;
    }
    writeEntries(pieces, nextHead, nextText);
    return { bytes: pieces.bytes.subarray(pieces.room, offset), offsets, counts };
  }

  release(): void {
    this.arena.release();
  }
}

function measureBuckets({ count, bounds, numbers }: Pieces, counts: Uint32Array, textBytes: Uint32Array): void {
  for (let entry = 0; entry < count; entry++) {
    const bucket = (numbers[entry * NUMBERS + HASH] as number) & (BUCKETS - 1);
    (counts[bucket] as number)++;
    (textBytes[bucket] as number) += (bounds[entry + 1] as number) - (bounds[entry] as number);
  }
}

function writeEntries({ bytes, count, bounds, numbers }: Pieces, nextHead: Uint32Array, nextText: Uint32Array): void {
  const view = viewOf(bytes);
  for (let entry = 0; entry < count; entry++) {
    const bucket = (numbers[entry * NUMBERS + HASH] as number) & (BUCKETS - 1);
    const head = nextHead[bucket] as number;
    for (let n = 0; n < NUMBERS; n++) view.setUint32(head + n * 4, numbers[entry * NUMBERS + n] as number, true);
    nextHead[bucket] = head + ENTRY_HEAD;
    const from = bounds[entry] as number;
    const to = bounds[entry + 1] as number;
    copyPiece(bytes, view, nextText[bucket] as number, from, to);
    (nextText[bucket] as number) += to - from;
  }
}

export interface EntryBlock {
  readonly bucket: number;
  readonly bytes: Buffer;
}

/** Yields the blocks in any range of whole buckets of a chunk. */
export function* blocksOf(range: Buffer): Generator<EntryBlock> {
  for (let offset = 0; offset < range.length; ) {
    const end = offset + BLOCK_HEAD + range.readUInt32LE(offset + 4) * ENTRY_HEAD + range.readUInt32LE(offset + 8);
    yield { bucket: range.readUInt32LE(offset), bytes: range.subarray(offset, end) };
    offset = end;
  }
}

export interface RawGroup {
  readonly name: string;
  readonly entries: Entry[];
}

/** Returns the groups in a bucket's blocks, in the order of their first entries. */
export function groupsOf(bucket: readonly EntryBlock[]): RawGroup[] {
  const groups = new GroupFinder();
  for (const block of bucket) readEntries(block, groups);
  return groups.all;
}

function readEntries({ bytes }: EntryBlock, groups: GroupFinder): void {
  const view = viewOf(bytes);
  const headsEnd = BLOCK_HEAD + view.getUint32(4, true) * ENTRY_HEAD;
  const texts = bytes.toString("utf8", headsEnd);
  const ascii =
    texts.length === bytes.length - headsEnd
      ? bytes.subarray(headsEnd)
      : Buffer.from(texts.replace(NOT_ASCII, "\x7f"), "latin1");
  let start = 0;
  for (let head = BLOCK_HEAD; head < headsEnd; head += ENTRY_HEAD) {
    const middle = start + view.getUint32(head + 12, true);
    const end = middle + view.getUint32(head + 16, true);
    const { name, entries } = groups.find(texts.slice(start, middle), view.getInt32(head + 20, true));
    entries.push({
      position: view.getUint32(head, true),
      line: view.getUint32(head + 4, true),
      ordinal: view.getUint32(head + 8, true),
      group: name,
      text: texts.slice(middle, end),
      ascii,
      offset: middle,
    });
    start = end;
  }
}

/** Finds a group by the hash that split stored, which spares hashing its name again for each record. */
class GroupFinder {
  readonly all: RawGroup[] = [];
  private readonly byHash = new Map<number, RawGroup>();
  /** This map holds the groups whose hash collides with that of an earlier group. */
  private readonly byName = new Map<string, RawGroup>();

  find(name: string, hash: number): RawGroup {
    // The low bits only repeat the bucket's number. Without them the hash is a small integer.
    const rest = hash >>> BUCKET_BITS;
    const first = this.byHash.get(rest);
    const known = first === undefined || first.name === name ? first : this.byName.get(name);
    if (known !== undefined) return known;
    const group: RawGroup = { name, entries: [] };
    this.all.push(group);
    if (name === "") return group;
    if (first === undefined) this.byHash.set(rest, group);
    else this.byName.set(name, group);
    return group;
  }
}
