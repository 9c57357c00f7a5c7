import { catalogues, type FormatCatalogue } from "../../lib/formats/catalogue.ts";
import { readRange } from "../../lib/input/source.ts";
import { filesToSend } from "../../lib/reference/files-to-send.ts";
import { LATEST_YEAR } from "../../lib/rules/catalogue.ts";
import { gather, layoutsAmong, referenceFilesOf } from "./blobs.ts";
import { check } from "./check.ts";
import { findFindings } from "./findings.ts";
import { applyEdits, readLines } from "./lines.ts";
import type { Progress } from "./protocol.ts";
import { repair } from "./repair.ts";

/** Lists the rules and layouts, with those that the layout files among `reference` add. */
async function catalogue({ reference }: { readonly reference: readonly File[] }): Promise<FormatCatalogue[]> {
  const tables = await layoutsAmong(reference);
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
export const OPERATIONS = {
  check,
  findFindings,
  readLines,
  applyEdits,
  repair,
  catalogue,
  referenceToSend,
} satisfies Record<string, (request: never, onProgress: (progress: Progress) => void) => Promise<unknown>>;
