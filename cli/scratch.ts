import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ByteSource } from "../lib/input/input.ts";
import { FolderStore } from "../lib/storage/folder-store.ts";
import { MemoryStore } from "../lib/storage/memory-store.ts";
import type { ObjectStore } from "../lib/storage/object-store.ts";
import { onInterrupt } from "./interrupt.ts";

const SMALL_BATCH = 256 * 1024;
const SMALL_TABLE = 1024 * 1024;
/** A gzip and a zip begin with these bytes. An archive's size says nothing of how much it holds. */
const ARCHIVES = ["1f8b", "504b"];

export interface Scratch {
  readonly store: ObjectStore;
  remove(): void;
}

/** Opens the store for what a check's stages pass on: memory for a small file, else a private temporary folder. */
export async function openScratch(
  batch: ByteSource,
  tables: readonly { readonly source: ByteSource }[],
): Promise<Scratch> {
  const small = await Promise.all([
    isSmall(batch, SMALL_BATCH),
    ...tables.map(({ source }) => isSmall(source, SMALL_TABLE)),
  ]);
  if (small.every(Boolean)) return { store: new MemoryStore(), remove: () => {} };
  return openScratchFolder();
}

/** The folder holds the user's records, so it goes even when the command is interrupted. */
export function openScratchFolder(): Scratch & { readonly store: FolderStore } {
  const folder = mkdtempSync(join(tmpdir(), "winnow-"));
  const remove = (): void => {
    process.off("exit", remove);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.on("exit", remove);
  const stopListening = onInterrupt(remove);
  return {
    store: new FolderStore(folder),
    remove() {
      remove();
      stopListening();
    },
  };
}

async function isSmall(source: ByteSource, limit: number): Promise<boolean> {
  return source.size < 2 || (source.size <= limit && !ARCHIVES.includes((await source.read(0, 2)).toString("hex")));
}
