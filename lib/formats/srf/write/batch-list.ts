import type { Finding } from "../../../rules/finding.ts";
import { csvRow } from "../../../values/csv.ts";
import { maskTaxIds } from "../../../values/mask.ts";
import { formatCents } from "../../../values/money.ts";
import type { Closing } from "../../format.ts";
import type { SrfEntry } from "../read/entry.ts";
import type { BatchHeader } from "../read/record.ts";
import { STRUCTURE } from "../rules/structure.ts";

export const BATCHES_FILE = "batches.csv";

/** This is a row of batches.csv, and of `details.batches` in summary.json. */
export interface BatchVerdict {
  readonly batch: number;
  readonly line: number;
  readonly recordCode: string;
  readonly scheduleNumber: string;
  readonly payments: number;
  /** This is null if a payment's amount is malformed. */
  readonly amount: string | null;
  readonly verdict: "accepted" | "rejected";
  /** These say whether the cause rejects the batch or the file, and give the first line that has such a cause. */
  readonly level: "batch" | "file" | null;
  readonly causeLine: number | null;
}

const COLUMNS: Readonly<Record<keyof BatchVerdict, string>> = {
  batch: "Batch",
  line: "Line",
  recordCode: "Record code",
  scheduleNumber: "Schedule number",
  payments: "Payments",
  amount: "Amount",
  verdict: "Verdict",
  level: "Level",
  causeLine: "Cause line",
};

export function batchVerdict(
  { batch, totals }: SrfEntry,
  header: BatchHeader,
  fall: Finding | undefined,
): BatchVerdict {
  return {
    batch,
    line: header.line,
    recordCode: header.code,
    scheduleNumber: maskTaxIds(header.sent("scheduleNumber")),
    payments: totals?.payments ?? 0,
    amount: totals?.amount === undefined ? null : formatCents(BigInt(totals.amount)),
    verdict: fall === undefined ? "accepted" : "rejected",
    level: fall === undefined ? null : fall.rule === STRUCTURE.fellWithFile ? "file" : "batch",
    causeLine: fall?.causeLine ?? null,
  };
}

const cellsOf = (verdict: BatchVerdict): string[] =>
  (Object.keys(COLUMNS) as (keyof BatchVerdict)[]).map((column) => `${verdict[column] ?? ""}`);

export const batchRow = (verdict: BatchVerdict): string => csvRow(cellsOf(verdict));

export function closeList(batches: readonly BatchVerdict[], count: number): Closing {
  const columns = Object.values(COLUMNS);
  const title = count > batches.length ? `The first batches; ${BATCHES_FILE} has all ${count}` : "Batches";
  return {
    before: [{ file: BATCHES_FILE, content: csvRow(columns) }],
    details: { batchCount: count, batches, tables: [{ title, columns, rows: batches.map(cellsOf) }] },
  };
}
