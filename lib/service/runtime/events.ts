import * as z from "zod/mini";
import type { RunId } from "../../ledger/lane.ts";

// These are the events that the state machines pass to their functions. They carry names, and never records.

const count = z.int().check(z.gte(1));

export const runId = z.object({
  aip: z.string().check(z.regex(/^[A-Z0-9]{2,3}$/)),
  year: z.int().check(z.gte(0), z.lte(9999)),
  number: count,
  generation: count,
  attempt: count,
  dryRun: z.optional(z.string().check(z.regex(/^[\w-]{1,64}$/))),
});

export const runEvent = z.object({ run: runId });
export const reportEvent = z.object({ run: runId, checkpoint: z.optional(z.string()) });
export const shardEvent = z.object({ run: runId, shard: z.int().check(z.gte(0)) });
export const taskEvent = z.object({ taskId: z.string() });

/** Builds the input of a Map state. */
export function shardList(run: RunId, shards: number): { run: RunId; shards: number[] } {
  return { run, shards: Array.from({ length: shards }, (_, shard) => shard) };
}
