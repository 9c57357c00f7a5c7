import { gather } from "../lib/pipeline/gather.ts";
import { openRun } from "../lib/service/batches/run-ports.ts";
import { noteProgress } from "../lib/service/batches/runs.ts";
import { ledger } from "../lib/service/holdings/ledger.ts";
import { runEvent, shardList } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(runEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "gather");
  const { shards } = await gather(run.job, ports);
  if (!run.job.dryRun) await ledger().begin(run.id, shards);
  await noteProgress(run.id, { stage: "balance" });
  return shardList(run.id, shards);
});
