import { NO_TABLES, type Table, type Tables } from "../lookups/tables.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { PartCache } from "./part-cache.ts";
import { readSnapshot } from "./snapshot.ts";
import { StoredTable } from "./stored-table.ts";

const CACHE_BYTES = 64 * 1024 * 1024;

/** Reads only the snapshot's manifest. A look-up throws `NotFetched` for the rest, as it needs it. */
export async function openReference(store: ObjectStore, id: string | null, cacheBytes = CACHE_BYTES): Promise<Tables> {
  if (id === null) return NO_TABLES;
  const { tables, layouts } = await readSnapshot(store, id);
  const cache = new PartCache(cacheBytes);
  const newestFirst = new Map<string, Table[]>();
  for (const stored of tables) {
    newestFirst.set(stored.code, [new StoredTable(store, cache, stored), ...(newestFirst.get(stored.code) ?? [])]);
  }
  return {
    layouts,
    table: (code, year) => newestFirst.get(code)?.find((table) => table.year === undefined || table.year <= year),
  };
}
