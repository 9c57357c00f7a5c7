import type { StatementRequest } from "../../contract/books.ts";
import type { ExtractSelection, SrfRequest } from "../../contract/exports.ts";
import type { Task, TaskKind } from "../../contract/resources.ts";
import { Refusal } from "../../core/refusal.ts";
import type { LaneId } from "../../ledger/lane.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";
import { keyIn } from "../runtime/deployment.ts";
import { newId, now } from "../runtime/runtime.ts";

export interface TaskRequests {
  "load-reference": { readonly names: readonly string[] };
  audit: { readonly lanes: readonly LaneId[] };
  "reprocessing-report": { readonly year: number; readonly lanes: readonly LaneId[] };
  /** `after` is the number of the last export of its kind when the task was made. */
  "export-srf": SrfRequest & { readonly lanes: readonly LaneId[]; readonly after: number; readonly dryRun?: true };
  /** `books` writes no file. It works out the books that an earlier release did not keep. */
  statement: Omit<StatementRequest, "what"> & { readonly what: StatementRequest["what"] | "books" };
  "export-trs": { readonly selection: ExtractSelection; readonly after: number };
  /** A restore's `stepsDone` counts the records restored. */
  restore: Record<string, never>;
}

export interface TaskRecord<K extends TaskKind = TaskKind> extends Pick<Task, "taskId" | "state" | "error"> {
  readonly kind: K;
  readonly by: string;
  readonly createdAt: string;
  readonly request: TaskRequests[K];
  readonly stepsDone: number;
  /** This names the task's saved progress through its current lane, if that lane takes more than one step. */
  readonly checkpoint?: string | undefined;
  /** These are the names of the files that the task made, under `taskPrefix`. */
  readonly files: readonly string[];
}

export function taskKey(taskId: string): Key {
  return { pk: `task/${taskId}`, sk: "task" };
}

export function taskPrefix(taskId: string): string {
  return keyIn("reports", `${taskId}/`);
}

/** Creates a task. If a task with the given ID exists already, that one is returned. */
export function createTask<K extends TaskKind>(
  kind: K,
  by: string,
  request: TaskRequests[K],
  taskId: string = newId(),
): Promise<TaskRecord<K>> {
  const createdAt = now().toISOString();
  return table().create(taskKey(taskId), {
    taskId,
    kind,
    by,
    createdAt,
    request,
    state: "created",
    stepsDone: 0,
    files: [],
  });
}

export async function readTask<K extends TaskKind>(taskId: string, kind?: K): Promise<TaskRecord<K>> {
  const task = await table().get<TaskRecord<K>>(taskKey(taskId));
  if (task === undefined || (kind !== undefined && task.kind !== kind)) throw noSuchTask(taskId);
  return task;
}

/** A task that has ended stays as it is. */
export function changeTask(taskId: string, revise: (task: TaskRecord) => Partial<TaskRecord>): Promise<TaskRecord> {
  return table().change<TaskRecord>(taskKey(taskId), (task) => {
    if (task === undefined) throw noSuchTask(taskId);
    return task.state === "created" || task.state === "running" ? { ...task, ...revise(task) } : task;
  });
}

function noSuchTask(taskId: string): Refusal {
  return new Refusal("not-found", `There is no task ${taskId}.`);
}
