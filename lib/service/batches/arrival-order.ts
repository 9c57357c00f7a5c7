import pMap from "p-map";
import { MissingObject } from "../../storage/object-store.ts";
import { storeOf } from "../aws/buckets.ts";
import { keyIn } from "../runtime/deployment.ts";
import { type AwaitedUpload, listAwaited } from "./uploads.ts";

const LOOKS_AT_ONCE = 16;

/** This is an upload that S3 holds. `storedAt` is S3's own time for it, in whole seconds. */
export interface StoredUpload extends AwaitedUpload {
  readonly storedAt: string;
}

/** Within one second, the upload whose URL was issued first comes first. */
export function byArrival(a: StoredUpload, b: StoredUpload): number {
  const times = Date.parse(a.storedAt) - Date.parse(b.storedAt) || Date.parse(a.expiresAt) - Date.parse(b.expiresAt);
  return times || Number(a.uploadId > b.uploadId) - Number(a.uploadId < b.uploadId);
}

/** Looks for an upload in S3, and returns undefined if the file has not arrived. */
export async function findStored(upload: AwaitedUpload): Promise<StoredUpload | undefined> {
  try {
    const { storedAt } = await storeOf("uploads").facts(keyIn("uploads", upload.uploadId));
    return { ...upload, storedAt: storedAt.toISOString() };
  } catch (error) {
    if (error instanceof MissingObject) return undefined;
    throw error;
  }
}

/**
 * Returns the sender's awaited uploads that come before this one, in order. Events come late, in any order or not at all, so S3
 * itself is asked. One file may land just after it was looked for and just before another is found, so the search is
 * repeated until it finds nothing new.
 */
export async function storedBefore(last: StoredUpload): Promise<StoredUpload[]> {
  const found = new Set([last.uploadId]);
  const earlier: StoredUpload[] = [];
  for (;;) {
    const unseen = (await listAwaited()).filter(
      ({ uploadId, sender }) => sender === last.sender && !found.has(uploadId),
    );
    const stored = (await pMap(unseen, findStored, { concurrency: LOOKS_AT_ONCE })).filter(
      (each) => each !== undefined,
    );
    for (const { uploadId } of stored) found.add(uploadId);
    const more = stored.filter((each) => byArrival(each, last) < 0);
    if (more.length === 0) return earlier.sort(byArrival);
    earlier.push(...more);
  }
}
