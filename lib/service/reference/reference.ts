import type { ReferenceSnapshot } from "../../contract/resources.ts";
import { readSnapshot, type Snapshot } from "../../reference/snapshot.ts";
import { storeOf } from "../aws/buckets.ts";
import { keyIn } from "../runtime/deployment.ts";
import { type ReferenceInForce, readActiveConfiguration } from "./active-configuration.ts";

/** Returns an incoming file's key, which uses its index in the request because its name is text from the user. */
export function incomingKey(taskId: string, index: number): string {
  return keyIn("incoming", `${taskId}/${index}`);
}

export function describeSnapshot(snapshot: Snapshot, { loadedAt, loadedBy }: ReferenceInForce): ReferenceSnapshot {
  const tables = snapshot.tables.map(({ code, year, files, rows }) => ({ code, year, files, rows }));
  return { id: snapshot.id, loadedAt, loadedBy, tables, layouts: snapshot.layouts.map(({ name }) => name) };
}

export async function referenceInForce(): Promise<ReferenceSnapshot | null> {
  const { reference } = await readActiveConfiguration();
  if (reference === undefined) return null;
  return describeSnapshot(await readSnapshot(storeOf("reference"), reference.id), reference);
}
