import type { LayoutDocument } from "../lookups/tables.ts";
import type { Format } from "./format.ts";

/** Each format is loaded when it is first needed, so a batch loads only its own. */
const FORMATS: Readonly<Record<string, () => Promise<Format>>> = {
  pass: async () => (await import("./pass/index.ts")).pass,
  das: async () => (await import("./das/index.ts")).das,
  edas: async () => (await import("./edas/index.ts")).edas,
  srf: async () => (await import("./srf/index.ts")).srf,
  trs: async () => (await import("./trs/index.ts")).trs,
};

export const FORMAT_NAMES: readonly string[] = Object.keys(FORMATS);

export async function loadFormat(name: string): Promise<Format> {
  const load = FORMATS[name];
  if (load === undefined) throw new RangeError(`There is no format named ${name}.`);
  return load();
}

/** Returns the format that wrote a ledger entry. */
export function formatOfKey(ledgerKey: string): Promise<Format> {
  return loadFormat(ledgerKey.slice(0, ledgerKey.indexOf("/")));
}

/** Throws a `Refusal` unless the layout files, taken together, are sound. */
export async function checkLayouts(documents: readonly LayoutDocument[]): Promise<void> {
  if (documents.length === 0) return;
  for (const name of FORMAT_NAMES) await (await loadFormat(name)).checkLayouts?.(documents);
}
