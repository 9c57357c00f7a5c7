import { split } from "../lib/pipeline/split.ts";
import { openObject } from "../lib/service/aws/buckets.ts";
import { keyIn } from "../lib/service/deployment.ts";
import { runEvent, shardList } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { openRun } from "../lib/service/ports.ts";
import { watchForRepeat } from "../lib/service/repeats.ts";
import { noteProgress } from "../lib/service/runs.ts";

export const handler = handlerOf(runEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "split");
  const upload = watchForRepeat(run, await openObject("uploads", keyIn("uploads", run.uploadId)));
  const { shards } = await split(run.job, ports, { ...upload, fromAgency: run.fromAgency });
  await noteProgress(run.id, { stage: "validate" });
  return shardList(run.id, shards);
});
