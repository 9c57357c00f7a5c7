import * as z from "zod/mini";
import { runId } from "../lib/service/events.ts";
import { describeCaught, failRun, failTask } from "../lib/service/failure.ts";
import { handlerOf } from "../lib/service/handler.ts";

const error = z.object({ Error: z.optional(z.string()), Cause: z.optional(z.unknown()) });
const caughtEvent = z.union([z.object({ run: runId, error }), z.object({ taskId: z.string(), error })]);

export const handler = handlerOf(caughtEvent, async (event) => {
  const failure = describeCaught(event.error);
  if ("run" in event) await failRun(event.run, failure);
  else await failTask(event.taskId, failure);
  return { failure };
});
