import * as z from "zod/mini";
import { describeCaught, failRun, failTask } from "../lib/service/recovery/failure.ts";
import { runId } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

const error = z.object({ Error: z.optional(z.string()), Cause: z.optional(z.unknown()) });
const caughtEvent = z.union([z.object({ run: runId, error }), z.object({ taskId: z.string(), error })]);

export const handler = handlerOf(caughtEvent, async (event) => {
  const failure = describeCaught(event.error);
  if ("run" in event) await failRun(event.run, failure);
  else await failTask(event.taskId, failure);
  return { failure };
});
