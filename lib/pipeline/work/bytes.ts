const MOST_SPARES = 16;
/** A spare buffer is not reused if it is more than this many times the size needed, so it stays free for a larger job. */
const MOST_OVERSIZE = 4;
const spares: Buffer[] = [];

/** Returns an uncleared buffer of at least `size` bytes. It prefers a spare, since fresh memory costs a page fault every 4 KiB. */
export function takeBytes(size: number): Buffer {
  const spare = spares.findIndex(({ length }) => length >= size && length <= size * MOST_OVERSIZE);
  // Pages that are never touched cost nothing, and the room to spare lets it serve the next shard too.
  return spare < 0 ? Buffer.allocUnsafeSlow(Math.ceil(size * 1.25)) : (spares.splice(spare, 1)[0] as Buffer);
}

/** Gives a buffer back for reuse, after which nothing may read or write it. Only the largest spares are kept. */
export function releaseBytes(bytes: Buffer): void {
  if (bytes.length > 0) spares.push(bytes);
  spares.sort((a, b) => a.length - b.length).splice(0, Math.max(0, spares.length - MOST_SPARES));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const LONGEST_LOOP = 256;

/** Works like `copyWithin` for ranges that do not overlap. For a short piece, a loop is faster than a native call. */
export function copyPiece(bytes: Uint8Array, view: DataView, target: number, start: number, end: number): void {
  const length = end - start;
  if (length < 8 || length > LONGEST_LOOP) {
    bytes.copyWithin(target, start, end);
    return;
  }
  for (let index = 0; index < length; index += 8) {
    // The last step overlaps the one before it, so that it ends exactly where the piece does.
    const at = Math.min(index, length - 8);
    view.setInt32(target + at, view.getInt32(start + at, true), true);
    view.setInt32(target + at + 4, view.getInt32(start + at + 4, true), true);
  }
}
