import type { LaneId } from "../../ledger/lane.ts";
import type { Receipt } from "../../ledger/slots.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";

/** Made when a URL is asked for. Who sent a file is known from this, never from the file or its event. */
export interface UploadRecord {
  readonly uploadId: string;
  readonly by: string;
  readonly fromAgency: boolean;
  /** The sender's own code, unless the sender is the agency. */
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
  readonly name?: string | undefined;
  /** Fixed once, by whichever intake comes first. */
  readonly arrival?: Arrival;
  readonly number?: number;
}

export interface Arrival {
  readonly lane: LaneId;
  /** The lane's last batch number when the upload was first seen. */
  readonly floor: number;
  readonly receipt: Receipt;
}

/** Stays until the upload has its number, so that the sweep can find one whose event was lost. */
export interface AwaitedUpload {
  readonly uploadId: string;
  readonly expiresAt: string;
}

export class UnknownUpload extends Error {
  override readonly name = "UnknownUpload";

  constructor(uploadId: string) {
    super(`No upload URL was ever made for ${uploadId}.`);
  }
}

const AWAITED = "awaited";

function keyOf(uploadId: string): Key {
  return { pk: `upload/${uploadId}`, sk: "upload" };
}

export async function awaitUpload(upload: UploadRecord, expiresAt: string): Promise<void> {
  const { uploadId } = upload;
  await table().create(keyOf(uploadId), upload);
  await table().create<AwaitedUpload>({ pk: AWAITED, sk: uploadId }, { uploadId, expiresAt });
}

export function readUpload(uploadId: string): Promise<UploadRecord | undefined> {
  return table().get<UploadRecord>(keyOf(uploadId));
}

/** Sets the fields that are not set yet, and returns the record that stands. */
export function addToUpload(uploadId: string, fields: Pick<UploadRecord, "arrival" | "number">): Promise<UploadRecord> {
  return table().change<UploadRecord>(keyOf(uploadId), (upload) => {
    if (upload === undefined) throw new UnknownUpload(uploadId);
    return { ...upload, ...fields, ...upload };
  });
}

export function listAwaited(): Promise<AwaitedUpload[]> {
  return table().list<AwaitedUpload>(AWAITED);
}

export function stopAwaiting(uploadId: string): Promise<void> {
  return table().remove({ pk: AWAITED, sk: uploadId });
}
