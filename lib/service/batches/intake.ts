import { readSettings } from "../../core/settings.ts";
import type { ByteSource } from "../../input/input.ts";
import { bufferSource } from "../../input/source.ts";
import { changeHead, readHead } from "../../ledger/heads.ts";
import { laneName } from "../../ledger/lane.ts";
import { lastNumber, takeSlot } from "../../ledger/slots.ts";
import { identify } from "../../pipeline/identify.ts";
import { openObject } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { type Deadline, NO_DEADLINE } from "../runtime/deadline.ts";
import { keyIn } from "../runtime/deployment.ts";
import { now, runtime } from "../runtime/runtime.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { advance } from "./advance.ts";
import { storedBefore } from "./arrival-order.ts";
import { startDryRun } from "./dry-runs.ts";
import {
  type Arrival,
  addToUpload,
  awaitedOf,
  countLateReading,
  readJournalledUpload,
  stopAwaiting,
  UnknownUpload,
  type UploadRecord,
} from "./uploads.ts";

/** This interval is a little under the time between two sweeps, so that each sweep's try counts. */
const READINGS_APART_MILLISECONDS = 4 * 60_000;
const MOST_LATE_READINGS = 6;

type ArrivedUpload = UploadRecord & { readonly arrival: Arrival };

/**
 * Gives an upload its batch number and received time, once, however often and however late it is called. Whatever the
 * same sender stored earlier gets its number first.
 */
export async function intake(uploadId: string): Promise<void> {
  const upload = await arrived(uploadId, NO_DEADLINE);
  if (upload.number === undefined) {
    const stored = { ...awaitedOf(upload), storedAt: upload.arrival.receipt.receivedAt };
    for (const earlier of await storedBefore(stored)) await takeInNext(earlier.uploadId, NO_DEADLINE);
  }
  await enterLane(upload);
}

/** Takes in an upload whose sender's earlier ones all have their numbers. Throws `OutOfTime`. */
export async function takeInNext(uploadId: string, deadline: Deadline): Promise<void> {
  deadline.check();
  await enterLane(await arrived(uploadId, deadline));
}

async function enterLane(upload: ArrivedUpload): Promise<void> {
  const { uploadId } = upload;
  const { lane, floor, receipt } = upload.arrival;
  if (upload.dryRun) return startDryRun(upload.arrival).then(() => stopAwaiting(uploadId));
  if (upload.number === undefined) {
    // The head comes first, so that the sweep knows of every lane that has a batch.
    await changeHead(table(), lane, (head) => head);
    const number = await takeSlot(table(), lane, floor, receipt);
    await addToUpload(uploadId, { number });
    log.info("A batch was received.", { batch: `${laneName(lane)}/${number}`, uploadId });
    measure({ BatchesReceived: 1 });
  }
  // This writes the slot and then reads the head; a commit writes the head and then reads the slot. One sees the other.
  await advance(await readHead(table(), lane));
  await stopAwaiting(uploadId);
}

async function arrived(uploadId: string, deadline: Deadline): Promise<ArrivedUpload> {
  const upload = await readJournalledUpload(uploadId);
  if (upload === undefined) throw new UnknownUpload(uploadId);
  return { ...upload, arrival: upload.arrival ?? (await fixArrival(upload, deadline)) };
}

async function fixArrival(
  { uploadId, aip, year, name, fromAgency }: UploadRecord,
  deadline: Deadline,
): Promise<Arrival> {
  const settings = readSettings(runtime().environment);
  const file = await openObject("uploads", keyIn("uploads", uploadId));
  const source = (await isWorthReading(uploadId, file.storedAt))
    ? until(deadline, file)
    : bufferSource(Buffer.alloc(0));
  const found = await identify(source, settings, { aip, year, fromAgency });
  const lane = { aip: fromAgency || aip === undefined ? found.submitter : aip, year: found.year };
  const { reference, suspended } = await readActiveConfiguration();
  // The time is S3's own, so that a late or lost event cannot make a file miss a deadline.
  const receivedAt = file.storedAt.toISOString();
  const receipt = { uploadId, name, fromAgency, receivedAt, reference: reference?.id ?? null, suspended };
  const arrival = { lane, floor: await lastNumber(table(), lane), receipt };
  return (await addToUpload(uploadId, { arrival })).arrival ?? arrival;
}

/**
 * A file that always makes intake fail would hold its sender's later uploads for ever. So in the end it goes unread into
 * the lane that was asked for, where it is a batch that an operator can see, replay or abandon.
 */
async function isWorthReading(uploadId: string, storedAt: Date): Promise<boolean> {
  if (now().getTime() - storedAt.getTime() < READINGS_APART_MILLISECONDS) return true;
  if ((await countLateReading(uploadId, READINGS_APART_MILLISECONDS)) <= MOST_LATE_READINGS) return true;
  log.error("An upload's lane could not be read from it, so it goes in the lane that was asked for.", { uploadId });
  return false;
}

function until(deadline: Deadline, file: ByteSource): ByteSource {
  return {
    size: file.size,
    async read(start, end) {
      deadline.check();
      return file.read(start, end);
    },
  };
}
