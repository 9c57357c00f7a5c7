import { once } from "node:events";
import { PassThrough } from "node:stream";
import type { ObjectStore } from "../../storage/object-store.ts";

const CHUNK_LENGTH = 256 * 1024;
const COPY_BYTES = 8 * 1024 * 1024;

interface OpenFile {
  readonly stream: PassThrough;
  readonly stored: Promise<void>;
  pending: string;
}

/** This class writes a task's files side by side, and stores them as they grow. */
export class StatementFiles {
  private readonly files = new Map<string, OpenFile>();
  private readonly store: ObjectStore;
  private readonly prefix: string;

  constructor(store: ObjectStore, prefix: string) {
    this.store = store;
    this.prefix = prefix;
  }

  has(name: string): boolean {
    return this.files.has(name);
  }

  async write(name: string, text: string): Promise<void> {
    const file = this.files.get(name) ?? this.open(name);
    file.pending += text;
    if (file.pending.length >= CHUNK_LENGTH) await send(file);
  }

  /** Adds a stored object to the end of a file. */
  async append(name: string, from: ObjectStore, key: string): Promise<void> {
    const file = this.files.get(name) ?? this.open(name);
    const size = await from.size(key);
    for (let start = 0; start < size; start += COPY_BYTES)
      await send(file, await from.get(key, { start, end: Math.min(start + COPY_BYTES, size) }));
  }

  /** Returns the names of the files, once all are stored. */
  async close(): Promise<string[]> {
    for (const { stream, pending } of this.files.values()) stream.end(pending);
    await Promise.all([...this.files.values()].map(({ stored }) => stored));
    return [...this.files.keys()].sort();
  }

  /** Gives up the files that are not stored yet. */
  async abort(): Promise<void> {
    for (const { stream } of this.files.values()) stream.destroy();
    await Promise.allSettled([...this.files.values()].map(({ stored }) => stored));
  }

  private open(name: string): OpenFile {
    const stream = new PassThrough();
    const stored = this.store.putStream(this.prefix + name, stream);
    // A failure is thrown by the next `write` that has to wait, or by `close`.
    stored.catch(() => undefined);
    const file = { stream, stored, pending: "" };
    this.files.set(name, file);
    return file;
  }
}

/** Passes on the text that is pending, and then any bytes. It waits if the store is behind. */
async function send(file: OpenFile, bytes?: Buffer): Promise<void> {
  const { stream, pending, stored } = file;
  file.pending = "";
  for (const chunk of [pending, bytes]) if (chunk?.length) stream.write(chunk);
  if (stream.writableNeedDrain) await Promise.race([once(stream, "drain"), stored]);
}

/** Gives `fill` a set of files, and returns its result with their names once all are stored. */
export async function withFiles<Result>(
  store: ObjectStore,
  prefix: string,
  fill: (files: StatementFiles) => Promise<Result>,
): Promise<{ result: Result; files: string[] }> {
  const files = new StatementFiles(store, prefix);
  try {
    return { result: await fill(files), files: await files.close() };
  } catch (error) {
    await files.abort();
    throw error;
  }
}
