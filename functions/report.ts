import { report } from "../lib/pipeline/report.ts";
import { openRun } from "../lib/service/batches/run-ports.ts";
import { noteProgress } from "../lib/service/batches/runs.ts";
import { runEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(runEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "report");
  await noteProgress(run.id, { stage: "report" });
  const { summary, yearToDate } = await report(run.job, ports);
  const { status, records, files } = summary;
  await noteProgress(run.id, { stage: "commit", outcome: { status, records, files, yearToDate } });
  return { run: run.id, compare: run.baseline !== undefined };
});
