import { csvRow } from "../values/csv.ts";
import { formatDollars } from "../values/money.ts";
import { grouped } from "../values/words.ts";
import type { PlainTable } from "./page/table.ts";
import type { Removal, Summary } from "./summary.ts";

/** Lists every record that a batch replaced or removed. A batch that did neither has no such file. */
export const REMOVALS_FILE = "removals.csv";
export const REMOVALS_HEADER = "\uFEFFline,change,record type,policy,key,amount\r\n";

export function removalRow(change: "replaced" | "removed", { line, recordType, policy, key, amount }: Removal): string {
  return csvRow([line, change, recordType, policy, key, amount]);
}

export function removedCount({ movements = {} }: Summary): number {
  return Object.values(movements).reduce((sum, { removed }) => sum + (removed?.records ?? 0), 0);
}

/** The table has no rows if the batch replaced and removed nothing. */
export function movementsTable({ movements = {} }: Summary): PlainTable {
  const rows = Object.entries(movements)
    .filter(([, { replaced, removed }]) => replaced !== undefined || removed !== undefined)
    .map(([type, { replaced, removed }]) => [
      type,
      ...[replaced, removed].flatMap((total) => [grouped(total?.records ?? 0), dollarsOf(total?.dollars)]),
    ]);
  const columns = ["Type", "Replaced", "Dollars replaced", "Removed", "Dollars removed"];
  return { title: "Records that stood before and were replaced or removed", columns, rows };
}

export function removedTable({ firstRemoved = [] }: Summary): PlainTable {
  return {
    title: "Removed, with nothing in their place",
    columns: ["Policy", "Type", "Key", "Dollars", "By line"],
    rows: firstRemoved.map(({ policy, recordType, key, amount, line }) => [
      policy,
      recordType,
      key,
      dollarsOf(amount),
      grouped(line),
    ]),
  };
}

function dollarsOf(amount: string | undefined): string {
  return amount === undefined ? "" : formatDollars(amount);
}
