import type { Statement } from "../../contract/resources.ts";
import { readStored } from "../../core/format-version.ts";
import type { HeldRecord } from "../../formats/format.ts";
import { formatOfKey } from "../../formats/index.ts";
import { HEADER_FIELDS } from "../../formats/pass/layouts/layout.ts";
import type { RecordType } from "../../formats/pass/layouts/record-type.ts";
import type { StoredPolicy } from "../../formats/pass/ledger/stored.ts";
import { LEDGER_FILE } from "../../formats/pass/write/returned-files.ts";
import type { Head } from "../../ledger/head.ts";
import type { LedgerEntry } from "../../ledger/ledger.ts";
import { csvRow } from "../../values/csv.ts";
import { maskTaxIds } from "../../values/mask.ts";
import { counted } from "../../values/words.ts";
import { storeOf } from "../aws/buckets.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { passTypesOf, tablesOf } from "../reference/tables.ts";
import { keyIn } from "../runtime/deployment.ts";
import { newId } from "../runtime/runtime.ts";
import type { Scans } from "../tasks/scans.ts";
import { type StatementFiles, withFiles } from "./statement-files.ts";

const BATCH_COLUMNS = ["Batch Number", "Initial Accepted Batch Number"];

type Types = Awaited<ReturnType<typeof passTypesOf>>;

interface PageContents {
  readonly records: number;
  /** This counts the records of formats other than PASS. */
  readonly others: number;
  /** This maps each file's name to the header that the whole file begins with. */
  readonly headers: Readonly<Record<string, string>>;
}

/** Writes all that stands in a lane: PASS records in batch form, and the records of every format as tables. */
export async function writeLedger({ live }: Head, files: StatementFiles, scans: Scans): Promise<Statement> {
  const snapshot = (await readActiveConfiguration()).reference?.id ?? null;
  const types = await passTypesOf(live.year, snapshot);
  const work = storeOf("work");
  const digest = async (entries: AsyncIterable<LedgerEntry>) => {
    // Each attempt has its own folder, so a duplicate cannot write over the pieces of the one that counts.
    const folder = keyIn("work", `statements/${newId()}/`);
    return { folder, ...(await withFiles(work, folder, (pieces) => writePage(entries, types, pieces))) };
  };
  // The scan is named for the snapshot, so it starts again if other layouts come into force between two steps.
  const pages = await scans.run({ name: `ledger/${snapshot}`, view: live, digest });

  let [records, others] = [0, 0];
  await files.write(LEDGER_FILE, "");
  for await (const { folder, result, files: names } of pages) {
    records += result.records;
    others += result.others;
    for (const name of names) {
      if (!files.has(name)) await files.write(name, result.headers[name] ?? "");
      await files.append(name, work, folder + name);
    }
  }
  const notices =
    others === 0 ? [] : [`${counted(others, "record")} of formats other than PASS are in the CSV files only.`];
  return { records: records + others, layouts: (await tablesOf(snapshot)).layouts, notices };
}

async function writePage(
  entries: AsyncIterable<LedgerEntry>,
  types: Types,
  files: StatementFiles,
): Promise<PageContents> {
  const headers: Record<string, string> = {};
  const addRow = async (
    table: string,
    header: () => string[],
    row: readonly (string | number | undefined)[],
  ): Promise<void> => {
    const name = `${table.replace(/[^\w-]/g, "_")}.csv`;
    headers[name] ??= `\uFEFF${csvRow(header())}`;
    await files.write(name, csvRow(row));
  };
  let [records, others] = [0, 0];
  for await (const { key, value } of entries) {
    const format = await formatOfKey(key);
    if (format.name === "pass") {
      // An entry that is only an index has no records.
      for (const { type, text: stored, batch, first, amount } of readStored<Partial<StoredPolicy> & { version: 1 }>(
        value,
      )?.records ?? []) {
        records++;
        const layout = types.get(type);
        const text = withCarriedMasked(stored, layout);
        await files.write(LEDGER_FILE, `${text}\n`);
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
  return { records, others, headers };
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

/** The first release stored the fields that no layout describes as they were sent, so they may still hold a Tax ID. */
function withCarriedMasked(text: string, type: RecordType | undefined): string {
  const isDescribed = (at: number): boolean => at < HEADER_FIELDS || type?.described[at] !== undefined;
  return text
    .split("|")
    .map((cell, at) => (isDescribed(at) ? cell : maskTaxIds(cell)))
    .join("|");
}
