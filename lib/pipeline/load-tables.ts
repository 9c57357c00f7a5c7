import type { Settings } from "../core/settings.ts";
import { checkLayouts } from "../formats/index.ts";
import { NO_TABLES, type Tables } from "../lookups/tables.ts";
import type { ReferenceFile } from "../reference/load.ts";
import type { ObjectStore } from "../storage/object-store.ts";

export interface LoadedTables {
  /** This is the snapshot's ID. */
  readonly reference: string | null;
  readonly tables: Tables;
  readonly notices: readonly string[];
}

/** Lists the files in the folder that `--reference` names. The list is empty if the option was not given. */
export async function referenceFilesIn(folder: string | undefined): Promise<ReferenceFile[]> {
  return folder === undefined ? [] : (await import("../reference/folder.ts")).listReferenceFiles(folder);
}

/** Makes a snapshot for one command's own use. */
export async function loadTables(
  store: ObjectStore,
  files: readonly ReferenceFile[],
  settings: Settings,
): Promise<LoadedTables> {
  if (files.length === 0) return { reference: null, tables: NO_TABLES, notices: [] };
  const [{ loadReference }, { openReference }] = await Promise.all([
    import("../reference/load.ts"),
    import("../reference/open.ts"),
  ]);
  const { id, notices } = await loadReference(store, files, { base: null, settings, checkLayouts });
  return { reference: id, tables: await openReference(store, id), notices };
}
