// Reads and writes are done on the calling thread: while every core is busy, handing one to Node's thread pool takes
// longer than doing it. Each first lets the event loop turn, so that signals and timers are still served.
import { closeSync, openSync, readSync, write, writeFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";

/** A write of this size or more goes to the thread pool, so that its caller can work meanwhile. */
const LONG_WRITE = 8 * 1024 * 1024;

/** Fills `bytes` from the file, from `start` on. Returns false if the file ends first. */
export async function readInto(path: string, start: number, bytes: Uint8Array): Promise<boolean> {
  await nextTurn();
  const file = openSync(path, "r");
  try {
    for (let filled = 0; filled < bytes.length; ) {
      const read = readSync(file, bytes, filled, bytes.length - filled, start + filled);
      if (read === 0) return false;
      filled += read;
    }
    return true;
  } finally {
    closeSync(file);
  }
}

/** Writes a file anew. A chunk may be reused once the next is asked for. */
export async function writeWhole(
  path: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> {
  const file = openSync(path, "w");
  try {
    for await (const chunk of chunks) await append(file, chunk);
  } finally {
    closeSync(file);
  }
}

async function append(file: number, bytes: Uint8Array): Promise<void> {
  if (bytes.length >= LONG_WRITE) {
    for (let done = 0; done < bytes.length; ) done += (await promisify(write)(file, bytes, done)).bytesWritten;
    return;
  }
  await nextTurn();
  writeFileSync(file, bytes);
}
