function hash32(text: string, seed: number, prime: number): number {
  let hash = seed;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), prime);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** Groups are hashed into this many buckets, and a shard is a range of them. */
export const BUCKETS = 4096;

export function bucketOf(group: string): number {
  return hash32(group, 0x811c9dc5, 0x01000193) % BUCKETS;
}

/** 53 bits, so that it fits a Float64Array. Equal hashes only nominate keys for an exact comparison. */
export function factHash(key: string): number {
  return (hash32(key, 0x9747b28c, 0x5bd1e995) >>> 11) * 2 ** 32 + hash32(key, 0x811c9dc5, 0x01000193);
}
