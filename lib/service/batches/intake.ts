import { readSettings } from "../../core/settings.ts";
import { changeHead, readHead } from "../../ledger/heads.ts";
import { laneName } from "../../ledger/lane.ts";
import { lastNumber, takeSlot } from "../../ledger/slots.ts";
import { identify } from "../../pipeline/identify.ts";
import { openObject } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { keyIn } from "../runtime/deployment.ts";
import { runtime } from "../runtime/runtime.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { advance } from "./advance.ts";
import { type Arrival, addToUpload, readUpload, stopAwaiting, UnknownUpload, type UploadRecord } from "./uploads.ts";

/** Gives an upload its batch number and received time, once, however often and however late it is called. */
export async function intake(uploadId: string): Promise<void> {
  const upload = await readUpload(uploadId);
  if (upload === undefined) throw new UnknownUpload(uploadId);
  const { lane, floor, receipt } = upload.arrival ?? (await fixArrival(upload));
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

async function fixArrival({ uploadId, aip, year, name, fromAgency }: UploadRecord): Promise<Arrival> {
  const file = await openObject("uploads", keyIn("uploads", uploadId));
  const found = await identify(file, readSettings(runtime().environment), { aip, year, fromAgency });
  const lane = { aip: fromAgency || aip === undefined ? found.submitter : aip, year: found.year };
  const { reference, suspended } = await readActiveConfiguration();
  // S3's own time, so that a late or lost event cannot make a file miss a deadline.
  const receivedAt = file.storedAt.toISOString();
  const receipt = { uploadId, name, fromAgency, receivedAt, reference: reference?.id ?? null, suspended };
  const arrival = { lane, floor: await lastNumber(table(), lane), receipt };
  return (await addToUpload(uploadId, { arrival })).arrival ?? arrival;
}
