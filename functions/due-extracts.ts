import * as z from "zod/mini";
import { startDueExtracts } from "../lib/service/exports/scheduled.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

const scheduleEvent = z.object({ scheduledTime: z.iso.datetime({ offset: true }) });

export const handler = handlerOf(scheduleEvent, ({ scheduledTime }) => startDueExtracts(scheduledTime));
