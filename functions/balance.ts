import { balance } from "../lib/pipeline/balance.ts";
import { shardEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { openRun } from "../lib/service/ports.ts";

export const handler = handlerOf(shardEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "balance");
  await balance(run.job, ports, event.shard);
  return null;
});
