import { answer, httpEvent } from "../lib/service/api/router.ts";
import { handlerOf } from "../lib/service/handler.ts";

export const handler = handlerOf(httpEvent, answer);
