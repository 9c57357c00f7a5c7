import pMap from "p-map";
import { dueBatches, type Head } from "../../ledger/head.ts";
import { listHeads } from "../../ledger/heads.ts";
import { laneName } from "../../ledger/lane.ts";
import { table } from "../aws/table.ts";
import { announce } from "../batches/announce.ts";
import { deadlineIn } from "../runtime/deadline.ts";
import { FUNCTIONS } from "../runtime/deployment.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { examine, replay } from "./recovery.ts";
import { takeInWaiting } from "./waiting-uploads.ts";

/** Each of these limits leaves its function time to finish the upload in hand and to report. */
const SWEEP_SECONDS = FUNCTIONS.sweep.seconds - 30;
const REPLAY_SECONDS = 15;
const AT_ONCE = { concurrency: 8 };

export interface Swept {
  readonly lostUploads: number;
  readonly failedBatches: number;
  /** This counts the batches that have run too long, and the batches and uploads that the sweep could not examine or move. */
  readonly stuckBatches: number;
}

/**
 * Finds what no event will report. It reruns nothing that failed: that is for an operator. The lanes come first, because
 * they take little time and a backlog of uploads may take all of it.
 */
export async function sweep(): Promise<Swept> {
  const deadline = deadlineIn(SWEEP_SECONDS);
  const tendOrReport = (head: Head): Promise<string[]> =>
    tend(head).catch((error: Error) => {
      log.error("The sweep could not finish with this.", { subject: laneName(head), error });
      return ["stuck"];
    });
  const healths = (await pMap(await listHeads(table(), {}), tendOrReport, AT_ONCE)).flat();
  const { lost, left } = await takeInWaiting(deadline);
  const count = (health: string): number => healths.filter((each) => each === health).length;
  const swept = { lostUploads: lost, failedBatches: count("failed"), stuckBatches: count("stuck") + left };
  measure({ LostUploads: swept.lostUploads, FailedBatches: swept.failedBatches, StuckBatches: swept.stuckBatches });
  return swept;
}

export interface Replayed {
  /** These are the lanes as they stood before, so that a caller can wait even for batches that finish at once. */
  readonly before: readonly Head[];
  /** This many uploads were left for the sweep. */
  readonly waitingUploads: number;
}

/** If one lane cannot be replayed, the others still are, and then its error is thrown. */
export async function replayAll(): Promise<Replayed> {
  const deadline = deadlineIn(REPLAY_SECONDS);
  const before = await listHeads(table(), {});
  const errors: unknown[] = [];
  const replayLane = async (head: Head): Promise<void> => {
    await replay(head, { role: "live", view: head.live, number: head.live.committed + 1 });
    await announce(head);
  };
  await pMap(before, (head) => replayLane(head).catch((error: unknown) => errors.push(error)), AT_ONCE);
  const { left } = await takeInWaiting(deadline);
  if (errors.length > 0) throw errors[0];
  return { before, waitingUploads: left };
}

async function tend(head: Head): Promise<string[]> {
  const healths: string[] = [];
  for (const due of dueBatches(head)) {
    const { health } = await examine(head, due);
    if (health === "failed" || health === "stuck") {
      log.warn(`A batch is ${health}.`, { batch: `${laneName(head)}/${due.number}`, role: due.role });
    }
    healths.push(health);
  }
  await announce(head);
  return healths;
}
