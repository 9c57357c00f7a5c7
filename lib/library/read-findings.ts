import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { parse } from "csv-parse";
import { Refusal } from "../core/refusal.ts";
import { FINDINGS_HEADER } from "../reports/findings-csv.ts";
import type { Severity } from "../rules/rule.ts";

/** This is a row of findings.csv. A text that a spreadsheet would have run as a formula keeps the `'` put before it. */
export interface FindingRow {
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  readonly rule: number;
  readonly severity: Severity;
  /** The field number is 0 for a record-level rule. */
  readonly field: number;
  readonly message: string;
  readonly received: string;
  readonly expected: string;
  readonly difference: string;
}

/** Reads a findings.csv, from its path, its bytes or a stream, a row at a time. */
export async function* readFindings(
  input: string | Uint8Array | AsyncIterable<Uint8Array | string>,
): AsyncGenerator<FindingRow> {
  const chunks = typeof input === "string" ? createReadStream(input) : input instanceof Uint8Array ? [input] : input;
  const columns = (header: string[]): string[] => {
    if (header.join() !== FINDINGS_HEADER.trim())
      throw new Refusal("not-findings", "This is not a findings.csv: its header differs.");
    return header.map((name) => (name === "record type" ? "recordType" : name));
  };
  // A fault in either stream ends the parser with it, and so reaches the loop.
  for await (const row of pipeline(chunks, parse({ bom: true, columns }), () => {}))
    yield { ...row, line: Number(row.line), rule: Number(row.rule), field: Number(row.field) };
}
