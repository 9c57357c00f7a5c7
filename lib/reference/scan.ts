import { getJson, type ObjectStore } from "../storage/object-store.ts";
import { type KeyRange, keyedGroups, partKey, type TableIndex } from "./snapshot.ts";

/** The lines that one stored index has under a parting key. */
export interface Found<T> {
  readonly from: T;
  readonly lines: readonly string[];
}

interface Cursor<T> {
  readonly from: T;
  readonly groups: AsyncIterator<readonly [string, string[]]>;
  group: readonly [string, string[]] | undefined;
}

/** How much of each run is held at once. */
const WINDOW_BYTES = 512 * 1024;

/** Reads stored indexes side by side in bounded memory, and gives all their lines for one parting key at a time. */
export async function* scan<T extends { readonly index: string }>(
  store: ObjectStore,
  indexes: readonly T[],
): AsyncGenerator<Found<T>[]> {
  const cursors: Cursor<T>[] = [];
  for (const from of indexes) {
    for (const run of (await getJson<TableIndex>(store, partKey(from.index))).runs) {
      const groups = groupsOf(store, run);
      cursors.push({ from, groups, group: (await groups.next()).value });
    }
  }
  for (;;) {
    let least: string | undefined;
    for (const { group } of cursors) if (group && (least === undefined || group[0] < least)) least = group[0];
    if (least === undefined) return;
    const found: Found<T>[] = [];
    for (const cursor of cursors) {
      if (cursor.group?.[0] !== least) continue;
      found.push({ from: cursor.from, lines: cursor.group[1] });
      cursor.group = (await cursor.groups.next()).value;
    }
    yield found;
  }
}

async function* groupsOf(store: ObjectStore, { part, blocks }: KeyRange): AsyncIterator<readonly [string, string[]]> {
  let start = 0;
  for (const [at, { end }] of blocks.entries()) {
    if (end - start < WINDOW_BYTES && at < blocks.length - 1) continue;
    yield* keyedGroups(await store.get(partKey(part), { start, end }));
    start = end;
  }
}
