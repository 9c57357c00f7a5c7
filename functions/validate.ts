import { validate } from "../lib/pipeline/validate.ts";
import { openRun } from "../lib/service/batches/run-ports.ts";
import { shardEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(shardEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "validate");
  await validate(run.job, ports, event.shard);
  return null;
});
