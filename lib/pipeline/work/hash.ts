function finish(state: number): number {
  let hash = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Groups are hashed into this many buckets, and a shard is a range of them. */
export const BUCKETS = 1024;
export const BUCKET_BITS = Math.log2(BUCKETS);

export function groupHash(group: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < group.length; index++) hash = Math.imul(hash ^ group.charCodeAt(index), 0x01000193);
  return finish(hash);
}

export function bucketOf(group: string): number {
  return groupHash(group) & (BUCKETS - 1);
}

/** Returns a 53-bit hash, which fits a Float64Array. Keys with equal hashes must still be compared exactly. */
export function factHash(bytes: Uint8Array, start: number, end: number): number {
  let high = 0x9747b28c | 0;
  let low = 0x811c9dc5 | 0;
  for (let index = start; index < end; index++) {
    const code = bytes[index] as number;
    high = Math.imul(high ^ code, 0x5bd1e995);
    low = Math.imul(low ^ code, 0x01000193);
  }
  return (finish(high) >>> 11) * 2 ** 32 + (finish(low) >>> 0);
}
