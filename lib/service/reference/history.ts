import type { ReferenceChange } from "../../contract/books.ts";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { checkLayouts } from "../../formats/index.ts";
import { differences } from "../../reference/differences.ts";
import { putManifest, readSnapshot, type Snapshot } from "../../reference/snapshot.ts";
import { MissingObject } from "../../storage/object-store.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { newId, now } from "../runtime/runtime.ts";
import { changeActiveConfiguration, type ReferenceInForce, readActiveConfiguration } from "./active-configuration.ts";
import { describeSnapshot } from "./reference.ts";

const HISTORY = "reference-history";
const MOST_LISTED = 1000;

export async function changesFrom(before: string | undefined, after: Snapshot): Promise<string[]> {
  return differences(before === undefined ? undefined : await readSnapshot(storeOf("reference"), before), after);
}

async function changeOf({
  id,
  loadedAt,
  loadedBy,
  action = "load",
  before,
}: ReferenceInForce): Promise<ReferenceChange> {
  const changes =
    before === undefined ? [] : await changesFrom(before ?? undefined, await readSnapshot(storeOf("reference"), id));
  return { at: loadedAt, by: loadedBy, action, snapshot: id, changes };
}

const placeOf = ({ loadedAt, taskId }: ReferenceInForce): string => `${loadedAt}/${taskId}`;

/** The snapshot in force enters the history before it is replaced, so no failure can leave a gap. */
export async function keepInHistory(reference: ReferenceInForce | undefined): Promise<void> {
  if (reference === undefined) return;
  await table().create(
    { pk: HISTORY, sk: placeOf(reference) },
    { ...(await changeOf(reference)), place: placeOf(reference) },
  );
}

/** Lists the history of snapshots, the newest first. The first is the one in force. */
export async function referenceHistory(): Promise<ReferenceChange[]> {
  const { reference } = await readActiveConfiguration();
  if (reference === undefined) return [];
  const kept = await table().list<ReferenceChange & { place: string }>(HISTORY, { backwards: true }, MOST_LISTED);
  const earlier = kept.filter(({ place }) => place !== placeOf(reference)).map(({ place: _, ...change }) => change);
  return [await changeOf(reference), ...earlier];
}

export async function useSnapshot(id: string, by: string): Promise<ResponseOf<"useReference">> {
  const snapshot = await readSnapshot(storeOf("reference"), id).catch((cause: unknown) => {
    if (!(cause instanceof MissingObject)) throw cause;
    throw new Refusal("not-found", `There is no snapshot ${id}. "winnow reference history" lists them.`, { cause });
  });
  return putInForce((await readActiveConfiguration()).reference, snapshot, "use", by);
}

export async function removeFromReference(
  { name, year }: RequestOf<"removeReference">,
  by: string,
): Promise<ResponseOf<"removeReference">> {
  const { reference } = await readActiveConfiguration();
  const store = storeOf("reference");
  const base = reference === undefined ? { tables: [], layouts: [] } : await readSnapshot(store, reference.id);
  const tables = base.tables.filter(
    (table) => table.code !== name.toUpperCase() || (year !== undefined && table.year !== year),
  );
  const layouts = base.layouts.filter((layout) => layout.name !== name);
  if (tables.length + layouts.length === base.tables.length + base.layouts.length) {
    const what = year === undefined ? name : `${name} for ${year}`;
    throw new Refusal(
      "not-found",
      `No table or layout file ${what} is in force. "winnow reference list" shows those that are.`,
    );
  }
  if (layouts.length > 0) await checkLayouts(layouts);
  const manifest = { version: 1, tables, layouts } as const;
  return putInForce(reference, { id: await putManifest(store, manifest), ...manifest, notices: [] }, "remove", by);
}

async function putInForce(
  base: ReferenceInForce | undefined,
  snapshot: Snapshot,
  action: "use" | "remove",
  by: string,
): Promise<ResponseOf<"useReference">> {
  if (base?.id === snapshot.id) return { snapshot: describeSnapshot(snapshot, base), changes: [] };
  await keepInHistory(base);
  const next = {
    id: snapshot.id,
    taskId: newId(),
    loadedAt: now().toISOString(),
    loadedBy: by,
    action,
    before: base?.id ?? null,
  };
  const { reference } = await changeActiveConfiguration((standing) =>
    standing.reference?.taskId === base?.taskId ? { ...standing, reference: next } : standing,
  );
  if (reference?.taskId !== next.taskId)
    throw new Refusal("conflict", "The tables in force changed meanwhile. Look at them, and try again.");
  return { snapshot: describeSnapshot(snapshot, next), changes: await changesFrom(base?.id, snapshot) };
}
