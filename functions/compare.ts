import { runEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";
import { compareRun } from "../lib/service/reprocessing/compare.ts";

export const handler = handlerOf(runEvent, async ({ run }) => {
  await compareRun(run);
  return { run };
});
