import { readSettings, type Settings } from "../lib/core/settings.ts";
import { fileSource } from "../lib/input/file-source.ts";
import type { NamedSource } from "../lib/learn/pass-files.ts";
import type { Tables } from "../lib/lookups/tables.ts";
import { loadTables, referenceFilesIn } from "../lib/pipeline/load-tables.ts";
import type { FolderStore } from "../lib/storage/folder-store.ts";
import { startProgress } from "./progress.ts";
import { openScratchFolder } from "./scratch.ts";
import { printNotices } from "./text.ts";

export interface Materials {
  readonly files: readonly NamedSource[];
  readonly tables: Tables;
  readonly settings: Settings;
  readonly scratch: FolderStore;
  readonly show: (progress: string) => void;
}

/** Opens what `layout infer` and `compare` work on, and removes their scratch folder afterwards. */
export async function withMaterials<T>(
  paths: readonly string[],
  reference: string | undefined,
  work: (materials: Materials) => Promise<T>,
): Promise<T> {
  const settings = readSettings(process.env);
  const files: NamedSource[] = [];
  for (const name of paths) files.push({ name, source: await fileSource(name) });
  const referenceFiles = await referenceFilesIn(reference);
  const { store: scratch, remove } = openScratchFolder();
  const progress = startProgress();
  try {
    if (referenceFiles.length > 0) progress.show("Loading reference tables");
    const { tables, notices } = await loadTables(scratch, referenceFiles, settings);
    progress.show("Reading");
    const result = await work({ files, tables, settings, scratch, show: (text) => progress.show(text) });
    progress.stop();
    printNotices(notices);
    return result;
  } finally {
    progress.stop();
    remove();
  }
}
