import type { ObjectStore } from "../../storage/object-store.ts";
import type { Job } from "../job.ts";
import { releaseBytes, takeBytes } from "./bytes.ts";
import { workFiles } from "./files.ts";

/*
 * Validate passes on the ledger entries of a shard's groups as they are, since quoting them in JSON would take longer than
 * reading them did. The object has the length of its index (uint32), the index as JSON, and then the entries end to end.
 */
type Index = readonly (readonly [group: string, bytes: number])[];
const HEAD = 4;

/** This gives a group's ledger entry, or undefined if it has none. */
export type StoredEntries = Pick<ReadonlyMap<string, string>, "get">;

export async function putStoredEntries(
  work: ObjectStore,
  job: Job,
  shard: number,
  entries: ReadonlyMap<string, string>,
): Promise<void> {
  const index: Index = Array.from(entries, ([group, value]) => [group, Buffer.byteLength(value)]);
  const indexText = JSON.stringify(index);
  const indexBytes = Buffer.byteLength(indexText);
  const room = takeBytes(index.reduce((size, [, bytes]) => size + bytes, HEAD + indexBytes));
  let size = room.writeUInt32LE(indexBytes);
  for (const text of [indexText, ...entries.values()]) size += room.write(text, size);
  await work.put(workFiles(job).stored(shard), room.subarray(0, size));
  releaseBytes(room);
}

/** Each entry stays as bytes until it is asked for. */
export async function readStoredEntries(work: ObjectStore, job: Job, shard: number): Promise<StoredEntries> {
  const key = workFiles(job).stored(shard);
  const bytes = await work.get(key);
  let end = HEAD + bytes.readUInt32LE();
  const ranges = new Map<string, [start: number, end: number]>();
  for (const [group, length] of JSON.parse(bytes.toString("utf8", HEAD, end)) as Index) {
    ranges.set(group, [end, end + length]);
    end += length;
  }
  if (end !== bytes.length) throw new Error(`${key} is not as long as its index says.`);
  return {
    get(group) {
      const range = ranges.get(group);
      return range && bytes.toString("utf8", ...range);
    },
  };
}
