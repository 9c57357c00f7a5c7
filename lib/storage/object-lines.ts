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

/** Reads an object's lines from byte `from` on, a block at a time, in bounded memory. */
export async function* lineBlocks(store: ObjectStore, key: string, from = 0): AsyncGenerator<string[], undefined> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let rest = "";
  for await (const bytes of byteBlocks(store, key, from)) {
    const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    yield lines;
  }
  if (rest !== "") throw new Error(`${key} ends in the middle of a line.`);
}

export async function* objectLines(store: ObjectStore, key: string, from = 0): AsyncGenerator<string, undefined> {
  for await (const lines of lineBlocks(store, key, from)) yield* lines;
}

/** Reads an object that has a JSON value on each line. */
export async function* jsonBlocks<T>(store: ObjectStore, key: string): AsyncGenerator<T[], undefined> {
  for await (const lines of lineBlocks(store, key)) yield lines.map((line) => JSON.parse(line) as T);
}

export async function* jsonLines<T>(store: ObjectStore, key: string): AsyncGenerator<T, undefined> {
  for await (const values of jsonBlocks<T>(store, key)) yield* values;
}
