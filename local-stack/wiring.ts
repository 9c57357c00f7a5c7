import { setTimeout as sleep } from "node:timers/promises";
import type { BatchFinished } from "../lib/contract/resources.ts";
import { BROWSER_METHODS } from "../lib/service/console/deployment.ts";
import { BATCH_FINISHED, type Bucket, type FunctionName, VARIABLES } from "../lib/service/runtime/deployment.ts";
import { startApiGateway } from "./api-gateway.ts";
import { readBlueprint } from "./blueprint.ts";
import { Executions, type Invoke } from "./executions.ts";
import type { FunctionPool } from "./function-pool.ts";
import { serveActions } from "./json-protocol.ts";
import { loopbackHosts } from "./loopback.ts";
import { startQueueSource } from "./queue-source.ts";
import { type Servers, startServers } from "./servers.ts";
import type { StateFolder } from "./state-folder.ts";
import { deleteOlder } from "./work-objects.ts";

export interface WiringOptions {
  /** Makes this a stack for others to use: it listens on this port (0 for any), and runs the schedules. */
  readonly port?: number | undefined;
  /** Every function gets these variables. The default is this process's variables that begin with `WINNOW_`. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Each upload and task made through the API gets this ID, so that a sample event can name it. */
  readonly fixedId?: string;
  readonly onBatchFinished?: (event: BatchFinished) => void;
  /** This is called when a state machine's execution has ended, which is when a batch or a task has. */
  readonly onExecutionEnd?: () => void;
  /**
   * This hook is awaited before the queue or a state machine calls a function. If it throws, that call fails. It must end
   * when `closing` aborts.
   */
  readonly beforeStep?: (name: FunctionName, event: unknown, closing: AbortSignal) => unknown;
}

export interface LocalStack {
  /** This is the API's URL. */
  readonly endpoint: string;
  readonly servers: Servers;
  readonly invoke: Invoke;
  /** Takes up whatever an earlier process left unfinished. */
  recover(): Promise<void>;
  /** Resolves once no event waits and no execution runs. */
  idle(): Promise<void>;
  /** Stops at once. Work in progress is left as a crash would leave it. */
  close(): Promise<void>;
}

const HOUR_MS = 3_600_000;

/** Starts each part of the blueprint and connects it to the next. Parts are closed in the opposite order. */
export async function wire(
  pool: FunctionPool,
  folder: StateFolder | undefined,
  options: WiringOptions,
  onClose: (closer: () => unknown) => void,
): Promise<Omit<LocalStack, "close">> {
  const blueprint = readBlueprint();
  const servers = await startServers(folder?.path);
  onClose(servers.close);
  pool.connect(servers.answer);
  for (const bucket of blueprint.buckets) servers.s3.store.createBucket(bucket);
  for (const table of blueprint.tables) await servers.dynamo.createTable(table);

  const tidy = (workBefore: number, incomingBefore: number): void => {
    deleteOlder(servers.s3.store, blueprint.functions.split, "work", workBefore);
    deleteOlder(servers.s3.store, blueprint.functions.split, "incoming", incomingBefore);
    deleteOlder(servers.s3.store, blueprint.functions.split, "dryRuns", incomingBefore);
  };
  tidy(Infinity, Infinity);
  onClose(() => tidy(Infinity, Infinity));

  const invoke = (name: FunctionName, event: unknown, more: object = {}, fixedId?: string): Promise<unknown> => {
    const { environment, seconds } = blueprint.functions[name];
    const variables = { ...given, ...environment, ...endpoints, ...more };
    return pool.invoke({
      name,
      event,
      seconds,
      fixedId,
      environment: variables,
      drafts: servers.s3.store.files.drafts,
    });
  };
  const closing = new AbortController();
  const step: Invoke = async (name, event) => {
    await options.beforeStep?.(name, event, closing.signal);
    return invoke(name, event);
  };
  const executions: Executions = new Executions(blueprint.machines, step, () => {
    options.onExecutionEnd?.();
    tidy(executions.busySince ?? Infinity, (executions.busySince ?? Date.now()) - HOUR_MS);
  });
  const control = await serveActions({
    "AWSStepFunctions.StartExecution": (input) => executions.start(input),
    "AWSStepFunctions.DescribeExecution": (input) => executions.describe(input),
    "AWSEvents.PutEvents": ({ Entries }: { Entries: { DetailType: string; Detail: string }[] }) => {
      for (const { DetailType, Detail } of Entries)
        if (DetailType === BATCH_FINISHED.detailType) options.onBatchFinished?.(JSON.parse(Detail) as BatchFinished);
      return { FailedEntryCount: 0, Entries: Entries.map(() => ({ EventId: crypto.randomUUID() })) };
    },
  });
  onClose(control.close);
  const given = options.environment ?? ownVariables();
  const endpoints = {
    ...servers.environment,
    AWS_ENDPOINT_URL_SFN: control.url,
    AWS_ENDPOINT_URL_EVENTBRIDGE: control.url,
  };

  // The functions stop before the servers do, so that none takes a closing server for a fault of the batch.
  onClose(() => pool.close());
  onClose(() => executions.abortAll());
  const sources = blueprint.notifications.map((notification) => startQueueSource(servers.s3, notification, step));
  for (const source of sources) onClose(source.stop);
  const api = await startApiGateway(
    blueprint.routeKeys,
    (event, more) => invoke("api", event, more, options.fixedId),
    options.port,
  );
  onClose(api.close);
  const origins = loopbackHosts(Number(new URL(api.url).port || 80)).map((host) => `http://${host}`);
  for (const [bucket, methods] of Object.entries(BROWSER_METHODS)) {
    servers.s3.cors.allow(blueprint.functions.api.environment[VARIABLES[bucket as Bucket]] as string, origins, methods);
  }

  const onSchedule = (name: FunctionName): Promise<unknown> =>
    invoke(name, { scheduledTime: new Date().toISOString() });
  if (options.port !== undefined) {
    folder?.announce(api.url);
    for (const { target, minutes } of blueprint.rates) {
      // The function has logged its own failure, and its next turn will come.
      const timer = setInterval(() => onSchedule(target).catch(() => {}), minutes * 60_000);
      onClose(() => clearInterval(timer));
    }
  }

  onClose(() => closing.abort());
  const isBusy = (): boolean => executions.busySince !== undefined || sources.some((source) => !source.isEmpty());

  return {
    endpoint: api.url,
    servers,
    invoke,
    async recover(): Promise<void> {
      await onSchedule("sweep");
    },
    async idle(): Promise<void> {
      while (!closing.signal.aborted && isBusy()) await sleep(5);
    },
  };
}

function ownVariables(): Record<string, string> {
  const own = Object.entries(process.env).filter(([name]) => /^(WINNOW|POWERTOOLS)_/.test(name));
  return Object.fromEntries(own) as Record<string, string>;
}
