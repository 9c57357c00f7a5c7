import { taskEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { reportReprocessing } from "../lib/service/reprocessing/report.ts";
import { stepTask } from "../lib/service/task-steps.ts";

export const handler = handlerOf(taskEvent, ({ taskId }) =>
  stepTask(taskId, "reprocessing-report", reportReprocessing),
);
