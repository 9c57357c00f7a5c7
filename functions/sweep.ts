import * as z from "zod/mini";
import { sweep } from "../lib/service/recovery/sweep.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(z.unknown(), sweep);
