import pMap from "p-map";
import { getJson, type ObjectStore } from "../../storage/object-store.ts";
import type { Job } from "../job.ts";
import { releaseBytes, takeBytes } from "./bytes.ts";
import { blocksOf, type EntryBlock } from "./chunks.ts";
import { type Answer, type Slice, workFiles } from "./files.ts";

const READS_AT_ONCE = 8;

/** Reads the slices' bytes, in `room` if the store can put them there. */
export function readSlices(
  work: ObjectStore,
  keyOf: (object: number) => string,
  slices: readonly Slice[],
  room?: Buffer,
): Promise<Buffer[]> {
  let used = 0;
  const read = ([object, start, end]: Slice): Promise<Buffer> => {
    used += end - start;
    return work.get(keyOf(object), { start, end }, room?.subarray(used - (end - start), used));
  };
  return pMap(slices, read, { concurrency: READS_AT_ONCE });
}

export interface ShardBlocks {
  /** This maps each bucket to its blocks, in file order. The blocks stay as bytes until `groupsOf` decodes them. */
  readonly buckets: ReadonlyMap<number, readonly EntryBlock[]>;
  /** Frees the blocks' memory. Call it once all the groups that are needed have been taken. */
  release(): void;
}

export async function readBuckets(work: ObjectStore, job: Job, shard: number): Promise<ShardBlocks> {
  const slices = await getJson<Slice[]>(work, workFiles(job).slices(shard));
  const room = takeBytes(slices.reduce((size, [, start, end]) => size + end - start, 0));
  const buckets = new Map<number, EntryBlock[]>();
  for (const range of await readSlices(work, workFiles(job).chunk, slices, room))
    for (const block of blocksOf(range)) {
      const blocks = buckets.get(block.bucket);
      if (blocks === undefined) buckets.set(block.bucket, [block]);
      else blocks.push(block);
    }
  return { buckets, release: () => releaseBytes(room) };
}

export async function readAnswers(
  work: ObjectStore,
  job: Job,
  shard: number,
  passes: readonly number[],
): Promise<Answer[]> {
  const files = workFiles(job);
  return (await Promise.all(passes.map((pass) => getJson<Answer[]>(work, files.answers(shard, pass))))).flat();
}
