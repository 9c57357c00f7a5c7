import { report } from "../lib/pipeline/report.ts";
import { openRun } from "../lib/service/batches/run-ports.ts";
import { noteProgress } from "../lib/service/batches/runs.ts";
import { booksBefore } from "../lib/service/books/books-before.ts";
import { reportEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(reportEvent, async (event) => {
  const { run, ports } = await openRun(event.run, "report");
  await noteProgress(run.id, { stage: "report" });
  const books = await booksBefore(run, event.checkpoint);
  if ("again" in books) return { run: run.id, ...books };
  const { summary, yearToDate } = await report(run.job, { ...ports, booksBefore: async () => books.kept });
  const { status, records, files } = summary;
  await noteProgress(run.id, { stage: "commit", outcome: { status, records, files, yearToDate } });
  return { run: run.id, compare: run.baseline !== undefined };
});
