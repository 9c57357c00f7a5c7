import type { Holding } from "../../formats/format.ts";
import { formatOfKey } from "../../formats/index.ts";
import type { LedgerEntry } from "../../ledger/ledger.ts";

/** Yields each entry as its format reads it. An unreadable entry yields a fault and no records. */
export async function* holdings(
  entries: AsyncIterable<LedgerEntry>,
): AsyncGenerator<Holding & { readonly key: string }> {
  for await (const { key, value } of entries) {
    const holding = await inspect(key, value);
    if (holding !== undefined) yield { ...holding, key };
  }
}

async function inspect(key: string, value: string): Promise<Holding | undefined> {
  try {
    return (await formatOfKey(key)).inspect(key, value);
  } catch (error) {
    // Only the error's name is given, since its message may quote the value.
    return { records: [], notes: [], faults: [`It cannot be read (${(error as Error).name}).`], isUnreadable: true };
  }
}
