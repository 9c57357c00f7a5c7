import { balance } from "./balance.ts";
import { gather } from "./gather.ts";
import type { Job, Ports, Upload } from "./job.ts";
import { type Report, report } from "./report.ts";
import { split } from "./split.ts";
import { validate } from "./validate.ts";

export const SHARD_STAGES = { validate, balance } as const;
export type ShardStage = keyof typeof SHARD_STAGES;

export type Progress =
  | { readonly stage: "split" | "gather" | "report" }
  | { readonly stage: ShardStage; readonly done: number; readonly shards: number };

export interface StageOptions {
  /** Runs a stage on every shard, calling `done` after each. By default the shards run one after another on this thread. */
  readonly map?: ((stage: ShardStage, shards: number, done: () => void) => Promise<void>) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Runs the stages in one process, in the order in which the state machine runs them. */
export async function runStages(job: Job, ports: Ports, upload: Upload, options: StageOptions = {}): Promise<Report> {
  const { onProgress } = options;
  const map = async (stage: ShardStage, { shards }: { shards: number }): Promise<void> => {
    let done = 0;
    const step = (): void => onProgress?.({ stage, done: ++done, shards });
    onProgress?.({ stage, done, shards });
    if (options.map !== undefined) return options.map(stage, shards, step);
    for (let shard = 0; shard < shards; shard++) await SHARD_STAGES[stage](job, ports, shard).then(step);
  };

  onProgress?.({ stage: "split" });
  await map("validate", await split(job, ports, upload));
  onProgress?.({ stage: "gather" });
  await map("balance", await gather(job, ports));
  onProgress?.({ stage: "report" });
  return report(job, ports);
}
