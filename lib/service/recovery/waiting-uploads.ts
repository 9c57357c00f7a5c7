import pMap from "p-map";
import { indexBy } from "../../collections/index-by.ts";
import { byArrival, findStored, type StoredUpload, storedBefore } from "../batches/arrival-order.ts";
import { takeInNext } from "../batches/intake.ts";
import { type AwaitedUpload, listAwaited, stopAwaiting } from "../batches/uploads.ts";
import type { Deadline } from "../runtime/deadline.ts";
import { now } from "../runtime/runtime.ts";
import { log } from "../runtime/telemetry.ts";

/** An upload younger than this is taken in all the same, but its event is probably just on its way. */
const LOST_AFTER_MILLISECONDS = 120_000;
/** S3 checks a URL's expiry when a request begins, so a slow upload may end long after it. */
const FORGET_AFTER_MILLISECONDS = 24 * 3_600_000;
const AT_ONCE = { concurrency: 8 };

export interface TakenIn {
  /** This counts the uploads that were taken in here, long after their events should have come. */
  lost: number;
  /** This counts the uploads that were not taken in, or not even looked for, because of a fault or for lack of time. */
  left: number;
}

/** Takes in the uploads that S3 holds and that have no number, each sender's in order. One sender never blocks another. */
export async function takeInWaiting(deadline: Deadline): Promise<TakenIn> {
  const senders = indexBy(await listAwaited(), ({ sender }) => sender).values();
  const counts = await pMap(senders, (awaited) => takeInFromSender(awaited, deadline), AT_ONCE);
  return counts.reduce((a, b) => ({ lost: a.lost + b.lost, left: a.left + b.left }), { lost: 0, left: 0 });
}

async function takeInFromSender(awaited: readonly AwaitedUpload[], deadline: Deadline): Promise<TakenIn> {
  const count = { lost: 0, left: awaited.length };
  let uploadId: string | undefined;
  try {
    const stored = await pMap(awaited, (upload) => lookFor(upload, deadline), AT_ONCE);
    const last = stored
      .filter((each) => each !== undefined)
      .sort(byArrival)
      .at(-1);
    const queue = last === undefined ? [] : [...(await storedBefore(last)), last];
    count.left = queue.length;
    for (const upload of queue) {
      uploadId = upload.uploadId;
      await takeInNext(uploadId, deadline);
      count.left--;
      if (now().getTime() - Date.parse(upload.storedAt) < LOST_AFTER_MILLISECONDS) continue;
      log.warn("An upload's event never came, so it was taken in without one.", { uploadId });
      count.lost++;
    }
  } catch (error) {
    const subject = { sender: awaited[0]?.sender, uploadId, left: count.left };
    log.error("A sender's uploads were left for the next sweep.", { ...subject, error });
  }
  return count;
}

async function lookFor(upload: AwaitedUpload, deadline: Deadline): Promise<StoredUpload | undefined> {
  deadline.check();
  const stored = await findStored(upload);
  const isOverdue = now().getTime() - Date.parse(upload.expiresAt) > FORGET_AFTER_MILLISECONDS;
  if (stored === undefined && isOverdue) await stopAwaiting(upload.uploadId);
  return stored;
}
