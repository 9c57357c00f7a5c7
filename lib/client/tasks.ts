import pMap from "p-map";
import type { FileLink, Task, TaskKind, TaskResults, UploadTarget } from "../contract/resources.ts";
import { Refusal } from "../core/refusal.ts";
import type { ByteSource } from "../input/input.ts";
import type { WinnowClient } from "./client.ts";
import { ServiceFault } from "./http.ts";
import { upload } from "./transfers.ts";

/** AWS lets a caller's clock be five minutes out, and an upload may spend another in retries. */
const EXPIRY_MARGIN_MS = 6 * 60_000;

export interface TaskOutcome<K extends TaskKind> {
  readonly result: TaskResults[K];
  readonly files: readonly FileLink[];
}

/** Waits for a task that has been started. Throws a `Refusal` if it is refused, and a `ServiceFault` if it fails. */
export async function waitForTask<K extends TaskKind>(
  client: WinnowClient,
  kind: K,
  { taskId }: Task,
): Promise<TaskOutcome<K>> {
  const task = await client.poll(async () => {
    const latest = await client.call(kind === "statement" ? "getStatement" : "getTask", { taskId });
    return latest.state === "created" || latest.state === "running" ? undefined : latest;
  });
  if (task.state === "done") return { result: task.result as TaskResults[K], files: task.files };
  const { code, message } = task.error ?? { code: task.state, message: "No cause was recorded." };
  throw task.state === "refused" ? new Refusal(code, message) : new ServiceFault(`The ${kind} task failed: ${message}`);
}

/** Uploads those of the files that are tables or layout files, and waits for the snapshot that holds them. */
export async function loadReference(
  client: WinnowClient,
  given: readonly { readonly name: string; readonly source: ByteSource }[],
): Promise<TaskResults["load-reference"]> {
  const { files, notices } = await (await import("../reference/files-to-send.ts")).filesToSend(given);
  const lengths = files.map(({ name, source }) => ({ name, length: source.size }));
  let load = await client.call("createReferenceLoad", { files: lengths });
  const { taskId } = load;
  await pMap(
    files,
    async ({ name, source }, index) => {
      // A file may wait behind large ones for longer than its URL lasts.
      if (expiresSoon(load.uploads[index])) load = await client.call("createReferenceLoad", { files: lengths, taskId });
      const target = load.uploads[index];
      if (!target) throw new ServiceFault(`The service gave no upload URL for ${name}.`);
      await upload(target, source);
    },
    { concurrency: 4 },
  );
  const { result } = await waitForTask(client, "load-reference", await client.call("startReferenceLoad", { taskId }));
  return { ...result, notices: [...notices, ...result.notices] };
}

function expiresSoon(target: UploadTarget | undefined): boolean {
  return target !== undefined && Date.parse(target.expiresAt) - Date.now() < EXPIRY_MARGIN_MS;
}
