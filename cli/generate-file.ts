import { open } from "node:fs/promises";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { Refusal } from "../lib/edits/refusal.ts";
import { type GenerateOptions, generateBatch } from "../lib/formats/pass/generate.ts";

const CHUNK_LENGTH = 256 * 1024;

export async function generateFile(options: GenerateOptions & { readonly out?: string }): Promise<void> {
  try {
    await pipeline(inChunks(generateBatch(options)), await destination(options.out));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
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
