import { commitRun } from "../lib/service/commit.ts";
import { runEvent } from "../lib/service/events.ts";
import { handlerOf } from "../lib/service/handler.ts";

export const handler = handlerOf(runEvent, async ({ run }) => ({ run, committed: await commitRun(run) }));
