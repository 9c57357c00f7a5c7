import pMap from "p-map";
import type { ObjectStore } from "../../storage/object-store.ts";
import { copyPiece, releaseBytes, takeBytes, viewOf } from "./bytes.ts";
import { FRAGMENT_HEAD, type OutputRange } from "./output.ts";

const CHUNK_BYTES = 1024 * 1024;
/** This budget is shared among the sections that are merged, so memory does not grow with their number. */
const READ_AHEAD_BYTES = 32 * 1024 * 1024;
const SMALLEST_READ = 32 * 1024;
const LARGEST_READ = 512 * 1024;
const READS_AT_ONCE = 32;

/** Yields the fragments of sections that are not empty, in order of position. Each chunk is overwritten by the next. */
export async function* mergeSections(store: ObjectStore, sections: readonly OutputRange[]): AsyncGenerator<Buffer> {
  if (sections.length === 0) return;
  const windowBytes = Math.min(LARGEST_READ, Math.max(SMALLEST_READ, Math.floor(READ_AHEAD_BYTES / sections.length)));
  // The chunk comes first and then each section's window, all in one buffer, for `copyPiece`.
  const bytes = takeBytes(CHUNK_BYTES + sections.length * windowBytes);
  const heap = sections.map(
    (section, rank) => new Cursor(section, rank, bytes, CHUNK_BYTES + rank * windowBytes, windowBytes),
  );
  await refill(store, heap);
  for (const cursor of heap) cursor.advance();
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
    } else {
      top.expectMore();
      await refill(store, heap);
      top.advance();
    }
    if (heap.length > 0) siftDown(heap);
  }
  if (size > 0) yield bytes.subarray(0, size);
  releaseBytes(bytes);
}

/**
 * Fills every window that is at least half used. Sections are used up at about the same pace, so when one runs dry the
 * others are about to, and reading them together costs one wait where reading them in turn would cost one each.
 */
async function refill(store: ObjectStore, cursors: readonly Cursor[]): Promise<void> {
  const low = cursors.filter((cursor) => cursor.isLow);
  await pMap(low, (cursor) => cursor.readOn(store), { concurrency: READS_AT_ONCE });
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
  /** This is the position of the fragment that the cursor is at. */
  position = 0;
  readonly rank: number;
  /** This many bytes of that fragment have yet to be moved. */
  private left = 0;
  /** The unread part of the window is the bytes from `offset` to `end`. */
  private offset = 0;
  private end = 0;
  /** This is the offset in the section's object at which the window ends. */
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

  get isLow(): boolean {
    return this.next < this.section.end && this.end - this.offset <= this.windowBytes / 2;
  }

  expectMore(): void {
    if (this.next === this.section.end) throw new Error(`${this.section.key} ends inside a fragment.`);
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

  /** Moves what is left of the window to its start, and reads on behind that. */
  async readOn(store: ObjectStore): Promise<void> {
    const start = this.next;
    const kept = this.end - this.offset;
    this.bytes.copyWithin(this.windowStart, this.offset, this.end);
    this.next = Math.min(this.section.end, start + this.windowBytes - kept);
    this.offset = this.windowStart;
    this.end = this.windowStart + kept + this.next - start;
    const room = this.bytes.subarray(this.offset + kept, this.end);
    const read = await store.get(this.section.key, { start, end: this.next }, room);
    if (read.buffer !== room.buffer) room.set(read);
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
