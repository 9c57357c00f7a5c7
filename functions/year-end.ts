import * as z from "zod/mini";
import { recorded } from "../lib/service/http/actions.ts";
import { startYearEnd } from "../lib/service/reprocessing/control.ts";
import { yearEndedBy } from "../lib/service/reprocessing/year-end.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

const scheduleEvent = z.union([
  z.object({ year: z.int() }),
  z.object({
    scheduledTime: z.iso.datetime({ offset: true }),
    lastDay: z.optional(z.string().check(z.regex(/^\d\d-\d\d$/))),
  }),
]);

export const handler = handlerOf(scheduleEvent, async (event) => {
  const year = "year" in event ? event.year : yearEndedBy(new Date(event.scheduledTime), event.lastDay);
  await recorded("scheduler", "reprocess", { year }, () => startYearEnd(year));
  return { year };
});
