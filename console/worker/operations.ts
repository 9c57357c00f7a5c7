import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { catalogues, type FormatCatalogue } from "../../lib/formats/catalogue.ts";
import { readRange } from "../../lib/input/source.ts";
import { loadTables } from "../../lib/pipeline/load-tables.ts";
import { isLayoutName } from "../../lib/reference/file-names.ts";
import { filesToSend } from "../../lib/reference/files-to-send.ts";
import { LATEST_YEAR } from "../../lib/rules/catalogue.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { gather, referenceFilesOf } from "./blobs.ts";
import { check } from "./check.ts";
import { findFindings } from "./findings.ts";
import { applyEdits, readLines } from "./lines.ts";
import type { Progress } from "./protocol.ts";

/** Lists the rules and layouts, with those that the layout files among `reference` add. */
async function catalogue({ reference }: { readonly reference: readonly File[] }): Promise<FormatCatalogue[]> {
  const layouts = referenceFilesOf(reference.filter(({ name }) => isLayoutName(name)));
  const { tables } = await loadTables(new MemoryStore(), layouts, DEFAULT_SETTINGS);
  // A message between threads cannot hold a function, and JSON leaves any out.
  return JSON.parse(JSON.stringify(await catalogues(LATEST_YEAR, tables)));
}

/** Keeps only tables and layout files, since anything else may be private. */
async function referenceToSend(given: readonly File[]): Promise<{ files: File[]; notices: readonly string[] }> {
  const { files, notices } = await filesToSend(referenceFilesOf(given));
  const kept: File[] = [];
  for (const { name, source } of files) kept.push(new File([await gather(readRange(source, 0, source.size))], name));
  return { files: kept, notices };
}

/** No operation keeps anything between calls, so the worker can be ended and replaced at any time. */
export const OPERATIONS = { check, findFindings, readLines, applyEdits, catalogue, referenceToSend } satisfies Record<
  string,
  (request: never, onProgress: (progress: Progress) => void) => Promise<unknown>
>;
