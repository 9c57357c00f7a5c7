import { validate } from "../lib/pipeline/validate.ts";
import { shardEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { openRun } from "../lib/service/ports.ts";

export const handler = handlerOf(shardEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "validate");
  await validate(run.job, ports, event.shard);
  return null;
});
