import { type RunId, runName } from "../../ledger/lane.ts";
import { noteProgress, type Run } from "../batches/runs.ts";
import { log, masked, measure } from "../runtime/telemetry.ts";
import { changeTask } from "../tasks/tasks.ts";

const MOST_CHARACTERS = 500;

/** A Catch gives a function's error as JSON in `Cause`, and any other error as plain text. */
export function describeCaught({ Error: name, Cause: cause }: { Error?: string; Cause?: unknown }): string {
  let detail = cause;
  try {
    if (typeof cause === "string") detail = JSON.parse(cause);
  } catch {
    // The cause is not JSON, so it is used as plain text.
  }
  const message = (detail as { errorMessage?: unknown } | undefined)?.errorMessage ?? detail;
  const text = typeof message === "string" ? message : JSON.stringify(message);
  return masked([name, text].filter(Boolean).join(": ") || "No cause was given.").slice(0, MOST_CHARACTERS);
}

/** Marks a run as failed. Its batch then blocks its lane, unless the head already says that the batch is finished. */
export async function failRun(id: RunId, failure: string): Promise<Run> {
  const run = await noteProgress(id, { failure });
  log.error("A run failed.", { run: runName(id), stage: run.stage, failure });
  measure(id.dryRun === undefined ? { BatchFailures: 1 } : { TaskFailures: 1 });
  return run;
}

export async function failTask(taskId: string, message: string): Promise<void> {
  const { kind } = await changeTask(taskId, () => ({ state: "failed", error: { code: "fault", message } }));
  log.error("A task failed.", { taskId, kind, failure: message });
  measure({ TaskFailures: 1 });
}
