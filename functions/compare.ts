import { compareRun } from "../lib/service/reprocessing/compare.ts";
import { runEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(runEvent, async ({ run }) => {
  await compareRun(run);
  return { run };
});
