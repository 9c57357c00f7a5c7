import { Refusal } from "../../core/refusal.ts";
import { readSettings } from "../../core/settings.ts";
import { checkLayouts } from "../../formats/index.ts";
import { loadReference, type ReferenceFile } from "../../reference/load.ts";
import { MissingObject } from "../../storage/object-store.ts";
import { openObject, storeOf } from "../aws/buckets.ts";
import { now, runtime } from "../runtime/runtime.ts";
import type { TaskOutput } from "../tasks/task-steps.ts";
import { readTask, type TaskRecord } from "../tasks/tasks.ts";
import { changeActiveConfiguration, readActiveConfiguration } from "./active-configuration.ts";
import { changesFrom, keepInHistory } from "./history.ts";
import { describeSnapshot, incomingKey } from "./reference.ts";

/** Builds on the snapshot in force. If another load gets in first, the next step builds on that one instead. */
export async function loadTables(
  task: TaskRecord<"load-reference">,
): Promise<TaskOutput<"load-reference"> | undefined> {
  const { taskId, by, request } = task;
  const base = (await readActiveConfiguration()).reference;
  // The state is read after the base, so that a delayed duplicate cannot put this load's tables over those of a later load.
  if ((await readTask(taskId)).state !== "running") return undefined;
  const files = await Promise.all(request.names.map((name, index) => openFile(name, incomingKey(taskId, index))));
  const settings = readSettings(runtime().environment);
  const snapshot = await loadReference(storeOf("reference"), files, { base: base?.id ?? null, settings, checkLayouts });
  const loaded = {
    id: snapshot.id,
    taskId,
    loadedAt: now().toISOString(),
    loadedBy: by,
    before: base?.taskId === taskId ? base.before : (base?.id ?? null),
  };
  if (base?.taskId !== taskId) await keepInHistory(base);
  const { reference } = await changeActiveConfiguration((standing) =>
    standing.reference?.taskId === base?.taskId ? { ...standing, reference: loaded } : standing,
  );
  if (reference?.taskId !== taskId || reference.id !== snapshot.id) return undefined;
  const changes = await changesFrom(reference.before ?? undefined, snapshot);
  return { result: { snapshot: describeSnapshot(snapshot, reference), changes, notices: snapshot.notices } };
}

async function openFile(name: string, key: string): Promise<ReferenceFile> {
  try {
    return { name, source: await openObject("incoming", key) };
  } catch (cause) {
    if (!(cause instanceof MissingObject)) throw cause;
    throw new Refusal("not-uploaded", `${name} was not uploaded before the load was started.`, { cause });
  }
}
