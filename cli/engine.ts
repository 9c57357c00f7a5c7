import { setFlagsFromString } from "node:v8";

/** This is the V8 version of Node 24. A later engine may not know these flags, so it keeps its own settings. */
const NEWEST_TRIED = 13;

const FLAGS = [
  // Turn off pretenuring: a bucket's first objects live long, but later ones do not.
  "--no-allocation-site-pretenuring",
  // Every core has a thread already, and a collection that waits for helpers takes longer.
  "--no-parallel-scavenge",
  // Each thread compiles the rules for itself. Deeper inlining costs more in compiling than it saves.
  "--max-inlined-bytecode-size-cumulative=200",
];
// What a shard allocates dies with its policy, so a larger nursery would only cost page faults.
const FOR_CHECK = "--semi-space-growth-factor=1";
// Buffers count towards a heap's limit, so one that starts small is collected whole after every few objects from S3.
const FOR_STACK = "--initial-old-space-size=128";

/**
 * Tunes V8 for judging shards on every core. It holds for the whole process, so only the command calls it, and it changes
 * no result. Threads should start first, as one started later compiles Node's own modules anew.
 */
export function tuneEngine(): void {
  setFlags([...FLAGS, FOR_CHECK]);
}

/** Tunes V8 for a large batch on the local stack. Call it before the stack starts, which is when heaps are sized. */
export function tuneEngineForStack(): void {
  setFlags([...FLAGS, FOR_STACK]);
}

function setFlags(flags: readonly string[]): void {
  if (Number.parseInt(process.versions.v8, 10) <= NEWEST_TRIED) for (const flag of flags) setFlagsFromString(flag);
}
