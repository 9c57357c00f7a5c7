import pMap from "p-map";
import type { LaneId } from "../../ledger/lane.ts";
import type { Receipt } from "../../ledger/slots.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";

/** This record is made when an upload URL is requested. The sender is known from it, never from the file or its event. */
export interface UploadRecord {
  readonly uploadId: string;
  readonly by: string;
  readonly fromAgency: boolean;
  /** This is the sender's own code, unless the sender is the agency. */
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
  readonly name?: string | undefined;
  /** This is when the upload URL expires, which also shows the order in which URLs were issued. An old record has none. */
  readonly expiresAt?: string;
  /** This records how often intake has set out to read the file long after it was stored, and when it last did. */
  readonly lateReadings?: { readonly count: number; readonly at: string };
  /** A dry run gets an arrival, and never a number. */
  readonly dryRun?: true | undefined;
  /** The first intake of the upload sets this, and it never changes. */
  readonly arrival?: Arrival;
  readonly number?: number;
}

export interface Arrival {
  readonly lane: LaneId;
  /** This was the lane's last batch number when the upload was first seen. */
  readonly floor: number;
  readonly receipt: Receipt;
}

/** This item stays until the upload has its number, so that the upload can be found without its event. */
export interface AwaitedUpload {
  readonly uploadId: string;
  readonly expiresAt: string;
  /** The sender is an AIP's code, or `operator`. */
  readonly sender: string;
}

export class UnknownUpload extends Error {
  override readonly name = "UnknownUpload";

  constructor(uploadId: string) {
    super(`No upload URL was ever made for ${uploadId}.`);
  }
}

const AWAITED = "awaited";

export function uploadKey(uploadId: string): Key {
  return { pk: `upload/${uploadId}`, sk: "upload" };
}

export async function awaitUpload(upload: UploadRecord, expiresAt: string): Promise<void> {
  await keepAwaiting(await table().create(uploadKey(upload.uploadId), { ...upload, expiresAt }));
}

/** Puts an upload that has its record on the list of those awaited. */
export async function keepAwaiting(upload: UploadRecord): Promise<void> {
  await table().create({ pk: AWAITED, sk: upload.uploadId }, awaitedOf(upload));
}

export function awaitedOf(upload: UploadRecord): AwaitedUpload {
  return { uploadId: upload.uploadId, expiresAt: upload.expiresAt ?? now().toISOString(), sender: senderOf(upload) };
}

function senderOf(upload: UploadRecord | undefined): string {
  return upload?.fromAgency === false && upload.aip !== undefined ? upload.aip : "operator";
}

export function readUpload(uploadId: string): Promise<UploadRecord | undefined> {
  return table().get<UploadRecord>(uploadKey(uploadId));
}

/** Reads an upload for intake. Its arrival must reach the journal before its slot does, or a restore could number it twice. */
export function readJournalledUpload(uploadId: string): Promise<UploadRecord | undefined> {
  return table().getJournalled<UploadRecord>(uploadKey(uploadId));
}

/** Sets the fields that are not set yet, and returns the record that stands. */
export function addToUpload(uploadId: string, fields: Pick<UploadRecord, "arrival" | "number">): Promise<UploadRecord> {
  return table().change<UploadRecord>(uploadKey(uploadId), (upload) => {
    if (upload === undefined) throw new UnknownUpload(uploadId);
    return { ...upload, ...fields, ...upload };
  });
}

/** Counts one more reading, unless the last was under `apart` milliseconds ago, and returns the count. */
export async function countLateReading(uploadId: string, apart: number): Promise<number> {
  const at = now();
  const { lateReadings } = await table().change<UploadRecord>(uploadKey(uploadId), (upload) => {
    if (upload === undefined) throw new UnknownUpload(uploadId);
    const last = upload.lateReadings;
    if (last !== undefined && at.getTime() - Date.parse(last.at) < apart) return upload;
    return { ...upload, lateReadings: { count: (last?.count ?? 0) + 1, at: at.toISOString() } };
  });
  return lateReadings?.count ?? 0;
}

export async function listAwaited(): Promise<AwaitedUpload[]> {
  const listed = await table().list<Omit<AwaitedUpload, "sender"> & Partial<AwaitedUpload>>(AWAITED);
  // An old item does not name its sender.
  const withSender = async (each: (typeof listed)[number]): Promise<AwaitedUpload> => ({
    ...each,
    sender: each.sender ?? senderOf(await readUpload(each.uploadId)),
  });
  return pMap(listed, withSender, { concurrency: 8 });
}

export function stopAwaiting(uploadId: string): Promise<void> {
  return table().remove({ pk: AWAITED, sk: uploadId });
}
