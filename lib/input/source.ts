import type { ByteSource } from "./input.ts";

/** A smaller read means more requests to S3. A larger one is slower on disk, as each buffer is then fresh memory. */
const READ_BYTES = 1024 * 1024;
/**
 * Three buffers are reused in turn: one is being filled, one is being read, and the one before may hold the start of a
 * line.
 */
const ROOMS = 3;
export const HEAD_BYTES = 256 * 1024;

/** The bytes of one data file, wherever it is packed. */
export interface Contents {
  /** The size is known before reading, except for gzip. */
  readonly size?: number;
  /** This notice says how the file is packed. A plain file has none. */
  readonly packing?: string;
  /**
   * Each call reads from the start. With `reusing`, a chunk may be overwritten once the second chunk after it is asked
   * for.
   */
  chunks(reusing?: boolean): AsyncIterable<Buffer>;
}

export function bufferSource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return { size: buffer.length, read: async (start, end) => buffer.subarray(start, end) };
}

/** The first read is short, for callers that want only the file's head. After it, one read is always under way. */
export async function* readRange(
  source: ByteSource,
  start: number,
  end: number,
  reusing = false,
): AsyncGenerator<Buffer> {
  let at = Math.min(start + HEAD_BYTES, end);
  if (at > start) yield await source.read(start, at);
  const rooms: Buffer[] = [];
  const readNext = (): Promise<Buffer> | undefined => {
    if (at >= end) return undefined;
    const from = at;
    at = Math.min(from + READ_BYTES, end);
    if (reusing) rooms.push(rooms.length < ROOMS ? Buffer.allocUnsafe(at - from) : (rooms.shift() as Buffer));
    const reading = source.read(from, at, rooms.at(-1)?.subarray(0, at - from));
    // The reader may stop before it asks for this one. If it does ask, it gets the error.
    reading.catch(() => undefined);
    return reading;
  };
  for (let next = readNext(); next !== undefined; ) {
    const chunk = await next;
    next = readNext();
    yield chunk;
  }
}

export async function readHead(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size >= HEAD_BYTES) break;
  }
  return Buffer.concat(parts, Math.min(size, HEAD_BYTES));
}
