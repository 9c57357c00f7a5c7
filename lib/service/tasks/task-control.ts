import type { Task } from "../../contract/resources.ts";
import { executionStatus, startExecution } from "../aws/executions.ts";
import { fileLinks } from "../aws/links.ts";
import { readTaskResult } from "./task-steps.ts";
import { changeTask, readTask, type TaskRecord, taskPrefix } from "./tasks.ts";

export async function beginTask({ taskId, kind }: TaskRecord): Promise<TaskRecord> {
  const task = await changeTask(taskId, () => ({ state: "running" }));
  if (task.state === "running") await startExecution("taskMachine", taskId, { taskId, kind });
  return task;
}

export async function startTask(task: TaskRecord): Promise<Task> {
  return describe(await beginTask(task));
}

/** Returns a task's state. It also detects an execution that never started or died outside a Catch, so polling is the watchdog. */
export async function checkTask(taskId: string): Promise<Task> {
  const task = await readTask(taskId);
  if (task.state !== "running") return describe(task);
  const status = await executionStatus("taskMachine", taskId);
  if (status === undefined) return startTask(task);
  if (status === "RUNNING") return describe(task);
  const error = { code: "fault", message: `The task's execution ended as ${status}.` };
  return describe(await changeTask(taskId, () => ({ state: "failed", error })));
}

async function describe({ taskId, kind, state, error, files }: TaskRecord): Promise<Task> {
  const result = state === "done" ? await readTaskResult(taskId) : undefined;
  return { taskId, kind, state, error, result, files: await fileLinks("reports", taskPrefix(taskId), files) } as Task;
}
