import { answerConsole } from "../lib/service/console/console.ts";
import { isConsolePath } from "../lib/service/console/deployment.ts";
import { httpEvent } from "../lib/service/http/messages.ts";
import { answer } from "../lib/service/http/router.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";

export const handler = handlerOf(httpEvent, (event) =>
  isConsolePath(event.rawPath) ? answerConsole(event) : answer(event),
);
