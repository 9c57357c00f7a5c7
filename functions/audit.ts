import { audit } from "../lib/service/audit.ts";
import { taskEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { stepTask } from "../lib/service/task-steps.ts";

export const handler = handlerOf(taskEvent, ({ taskId }) => stepTask(taskId, "audit", audit));
