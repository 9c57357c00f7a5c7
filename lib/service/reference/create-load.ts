import { isDeepStrictEqual } from "node:util";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { uploadTarget } from "../aws/links.ts";
import { createTask, readTask } from "../tasks/tasks.ts";
import { incomingKey } from "./reference.ts";

/** Makes a load and gives a URL for each of its files. Given a load that has not been started, it gives fresh URLs. */
export async function createReferenceLoad(
  { files, taskId: given }: RequestOf<"createReferenceLoad">,
  by: string,
): Promise<ResponseOf<"createReferenceLoad">> {
  const names = files.map(({ name }) => name);
  const { taskId, state, request } =
    given === undefined ? await createTask("load-reference", by, { names }) : await readTask(given, "load-reference");
  if (state !== "created") throw new Refusal("conflict", `Load ${taskId} has been started, so it takes no more files.`);
  if (!isDeepStrictEqual(request.names, names)) throw new Refusal("conflict", `Load ${taskId} is of other files.`);
  const targets = files.map(({ length }, index) => uploadTarget("incoming", incomingKey(taskId, index), length));
  return { taskId, uploads: await Promise.all(targets) };
}
