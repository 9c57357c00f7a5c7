import { Refusal } from "../../lib/core/refusal.ts";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { tooLarge } from "../../lib/input/limits.ts";
import { checkJob } from "../../lib/pipeline/check.ts";
import { loadTables } from "../../lib/pipeline/load-tables.ts";
import { runStages, type Progress as StageProgress } from "../../lib/pipeline/run-stages.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { instantOf } from "../../lib/values/dates.ts";
import { BlobStore, blobSource, referenceFilesOf } from "./blobs.ts";
import { MOST_BROWSER_BYTES, type Progress, TOO_LARGE_FOR_BROWSER } from "./protocol.ts";

export interface CheckRequest {
  readonly file: Blob;
  /** Reference tables and layout files. */
  readonly reference: readonly File[];
  readonly suspended: readonly string[];
  readonly aip: string | undefined;
  readonly year: number | undefined;
  /** YYYY-MM-DD. Dates are judged as if the batch were received then, and by default now. */
  readonly received: string | undefined;
}

export interface Checked {
  readonly summary: Summary;
  readonly files: ReadonlyMap<string, Blob>;
  /** They say what was skipped among the reference files. */
  readonly notices: readonly string[];
}

/** What each stage is called, and the shares of a check's time at which it usually starts and ends. */
const STAGES: Readonly<Record<StageProgress["stage"], readonly [doing: string, from: number, to: number]>> = {
  split: ["Reading the file", 0, 0.2],
  validate: ["Checking each record", 0.2, 0.45],
  gather: ["Comparing policies", 0.45, 0.5],
  balance: ["Balancing claims", 0.5, 0.9],
  report: ["Writing the results", 0.9, 1],
};

/** Judges a file alone, by the same stages as `winnow check`. */
export async function check(request: CheckRequest, onProgress: (progress: Progress) => void): Promise<Checked> {
  const { file, aip, year, received, suspended } = request;
  const show = (stage: StageProgress["stage"], done: number): void => {
    const [doing, from, to] = STAGES[stage];
    onProgress({ doing, share: from + (to - from) * done });
  };
  const receivedAt = received ? instantOf(received, DEFAULT_SETTINGS.timeZone) : new Date().toISOString();
  if (receivedAt === undefined) throw new Refusal("bad-option", `${received} is not a date.`);
  const work = new MemoryStore();
  const { reference, tables, notices } = await loadTables(work, referenceFilesOf(request.reference), DEFAULT_SETTINGS);

  const settings = { ...DEFAULT_SETTINGS, maxUnpackedBytes: MOST_BROWSER_BYTES };
  const job = { ...(await checkJob(blobSource(file), { aip, year, receivedAt, reference, settings })), suspended };
  const source = blobSource(file, (end) => show("split", end / file.size));
  const results = new BlobStore();
  const { summary } = await runStages(
    job,
    { work, results, tables, ledger: undefined },
    { source, fromAgency: true },
    { onProgress: (step) => show(step.stage, "done" in step ? step.done / Math.max(1, step.shards) : 0) },
  );
  // The service would not refuse this file for its size, so that must not read as a verdict.
  if (summary.refusal?.message === tooLarge(MOST_BROWSER_BYTES).message) {
    const message = `The file holds more than ${MOST_BROWSER_BYTES / 1024 ** 2} MiB, which is too much to check in a browser.`;
    throw new Refusal(TOO_LARGE_FOR_BROWSER, message);
  }
  return { summary, files: results.blobs, notices };
}
