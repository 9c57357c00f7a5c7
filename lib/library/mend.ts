import { lstatSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Refusal } from "../core/refusal.ts";
import { readSettings } from "../core/settings.ts";
import { writeWhole } from "../disk/files.ts";
import type { Mending } from "../formats/pass/mend/mend.ts";
import type { DateOrder } from "../formats/pass/mend/repairs.ts";
import { fileSource } from "../input/file-source.ts";
import { loadTables, referenceFilesIn } from "../pipeline/load-tables.ts";
import { mendSource } from "../pipeline/mend.ts";
import { MemoryStore } from "../storage/memory-store.ts";
import { writeFiles } from "../storage/output-folder.ts";

export interface MendOptions {
  /** The copy is written to this path. A different file that is there already is renamed, and a notice says so. */
  readonly out: string;
  /** The layout files in this folder say how the batch is laid out. */
  readonly reference?: string | undefined;
  readonly year?: number | undefined;
  readonly dates?: DateOrder | undefined;
  /** This is called for each repair, and for each value that was left in doubt, in file order. */
  readonly onMending?: (mending: Mending) => void;
}

export interface Mended {
  readonly repaired: number;
  readonly inDoubt: number;
  readonly notices: readonly string[];
}

/** Writes a copy of a PASS batch, in UTF-8, with the repairs that are certain. */
export async function mend(file: string, { out, reference, year, dates, onMending }: MendOptions): Promise<Mended> {
  const settings = readSettings(process.env);
  const source = await fileSource(file);
  refuseBadTarget(file, out);
  const isLayout = ({ name }: { name: string }): boolean => /\.(?:json|zip)$/i.test(name);
  const { tables } = await loadTables(
    new MemoryStore(),
    (await referenceFilesIn(reference)).filter(isLayout),
    settings,
  );
  const counts = { repaired: 0, inDoubt: 0 };
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const { text, mendings } of mendSource(source, { settings, layouts: tables.layouts, year, dates })) {
      for (const mending of mendings) {
        counts[mending.to === undefined ? "inDoubt" : "repaired"]++;
        onMending?.(mending);
      }
      yield Buffer.from(text);
    }
  }
  const { notices } = await writeFiles(dirname(out), (draft) => writeWhole(join(draft, basename(out)), chunks()));
  return { ...counts, notices };
}

function refuseBadTarget(file: string, out: string): void {
  if (lstatSync(out, { throwIfNoEntry: false }) === undefined) return;
  const [input, target] = [statSync(file), statSync(out, { throwIfNoEntry: false })];
  if (target?.dev === input.dev && target.ino === input.ino)
    throw new Refusal("bad-option", `The copy would overwrite ${file}. Give --out another name.`);
  if (target !== undefined && !target.isFile())
    throw new Refusal("bad-option", `${out} is not a file. Give --out the name of the copy.`);
}
