import { readSettings } from "../../core/settings.ts";
import { type Due, dueBatches, type Generation, type Head } from "../../ledger/head.ts";
import { listHeads } from "../../ledger/heads.ts";
import { type RunId, runName, type View, viewAt, winningRun } from "../../ledger/lane.ts";
import { type Receipt, type Slot, slotKey } from "../../ledger/slots.ts";
import { RULE_SET } from "../../pipeline/rule-set.ts";
import { startExecution } from "../aws/executions.ts";
import { table } from "../aws/table.ts";
import { keyIn } from "../runtime/deployment.ts";
import { now, runtime } from "../runtime/runtime.ts";
import { log } from "../runtime/telemetry.ts";
import { createRun, executionName, latestRun, type Run, readRun } from "./runs.ts";

/**
 * Starts whatever a lane should be running. Anyone may call it at any time, also with an old head: a run that is not
 * needed can do nothing but fail to commit.
 */
export async function advance(head: Head): Promise<void> {
  for (const due of dueBatches(head)) {
    const run = await currentRun(head, due);
    if (run !== undefined && run.failure === undefined) await startRun(run);
  }
}

/** Returns the latest attempt at a due batch, and makes one if there is none. Returns undefined if the batch has not arrived. */
export async function currentRun(head: Head, due: Due): Promise<Run | undefined> {
  const latest = await latestRun(due.view, due.number);
  return latest !== undefined && latest.epoch >= head.epoch ? latest : nextAttempt(head, due, latest);
}

export function startRun({ id }: Run): Promise<void> {
  return startExecution("batchMachine", executionName(id), { run: id });
}

/** Makes the attempt after `latest`, without starting it. Returns undefined if the batch has not arrived. */
export async function nextAttempt(head: Head, due: Due, latest: Run | undefined): Promise<Run | undefined> {
  const { role, view, number } = due;
  // No run may reach the journal without its slot, or a restore could give its number to another upload.
  const slot = await table().getJournalled<Slot>(slotKey(head, number));
  if (slot === undefined) return undefined;
  const { aip, year } = head;
  const id = { aip, year, number, generation: view.generation, attempt: (latest?.id.attempt ?? 0) + 1 };
  const original = role === "live" ? undefined : winningRun(head.live, number);
  const run = await createRun({
    id,
    epoch: head.epoch,
    startedAt: now().toISOString(),
    uploadId: slot.uploadId,
    fromAgency: slot.fromAgency,
    job: jobFor(id, view, slot),
    view: viewAt(view),
    otherYears: await otherYears(head, original),
    baseline: role === "candidate" ? original : undefined,
    stage: "split",
  });
  log.info("A run was made.", { run: runName(id), role });
  return run;
}

export function jobFor(id: RunId, view: Generation, slot: Receipt): Run["job"] {
  const { aip, year, number } = id;
  const { reference } = view.basis !== undefined && number <= view.basis.through ? view.basis : slot;
  return {
    batch: { aip, year, number, receivedAt: slot.receivedAt, ruleSet: RULE_SET, reference },
    settings: readSettings(runtime().environment),
    suspended: slot.suspended,
    yearToDate: view.yearToDate,
    workPrefix: keyIn("work", `${runName(id)}/`),
    resultPrefix: keyIn("results", `${runName(id)}/`),
    keepVerdicts: true,
  };
}

/** A batch that is judged again sees the other lanes only as far as they had got when it was first judged. */
export async function otherYears({ aip, year }: Head, original: RunId | undefined): Promise<View[]> {
  const lanes = (await listHeads(table(), { aip })).filter((other) => other.year !== year);
  const then = original && (await readRun(original)).otherYears;
  return lanes
    .map(({ live }) => viewAt(live, then && (then.find((view) => view.year === live.year)?.committed ?? 0)))
    .filter((view) => view.committed > 0);
}
