import middy from "@middy/core";
import type { Context } from "aws-lambda";
import * as z from "zod/mini";
import english from "zod/v4/locales/en.js";
import { isPassing } from "../../storage/passing-faults.ts";
import { UNAVAILABLE } from "./deployment.ts";
import { log, masked } from "./telemetry.ts";

export type Handler<Result> = (event: unknown, context: Context) => Promise<Result>;

export class BadEvent extends Error {
  override readonly name = "BadEvent";
}

/** Lambda and Step Functions both record what a function throws, so only a masked copy of an error leaves. */
const watched: middy.MiddlewareObj = {
  before: ({ context }) => log.addContext(context),
  onError: (request) => {
    const error = request.error instanceof Error ? request.error : new Error(String(request.error));
    log.error("The function failed.", { error });
    const [name, message] = isPassing(error) ? [UNAVAILABLE, String(error)] : [error.name, error.message];
    request.error = Object.assign(new Error(masked(message)), { name, stack: masked(error.stack ?? "") });
  },
};

export function handlerOf<Event, Result>(
  schema: z.ZodMiniType<Event>,
  handle: (event: Event, context: Context) => Promise<Result>,
): Handler<Result> {
  // A step that is about to time out is left to do so: Step Functions retries it, and Lambda counts it.
  return middy<unknown, Result>({ timeoutEarlyInMillis: 0 })
    .use(watched)
    .handler(async (event, context) => {
      const parsed = schema.safeParse(event);
      if (!parsed.success) throw new BadEvent(z.prettifyError(parsed.error), { cause: parsed.error });
      return handle(parsed.data, context);
    });
}

// The locale is imported by its own path, since `z.locales` would put every language in each bundle.
z.config(english());
