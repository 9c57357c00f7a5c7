import { Refusal } from "../core/refusal.ts";
import { DELIMITERS, trimmedCells } from "../input/cells.ts";
import { detectUtf16 } from "../input/decode.ts";
import { decodeBytes } from "../input/fixed-width.ts";
import type { Input } from "../input/input.ts";
import { LINE_END } from "../input/lines.ts";
import { isQueryLine } from "../input/query-lines.ts";
import { findInvisible } from "../values/invisible.ts";
import { maskTaxIds } from "../values/mask.ts";
import { isHeaderRow, recordStartsIn } from "./pass/read/recognise.ts";

const LINES_SEEN = 20;
const SHOWN = 80;
const KNOWN =
  "A PASS record starts with its AIP Code, year and record type, as in ZZ|2027|P10|. " +
  "Winnow also reads DAS and SRF fixed-width files, and eDAS and TRS XML.";

/** Returns the refusal of a file that no format recognises. It names the cause if the start of the file shows one. */
export function unrecognised(input: Input): Refusal {
  const lines = input.headText.split(LINE_END, 10 * LINES_SEEN).filter((line) => line.trim() !== "");
  const cause = ebcdicCause(input) ?? shiftCause(lines.slice(0, LINES_SEEN)) ?? headerCause(lines);
  const reading = firstLineAsRead(lines[0] ?? "", detectUtf16(input.head) === undefined ? "UTF-8" : "UTF-16");
  return new Refusal("unknown-format", `The file holds no record that Winnow knows. ${cause ?? `${reading} ${KNOWN}`}`);
}

/** Returns a line's cells under the delimiter that gives the most. */
function cellsOf(line: string): { name: string; cells: string[] } {
  const readings = Object.entries(DELIMITERS).map(([name, delimiter]) => ({
    name,
    cells: trimmedCells(line, delimiter),
  }));
  return readings.reduce((best, each) => (each.cells.length > best.cells.length ? each : best));
}

function ebcdicCause({ head }: Input): string | undefined {
  if (!/[A-Z0-9]{2}([|!,;\t])\d{4}\1[PI]\d\d/.test(decodeBytes(head.subarray(0, 4096), "ebcdic"))) return undefined;
  return "It holds PASS records in EBCDIC, and PASS files are read as ASCII or UTF-8. Transfer it from the mainframe as text, not as binary.";
}

function shiftCause(lines: readonly string[]): string | undefined {
  const [start] = lines.flatMap((line) => recordStartsIn(cellsOf(line).cells));
  if (start === undefined) return undefined;
  const extra = start.index - 2;
  return (
    `Its record type is in column ${start.index + 1}, not 3, so ${extra === 1 ? "an extra column stands" : `${extra} extra columns stand`} ` +
    "before the AIP Code. That may be a row number, an index column or a table's border. Export the file without it (index=False in pandas)."
  );
}

function headerCause(lines: readonly string[]): string | undefined {
  const isHeader = (line: string): boolean => isHeaderRow(cellsOf(line).cells);
  if (!lines.some(isHeader) || !lines.every((line) => isHeader(line) || isQueryLine(line))) return undefined;
  return "It has a header row and no records under it. Did the query that made it return nothing?";
}

function firstLineAsRead(line: string, encoding: string): string {
  const { name, cells } = cellsOf(line);
  // Nothing is known of the file, so any long number in it may be personal.
  const masked = maskTaxIds(line.slice(0, 2 * SHOWN)).replace(/\d{5,}/g, (digits) => "*".repeat(digits.length));
  const shown = Array.from(masked.slice(0, SHOWN), (each) => (each !== "\t" && findInvisible(each) ? "\uFFFD" : each));
  const fields = cells.length > 1 ? `${cells.length} fields separated by ${name}s` : "one field, with no delimiter";
  return `Its first line, read as ${encoding}, has ${fields}: "${shown.join("")}${line.length > SHOWN ? "…" : ""}".`;
}
