import type { ObjectStore } from "./object-store.ts";

const READ_BYTES = 1024 * 1024;

/** Reads an object's lines from byte `from` on, a block at a time, in bounded memory. */
export async function* lineBlocks(store: ObjectStore, key: string, from = 0): AsyncGenerator<string[], undefined> {
  const size = await store.size(key);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let rest = "";
  for (let start = from; start < size; start += READ_BYTES) {
    const bytes = await store.get(key, { start, end: Math.min(start + READ_BYTES, size) });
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
