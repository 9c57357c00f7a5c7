import { gather } from "../lib/pipeline/gather.ts";
import { runEvent, shardList } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { ledger, openRun } from "../lib/service/ports.ts";
import { noteProgress } from "../lib/service/runs.ts";

export const handler = handlerOf(runEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "gather");
  const { shards } = await gather(run.job, ports);
  await ledger().begin(run.id, shards);
  await noteProgress(run.id, { stage: "balance" });
  return shardList(run.id, shards);
});
