import { WinnowClient } from "../../../lib/client/client.ts";
import { loadReference } from "../../../lib/client/tasks.ts";
import { CONSOLE_PATH } from "../../../lib/contract/console.ts";
import type { BatchFinished } from "../../../lib/contract/resources.ts";
import { listReferenceFiles } from "../../../lib/reference/folder.ts";
import { counted } from "../../../lib/values/words.ts";
import { startLocalStack } from "../../../local-stack/stack.ts";
import { printNotices } from "../../text.ts";
import { batchName } from "./output.ts";

interface ServeOptions {
  readonly state: string;
  readonly port: number;
  readonly reference?: string;
  readonly json?: boolean;
}

export async function serve({ state, port, reference, json }: ServeOptions): Promise<void> {
  const tables = reference === undefined ? undefined : await listReferenceFiles(reference);
  // Batches that an earlier process left may finish before the endpoint is printed, and that line must come first.
  let serving = false;
  const onBatchFinished = (event: BatchFinished): void => {
    if (!serving) return;
    const records = event.records ? `, ${counted(event.records.sent, "record")}` : "";
    console.log(json ? JSON.stringify(event) : `Batch ${batchName(event)}: ${event.status}${records}`);
  };
  const stack = await startLocalStack({ state, port, onBatchFinished });
  try {
    const { endpoint } = stack;
    if (tables) printNotices((await loadReference(new WinnowClient({ endpoint }), tables)).notices);
    await stack.recover();
    const stopped = new Promise((stop) => process.on("SIGINT", stop).on("SIGTERM", stop));
    const address = endpoint + CONSOLE_PATH;
    const greeting = `Serving ${endpoint} from ${state}. Ctrl-C stops it.\nThe console is at ${address}`;
    console.log(json ? JSON.stringify({ endpoint, state, console: address }) : greeting);
    serving = true;
    await stopped;
  } finally {
    await stack.close();
  }
}
