import type { Statement } from "../../contract/resources.ts";
import { readStored } from "../../core/format-version.ts";
import type { HeldRecord } from "../../formats/format.ts";
import { formatOfKey } from "../../formats/index.ts";
import type { RecordType } from "../../formats/pass/layouts/record-type.ts";
import type { StoredPolicy } from "../../formats/pass/ledger/stored.ts";
import type { Head } from "../../ledger/head.ts";
import { csvRow } from "../../values/csv.ts";
import { counted } from "../../values/words.ts";
import { ledger } from "../holdings/ledger.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { passTypesOf, tablesOf } from "../reference/tables.ts";
import type { StatementFiles } from "./statement-files.ts";

export const LEDGER_FILE = "ledger.txt";
const BATCH_COLUMNS = ["Batch Number", "Initial Accepted Batch Number"];

/** Writes all that stands in a lane: PASS records in batch form, and the records of every format as tables. */
export async function writeLedger({ live }: Head, files: StatementFiles): Promise<Statement> {
  const snapshot = (await readActiveConfiguration()).reference?.id ?? null;
  const types = await passTypesOf(live.year, snapshot);
  const addRow = async (
    table: string,
    header: () => string[],
    row: readonly (string | number | undefined)[],
  ): Promise<void> => {
    const name = `${table.replace(/[^\w-]/g, "_")}.csv`;
    await files.write(name, (files.has(name) ? "" : `\uFEFF${csvRow(header())}`) + csvRow(row));
  };
  let records = 0;
  let others = 0;
  await files.write(LEDGER_FILE, "");
  for await (const { key, value } of ledger().entries(live)) {
    const format = await formatOfKey(key);
    if (format.name === "pass") {
      // An entry that is only an index has no records.
      for (const { type, text, batch, first, amount } of readStored<Partial<StoredPolicy> & { version: 1 }>(value)
        ?.records ?? []) {
        records++;
        await files.write(LEDGER_FILE, `${text}\n`);
        const layout = types.get(type);
        await addRow(type, () => passHeader(layout), [...passCells(layout, text), amount, batch, first[0]]);
      }
    } else {
      for (const record of format.inspect(key, value)?.records ?? []) {
        others++;
        await addRow(
          `${format.name}-${record.type}`,
          () => ["Entry", "Key", "Record", "Dollars", ...BATCH_COLUMNS],
          otherCells(key, record),
        );
      }
    }
  }
  const notices =
    others === 0 ? [] : [`${counted(others, "record")} of formats other than PASS are in the CSV files only.`];
  return { records: records + others, layouts: (await tablesOf(snapshot)).layouts, notices };
}

function passHeader(type: RecordType | undefined): string[] {
  const names = Array.from(
    { length: type?.sentWidth ?? 0 },
    (_, at) => type?.described[at]?.label.name ?? `Value ${at + 1}`,
  );
  return [...names, "Further Fields", "Dollars", ...BATCH_COLUMNS];
}

function passCells(type: RecordType | undefined, text: string): (string | undefined)[] {
  const cells = text.split("|");
  const width = type?.sentWidth ?? 0;
  return [...Array.from({ length: width }, (_, at) => cells[at]), cells.slice(width).join("|")];
}

function otherCells(
  entry: string,
  { key, text, amount, batch, firstBatch }: HeldRecord,
): (string | number | undefined)[] {
  return [entry, key, text, amount, batch, firstBatch];
}
