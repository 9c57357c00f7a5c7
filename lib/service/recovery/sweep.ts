import pMap from "p-map";
import { dueBatches, type Head } from "../../ledger/head.ts";
import { listHeads } from "../../ledger/heads.ts";
import { laneName } from "../../ledger/lane.ts";
import { MissingObject } from "../../storage/object-store.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { announce } from "../batches/announce.ts";
import { intake } from "../batches/intake.ts";
import { type AwaitedUpload, listAwaited, stopAwaiting } from "../batches/uploads.ts";
import { keyIn } from "../runtime/deployment.ts";
import { now } from "../runtime/runtime.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { examine, replay } from "./recovery.ts";

/** An upload younger than this is taken in all the same, but its event is probably just on its way. */
const LOST_AFTER_MILLISECONDS = 120_000;
/** S3 checks a URL's expiry when a request begins, so a slow upload may end long after it. */
const FORGET_AFTER_MILLISECONDS = 24 * 3_600_000;
const AT_ONCE = { concurrency: 8 };

export interface Swept {
  readonly lostUploads: number;
  readonly failedBatches: number;
  /** Those that have run too long, and those that the sweep could not look at or move. */
  readonly stuckBatches: number;
}

/** Finds what no event will report. It reruns nothing that failed: that is for an operator. */
export async function sweep(): Promise<Swept> {
  const guarded = <T>(subject: string, work: Promise<T>): Promise<T | "stuck"> =>
    work.catch((error: Error) => {
      log.error("The sweep could not finish with this.", { subject, error });
      return "stuck";
    });
  const uploads = await pMap(await listAwaited(), (upload) => guarded(upload.uploadId, takeIn(upload)), AT_ONCE);
  const lanes = await pMap(await listHeads(table(), {}), (head) => guarded(laneName(head), tend(head)), AT_ONCE);
  const count = (state: string): number => [...uploads, ...lanes.flat()].filter((each) => each === state).length;
  const swept = { lostUploads: count("lost"), failedBatches: count("failed"), stuckBatches: count("stuck") };
  measure({ LostUploads: swept.lostUploads, FailedBatches: swept.failedBatches, StuckBatches: swept.stuckBatches });
  return swept;
}

/** Returns the lanes as they stood before, so that a caller can wait even for batches that finish at once. */
export async function replayAll(): Promise<Head[]> {
  const before = await listHeads(table(), {});
  await pMap(await listAwaited(), takeIn, AT_ONCE);
  const replayLane = async (head: Head): Promise<void> => {
    await replay(head, { role: "live", view: head.live, number: head.live.committed + 1 });
    await announce(head);
  };
  await pMap(await listHeads(table(), {}), replayLane, AT_ONCE);
  return before;
}

async function takeIn({ uploadId, expiresAt }: AwaitedUpload): Promise<"lost" | "in order"> {
  const storedAt = await storedAtOf(uploadId);
  if (storedAt === undefined) {
    if (now().getTime() - Date.parse(expiresAt) > FORGET_AFTER_MILLISECONDS) await stopAwaiting(uploadId);
    return "in order";
  }
  await intake(uploadId);
  if (now().getTime() - storedAt.getTime() < LOST_AFTER_MILLISECONDS) return "in order";
  log.warn("An upload's event never came, and it has now been taken in.", { uploadId });
  return "lost";
}

async function storedAtOf(uploadId: string): Promise<Date | undefined> {
  try {
    return (await storeOf("uploads").facts(keyIn("uploads", uploadId))).storedAt;
  } catch (error) {
    if (error instanceof MissingObject) return undefined;
    throw error;
  }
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
