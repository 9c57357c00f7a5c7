import { table } from "../aws/table.ts";
import { type Swept, sweep } from "../recovery/sweep.ts";
import { log, measure } from "../runtime/telemetry.ts";
import type { TaskRecord } from "../tasks/tasks.ts";
import { compareWithJournal } from "./comparison.ts";
import { isBehind, tableBehind } from "./journal.ts";
import { refuseLostExport } from "./losses.ts";

/** Every write makes this check. It is called alone before work that would act on what it reads. */
export async function refuseIfBehind(): Promise<void> {
  if (await isBehind(table())) throw tableBehind();
}

/** A sweep of a table that is behind would start finished batches again. It rings an alarm instead. */
export async function sweepUnlessBehind(): Promise<Swept> {
  // If the journal cannot be read, the lanes still need tending, and each write makes the check again.
  if (!(await isBehind(table()).catch(() => false))) return sweep();
  log.error('The table is behind its journal. Run "winnow restore".');
  measure({ StuckBatches: 1 });
  return { lostUploads: 0, failedBatches: 0, stuckBatches: 1 };
}

/** An export begins by looking deeper into the journal than a write does, because a payment cannot be taken back. */
export function unlessBehind<T extends TaskRecord, R>(step: (task: T) => Promise<R>): (task: T) => Promise<R> {
  return async (task) => {
    if (task.stepsDone === 0) {
      if ((await compareWithJournal()).missing.length > 0) throw tableBehind();
      if (task.kind === "export-srf") await refuseLostExport();
    }
    return step(task);
  };
}
