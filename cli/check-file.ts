import { instantOf } from "../lib/edits/dates.ts";
import { Refusal } from "../lib/edits/refusal.ts";
import { readSettings, type Settings } from "../lib/edits/settings.ts";
import { fileSource } from "../lib/input/file-source.ts";
import type { ByteSource } from "../lib/input/input.ts";
import { checkJob } from "../lib/pipeline/check.ts";
import { loadTables, referenceFilesIn } from "../lib/pipeline/load-tables.ts";
import { type Progress, runStages } from "../lib/pipeline/run-stages.ts";
import { FolderStore } from "../lib/storage/folder-store.ts";
import type { CheckOptions } from "./commands/check.ts";
import { exitStatusOf } from "./exit.ts";
import { printSummary } from "./print-summary.ts";
import { type ProgressLine, startProgress } from "./progress.ts";
import { prepareResultsFolder } from "./results-folder.ts";
import { openScratch } from "./scratch.ts";

/** A smaller file is done before another thread has started. */
const THREADS_FROM_BYTES = 4 * 1024 * 1024;

/** Runs `winnow check`, and returns its exit status. */
export async function checkFile(file: string, options: CheckOptions): Promise<number> {
  const settings = readSettings(process.env);
  const receivedAt = receivedTime(options.received, settings);
  const source = await fileSource(file);
  const referenceFiles = await referenceFilesIn(options.reference);
  await prepareResultsFolder(options.out, file);

  const progress = startProgress();
  const scratch = await openScratch(source, referenceFiles);
  const { store: work } = scratch;
  const threads =
    work instanceof FolderStore && source.size >= THREADS_FROM_BYTES
      ? (await import("./shard-threads.ts")).startShardThreads(work.folder)
      : undefined;
  try {
    progress.show("Loading reference tables");
    const { reference, tables, notices } = await loadTables(work, referenceFiles, settings);
    progress.show("Opening");
    const job = await checkJob(source, { aip: options.aip, year: options.year, receivedAt, reference, settings });
    const ports = { work, results: new FolderStore(options.out), tables, ledger: undefined };
    const { summary } = await runStages(
      job,
      ports,
      { source: watched(source, progress), fromAgency: true },
      {
        map: threads?.mapper(job, ports),
        onProgress: (step) => {
          progress.show(describe(step));
          // The other threads are done, and can give back their memory meanwhile.
          if (step.stage === "report") void threads?.stop();
        },
      },
    );
    progress.stop();
    for (const notice of notices) console.error(`winnow: ${notice}`);
    printSummary(summary, options.out, options.json ?? false);
    return exitStatusOf(summary.status);
  } finally {
    progress.stop();
    await threads?.stop();
    scratch.remove();
  }
}

function receivedTime(text: string | undefined, { timeZone }: Settings): string {
  const instant = text === undefined ? new Date().toISOString() : instantOf(text, timeZone);
  if (instant !== undefined) return instant;
  throw new Refusal(
    "bad-option",
    `--received takes an ISO 8601 date or time, such as 2026-09-01T08:00:00-05:00, not "${text}".`,
  );
}

function watched(source: ByteSource, progress: ProgressLine): ByteSource {
  return {
    size: source.size,
    read: (start, end, room) => {
      progress.show(`Reading: ${Math.floor((100 * start) / source.size)}%`);
      return source.read(start, end, room);
    },
  };
}

function describe(progress: Progress): string {
  if ("shards" in progress)
    return `${progress.stage === "validate" ? "Editing records" : "Balancing policies"}: ${progress.done} of ${progress.shards} shards`;
  return { split: "Reading", gather: "Comparing keys", report: "Writing results" }[progress.stage];
}
