// Opening and closing are done at once, and only the data goes through Node's thread pool. A read or a write is then
// under way as soon as it is called, and goes on while the caller computes.
import { closeSync, openSync, read, write } from "node:fs";
import { promisify } from "node:util";

const readAt = promisify(read);
const writeOn = promisify(write);

/** Fills `bytes` from the file, from `start` on. False if the file ends first. */
export async function readInto(path: string, start: number, bytes: Uint8Array): Promise<boolean> {
  const file = openSync(path, "r");
  try {
    for (let filled = 0; filled < bytes.length; ) {
      const { bytesRead } = await readAt(file, bytes, filled, bytes.length - filled, start + filled);
      if (bytesRead === 0) return false;
      filled += bytesRead;
    }
    return true;
  } finally {
    closeSync(file);
  }
}

/** Writes a file anew. A chunk may be reused once the next is asked for. */
export async function writeWhole(path: string, body: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
  const file = openSync(path, "w");
  try {
    await (body instanceof Uint8Array ? append(file, body) : appendChunks(file, body));
  } finally {
    closeSync(file);
  }
}

async function append(file: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) done += (await writeOn(file, bytes, done)).bytesWritten;
}

/** Each chunk is copied aside, so that the next can be made while it is written. */
async function appendChunks(file: number, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  let aside = Buffer.alloc(0);
  let writing: Promise<void> | undefined;
  try {
    for await (const chunk of chunks) {
      await writing;
      if (aside.length < chunk.length) aside = Buffer.allocUnsafe(Math.ceil(chunk.length * 1.25));
      aside.set(chunk);
      writing = append(file, aside.subarray(0, chunk.length));
      // It is met at the next `await`; until then it is not an unhandled rejection.
      writing.catch(() => {});
    }
  } finally {
    // Even after a fault: the file must not be closed under a write.
    await writing;
  }
}
