import { Refusal } from "../../core/refusal.ts";
import { abandon, type Due, dueFor, type Head } from "../../ledger/head.ts";
import { changeHead, readHead } from "../../ledger/heads.ts";
import { laneName, winningRun } from "../../ledger/lane.ts";
import { noteAbandoned, type Slot } from "../../ledger/slots.ts";
import { executionStatus } from "../aws/executions.ts";
import { table } from "../aws/table.ts";
import { advance, currentRun, nextAttempt, startRun } from "../batches/advance.ts";
import { announce } from "../batches/announce.ts";
import { executionName, type Run } from "../batches/runs.ts";
import { countVariable, now } from "../runtime/runtime.ts";
import { failRun } from "./failure.ts";

const STUCK_MINUTES = 60;

export interface Examination {
  readonly health: "idle" | "running" | "stuck" | "failed";
  readonly run?: Run;
}

/** Looks at a due batch from outside. Starts it if it never started, and marks it failed if its execution died. */
export async function examine(head: Head, due: Due): Promise<Examination> {
  const run = await currentRun(head, due);
  if (run === undefined) return { health: "idle" };
  if (run.failure !== undefined) return { health: "failed", run };
  const status = await executionStatus("batchMachine", executionName(run.id));
  if (status === undefined) {
    await startRun(run);
    return { health: "running", run };
  }
  if (status === "RUNNING") {
    const minutes = (now().getTime() - Date.parse(run.startedAt)) / 60_000;
    return { health: minutes > countVariable("stuckMinutes", STUCK_MINUTES) ? "stuck" : "running", run };
  }
  // The run may have committed since the head was read.
  if (dueFor(await readHead(table(), head), run.id, run.epoch) === undefined) return { health: "idle" };
  return { health: "failed", run: await failRun(run.id, `The execution ended as ${status} before it committed.`) };
}

/** Gives a failed or stuck batch a new attempt. The old one need not be stopped: only one of them can commit. */
export async function replay(head: Head, due: Due): Promise<void> {
  const { health, run } = await examine(head, due);
  if (health !== "failed" && health !== "stuck") return;
  const next = await nextAttempt(head, due, run);
  if (next !== undefined) await startRun(next);
}

export async function abandonBatch(head: Head, slot: Slot, by: string, reason: string): Promise<void> {
  const { number } = slot;
  const name = `${laneName(head)}/${number}`;
  const next = head.live.committed + 1;
  if (number > next) {
    throw new Refusal(
      "conflict",
      `${name} is waiting behind batch ${next}. Only a lane's next batch can be abandoned.`,
    );
  }
  if (number === next) {
    await noteAbandoned(table(), head, { ...slot, abandoned: { by, at: now().toISOString(), reason } });
  }
  const after = await changeHead(table(), head, (current) => abandon(current, number));
  if (winningRun(after.live, number) !== undefined) {
    throw new Refusal("conflict", `${name} has finished, so it cannot be abandoned.`);
  }
  await advance(after);
  await announce(after);
}
