import { readSettings } from "../lib/core/settings.ts";
import { fileSource } from "../lib/input/file-source.ts";
import type { ByteSource } from "../lib/input/input.ts";
import { readReceived } from "../lib/library/read-options.ts";
import { runCheck } from "../lib/library/run-check.ts";
import { referenceFilesIn } from "../lib/pipeline/load-tables.ts";
import type { Progress } from "../lib/pipeline/run-stages.ts";
import { FolderStore } from "../lib/storage/folder-store.ts";
import { exitStatusOf } from "./exit.ts";
import { onInterrupt } from "./interrupt.ts";
import { printSummary } from "./print-summary.ts";
import { type ProgressLine, startProgress } from "./progress.ts";
import { openScratch } from "./scratch.ts";
import { printNotices } from "./text.ts";

/** Threads are used from this size up. A smaller file is done before another thread could start. */
const THREADS_FROM_BYTES = 4 * 1024 * 1024;

/** Runs `winnow check`, and returns its exit status. */
export async function checkFile(file: string, options: CheckFlags): Promise<number> {
  const settings = readSettings(process.env);
  const receivedAt = readReceived("--received", options.received, settings);
  const source = await fileSource(file);
  const referenceFiles = await referenceFilesIn(options.reference);

  const stopListening = onInterrupt();
  const progress = startProgress();
  const scratch = await openScratch(source, referenceFiles);
  const { store: work } = scratch;
  const threads =
    work instanceof FolderStore && source.size >= THREADS_FROM_BYTES
      ? (await import("./shard-threads.ts")).startShardThreads(work.folder)
      : undefined;
  try {
    progress.show(referenceFiles.length > 0 ? "Loading reference tables" : "Opening");
    const { out, aip, year, json = false } = options;
    const { summary, notices } = await runCheck({
      source: watched(source, progress),
      path: file,
      out,
      referenceFiles,
      aip,
      year,
      receivedAt,
      settings,
      work,
      stageOptions: (job, ports) => ({
        map: threads?.mapper(job, ports),
        onProgress: (step) => {
          progress.show(describe(step));
          // The other threads are done, and can give back their memory meanwhile.
          if (step.stage === "report") void threads?.stop();
        },
      }),
    });
    progress.stop();
    printSummary(summary, { out, json, stored: false });
    printNotices(notices);
    return exitStatusOf(summary.status);
  } finally {
    progress.stop();
    await threads?.stop();
    scratch.remove();
    stopListening();
  }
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

export interface CheckFlags {
  readonly out: string;
  readonly reference?: string;
  readonly aip?: string;
  readonly year?: number;
  readonly received?: string;
  readonly json?: boolean;
}
