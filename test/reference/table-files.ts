import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { NotFetched } from "../../lib/lookups/tables.ts";
import { loadReference } from "../../lib/reference/load.ts";
import { openReference } from "../../lib/reference/open.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";

export const COUNTY = "2027_A00440_County_YTD.txt";
export const COUNTIES = [
  "State Code|County Code|County Name|Deleted Date",
  "08|001|Adams|",
  "31|055|Douglas|",
  "46|113|Shannon|20150501",
  "",
].join("\n");

export const DATE = "2027_A00200_Date_YTD.txt";
export const DATE_HEADER =
  "Commodity Year|Commodity Code|State Code|County Code|Type Code|Practice Code|Premium Billing Date|Deleted Date";
export const DATE_KEY = ["Commodity Code", "State Code", "County Code"];

export function load(store, files, options = {}) {
  const list = Object.entries(files).map(([name, file]) => ({ name, source: bufferSource(Buffer.from(file)) }));
  return loadReference(store, list, {
    base: null,
    settings: DEFAULT_SETTINGS,
    checkLayouts: async () => {},
    ...options,
  });
}

export async function loaded(files, options = {}) {
  const store = new MemoryStore();
  const snapshot = await load(store, files, options);
  return { store, snapshot, tables: await openReference(store, snapshot.id) };
}

/** As a stage does: starts again after each fetch. */
export async function judged(attempt) {
  for (let attempts = 0; attempts < 2000; attempts++) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      await error.fetch();
    }
  }
  throw new Error("The look-ups never finish.");
}

export const find = (table, where) => judged(() => table.by(Object.keys(where))(Object.values(where)));
