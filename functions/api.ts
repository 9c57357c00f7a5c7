import { answer, httpEvent } from "../lib/service/http/router.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(httpEvent, answer);
