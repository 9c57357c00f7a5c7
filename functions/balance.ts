import { balance } from "../lib/pipeline/balance.ts";
import { openRun } from "../lib/service/batches/run-ports.ts";
import { shardEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(shardEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "balance");
  await balance(run.job, ports, event.shard);
  return null;
});
