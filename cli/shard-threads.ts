import { once } from "node:events";
import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Job, Ports } from "../lib/pipeline/job.ts";
import { SHARD_STAGES, type ShardStage, type StageOptions } from "../lib/pipeline/run-stages.ts";
import { tuneEngine } from "./engine.ts";

/** Each thread holds a shard, and the file is read and written by one, so more would only add memory. */
const MOST_THREADS = 4;

export interface ShardTask {
  readonly job: Job;
  readonly stage: ShardStage;
  readonly shards: number;
  /** All threads share this counter, which gives the next shard that none has taken. */
  readonly next: Int32Array;
}

export interface ShardThreads {
  mapper(job: Job, ports: Ports): StageOptions["map"];
  stop(): Promise<void>;
}

/** Runs a stage on shard after shard until none is left. */
export async function takeShards(
  { job, stage, shards, next }: ShardTask,
  ports: Ports,
  done?: () => void,
): Promise<void> {
  for (let shard = Atomics.add(next, 0, 1); shard < shards; shard = Atomics.add(next, 0, 1)) {
    await SHARD_STAGES[stage](job, ports, shard);
    done?.();
  }
}

/** Shares the two Map stages between this thread and others. They start now, and load while the file is split. */
export function startShardThreads(folder: string): ShardThreads {
  const entry = new URL(`./check-worker${extname(import.meta.url)}`, import.meta.url);
  const workers = Array.from(
    { length: Math.min(availableParallelism(), MOST_THREADS) - 1 },
    () => new Worker(entry, { workerData: folder }),
  );
  const failure = Promise.race(workers.map(async (worker) => Promise.reject((await once(worker, "error"))[0])));
  // A failure is thrown in the next Map stage. This handler keeps it from being an unhandled rejection until then.
  failure.catch(() => {});

  return {
    mapper: (job, ports) => async (stage, shards, done) => {
      if (stage === "validate") tuneEngine();
      const task: ShardTask = { job, stage, shards, next: new Int32Array(new SharedArrayBuffer(4)) };
      const share = (worker: Worker): Promise<void> =>
        new Promise((resolve) => {
          worker.removeAllListeners("message").on("message", (finished: boolean) => (finished ? resolve() : done()));
          worker.postMessage(task);
        });
      await Promise.race([failure, Promise.all([...workers.map(share), takeShards(task, ports, done)])]);
    },
    stop: async () => {
      await Promise.all(workers.map((worker) => worker.terminate()));
    },
  };
}
