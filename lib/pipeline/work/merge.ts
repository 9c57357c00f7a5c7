import pMap from "p-map";
import type { ObjectStore } from "../../storage/object-store.ts";
import { copyPiece, releaseBytes, takeBytes, viewOf } from "./bytes.ts";
import { FRAGMENT_HEAD, type OutputRange } from "./output.ts";

const CHUNK_BYTES = 1024 * 1024;
/** Shared among the sections that are merged, so memory does not grow with their number. */
const READ_AHEAD_BYTES = 32 * 1024 * 1024;
const SMALLEST_READ = 32 * 1024;
const LARGEST_READ = 512 * 1024;
const READS_AT_ONCE = 16;

/** The fragments of sections that are not empty, in order of position. Each chunk is overwritten by the next. */
export async function* mergeSections(store: ObjectStore, sections: readonly OutputRange[]): AsyncGenerator<Buffer> {
  if (sections.length === 0) return;
  const windowBytes = Math.min(LARGEST_READ, Math.max(SMALLEST_READ, Math.floor(READ_AHEAD_BYTES / sections.length)));
  // The chunk comes first and then each section's window, all in one buffer, for `copyPiece`.
  const bytes = takeBytes(CHUNK_BYTES + sections.length * windowBytes);
  const heap = sections.map(
    (section, rank) => new Cursor(section, rank, bytes, CHUNK_BYTES + rank * windowBytes, windowBytes),
  );
  await pMap(heap, (cursor) => cursor.readOn(store), { concurrency: READS_AT_ONCE });
  heap.sort((a, b) => (comesFirst(a, b) ? -1 : 1));

  let size = 0;
  while (heap.length > 0) {
    size = fillChunk(heap, size);
    if (size === CHUNK_BYTES) {
      yield bytes.subarray(0, size);
      size = 0;
    }
    const top = heap[0] as Cursor;
    if (top.isReady) continue;
    if (top.isDone) {
      heap[0] = heap.at(-1) as Cursor;
      heap.pop();
    } else await top.readOn(store);
    if (heap.length > 0) siftDown(heap);
  }
  if (size > 0) yield bytes.subarray(0, size);
  releaseBytes(bytes);
}

/** Moves fragments until the chunk is full or the first cursor's window is used up. Returns the chunk's size. */
function fillChunk(heap: Cursor[], filled: number): number {
  let size = filled;
  for (;;) {
    const top = heap[0] as Cursor;
    size += top.moveTo(size, CHUNK_BYTES - size);
    if (!top.advance()) return size;
    siftDown(heap);
  }
}

/** Reads a section a window at a time. A fragment may span many windows and many chunks. */
class Cursor {
  /** Of the fragment that it is at. */
  position = 0;
  readonly rank: number;
  /** How much of that fragment has yet to be moved. */
  private left = 0;
  /** What is left of the window: bytes `offset` to `end`. */
  private offset = 0;
  private end = 0;
  /** Where in the section's object the window ends. */
  private next: number;
  private readonly section: OutputRange;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly windowStart: number;
  private readonly windowBytes: number;

  constructor(section: OutputRange, rank: number, bytes: Buffer, windowStart: number, windowBytes: number) {
    this.section = section;
    this.rank = rank;
    this.next = section.start;
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.windowStart = windowStart;
    this.windowBytes = windowBytes;
  }

  get isReady(): boolean {
    return this.left > 0 && this.offset < this.end;
  }

  get isDone(): boolean {
    return this.left === 0 && this.offset === this.end && this.next === this.section.end;
  }

  /** Moves up to `room` bytes of its fragment, and returns how many. */
  moveTo(target: number, room: number): number {
    const length = Math.min(this.left, this.end - this.offset, room);
    copyPiece(this.bytes, this.view, target, this.offset, this.offset + length);
    this.offset += length;
    this.left -= length;
    return length;
  }

  /** Goes on to the next fragment, if this one has been moved and the next one's head is in the window. */
  advance(): boolean {
    if (this.left > 0 || this.offset + FRAGMENT_HEAD > this.end) return false;
    this.position = this.view.getUint32(this.offset, true);
    this.left = this.view.getUint32(this.offset + 4, true);
    this.offset += FRAGMENT_HEAD;
    return true;
  }

  async readOn(store: ObjectStore): Promise<void> {
    const { key, end } = this.section;
    if (this.next === end) throw new Error(`${key} ends inside a fragment.`);
    const start = this.next - (this.end - this.offset);
    this.next = Math.min(end, start + this.windowBytes);
    this.offset = this.windowStart;
    this.end = this.windowStart + this.next - start;
    const room = this.bytes.subarray(this.offset, this.end);
    const read = await store.get(key, { start, end: this.next }, room);
    if (read.buffer !== room.buffer) room.set(read);
    this.advance();
  }
}

function comesFirst(a: Cursor, b: Cursor): boolean {
  return a.position < b.position || (a.position === b.position && a.rank < b.rank);
}

/** Restores a binary heap whose top has changed. */
function siftDown(heap: Cursor[]): void {
  const moving = heap[0] as Cursor;
  let index = 0;
  for (let child = 1; child < heap.length; child = index * 2 + 1) {
    if (child + 1 < heap.length && comesFirst(heap[child + 1] as Cursor, heap[child] as Cursor)) child++;
    if (!comesFirst(heap[child] as Cursor, moving)) break;
    heap[index] = heap[child] as Cursor;
    index = child;
  }
  heap[index] = moving;
}
