import { Refusal } from "../core/refusal.ts";
import { SETTING_VARIABLES, type Settings } from "../core/settings.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { grouped } from "../values/words.ts";
import type { Job } from "./job.ts";
import { blocksOf, groupsOf, type SortedChunk } from "./work/chunks.ts";
import { type Slice, workFiles } from "./work/files.ts";
import { BUCKETS } from "./work/hash.ts";

/** A shard is also closed at this size, so long records make shards with fewer records. */
const SHARD_BYTES = 8 * 1024 * 1024;

export type ChunkIndex = Pick<SortedChunk, "offsets" | "counts">;

export interface PlannedShard {
  readonly endBucket: number;
  readonly slices: readonly Slice[];
}

/** Packs neighbouring buckets into shards, now that their sizes are known. */
export function planShards(chunks: readonly ChunkIndex[], { shardRecords }: Settings): PlannedShard[] {
  const shards: PlannedShard[] = [];
  let first = 0;
  let records = 0;
  let bytes = 0;
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    for (const { counts, offsets } of chunks) {
      records += counts[bucket] as number;
      bytes += (offsets[bucket + 1] as number) - (offsets[bucket] as number);
    }
    const endBucket = bucket + 1;
    if (records >= shardRecords || bytes >= SHARD_BYTES || (endBucket === BUCKETS && records > 0)) {
      shards.push({ endBucket, slices: slicesOf(chunks, first, endBucket) });
      first = endBucket;
      records = 0;
      bytes = 0;
    }
  }
  return shards;
}

function slicesOf(chunks: readonly ChunkIndex[], firstBucket: number, endBucket: number): Slice[] {
  return chunks
    .map(({ offsets }, chunk): Slice => [chunk, offsets[firstBucket] as number, offsets[endBucket] as number])
    .filter(([, start, end]) => end > start);
}

/** Refuses a policy past the limit. Only a bucket past the limit can hold one, so the others are not read. */
export async function checkGroupSizes(work: ObjectStore, job: Job, chunks: readonly ChunkIndex[]): Promise<void> {
  const limit = job.settings.maxPolicyRecords;
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    let records = 0;
    for (const { counts } of chunks) records += counts[bucket] as number;
    if (records <= limit) continue;
    const sizes = new Map<string, { records: number; line: number }>();
    for (const [chunk, start, end] of slicesOf(chunks, bucket, bucket + 1)) {
      const blocks = [...blocksOf(await work.get(workFiles(job).chunk(chunk), { start, end }))];
      const entries = groupsOf(blocks).flatMap((group) => group.entries);
      for (const { group, line, ordinal } of entries.sort((a, b) => a.position - b.position)) {
        if (group === "" || ordinal === 0) continue;
        const size = sizes.get(group) ?? { records: 0, line };
        sizes.set(group, size);
        if (++size.records > limit) throw policyTooLarge(size.line, line, limit);
      }
    }
  }
}

function policyTooLarge(firstLine: number, line: number, limit: number): Refusal {
  return new Refusal(
    "policy-too-large",
    `The policy that starts at line ${firstLine} passes the limit of ${grouped(limit)} records ` +
      `(${SETTING_VARIABLES.maxPolicyRecords}) at line ${line}. Check that each policy has a key of its own.`,
  );
}
