import { Refusal } from "../edits/refusal.ts";
import type { Settings } from "../edits/settings.ts";
import type { LayoutDocument } from "../edits/tables.ts";
import type { ByteSource, Input } from "../input/input.ts";
import { describeBytes, TOO_LARGE } from "../input/limits.ts";
import { listMembers, type Member, openMember } from "../input/open.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { baseName, isDailyChanges, isLayoutName, promisesData, tableNamed } from "./file-names.ts";
import { knownTable } from "./known-tables.ts";
import { MAX_LAYOUT_BYTES, readLayoutFile } from "./layout-file.ts";
import { type Manifest, putManifest, readSnapshot, type Snapshot, type SnapshotTable } from "./snapshot.ts";
import { recogniseByHeader, TableReader } from "./table-reader.ts";
import { PART_SIZES, type PartSizes, TableWriter } from "./table-writer.ts";

export interface ReferenceFile {
  readonly name: string;
  readonly source: ByteSource;
}

export interface LoadOptions {
  /** The snapshot whose other tables, years and layouts stay. */
  readonly base: string | null;
  readonly settings: Settings;
  /** Throws a `Refusal` unless all the layouts of the new snapshot, taken together, are sound. */
  checkLayouts(documents: LayoutDocument[]): Promise<void>;
  /** They never change what a look-up finds. */
  readonly partSizes?: PartSizes;
}

/** A layout file may name a code list that Winnow does not know, so small tables are kept whatever they are. */
const MAX_UNKNOWN_TABLE_BYTES = 8 * 1024 * 1024;
const NAMING = "A table is named like 2027_A00420_Commodity_YTD.txt, and a layout file ends in .layout.json.";

/** Makes a snapshot. If it throws, no snapshot has been made, and the base is as it was in any case. */
export async function loadReference(
  store: ObjectStore,
  files: readonly ReferenceFile[],
  options: LoadOptions,
): Promise<Snapshot> {
  const load = new Load(store, options);
  for (const file of files.toSorted((a, b) => compare(a.name, b.name))) await load.addFile(file);
  if (load.tables.size === 0 && load.layouts.size === 0) {
    const message = ["There is no reference table or layout file to load.", ...load.notices.slice(0, 3), NAMING];
    throw new Refusal("no-tables", message.join(" "));
  }

  const base = options.base === null ? undefined : await readSnapshot(store, options.base);
  const keptTables = base?.tables.filter((table) => !load.tables.has(identity(table))) ?? [];
  const keptLayouts = base?.layouts.filter(({ name }) => !load.layouts.has(name)) ?? [];
  const tables = [...keptTables, ...load.tables.values()].sort((a, b) => compare(identity(a), identity(b)));
  const layouts = [...keptLayouts, ...load.layouts.values()].sort((a, b) => compare(a.name, b.name));
  if (layouts.length > 0) await options.checkLayouts(layouts);
  const manifest: Manifest = { version: 1, tables, layouts };
  return { id: await putManifest(store, manifest), ...manifest, notices: load.notices };
}

/** What one load brings. */
class Load {
  readonly tables = new Map<string, SnapshotTable>();
  readonly layouts = new Map<string, LayoutDocument>();
  readonly notices: string[] = [];
  private readonly store: ObjectStore;
  private readonly options: LoadOptions;

  constructor(store: ObjectStore, options: LoadOptions) {
    this.store = store;
    this.options = options;
  }

  async addFile(file: ReferenceFile): Promise<void> {
    const outer = baseName(file.name);
    const members = await naming(outer, () => listMembers(file.source).catch((error) => ignoring(outer, error)));
    if (members === undefined || members.length === 0) {
      if (tableNamed(outer) !== undefined) throw new Refusal("empty-file", `${outer}: The zip archive is empty.`);
      this.skip(outer, "it is not a table or a layout file");
      return;
    }
    for (const member of members) {
      const inner = baseName(member.name ?? outer.replace(/\.gz$/i, ""));
      // A table alone in a zip may go by the zip's name.
      const name = members.length === 1 && !promisesData(inner) && tableNamed(outer) !== undefined ? outer : inner;
      await naming(member.name === undefined ? outer : `${inner} in ${outer}`, () => this.addMember(name, member));
    }
  }

