import * as z from "zod/mini";
import { sweepUnlessBehind } from "../lib/service/restore/guards.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(z.unknown(), sweepUnlessBehind);
