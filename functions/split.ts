import { split } from "../lib/pipeline/split.ts";
import { openObject } from "../lib/service/aws/buckets.ts";
import { watchForRepeat } from "../lib/service/batches/repeats.ts";
import { openRun } from "../lib/service/batches/run-ports.ts";
import { noteProgress } from "../lib/service/batches/runs.ts";
import { keyIn } from "../lib/service/runtime/deployment.ts";
import { runEvent, shardList } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(runEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "split");
  const upload = watchForRepeat(run, await openObject("uploads", keyIn("uploads", run.uploadId)));
  const { shards } = await split(run.job, ports, { ...upload, fromAgency: run.fromAgency });
  await noteProgress(run.id, { stage: "validate" });
  return shardList(run.id, shards);
});
