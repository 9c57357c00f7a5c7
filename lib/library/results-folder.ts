import { statSync } from "node:fs";
import { join } from "node:path";
import { Refusal } from "../core/refusal.ts";
import { RETURNED_FILES } from "../formats/returned-files.ts";
import { PAGE_FILE } from "../pipeline/summarise.ts";
import { FINDINGS_FILE } from "../pipeline/work/results.ts";
import { REMOVALS_FILE } from "../reports/removals.ts";
import { prepareFolder } from "../storage/output-folder.ts";
import { readListing, SUMMARY_FILE } from "../storage/summary-file.ts";

const RESULT_FILES: readonly string[] = [...RETURNED_FILES, FINDINGS_FILE, REMOVALS_FILE, SUMMARY_FILE, PAGE_FILE];

/** Throws a `Refusal` unless a batch's results can go to the folder and leave its input where it is. It removes nothing. */
export function prepareResultsFolder(folder: string, inputFile?: string): void {
  prepareFolder(folder);
  const input = inputFile === undefined ? undefined : identityOf(inputFile);
  if (input === undefined) return;
  const names = [...RESULT_FILES, ...(readListing(folder)?.files ?? [])];
  if (names.some((name) => identityOf(join(folder, `${name}`)) === input)) {
    const remedy = "Name another folder for the results, or move the file out of this one.";
    throw new Refusal("bad-folder", `The results would overwrite ${inputFile}. ${remedy}`);
  }
}

/** Returns an identity that is the same for every path and link that leads to one file. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
