import type { View } from "../../ledger/lane.ts";
import { type KeptBooks, readBooks } from "../../pipeline/books/books.ts";
import { executionName } from "../batches/runs.ts";
import { now } from "../runtime/runtime.ts";
import { checkTask, startTask } from "../tasks/task-control.ts";
import { createTask } from "../tasks/tasks.ts";
import { lastRunOf, shelfOf } from "./lane-books.ts";

/**
 * Gives the API a view's books, which are undefined if it has no batch. Where an earlier release left none, a task is
 * started to work them out. One that fails is tried again in the next hour.
 */
export async function readyBooks(view: View): Promise<KeptBooks | undefined | "preparing"> {
  const last = lastRunOf(view);
  if (last === undefined) return undefined;
  const kept = await readBooks(shelfOf(last));
  if (kept !== undefined) return kept;
  const taskId = `books-${executionName(last)}-${now().toISOString().slice(0, 13)}`;
  const task = await createTask("statement", "scheduler", { what: "books", aip: view.aip, year: view.year }, taskId);
  const { error } = await (task.state === "created" ? startTask(task) : checkTask(taskId));
  if (error !== undefined) throw new Error(`The task ${taskId} failed: ${error.message}`);
  return "preparing";
}
