import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, open, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { type ByteRange, MissingObject, type ObjectStore } from "./object-store.ts";

const WRITE_AHEAD_BYTES = 4 * 1024 * 1024;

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

  get(key: string, range?: ByteRange): Promise<Buffer> {
    return this.reading(key, (path) => (range === undefined ? readFile(path) : readRange(path, range)));
  }

  size(key: string): Promise<number> {
    return this.reading(key, async (path) => (await stat(path)).size);
  }

  private async write(key: string, body: Uint8Array | string | AsyncIterable<Uint8Array>): Promise<void> {
    const path = join(this.folder, key);
    const draft = `${path}.${randomUUID()}.partial`;
    await mkdir(dirname(path), { recursive: true });
    try {
      if (typeof body === "string" || body instanceof Uint8Array) await writeFile(draft, body);
      // A stream lets the next chunks be made while one is written.
      else await pipeline(body, createWriteStream(draft, { highWaterMark: WRITE_AHEAD_BYTES }));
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

async function readRange(path: string, { start, end }: ByteRange): Promise<Buffer> {
  const file = await open(path);
  try {
    const bytes = Buffer.allocUnsafe(end - start);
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
