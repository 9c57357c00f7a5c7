import { open, readFile, stat } from "node:fs/promises";
import { Refusal } from "../core/refusal.ts";
import { readInto } from "../disk/files.ts";
import type { ByteSource } from "./input.ts";
import { bufferSource } from "./source.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "it does not exist",
  ENOTDIR: "it does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
};

/** A file on disk. It holds no handle between reads, so there is nothing to close. */
export async function fileSource(path: string): Promise<ByteSource> {
  try {
    const stats = await stat(path);
    // A pipe has no size and can be read only once, so it is held in memory.
    if (!stats.isFile()) return bufferSource(await readFile(path));
    await (await open(path)).close();
    return { size: stats.size, read: (start, end, room) => read(path, start, room ?? Buffer.allocUnsafe(end - start)) };
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Refusal("unreadable-file", `Cannot read ${path}: ${CAUSES[code] ?? message}.`, { cause });
  }
}

async function read(path: string, start: number, bytes: Buffer): Promise<Buffer> {
  if (await readInto(path, start, bytes)) return bytes;
  throw new Refusal("unreadable-file", `${path} got shorter while it was being read.`);
}
