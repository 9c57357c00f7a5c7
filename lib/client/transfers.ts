import { createWriteStream } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { basename, join } from "node:path";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import pMap from "p-map";
import type { FileLink, UploadTarget } from "../contract/resources.ts";
import { Refusal } from "../core/refusal.ts";
import type { ByteSource } from "../input/input.ts";
import { ServiceFault, send, withRetries } from "./http.ts";

const CHUNK_BYTES = 1024 ** 2;
const ALREADY_THERE = 412;

/** Sends the bytes to a presigned URL. `onProgress` is told how many have been sent. */
export function upload(target: UploadTarget, source: ByteSource, onProgress?: (bytes: number) => void): Promise<void> {
  async function* chunks(): AsyncIterable<Buffer> {
    for (let start = 0; start < source.size; start += CHUNK_BYTES) {
      const end = Math.min(start + CHUNK_BYTES, source.size);
      const chunk = await source.read(start, end);
      if (chunk.length !== end - start) throw new Refusal("file-changed", "The file changed while it was being sent.");
      yield chunk;
      onProgress?.(end);
    }
  }
  const headers = { ...target.headers, "content-length": String(source.size) };

  return withRetries(new URL(target.url), async (attempt) => {
    const body = Readable.from(chunks(), { objectMode: false });
    const response = await send(new URL(target.url), { method: "PUT", headers, body });
    // The URL works once, so this means that an earlier attempt arrived and only its answer was lost.
    const arrived = response.statusCode === 200 || (response.statusCode === ALREADY_THERE && attempt > 1);
    if (!arrived) throw await storageError("The upload", response);
    response.resume();
  });
}

/** Saves each file under its name in the folder. A file appears whole or not at all. */
export async function download(files: readonly FileLink[], folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const save = async ({ name, url }: FileLink): Promise<void> => {
    const path = join(folder, basename(name));
    const response = await send(new URL(url), { method: "GET" });
    if (response.statusCode !== 200) throw await storageError(`The download of ${name}`, response);
    try {
      await pipeline(response, createWriteStream(`${path}.part`));
      await rename(`${path}.part`, path);
    } catch (cause) {
      await rm(`${path}.part`, { force: true });
      if ((cause as NodeJS.ErrnoException).code !== "ECONNRESET") throw cause;
      throw new ServiceFault(`The download of ${name} was cut short.`, { cause });
    }
  };
  // A batch's files all begin at once, so that no link expires while it waits behind a large one.
  await pMap(files, (file) => withRetries(new URL(file.url), () => save(file)), { concurrency: 16 });
}

async function storageError(what: string, response: IncomingMessage): Promise<Error> {
  const status = response.statusCode ?? 0;
  const [, reason = "no reason given"] = /<Message>(.*?)<\/Message>/s.exec(await text(response).catch(() => "")) ?? [];
  const message = `${what} failed with status ${status}: ${reason}`;
  // 409 is S3's answer to a conditional write that raced with another, such as our own earlier attempt.
  return status >= 500 || status === 409 ? new ServiceFault(message) : new Error(message);
}
