import { taskEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";
import { writeStatement } from "../lib/service/statements/statement.ts";
import { stepTask } from "../lib/service/tasks/task-steps.ts";

export const handler = handlerOf(taskEvent, ({ taskId }) => stepTask(taskId, "statement", writeStatement));
