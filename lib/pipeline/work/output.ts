import pMap from "p-map";
import type { ByteRange, ObjectStore } from "../../storage/object-store.ts";
import { Arena } from "./arena.ts";
import { Bytes } from "./bytes.ts";

/*
 * A section is one writer's share of one returned file, sorted by position:
 * for each fragment its position and its length (2 × uint32), then its bytes.
 */
const FRAGMENT_HEAD = 8;
const RADIX_BITS = 11;
const CHUNK_BYTES = 1024 * 1024;
/** Shared among the sections that are merged, so memory does not grow with their number. */
const READ_AHEAD_BYTES = 32 * 1024 * 1024;
const SMALLEST_READ = 32 * 1024;
const LARGEST_READ = 512 * 1024;
const READS_AT_ONCE = 16;

export class SectionBuilder {
  private readonly arena = new Arena(1);

  get size(): number {
    return this.arena.size + this.arena.count * FRAGMENT_HEAD;
  }

  add(position: number, content: string | Uint8Array): void {
    const at = this.arena.add(content);
    this.arena.numbers[at] = position;
  }

  /** Writes `size` bytes, and starts afresh. Fragments at one position keep the order in which they came. */
  takeInto(target: Bytes, start: number): void {
    const { arena } = this;
    let offset = start;
    for (const index of ascending(arena.numbers.subarray(0, arena.count))) {
      const length = arena.copy(index, target, offset + FRAGMENT_HEAD);
      target.view.setUint32(offset, arena.numbers[index] as number, true);
      target.view.setUint32(offset + 4, length, true);
      offset += FRAGMENT_HEAD + length;
    }
    arena.clear();
  }

  release(): void {
    this.arena.release();
  }
}

/** The indexes of the keys in ascending order, equal ones as they stand: a radix sort. */
function ascending(keys: Uint32Array): Uint32Array {
  let order = new Uint32Array(keys.length);
  let next = new Uint32Array(keys.length);
  let bits = 0;
  for (let index = 0; index < keys.length; index++) {
    order[index] = index;
    bits |= keys[index] as number;
  }
  const mask = 2 ** RADIX_BITS - 1;
  for (let shift = 0; shift < 32 && bits >>> shift > 0; shift += RADIX_BITS) {
    const starts = new Uint32Array(mask + 2);
    for (let index = 0; index < keys.length; index++)
      (starts[(((keys[index] as number) >>> shift) & mask) + 1] as number)++;
    for (let digit = 1; digit <= mask; digit++) (starts[digit] as number) += starts[digit - 1] as number;
    for (let place = 0; place < keys.length; place++) {
      const index = order[place] as number;
      next[(starts[((keys[index] as number) >>> shift) & mask] as number)++] = index;
    }
    [order, next] = [next, order];
  }
  return order;
}

export interface Section extends ByteRange {
  readonly key: string;
}

/** Reads a section a window at a time. */
class Cursor {
  position = 0;
  length = 0;
  private window = new Bytes(Buffer.alloc(0));
  private room = Buffer.alloc(0);
  private size = 0;
  private offset = 0;
  private next: number;
  readonly rank: number;
  private readonly section: Section;

  constructor(section: Section, rank: number) {
    this.section = section;
    this.rank = rank;
    this.next = section.start;
  }

  /** Whether a whole fragment is in the window; if so, `position` and `length` are its own. */
  peek(): boolean {
    if (this.offset + FRAGMENT_HEAD > this.size) return false;
    this.position = this.window.view.getUint32(this.offset, true);
    this.length = this.window.view.getUint32(this.offset + 4, true);
    return this.offset + FRAGMENT_HEAD + this.length <= this.size;
  }

  /** Reads on until `peek` holds. False at the section's end. */
  async fill(store: ObjectStore, bytes: number): Promise<boolean> {
    while (!this.peek()) {
      const left = this.size - this.offset;
      if (this.next === this.section.end) {
        if (left > 0) throw new Error(`${this.section.key} ends inside a fragment.`);
        return false;
      }
      const start = this.next - left;
      this.next = Math.min(this.section.end, this.next + Math.max(bytes, this.length));
      if (this.room.length < this.next - start) this.room = Buffer.allocUnsafe(this.next - start + 1024);
      this.window = new Bytes(await store.get(this.section.key, { start, end: this.next }, this.room));
      this.size = this.window.buffer.length;
      this.offset = 0;
    }
    return true;
  }

  moveInto(target: Bytes, at: number): void {
    const start = this.offset + FRAGMENT_HEAD;
    this.offset = start + this.length;
    this.window.copy(target, at, start, this.offset);
  }
}

function comesFirst(a: Cursor, b: Cursor): boolean {
  return a.position < b.position || (a.position === b.position && a.rank < b.rank);
}

/** Restores a binary heap whose top has changed. */
function siftDown(heap: Cursor[]): void {
  const moving = heap[0];
  if (moving === undefined) return;
  let index = 0;
  for (let child = 1; child < heap.length; child = index * 2 + 1) {
    if (child + 1 < heap.length && comesFirst(heap[child + 1] as Cursor, heap[child] as Cursor)) child++;
    if (!comesFirst(heap[child] as Cursor, moving)) break;
    heap[index] = heap[child] as Cursor;
    index = child;
  }
  heap[index] = moving;
}

/** The fragments of sections that are not empty, in order of position. Each chunk is overwritten by the next. */
export async function* mergeSections(store: ObjectStore, sections: readonly Section[]): AsyncGenerator<Buffer> {
  const readBytes = Math.min(LARGEST_READ, Math.max(SMALLEST_READ, Math.floor(READ_AHEAD_BYTES / sections.length)));
  const heap = sections.map((section, rank) => new Cursor(section, rank));
  await pMap(heap, (cursor) => cursor.fill(store, readBytes), { concurrency: READS_AT_ONCE });
  heap.sort((a, b) => (comesFirst(a, b) ? -1 : 1));

  let chunk = new Bytes(Buffer.alloc(0));
  let size = 0;
  for (let top = heap[0]; top !== undefined; top = heap[0]) {
    if (size + top.length > chunk.buffer.length) {
      if (size > 0) yield chunk.buffer.subarray(0, size);
      if (chunk.buffer.length < Math.max(CHUNK_BYTES, top.length))
        chunk = new Bytes(Buffer.allocUnsafe(Math.max(CHUNK_BYTES, top.length)));
      size = 0;
    }
    top.moveInto(chunk, size);
    size += top.length;
    if (!top.peek() && !(await top.fill(store, readBytes))) {
      const last = heap.pop() as Cursor;
      if (last !== top) heap[0] = last;
    }
    siftDown(heap);
  }
  if (size > 0) yield chunk.buffer.subarray(0, size);
}
