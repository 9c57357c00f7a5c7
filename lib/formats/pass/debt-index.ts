import { readStored } from "../../edits/stored.ts";
import type { Change, World } from "../format.ts";
import { debtGroup, ledgerKey, lookupOf } from "./keys.ts";
import type { Policy } from "./policy.ts";
import type { StoredDebts, StoredPolicy, StoredRecord } from "./stored.ts";

/** The index entry of a debt that names its policy by number, from the I65's kept values. */
export function debtGroupOf(values: StoredRecord["values"]): string | undefined {
  const { stateCode, picCode, policyNumber } = values ?? {};
  return stateCode && picCode && policyNumber ? debtGroup(stateCode, picCode, policyNumber) : undefined;
}

/** Keeps the index of debts by policy number in step with the producers that this batch changes. */
export function debtIndexChanges(producers: readonly (readonly [Policy, StoredPolicy])[], world: World): Change[] {
  const changing = new Set(producers.map(([{ key }]) => key));
  const entries = new Map<string, StoredDebts["debts"][number][]>();
  const entryOf = ({ type, values }: StoredRecord): StoredDebts["debts"][number][] | undefined => {
    const group = type === "I65" ? debtGroupOf(values) : undefined;
    if (group === undefined) return undefined;
    if (!entries.has(group)) {
      const { debts = [] } = readStored<StoredDebts>(world.stored(lookupOf(group))) ?? {};
      entries.set(
        group,
        debts.filter(({ producer }) => !changing.has(producer)),
      );
    }
    return entries.get(group);
  };
  for (const [producer, after] of producers) {
    for (const record of producer.before.records) entryOf(record);
    for (const record of after.records)
      entryOf(record)?.push({
        producer: producer.key,
        year: Number.parseInt(record.key, 10),
        amount: record.amount ?? "0.00",
        delinquencyDate: record.values?.delinquencyDate ?? "",
      });
  }
  return [...entries].map(([group, debts]) => ({
    key: ledgerKey(group),
    value: debts.length === 0 ? undefined : JSON.stringify({ version: 1, debts } satisfies StoredDebts),
  }));
}
