// The worker's entry. The page calls its operations through api/engine.ts. It is served with a policy that allows no connection.
import { Refusal } from "../../lib/core/refusal.ts";
import { OPERATIONS } from "./operations.ts";
import type { Call, Reply } from "./protocol.ts";

const reply = (message: Reply): void => self.postMessage(message);

self.addEventListener("message", async ({ data: { id, name, request } }: MessageEvent<Call>) => {
  try {
    const operation = OPERATIONS[name as keyof typeof OPERATIONS];
    reply({ id, result: await operation(request as never, (progress) => reply({ id, progress })) });
  } catch (error) {
    reply({ id, error: { code: error instanceof Refusal ? error.code : "fault", message: (error as Error).message } });
  }
});
