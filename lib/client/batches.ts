import type { Batch, BatchAddress } from "../contract/resources.ts";
import type { LaneFilter } from "../contract/routes.ts";
import type { ByteSource } from "../input/input.ts";
import type { WinnowClient } from "./client.ts";
import { type DownloadOptions, download } from "./downloads.ts";
import { ServiceFault } from "./http.ts";
import { upload } from "./transfers.ts";

export interface SubmitOptions extends LaneFilter {
  /** This is the file's name, which is kept with the batch. */
  readonly name?: string | undefined;
  readonly onUpload?: (bytes: number) => void;
  /** This is called once the service has the whole file, which will then be judged whatever becomes of this process. */
  readonly onUploaded?: (uploadId: string) => void;
  readonly onBatch?: (batch: Batch) => void;
  /** If this is false, `submit` returns as soon as the file has its batch number. */
  readonly wait?: boolean | undefined;
}

/** The sweep takes in an upload whose event was lost, so only a fault leaves one without a number for this long. */
const NUMBERING_MS = 45 * 60_000;

/** Says whether the batch has ended, or will not move until an operator acts. */
function isSettled(batch: Batch): boolean {
  return batch.state === "waiting" ? batch.heldBy !== undefined : batch.state !== "running";
}

/** Uploads a file and waits until its batch is settled. */
export async function submit(client: WinnowClient, source: ByteSource, options: SubmitOptions = {}): Promise<Batch> {
  const { aip, year, name, onUpload, onUploaded, onBatch, wait = true } = options;
  const { uploadId, ...target } = await client.call("createUpload", { aip, year, name, length: source.size });
  await upload(target, source, onUpload);
  onUploaded?.(uploadId);
  try {
    return await waitForUpload(client, uploadId, wait, onBatch);
  } catch (cause) {
    if (!(cause instanceof Error) || cause.name === "AbortError") throw cause;
    const advice = `The file has arrived as upload ${uploadId}, so do not send it again: find it among your batches.`;
    throw new ServiceFault(`${cause.message} ${advice}`, { cause });
  }
}

function waitForUpload(
  client: WinnowClient,
  uploadId: string,
  wait: boolean,
  onBatch?: (batch: Batch) => void,
): Promise<Batch> {
  const deadline = Date.now() + NUMBERING_MS;
  return client.poll(async () => {
    const { batch } = await client.call("getUpload", { uploadId });
    if (!batch && Date.now() > deadline) throw new Error("No batch number was given.");
    if (batch) onBatch?.(batch);
    return batch && (!wait || isSettled(batch)) ? batch : undefined;
  });
}

export function waitForBatch(
  client: WinnowClient,
  address: BatchAddress,
  onBatch?: (batch: Batch) => void,
): Promise<Batch> {
  return client.poll(async () => {
    const { batch } = await client.call("getBatch", addressOf(address));
    onBatch?.(batch);
    return isSettled(batch) ? batch : undefined;
  });
}

/** Saves a finished batch's result files in the folder, in place of an earlier batch's. The user's own files are kept. */
export async function downloadResults(
  client: WinnowClient,
  address: BatchAddress,
  folder: string,
  options: DownloadOptions = {},
): Promise<void> {
  const { files } = await client.call("getBatch", addressOf(address));
  await download(files, folder, options);
}

function addressOf({ aip, year, number }: BatchAddress): BatchAddress {
  return { aip, year, number };
}
