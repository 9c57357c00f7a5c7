import * as z from "zod/mini";
import { handlerOf } from "../lib/service/handler.ts";
import { sweep } from "../lib/service/sweep.ts";

export const handler = handlerOf(z.unknown(), sweep);
