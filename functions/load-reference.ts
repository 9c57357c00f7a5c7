import { taskEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { loadTables } from "../lib/service/load-reference.ts";
import { stepTask } from "../lib/service/task-steps.ts";

export const handler = handlerOf(taskEvent, ({ taskId }) => stepTask(taskId, "load-reference", loadTables));
