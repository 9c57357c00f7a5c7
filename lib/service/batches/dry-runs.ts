import type { DryRun } from "../../contract/books.ts";
import { readHead } from "../../ledger/heads.ts";
import { runName, viewAt } from "../../ledger/lane.ts";
import { executionStatus } from "../aws/executions.ts";
import { fileLinks } from "../aws/links.ts";
import { table } from "../aws/table.ts";
import { keyIn } from "../runtime/deployment.ts";
import { now } from "../runtime/runtime.ts";
import { jobFor, otherYears, startRun } from "./advance.ts";
import { createRun, executionName, findDryRun } from "./runs.ts";
import type { Arrival } from "./uploads.ts";

const STOPPED = "The dry run stopped before it had finished.";

/** Judges an upload as the batch after the lane's last finished one. No head or slot ever names the run, so it holds nothing up. */
export async function startDryRun({ lane, receipt }: Arrival): Promise<void> {
  const head = await readHead(table(), lane);
  const { live } = head;
  const { uploadId, fromAgency } = receipt;
  const id = { ...lane, number: live.committed + 1, generation: live.generation, attempt: 1, dryRun: uploadId };
  const job = jobFor(id, live, receipt);
  const run = await createRun({
    id,
    epoch: head.epoch,
    startedAt: now().toISOString(),
    uploadId,
    fromAgency,
    job: { ...job, resultPrefix: keyIn("dryRuns", `${runName(id)}/`), dryRun: true },
    view: viewAt(live),
    otherYears: await otherYears(head, undefined),
    stage: "split",
  });
  await startRun(run);
}

export async function describeDryRun(uploadId: string): Promise<DryRun> {
  const started = await findDryRun(uploadId);
  if (started === undefined) return { uploadId, state: "waiting", files: [] };
  // The execution is asked about before the run is read again, so that one which has just finished is not taken for lost.
  const execution = started.outcome ? undefined : await executionStatus("batchMachine", executionName(started.id));
  const hasEnded = execution !== undefined && execution !== "RUNNING";
  const { outcome, failure, stage, job } = (hasEnded && (await findDryRun(uploadId))) || started;
  if (outcome !== undefined) {
    const files = await fileLinks("dryRuns", job.resultPrefix, outcome.files);
    return { uploadId, state: "finished", status: outcome.status, records: outcome.records, files };
  }
  if (failure !== undefined || hasEnded)
    return { uploadId, state: "failed", stage, failure: failure ?? STOPPED, files: [] };
  if (execution === undefined) await startRun(started);
  return { uploadId, state: "running", stage, files: [] };
}
