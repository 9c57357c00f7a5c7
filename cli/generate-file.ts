import { realpathSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { Refusal } from "../lib/core/refusal.ts";
import { type GenerateOptions, generateBatch } from "../lib/formats/pass/write/generate.ts";
import { writeFiles } from "../lib/storage/output-folder.ts";
import { onInterrupt } from "./interrupt.ts";
import { printNotices } from "./text.ts";

const CHUNK_LENGTH = 256 * 1024;

export async function generateFile(options: GenerateOptions & { readonly out?: string }): Promise<void> {
  const { out } = options;
  const writeTo = async (path: string | undefined): Promise<void> =>
    pipeline(inChunks(generateBatch(options)), await destination(path));
  const stopListening = onInterrupt();
  try {
    if (out === undefined || !holdsData(out)) return await writeTo(out);
    const path = realpathSync(out);
    printNotices((await writeFiles(dirname(path), (draft) => writeTo(join(draft, basename(path))))).notices);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  } finally {
    stopListening();
  }
}

/** A device, a pipe or an empty file has nothing to lose, and is written to directly. */
function holdsData(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size > 0 && !/^\/dev\/(?:stdout|stderr|fd\/)/.test(resolve(path));
  } catch {
    return false;
  }
}

async function destination(path: string | undefined): Promise<Writable> {
  if (path === undefined) return process.stdout;
  try {
    return (await open(path, "w")).createWriteStream();
  } catch (cause) {
    throw new Refusal("bad-option", `Cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}

function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
