import { commit, dueFor } from "../../ledger/head.ts";
import { changeHead } from "../../ledger/heads.ts";
import { type RunId, runName, winningRun } from "../../ledger/lane.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { advance } from "./advance.ts";
import { announce } from "./announce.ts";
import { readRun } from "./runs.ts";

export class UnfinishedRun extends Error {
  override readonly name = "UnfinishedRun";
}

/**
 * Makes a run's work visible and starts the lane's next batch. Returns false for a dry run, a run that lost to another
 * attempt, or an abandoned batch.
 */
export async function commitRun(id: RunId): Promise<boolean> {
  if (id.dryRun !== undefined) return false;
  const { epoch, outcome, baseline, comparison, job } = await readRun(id);
  if (outcome === undefined || (baseline !== undefined && comparison === undefined)) {
    throw new UnfinishedRun(`${runName(id)} cannot commit before it has been reported.`);
  }
  const changedRecords = comparison?.changedRecords ?? 0;
  let wasDue = false;
  const head = await changeHead(table(), id, (before) => {
    wasDue ||= dueFor(before, id, epoch) !== undefined;
    return commit(before, { run: id, epoch, yearToDate: outcome.yearToDate, changedRecords });
  });
  const view = [head.live, head.candidate, head.previous].find((each) => each?.generation === id.generation);
  const committed = view !== undefined && winningRun(view, id.number)?.attempt === id.attempt;
  log.info(committed ? "A run committed." : "A run was not needed.", { run: runName(id), status: outcome.status });
  if (committed && wasDue && head.unannounced.includes(id.number) && baseline === undefined) {
    const { sent, accepted } = outcome.records;
    const BatchSeconds = (now().getTime() - Date.parse(job.batch.receivedAt)) / 1000;
    measure({ BatchesFinished: 1, BatchSeconds, RecordsAccepted: accepted, RecordsRejected: sent - accepted });
  }
  await advance(head);
  await announce(head);
  return committed;
}
