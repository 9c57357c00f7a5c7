import { createHash } from "node:crypto";
import pMap from "p-map";
import { selectionDue } from "../../formats/trs/write/extract/schedule.ts";
import { definitionSchema } from "../../formats/trs/write/extract/selection.ts";
import { dashed, localTime, TREASURY_TIME_ZONE } from "../../values/dates.ts";
import { recorded } from "../http/actions.ts";
import { beginTask } from "../tasks/task-control.ts";
import { createTask } from "../tasks/tasks.ts";
import { listDefinitions } from "./definitions.ts";
import { lastNumber } from "./log.ts";

const SCHEDULER = "scheduler";

/** Starts each extract that is due on the day. A task is named for its definition and day, so a second firing adds none. */
export async function startDueExtracts(scheduledTime: string): Promise<{ date: string; due: string[] }> {
  const date = dashed(localTime(scheduledTime, TREASURY_TIME_ZONE).day);
  const due = (await listDefinitions()).flatMap((each) => selectionDue(definitionSchema.parse(each), date) ?? []);
  const after = await lastNumber("trs");
  await pMap(
    due,
    (selection) =>
      recorded(SCHEDULER, "startTrsExport", { selection }, async () => {
        const taskId = `trs-${date}-${createHash("sha256").update(selection.name).digest("hex").slice(0, 24)}`;
        await beginTask(await createTask("export-trs", SCHEDULER, { selection, after }, taskId));
      }),
    { concurrency: 4, stopOnError: false },
  );
  return { date, due: due.map(({ name }) => name) };
}
