import { DELIMITERS, type DelimiterName, trimmedCells } from "./cells.ts";
import type { Input } from "./input.ts";
import { LINE_END } from "./lines.ts";
import { paddingOf, unquotePipes, withoutPadding } from "./pipe-quotes.ts";
import { isQueryLine } from "./query-lines.ts";
import { type IsRecord, QuotedRows, type SentRow } from "./quoted-rows.ts";
import { HEAD_BYTES } from "./source.ts";

/** How a delimited file is written, as its head shows. */
export interface Dialect {
  readonly name: DelimiterName;
  readonly delimiter: string;
  /** The mark that a spreadsheet left at the end of each line of a pipe file, if any. */
  readonly padding: string | undefined;
  /** The trimmed cells of the head's records. */
  readonly records: string[][];
  /** The titles and headers above the first record. */
  readonly headings: readonly SentRow[];
}

/** If more rows than this are above the first record, none is taken for a title, and all come back as unknown lines. */
const MAX_HEADINGS = 20;
/** If most of this many lines are records, the rest of the head is not looked at. */
const ENOUGH_LINES = 300;
const NAMES = Object.keys(DELIMITERS) as DelimiterName[];
const BLANK = /^[\s|,;]*$/;
const NUMBER = /^-?\d[\d.]*$/;

export function isBlankRow(row: string): boolean {
  return BLANK.test(row);
}

/** Chooses the delimiter under which most lines are records. The pipe wins a tie. */
export function detectDialect(input: Input, isRecord: IsRecord): Dialect {
  const lines = input.headText.split(LINE_END);
  if (input.head.length >= HEAD_BYTES && lines.length > 1) lines.pop();
  const fromFirst = dialectOf(lines.slice(0, ENOUGH_LINES), isRecord);
  const isPlain = lines.length <= ENOUGH_LINES || fromFirst.records.length > ENOUGH_LINES / 2;
  return isPlain ? fromFirst : dialectOf(lines, isRecord);
}

function dialectOf(lines: readonly string[], isRecord: IsRecord): Dialect {
  let name: DelimiterName = "pipe";
  let most = 0;
  const padding = paddingOf(lines);
  for (const candidate of NAMES) {
    const delimiter = DELIMITERS[candidate];
    const count = lines.filter(
      (line) => line.includes(delimiter) && isRecord(trimmedCells(withoutPadding(line, padding), delimiter)),
    ).length;
    if (count > most) [name, most] = [candidate, count];
  }

  const records: string[][] = [];
  const above: SentRow[] = [];
  for (const row of rowsOf(lines, name, padding, isRecord)) {
    if (isBlankRow(row.row)) continue;
    const cells = trimmedCells(row.row, DELIMITERS.pipe);
    if (isRecord(cells)) records.push(cells);
    else if (records.length === 0) above.push(row);
  }
  const [first] = records;
  const headings =
    first === undefined || above.length > MAX_HEADINGS
      ? []
      : above.filter((row) => !isDamagedRecord(row, first, isRecord));
  return { name, delimiter: DELIMITERS[name], padding: name === "pipe" ? padding : undefined, records, headings };
}

function rowsOf(
  lines: readonly string[],
  name: DelimiterName,
  padding: string | undefined,
  isRecord: IsRecord,
): SentRow[] {
  if (name === "pipe")
    return lines.map((sent, index) => ({
      line: index + 1,
      sent,
      row: unquotePipes(withoutPadding(sent, padding)),
      unclosed: false,
    }));
  const rows: SentRow[] = [];
  const quoted = new QuotedRows(DELIMITERS[name], isRecord, (row) => rows.push(row));
  for (const [index, text] of lines.entries()) quoted.add(text, index + 1);
  quoted.flush();
  return rows;
}

/** Dropping a record would lose money unseen, so a row that looks anything like one is kept. */
function isDamagedRecord({ sent, row }: SentRow, firstRecord: readonly string[], isRecord: IsRecord): boolean {
  const cells = trimmedCells(row, DELIMITERS.pipe);
  const filled = cells.filter((cell) => cell !== "");
  const numbersTheColumns = filled.every((cell, index) => Number(cell) === index + 1);
  if (numbersTheColumns || isQueryLine(row)) return false;

  const hasOtherDelimiter = NAMES.some((name) => isRecord(trimmedCells(sent, DELIMITERS[name])));
  const isShifted = filled.length > 2 && (isRecord(["", ...cells]) || isRecord(cells.slice(1)));
  const isValue = (cell: string): boolean => NUMBER.test(cell) || (cell.length > 1 && firstRecord.includes(cell));
  const holdsValues = filled.length > 2 && filled.some(isValue);
  const lostItsEnd = cells.length > 1 && filled.at(0) === firstRecord.at(0);
  const lostItsStart = filled.length > 1 && NUMBER.test(filled.at(0) ?? "");
  const start = shape(firstRecord.slice(0, 3).join(""));
  const lostDelimiters =
    start.includes("9") && shape(sent).startsWith(start) && shape(sent).includes("9", start.length);
  return hasOtherDelimiter || isShifted || holdsValues || lostItsEnd || lostItsStart || lostDelimiters;
}

/** Returns a text's pattern of letters and digits, such as `AA9999A99`. Other characters are left out. */
function shape(text: string): string {
  return text.replace(/[\W_]/g, "").replace(/\D/g, "A").replace(/\d/g, "9");
}
