import { commitRun } from "../lib/service/batches/commit.ts";
import { runEvent } from "../lib/service/runtime/events.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(runEvent, async ({ run }) => ({ run, committed: await commitRun(run) }));
