import { restore } from "../lib/service/restore/restore.ts";
import { taskEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";
import { stepTask } from "../lib/service/tasks/task-steps.ts";

export const handler = handlerOf(taskEvent, ({ taskId }) => stepTask(taskId, "restore", restore));
