import { mkdir, open, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { type ByteRange, MissingObject, type ObjectStore } from "./object-store.ts";

/** Objects as files under a folder; a key is a relative path. */
export class FolderStore implements ObjectStore {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  put(key: string, body: Uint8Array | string): Promise<void> {
    return this.write(key, body);
  }

  putStream(key: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    return this.write(key, chunks);
  }

  get(key: string, range?: ByteRange, room?: Buffer): Promise<Buffer> {
    return this.reading(key, (path) => (range === undefined ? readFile(path) : readRange(path, range, room)));
  }

  size(key: string): Promise<number> {
    return this.reading(key, async (path) => (await stat(path)).size);
  }

  private async write(key: string, body: Uint8Array | string | AsyncIterable<Uint8Array>): Promise<void> {
    const path = join(this.folder, key);
    const draft = `${path}.${Math.random().toString(36).slice(2)}.partial`;
    await mkdir(dirname(path), { recursive: true });
    try {
      if (typeof body === "string" || body instanceof Uint8Array) await writeFile(draft, body);
      else await writeChunks(draft, body);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
  }

  private async reading<T>(key: string, read: (path: string) => Promise<T>): Promise<T> {
    try {
      return await read(join(this.folder, key));
    } catch (cause) {
      throw (cause as NodeJS.ErrnoException).code === "ENOENT" ? new MissingObject(key, { cause }) : cause;
    }
  }
}

async function readRange(path: string, { start, end }: ByteRange, room: Buffer | undefined): Promise<Buffer> {
  const file = await open(path);
  try {
    const bytes =
      room !== undefined && room.length >= end - start
        ? room.subarray(0, end - start)
        : Buffer.allocUnsafe(end - start);
    for (let filled = 0; filled < bytes.length; ) {
      const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled);
      if (bytesRead === 0) throw new Error(`${path} ends before byte ${end}.`);
      filled += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/** Each chunk is copied aside, so that the next can be made while it is written. */
async function writeChunks(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const file = await open(path, "w");
  let aside = Buffer.alloc(0);
  let writing: Promise<void> | undefined;
  try {
    for await (const chunk of chunks) {
      await writing;
      if (aside.length < chunk.length) aside = Buffer.allocUnsafe(Math.ceil(chunk.length * 1.25));
      aside.set(chunk);
      writing = file.writeFile(aside.subarray(0, chunk.length));
      // It is met at the next `await`; until then it is not an unhandled rejection.
      writing.catch(() => {});
    }
    await writing;
  } finally {
    await file.close();
  }
}
