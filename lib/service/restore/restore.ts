import pMap from "p-map";
import type { Task } from "../../contract/resources.ts";
import type { Restoration } from "../../contract/restore.ts";
import { listHeads } from "../../ledger/heads.ts";
import type { RecordItem } from "../../ledger/table.ts";
import { table, unjournalledTable } from "../aws/table.ts";
import { keepAwaiting, type UploadRecord } from "../batches/uploads.ts";
import { lastNumber } from "../exports/log.ts";
import { FUNCTIONS } from "../runtime/deployment.ts";
import { newId, now } from "../runtime/runtime.ts";
import { log } from "../runtime/telemetry.ts";
import { startTask } from "../tasks/task-control.ts";
import type { TaskOutput } from "../tasks/task-steps.ts";
import { changeTask, createTask, type TaskRecord } from "../tasks/tasks.ts";
import { compareWithJournal } from "./comparison.ts";
import { ITEMS_PARTITION, RESTORE_TASK, SESSIONS } from "./journal.ts";
import { getItems } from "./journal-store.ts";
import { refuseLostBatches, refuseLostExport, unknownUploads } from "./losses.ts";

/** A step stops after half of its function's time, which leaves ample time for the record in hand. */
const STEP_MILLISECONDS = (FUNCTIONS.restore.seconds * 1000) / 2;
const MOST_LISTED = 100;

export async function startRestore(by: string): Promise<Task> {
  return startTask(await createTask("restore", by, {}, RESTORE_TASK + newId()));
}

/**
 * Copies back what the table lacks, one record at a time and the oldest first. The table therefore counts as behind until
 * the last is in, and a step that is cut short leaves a table that is merely less far behind. No batch is judged again.
 */
export async function restore(task: TaskRecord<"restore">): Promise<TaskOutput<"restore"> | undefined> {
  const until = now().getTime() + STEP_MILLISECONDS;
  const { missing, lastHeld } = await compareWithJournal();
  if (missing.length === 0) {
    await refuseLostExport();
    return { result: await describeTable(task.stepsDone) };
  }

  await refuseLostBatches(missing);
  await endSessions();
  // A backup may have a record of items from its last moments, and yet lack some of the items.
  if (task.stepsDone === 0) for (const item of lastHeld) await putItemsBack(item);
  let restored = 0;
  for (const item of missing) {
    await putBack(item);
    restored++;
    if (now().getTime() > until) break;
  }
  log.info("Records were restored.", { restored, left: missing.length - restored });
  await changeTask(task.taskId, ({ stepsDone }) => ({ stepsDone: Math.max(stepsDone, task.stepsDone + restored) }));
  return undefined;
}

/** Whatever goes with a record is written before it, since nothing is written for a record that the table holds. */
async function putBack(item: RecordItem): Promise<void> {
  const { pk, body } = item;
  await putItemsBack(item);
  if (body !== undefined && pk.startsWith("upload/")) {
    const upload = JSON.parse(body) as UploadRecord;
    if (upload.number === undefined) await keepAwaiting(upload);
  }
  await unjournalledTable().restore(item);
}

async function putItemsBack({ pk, body }: RecordItem): Promise<void> {
  if (body === undefined || !pk.startsWith(ITEMS_PARTITION)) return;
  await unjournalledTable().putAll(getItems(JSON.parse(body) as string));
}

/** The table may have sessions that their people have since signed out of. */
async function endSessions(): Promise<void> {
  await pMap(table().items(SESSIONS, {}), ({ pk, sk }) => table().remove({ pk, sk }), { concurrency: 8 });
}

async function describeTable(restoredRecords: number): Promise<Restoration> {
  const lanes = (await listHeads(table(), {})).map(({ aip, year, live }) => ({ aip, year, committed: live.committed }));
  const lastExports = { srf: await lastNumber("srf"), trs: await lastNumber("trs") };
  const unknown = await unknownUploads();
  const unknownUploadCount = unknown.length;
  return { restoredRecords, lanes, lastExports, unknownUploadCount, unknownUploads: unknown.slice(0, MOST_LISTED) };
}
