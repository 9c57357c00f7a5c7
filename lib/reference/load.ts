import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import { openMember } from "../input/open.ts";
import type { LayoutDocument } from "../lookups/tables.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { contentsOf, naming, nothingToLoad, type ReferenceFile, type TableFile } from "./contents.ts";
import { knownTable } from "./known-tables.ts";
import { MAX_LAYOUT_BYTES, readLayoutFile } from "./layout-file.ts";
import { type Manifest, putManifest, readSnapshot, type Snapshot, tableIdentity } from "./snapshot.ts";
import { loadTable } from "./table-load.ts";
import { PART_SIZES, type PartSizes } from "./table-writer.ts";

export type { ReferenceFile };

export interface LoadOptions {
  /** The snapshot whose other tables, years and layouts stay. */
  readonly base: string | null;
  readonly settings: Settings;
  /** Throws a `Refusal` unless all the layouts of the new snapshot, taken together, are sound. */
  checkLayouts(documents: LayoutDocument[]): Promise<void>;
  /** These sizes affect only how tables are stored, and never what a look-up finds. */
  readonly partSizes?: PartSizes;
}

/** Makes a snapshot. If it throws, no snapshot has been made. The base snapshot is never changed. */
export async function loadReference(
  store: ObjectStore,
  files: readonly ReferenceFile[],
  options: LoadOptions,
): Promise<Snapshot> {
  const { settings, partSizes: sizes = PART_SIZES } = options;
  const { tableFiles, layoutFiles, notices } = await sortFiles(files, settings);
  const base = options.base === null ? undefined : await readSnapshot(store, options.base);
  const keptLayouts = base?.layouts.filter(({ name }) => !layoutFiles.has(name)) ?? [];
  const layouts = [...keptLayouts, ...layoutFiles.values()].sort((a, b) => compare(a.name, b.name));
  const layoutText = JSON.stringify(layouts.map(({ content }) => content));
  const isRead = (code: string): boolean => knownTable(code) !== undefined || layoutText.includes(`"${code}"`);

  const byIdentity = new Map(base?.tables.map((table) => [tableIdentity(table), table]));
  let bringsNothing = layoutFiles.size === 0;
  for (const [identity, its] of tableFiles) {
    const table = await loadTable({ store, settings, sizes, notices, isRead }, its, byIdentity.get(identity));
    if (table === undefined) continue;
    byIdentity.set(identity, table);
    bringsNothing = false;
  }
  if (bringsNothing) throw nothingToLoad(notices);

  if (layouts.length > 0) await options.checkLayouts(layouts);
  const tables = [...byIdentity].sort(([a], [b]) => compare(a, b)).map(([, table]) => table);
  const manifest: Manifest = { version: 1, tables, layouts };
  return { id: await putManifest(store, manifest), ...manifest, notices };
}

interface SortedFiles {
  /** The files are grouped by the identity of their table. */
  readonly tableFiles: Map<string, TableFile[]>;
  readonly layoutFiles: Map<string, LayoutDocument>;
  readonly notices: string[];
}

async function sortFiles(files: readonly ReferenceFile[], settings: Settings): Promise<SortedFiles> {
  const sorted: SortedFiles = { tableFiles: new Map(), layoutFiles: new Map(), notices: [] };
  for (const file of files.toSorted((a, b) => compare(a.name, b.name))) {
    for (const content of await contentsOf(file, settings)) {
      if (content.kind === "other") sorted.notices.push(content.notice);
      else if (content.kind === "table") {
        const identity = tableIdentity(content);
        sorted.tableFiles.set(identity, [...(sorted.tableFiles.get(identity) ?? []), content]);
      } else {
        await naming(content.label, async () => {
          const input = await openMember(content.member, { ...settings, maxUnpackedBytes: MAX_LAYOUT_BYTES });
          addLayout(sorted.layoutFiles, { name: content.name, content: await readLayoutFile(input) });
        });
      }
    }
  }
  return sorted;
}

function addLayout(layouts: Map<string, LayoutDocument>, layout: LayoutDocument): void {
  const twin = layouts.get(layout.name);
  if (twin !== undefined && JSON.stringify(twin.content) !== JSON.stringify(layout.content)) {
    throw new Refusal("bad-layout", "Another layout file has the same name. Keep one of them, or rename it.");
  }
  layouts.set(layout.name, layout);
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
