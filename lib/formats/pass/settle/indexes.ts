import { readStored } from "../../../core/format-version.ts";
import type { BatchFacts, Change } from "../../format.ts";
import { debtGroup, ledgerKey, lookupOf, referrersGroup } from "../ledger/keys.ts";
import type { StoredDebts, StoredPolicy, StoredRecord, StoredReferrers } from "../ledger/stored.ts";
import type { PolicyRecords } from "../rules/policy.ts";

/* An index lists the records that name a policy, so that they can be found from that policy without a scan. */

type Indexed = Pick<StoredRecord, "type" | "key" | "values">;

interface Index<Row> {
  /** This field of the ledger entry holds the rows. */
  readonly list: string;
  /** Returns the entry that should list the record, if any. */
  groupOf(record: Indexed, year: number): string | undefined;
  rowOf(record: StoredRecord, holder: PolicyRecords): Row;
  /** Returns the key of the policy or producer that holds the listed record. */
  holderOf(row: Row): string;
}

/** These are the debts that name their policy by number. DAS reads them. */
const DEBTS: Index<StoredDebts["debts"][number]> = {
  list: "debts",
  groupOf({ type, values: { stateCode, picCode, policyNumber } = {} }) {
    const isIndexed = type === "I65" && stateCode && picCode && policyNumber;
    return isIndexed ? debtGroup(stateCode, picCode, policyNumber) : undefined;
  },
  rowOf: ({ key, amount = "0.00", values }, producer) => ({
    producer: producer.key,
    year: Number.parseInt(key, 10),
    amount,
    delinquencyDate: values?.delinquencyDate ?? "",
  }),
  holderOf: ({ producer }) => producer,
};

/** These are the credit memos and debts that name a policy by its key. A P49 reads them. */
export const REFERRERS: Index<StoredReferrers["referrers"][number]> = {
  list: "referrers",
  groupOf({ key, values: { creditMemoPolicyKey, debtPolicyKey } = {} }, year) {
    if (creditMemoPolicyKey) return referrersGroup(year, creditMemoPolicyKey);
    return debtPolicyKey ? referrersGroup(Number.parseInt(key, 10), debtPolicyKey) : undefined;
  },
  rowOf: ({ type, key }, holder) => ({ holder: holder.key, type, key }),
  holderOf: ({ holder }) => holder,
};

const INDEXES: readonly Index<unknown>[] = [DEBTS, REFERRERS];

/** Returns the index entries that list a record of a batch of this year. */
export function indexGroupsOf(record: Indexed, year: number): string[] {
  return INDEXES.map((index) => index.groupOf(record, year)).filter((group) => group !== undefined);
}

/** Keeps the indexes in step with the policies and producers that this batch changes. */
export function indexChanges(
  changed: readonly (readonly [PolicyRecords, StoredPolicy])[],
  facts: BatchFacts,
): Change[] {
  const changing = new Set(changed.map(([{ key }]) => key));
  return INDEXES.flatMap((index) => {
    const entries = new Map<string, unknown[]>();
    const rowsFor = (record: StoredRecord, { batch }: PolicyRecords): unknown[] | undefined => {
      const group = index.groupOf(record, batch.year);
      if (group === undefined) return undefined;
      if (!entries.has(group)) {
        const stored = readStored<{ version: 1; [list: string]: unknown }>(facts.stored(lookupOf(group)));
        const rows = (stored?.[index.list] ?? []) as unknown[];
        entries.set(
          group,
          rows.filter((row) => !changing.has(index.holderOf(row))),
        );
      }
      return entries.get(group);
    };
    for (const [holder, after] of changed) {
      for (const record of holder.before.records) rowsFor(record, holder);
      for (const record of after.records) rowsFor(record, holder)?.push(index.rowOf(record, holder));
    }
    return [...entries].map(([group, rows]) => ({
      key: ledgerKey(group),
      value: rows.length === 0 ? undefined : JSON.stringify({ version: 1, [index.list]: rows }),
    }));
  });
}
