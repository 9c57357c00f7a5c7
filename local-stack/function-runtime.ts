// This file runs inside a worker thread, and does for a handler what Lambda's runtime does.
import { randomUUID } from "node:crypto";
import { parentPort, workerData } from "node:worker_threads";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { type Clients, type Runtime, withRuntime } from "../lib/service/runtime/runtime.ts";
import { localClients } from "./function-clients.ts";
import type { Invocation, ThreadMessage, ThreadSettings } from "./function-messages.ts";
import { ACCOUNT, REGION } from "./loopback.ts";

type Handler = (event: unknown, context: object) => Promise<unknown>;

const settings = workerData as ThreadSettings;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const log = (line: string): void => post({ kind: "log", line });
const runtimes = new Map<string, Runtime>();
let clients: Clients | undefined;

async function handlerOf(name: FunctionName): Promise<Handler> {
  return ((await import(`../functions/${name}.ts`)) as { handler: Handler }).handler;
}

async function invoke(invocation: Invocation): Promise<unknown> {
  const { name, event, seconds } = invocation;
  const handler = await handlerOf(name);
  const deadline = Date.now() + seconds * 1000;
  const context = {
    functionName: name,
    functionVersion: "$LATEST",
    invokedFunctionArn: `arn:aws:lambda:${REGION}:${ACCOUNT}:function:${name}`,
    awsRequestId: randomUUID(),
    getRemainingTimeInMillis: (): number => deadline - Date.now(),
  };
  const result = await withRuntime(runtimeFor(invocation), () => handler(event, context));
  return JSON.parse(JSON.stringify(result ?? null));
}

/** Calls with the same surroundings share one runtime, and so keep its reference tables warm, as a Lambda does. */
function runtimeFor({ name, environment: given, drafts, fixedId }: Invocation): Runtime {
  const environment = settings.reportCalls ? { ...given, AWS_LAMBDA_FUNCTION_NAME: name } : given;
  clients ??= localClients(
    { environment, drafts },
    settings.channelPort,
    settings.reportCalls ? (call) => post({ kind: "call", call }) : undefined,
  );
  const key = JSON.stringify([environment, fixedId]);
  const runtime = runtimes.get(key) ?? { environment, clients, log, newId: () => fixedId ?? randomUUID() };
  runtimes.set(key, runtime);
  return runtime;
}

parentPort?.on("message", (invocation: Invocation | "end") => {
  // A thread that ends itself saves its compile cache, with every function that it has run.
  if (invocation === "end") process.exit();
  const { id } = invocation;
  invoke(invocation).then(
    (result) => post({ kind: "result", id, result }),
    (thrown: unknown) => {
      const { name, message } = thrown instanceof Error ? thrown : new Error(String(thrown));
      post({ kind: "error", id, name, message });
    },
  );
});

// These load while the servers start and the file is uploaded. One that cannot be loaded fails when it is called.
for (const name of settings.preload) await handlerOf(name).catch(() => {});
