import pMap from "p-map";
import type { ByteRange, ObjectStore } from "../../storage/object-store.ts";
import { Arena } from "./arena.ts";

/*
 * A section is one writer's share of one returned file, sorted by position:
 * for each fragment its position and its length (2 × uint32), then its bytes.
 */
const FRAGMENT_HEAD = 8;
/** A position and an index below this, together, fit a double exactly. */
const INDEX_SPAN = 2 ** 24;
const CHUNK_BYTES = 1024 * 1024;
/** Shared among the sections that are merged, so memory does not grow with their number. */
const READ_AHEAD_BYTES = 96 * 1024 * 1024;
const SMALLEST_READ = 32 * 1024;
const LARGEST_READ = 4 * 1024 * 1024;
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
  takeInto(target: Buffer, start: number): void {
    const { arena } = this;
    const order = new Float64Array(arena.count);
    for (let index = 0; index < order.length; index++)
      order[index] = (arena.numbers[index] as number) * INDEX_SPAN + index;
    order.sort();
    const view = new DataView(target.buffer, target.byteOffset, target.length);
    let offset = start;
    for (const key of order) {
      const position = Math.floor(key / INDEX_SPAN);
      const length = arena.copy(key - position * INDEX_SPAN, target, offset + FRAGMENT_HEAD);
      view.setUint32(offset, position, true);
      view.setUint32(offset + 4, length, true);
      offset += FRAGMENT_HEAD + length;
    }
    arena.clear();
  }
}

export interface Section extends ByteRange {
  readonly key: string;
}

/** Reads a section a window at a time. */
class Cursor {
  position = 0;
  length = 0;
  private window: Buffer = Buffer.alloc(0);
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
    if (this.offset + FRAGMENT_HEAD > this.window.length) return false;
    this.position = this.window.readUInt32LE(this.offset);
    this.length = this.window.readUInt32LE(this.offset + 4);
    return this.offset + FRAGMENT_HEAD + this.length <= this.window.length;
  }

  /** Reads on until `peek` holds. False at the section's end. */
  async fill(store: ObjectStore, bytes: number): Promise<boolean> {
    while (!this.peek()) {
      const left = this.window.length - this.offset;
      if (this.next === this.section.end) {
        if (left > 0) throw new Error(`${this.section.key} ends inside a fragment.`);
        return false;
      }
      const start = this.next - left;
      this.next = Math.min(this.section.end, this.next + Math.max(bytes, this.length));
      this.window = await store.get(this.section.key, { start, end: this.next });
      this.offset = 0;
    }
    return true;
  }

  moveInto(target: Buffer, at: number): void {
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

/** The fragments of sections that are not empty, in order of position. */
export async function* mergeSections(store: ObjectStore, sections: readonly Section[]): AsyncGenerator<Buffer> {
  const readBytes = Math.min(LARGEST_READ, Math.max(SMALLEST_READ, Math.floor(READ_AHEAD_BYTES / sections.length)));
  const heap = sections.map((section, rank) => new Cursor(section, rank));
  await pMap(heap, (cursor) => cursor.fill(store, readBytes), { concurrency: READS_AT_ONCE });
  heap.sort((a, b) => (comesFirst(a, b) ? -1 : 1));

  let chunk = Buffer.alloc(0);
  let size = 0;
  for (let top = heap[0]; top !== undefined; top = heap[0]) {
    if (size + top.length > chunk.length) {
      if (size > 0) yield chunk.subarray(0, size);
      chunk = Buffer.allocUnsafe(Math.max(CHUNK_BYTES, top.length));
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
  if (size > 0) yield chunk.subarray(0, size);
}