  private async addMember(name: string, member: Member): Promise<void> {
    const { settings } = this.options;
    const open = (maxUnpackedBytes: number): Promise<Input> => openMember(member, { ...settings, maxUnpackedBytes });
    if (isLayoutName(name)) return this.addLayout(name, await readLayoutFile(await open(MAX_LAYOUT_BYTES)));
    if (isDailyChanges(name)) return this.skip(name, "it holds only one day's changes. Load the YTD file");

    const named = tableNamed(name);
    if (named === undefined) {
      const input = await open(settings.maxUnpackedBytes).catch((error) => ignoring(name, error));
      const known = input && recogniseByHeader(input);
      if (input !== undefined && known !== undefined) return this.addTable(name, input, known.code, null);
      return this.skip(name, "it is not named as a table or a layout file");
    }
    const isKnown = knownTable(named.code) !== undefined;
    try {
      const input = await open(isKnown ? settings.maxUnpackedBytes : MAX_UNKNOWN_TABLE_BYTES);
      await this.addTable(name, input, named.code, named.year);
    } catch (error) {
      if (isKnown || !(error instanceof Refusal) || error.code !== TOO_LARGE) throw error;
      this.skip(name, `no rule reads ${named.code}, and it is over ${describeBytes(MAX_UNKNOWN_TABLE_BYTES)}`);
    }
  }

  private async addTable(name: string, input: Input, code: string, year: number | null): Promise<void> {
    const known = knownTable(code);
    const partedBy = known?.partedBy ?? [];
    const reader = new TableReader(input, known);
    const writer = new TableWriter(this.store, this.options.partSizes ?? PART_SIZES);
    for await (const rows of reader.blocks()) {
      const partedAt = partedBy.map((column) => reader.columns.indexOf(column));
      await writer.add(rows, partedAt);
    }
    const { rows, deleted, columns } = reader;
    const index = await writer.finish();
    const key = identity({ code, year });
    const twin = this.tables.get(key);
    if (twin !== undefined && (twin.index !== index || twin.columns.join() !== columns.join())) {
      throw new Refusal("two-tables", `${twin.files.at(0)} also holds ${key}, with other rows. Keep one of them.`);
    }
    const files = [...new Set([...(twin?.files ?? []), name])];
    this.tables.set(key, { code, year, files, rows, deleted, columns, partedBy, index });
    for (const notice of input.notices) if (!ROUTINE.test(notice)) this.notices.push(`${name}: ${notice}`);
  }

  private addLayout(name: string, content: unknown): void {
    const twin = this.layouts.get(name);
    if (twin !== undefined && JSON.stringify(twin.content) !== JSON.stringify(content)) {
      throw new Refusal("bad-layout", "Another layout file has the same name. Keep one of them, or rename it.");
    }
    this.layouts.set(name, { name, content });
  }

  private skip(name: string, reason: string): void {
    this.notices.push(`Skipped ${name}: ${reason}.`);
  }
}

/** RMA's own files come zipped, with Windows line ends. Saying so for each would bury the notices that matter. */
const ROUTINE = /^The file is a g?zip archive|^Windows line ends/;

/** A file that cannot be read as text is skipped, unless its name says that it should hold reference data. */
function ignoring(name: string, error: unknown): undefined {
  if (!(error instanceof Refusal) || promisesData(name) || error.code.endsWith("-archive")) throw error;
  return undefined;
}

/** Puts the file's name before the cause of a refusal. */
async function naming<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    throw new Refusal(cause.code, `${name}${cause.code === "damaged-table" ? "," : ":"} ${cause.message}`, { cause });
  }
}

function identity({ code, year }: Pick<SnapshotTable, "code" | "year">): string {
  return year === null ? code : `${code} for ${year}`;
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
