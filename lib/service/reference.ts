import { readSnapshot, type Snapshot } from "../reference/snapshot.ts";
import { storeOf } from "./aws/buckets.ts";
import { keyIn } from "./deployment.ts";
import type { ReferenceSnapshot } from "./resources.ts";
import { type ReferenceInForce, readStanding } from "./standing.ts";

/** By its place in the request, since a file's name is the user's text. */
export function incomingKey(taskId: string, index: number): string {
  return keyIn("incoming", `${taskId}/${index}`);
}

export function describeSnapshot(snapshot: Snapshot, { loadedAt, loadedBy }: ReferenceInForce): ReferenceSnapshot {
  const tables = snapshot.tables.map(({ code, year, files, rows }) => ({ code, year, files, rows }));
  return { id: snapshot.id, loadedAt, loadedBy, tables, layouts: snapshot.layouts.map(({ name }) => name) };
}

export async function referenceInForce(): Promise<ReferenceSnapshot | null> {
  const { reference } = await readStanding();
  if (reference === undefined) return null;
  return describeSnapshot(await readSnapshot(storeOf("reference"), reference.id), reference);
}
