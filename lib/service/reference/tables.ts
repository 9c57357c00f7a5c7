import { recordTypes } from "../../formats/pass/layouts/compile.ts";
import type { RecordType } from "../../formats/pass/layouts/record-type.ts";
import type { Tables } from "../../lookups/tables.ts";
import { openReference } from "../../reference/open.ts";
import { storeOf } from "../aws/buckets.ts";
import { runtime } from "../runtime/runtime.ts";

/** This caches each runtime's last snapshot and its fetched parts. A snapshot fetches with the clients of its own runtime. */
const warm = new WeakMap<object, { readonly id: string | null; readonly tables: Tables }>();

export async function tablesOf(id: string | null): Promise<Tables> {
  const kept = warm.get(runtime());
  if (kept?.id === id) return kept.tables;
  const tables = await openReference(storeOf("reference"), id);
  warm.set(runtime(), { id, tables });
  return tables;
}

export async function passTypesOf(year: number, snapshot: string | null): Promise<ReadonlyMap<string, RecordType>> {
  return recordTypes(year, (await tablesOf(snapshot)).layouts);
}
