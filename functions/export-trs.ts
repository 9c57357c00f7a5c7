import { taskEvent } from "../lib/service/events.ts";
import { exportTrs } from "../lib/service/exports/export-trs.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { stepTask } from "../lib/service/task-steps.ts";

export const handler = handlerOf(taskEvent, ({ taskId }) => stepTask(taskId, "export-trs", exportTrs));
