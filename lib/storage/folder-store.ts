import { mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { readInto, writeWhole } from "../disk/files.ts";
import { type ByteRange, MissingObject, type ObjectStore } from "./object-store.ts";

/** This store keeps objects as files under a folder. A key is a relative path. */
export class FolderStore implements ObjectStore {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  put(key: string, body: Uint8Array | string): Promise<void> {
    return this.write(key, [typeof body === "string" ? Buffer.from(body) : body]);
  }

  putStream(key: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    return this.write(key, chunks);
  }

  get(key: string, range?: ByteRange, room?: Buffer): Promise<Buffer> {
    return this.reading(key, (path) => readRange(path, range ?? { start: 0, end: statSync(path).size }, room));
  }

  size(key: string): Promise<number> {
    return this.reading(key, async (path) => statSync(path).size);
  }

  private async write(key: string, chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
    const path = join(this.folder, key);
    const draft = `${path}.${Math.random().toString(36).slice(2)}.partial`;
    mkdirSync(dirname(path), { recursive: true });
    try {
      await writeWhole(draft, chunks);
      renameSync(draft, path);
    } catch (error) {
      rmSync(draft, { force: true });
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
  const size = end - start;
  const bytes = room !== undefined && room.length >= size ? room.subarray(0, size) : Buffer.allocUnsafe(size);
  if (await readInto(path, start, bytes)) return bytes;
  throw new Error(`${path} ends before byte ${end}.`);
}
