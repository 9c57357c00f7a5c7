import type { TaskKind, TaskResults } from "../../contract/resources.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Head } from "../../ledger/head.ts";
import { readJournalledHead } from "../../ledger/heads.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { getJson, putJson } from "../../storage/object-store.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { keyIn } from "../runtime/deployment.ts";
import { type Scans, takeStep } from "./scans.ts";
import { changeTask, readTask, type TaskRecord, taskPrefix } from "./tasks.ts";

export interface TaskOutput<K extends TaskKind> {
  readonly result: TaskResults[K];
  readonly files?: readonly string[];
}

export interface TaskStep {
  readonly taskId: string;
  readonly kind: TaskKind;
  readonly done: boolean;
}

const RESULT_FILE = "result.json";

export async function readTaskResult(taskId: string): Promise<unknown> {
  return (await getJson<{ result: unknown }>(storeOf("reports"), taskPrefix(taskId) + RESULT_FILE)).result;
}

/** Runs one step of the task machine. `work` returns undefined to be called again, and throws a `Refusal` to end the task. */
export async function stepTask<K extends TaskKind>(
  taskId: string,
  kind: K,
  work: (task: TaskRecord<K>) => Promise<TaskOutput<K> | undefined>,
): Promise<TaskStep> {
  const task = await readTask(taskId, kind);
  if (task.state !== "running") return { taskId, kind, done: true };
  try {
    const output = await work(task);
    if (output === undefined) return { taskId, kind, done: false };
    await putJson(storeOf("reports"), taskPrefix(taskId) + RESULT_FILE, { version: 1, result: output.result });
    await changeTask(taskId, () => ({ state: "done", files: output.files ?? [] }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { code, message } = error;
    await changeTask(taskId, () => ({ state: "refused", error: { code, message } }));
  }
  return { taskId, kind, done: true };
}

/** Does a step's share of the work on a lane, as of one head. Returns undefined if the task must take another step. */
export async function scanLane<Result>(
  { taskId, stepsDone, checkpoint: from }: TaskRecord,
  lane: LaneId,
  work: (head: Head, scans: Scans) => Promise<Result>,
): Promise<{ readonly result: Result } | undefined> {
  const folder = keyIn("work", `tasks/${taskId}/`);
  const step = await takeStep({ folder, from, begin: () => readJournalledHead(table(), lane), work });
  if ("result" in step) return step;
  // Of two tries at one step, only the first to get here counts. They may have seen different heads.
  await changeTask(taskId, (now) => (now.stepsDone === stepsDone && now.checkpoint === from ? step : {}));
  return undefined;
}

/** Works on one lane at a time, in as many steps as the lane's scans take. Returns every lane's part once all are done. */
export async function laneByLane<Part>(
  task: TaskRecord<"audit" | "reprocessing-report" | "export-srf">,
  work: (head: Head, scans: Scans) => Promise<Part>,
): Promise<Part[] | undefined> {
  const { taskId, stepsDone, request } = task;
  const store = storeOf("work");
  const partKey = (lane: LaneId): string => keyIn("work", `tasks/${taskId}/${laneName(lane)}.json`);
  const lane = request.lanes.at(stepsDone);
  if (lane === undefined) {
    return Promise.all(request.lanes.map(async (each) => (await getJson<{ part: Part }>(store, partKey(each))).part));
  }
  const done = await scanLane(task, lane, work);
  if (done === undefined) return undefined;
  await putJson(store, partKey(lane), { version: 1, part: done.result });
  await changeTask(taskId, (now) =>
    now.stepsDone === stepsDone ? { stepsDone: stepsDone + 1, checkpoint: undefined } : {},
  );
  return undefined;
}
