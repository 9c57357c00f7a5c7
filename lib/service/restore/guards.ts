import { Refusal } from "../../core/refusal.ts";
import { table } from "../aws/table.ts";
import { type Swept, sweep } from "../recovery/sweep.ts";
import { log, measure } from "../runtime/telemetry.ts";
import type { TaskRecord } from "../tasks/tasks.ts";
import { compareWithJournal } from "./comparison.ts";
import { isBehind, tableBehind } from "./journal.ts";
import { refuseLostExport } from "./losses.ts";

const DO_NOT_RESEND =
  'A batch that is missing must not be sent again. It comes back when an operator has run "winnow restore".';

export async function noticesIfBehind(): Promise<string[]> {
  if (!(await isBehind(table()))) return [];
  return [`Winnow's table has been put back in time, so what is shown may lack recent work. ${DO_NOT_RESEND}`];
}

/** Throws the error again. If it says that something was not found while the table is behind, it adds that the thing may exist. */
export async function doubtNotFound(error: unknown): Promise<never> {
  if (!(error instanceof Refusal) || error.code !== "not-found") throw error;
  // If the journal cannot be read, the table's own answer stands.
  if (!(await isBehind(table()).catch(() => false))) throw error;
  throw new Refusal(
    "not-found",
    `${error.message} But Winnow's table has been put back in time, so what you asked for may exist. ${DO_NOT_RESEND}`,
    { cause: error },
  );
}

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
