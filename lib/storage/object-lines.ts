import { pMapIterable } from "p-map";
import type { ObjectStore } from "./object-store.ts";

const READ_BYTES = 1024 * 1024;
const READS_AT_ONCE = 4;

/** Blocks after the first are read ahead. A reader that wants only a page seldom gets that far. */
async function* byteBlocks(store: ObjectStore, key: string, from: number): AsyncGenerator<Buffer, undefined> {
  const size = await store.size(key);
  const read = (start: number): Promise<Buffer> => store.get(key, { start, end: Math.min(start + READ_BYTES, size) });
  const starts: number[] = [];
  for (let start = from + READ_BYTES; start < size; start += READ_BYTES) starts.push(start);
  if (from < size) yield await read(from);
  yield* pMapIterable(starts, read, { concurrency: READS_AT_ONCE });
}

async function* lineBlocksIn(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string[], undefined> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let rest = "";
  for await (const bytes of chunks) {
    const lines = decoder.decode(bytes, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
  }
  if (rest !== "") throw new Error(`${name} ends in the middle of a line.`);
}

/** Reads an object's lines from byte `from` on, a block at a time, in bounded memory. */
export function lineBlocks(store: ObjectStore, key: string, from = 0): AsyncGenerator<string[], undefined> {
  return lineBlocksIn(byteBlocks(store, key, from), key);
}

export async function* objectLines(store: ObjectStore, key: string, from = 0): AsyncGenerator<string, undefined> {
  for await (const lines of lineBlocks(store, key, from)) yield* lines;
}

/** Reads bytes that have a JSON value on each line. An error calls them by `name`. */
export async function* jsonBlocksIn<T>(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
): AsyncGenerator<T[], undefined> {
  for await (const lines of lineBlocksIn(chunks, name)) yield lines.map((line) => JSON.parse(line) as T);
}

/** Reads an object that has a JSON value on each line. */
export function jsonBlocks<T>(store: ObjectStore, key: string): AsyncGenerator<T[], undefined> {
  return jsonBlocksIn(byteBlocks(store, key, 0), key);
}

export async function* jsonLines<T>(store: ObjectStore, key: string): AsyncGenerator<T, undefined> {
  for await (const values of jsonBlocks<T>(store, key)) yield* values;
}
