import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { submit } from "../lib/client/batches.ts";
import { WinnowClient } from "../lib/client/client.ts";
import { loadReference } from "../lib/client/tasks.ts";
import { fileSource } from "../lib/input/file-source.ts";
import { listReferenceFiles } from "../lib/reference/folder.ts";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { packagePath } from "./package-path.ts";
import { startLocalStack } from "./stack.ts";
import type { LocalStack } from "./wiring.ts";

/** This is the ID of the upload and of the task that the sample events name. */
const SAMPLE_ID = "00000000-0000-4000-8000-000000000001";

interface Priming {
  /** This work leads to a call of the function. The default is to send the sample batch. */
  readonly work?: (client: WinnowClient, stack: LocalStack) => Promise<unknown>;
  /** The work is paused before this step. The default is the function itself. */
  readonly holdAt?: FunctionName;
}

async function sendBatch(client: WinnowClient): Promise<{ year: number }> {
  const { year } = await submit(client, await fileSource(packagePath("events/samples/batch-1.txt")));
  return { year };
}

async function reprocess(client: WinnowClient, stack: LocalStack): Promise<void> {
  const filter = await sendBatch(client);
  await client.call("reprocess", filter);
  await stack.idle();
  await client.call("startReprocessingReport", filter);
}

async function exportEscrow(client: WinnowClient): Promise<void> {
  await sendBatch(client);
  const settings = JSON.parse(await readFile(packagePath("events/samples/srf-settings.json"), "utf8"));
  await client.call("saveSrfSettings", { settings });
  await client.call("startSrfExport", { from: "2026-07-01", to: "2027-06-30" });
}

const PRIMINGS: Partial<Record<FunctionName, Priming>> = {
  fail: { holdAt: "split" },
  compare: { work: reprocess },
  "reprocessing-report": { work: reprocess },
  audit: { work: (client) => sendBatch(client).then(() => client.call("startAudit", {})) },
  restore: { work: (client) => sendBatch(client).then(() => client.call("startRestore", {})) },
  "export-srf": { work: exportEscrow },
  "export-trs": { work: (client) => client.call("startTrsExport", { selection: {} }) },
  statement: { work: (client) => sendBatch(client).then(() => client.call("startStatement", { what: "ledger" })) },
  "due-extracts": {
    work: (client) => client.call("saveDefinition", { definition: { name: "Daily", frequency: "daily" } }),
  },
  "load-reference": {
    work: async (client) => loadReference(client, await listReferenceFiles(packagePath("events/samples/reference"))),
  },
};

/**
 * Starts a throwaway stack in the state that a function's sample event supposes. A step of the pipeline needs what the
 * steps before it wrote, so the real work is run, and held just before that step.
 */
export async function startSampleStack(name: FunctionName, onLog: (line: string) => void): Promise<LocalStack> {
  const { work = sendBatch, holdAt = name } = PRIMINGS[name] ?? {};
  let reached = (): void => {};
  const held = new Promise<void>((resolve) => {
    reached = resolve;
  });
  const beforeStep = async (step: FunctionName, _event: unknown, closing: AbortSignal): Promise<void> => {
    if (step !== holdAt) return;
    reached();
    if (!closing.aborted) await once(closing, "abort");
    closing.throwIfAborted();
  };
  const stack = await startLocalStack({ onLog, beforeStep, fixedId: SAMPLE_ID });
  // The work's own polling is called off once it is held.
  const polling = new AbortController();
  try {
    const client = new WinnowClient({ endpoint: stack.endpoint, signal: polling.signal });
    await Promise.race([held, work(client, stack).then(() => stack.idle())]);
    return stack;
  } catch (error) {
    await stack.close();
    throw error;
  } finally {
    polling.abort();
  }
}
