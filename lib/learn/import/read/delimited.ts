import { CsvError, parse } from "csv-parse/sync";
import type { Flag } from "../exhibit.ts";
import { countOf, dataTypeOf, flagOf, isFormat, isMark, recordCodeOf, soundsLikeRule } from "./cells.ts";
import type { Entry, FieldCells } from "./entry.ts";
import { type Column, columnOf, isHeading, isPageFooter, isPageHeader, startsRecordRules } from "./headings.ts";
import { isStruckOutWhole, plainText, unwrapped } from "./markup.ts";

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The column that each cell of the heading names. A cell that a scan has damaged names none. */
type Heading = readonly (Column | undefined)[];

/** A page header starts within this many cells, and the Rules column starts after them. */
const HEADER_CELLS = 5;

/** Reads an exhibit whose cells are parted by tabs, or by a spreadsheet's commas or semicolons. */
export function readDelimited(text: string, delimiter: string): Entry[] {
  const entries: Entry[] = [];
  let heading: Heading = [];
  let hasFlags = true;
  let isUnderHeader = true;
  for (const row of splitRows(text, delimiter)) {
    if (isStruckOutWhole(row.cells)) continue;
    const { line } = row;
    const cells = row.cells.map((cell) => plainText(cell).trim());
    const whole = cells.join("\t");
    const field = byHeading({ line, cells }, heading, hasFlags) ?? byContent({ line, cells }, heading);
    if (field !== undefined) {
      const year = cells[heading.indexOf("year")];
      if (year) entries.push({ kind: "page-header", text: `Reinsurance Year: ${year}` });
      entries.push(field);
      isUnderHeader = false;
    } else if (startsRecordRules(whole)) {
      entries.push({ kind: "record-rules" });
      const last = cells.findLast((cell) => cell !== "") ?? "";
      if (soundsLikeRule(last)) entries.push({ kind: "rules", line, text: last });
      isUnderHeader = false;
    } else if (isHeading(whole)) {
      heading = cells.slice(0, cells.findLastIndex(Boolean) + 1).map(columnOf);
      hasFlags = /key|req/i.test(whole);
      isUnderHeader = false;
    } else if (
      isPageHeader(whole) ||
      (isUnderHeader && cells.slice(0, HEADER_CELLS).some(Boolean) && !soundsLikeRule(whole))
    ) {
      for (const text of whole.split("\n")) entries.push({ kind: "page-header", text });
      isUnderHeader = true;
    } else if (!isPageFooter(whole))
      entries.push(...otherRow({ line, cells: withoutOwnColumns(cells, heading) }, heading));
  }
  return entries;
}

/** A spreadsheet quotes its cells, but a scan's tab-separated text does not, and its quotes need not even pair. */
function splitRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    const options = { delimiter, relax_column_count: true, relax_quotes: delimiter !== "\t" };
    for (const cells of parse(text, options)) {
      rows.push({ line, cells });
      line += cells.join("").split("\n").length;
    }
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return text.split("\n").map((row, index) => ({ line: index + 1, cells: row.split(delimiter) }));
  }
}

/** Reads a row by the heading's columns, provided that each cell holds what its column should. */
function byHeading({ line, cells }: Row, heading: Heading, hasFlags: boolean): FieldCells | undefined {
  const cell = (column: Column): string => unwrapped(cells[heading.indexOf(column)] ?? "");
  const flag = (column: Column): Flag => (heading.includes(column) ? flagOf(cell(column)) : "absent");
  const rules = cells[heading.indexOf("rules")] ?? "";
  // An unknown heading among these columns may be two that the scan has joined.
  const flagColumns = heading.slice(heading.indexOf("length"), heading.indexOf("rules"));
  const fits =
    (["number", "name", "type", "length"] as const).every((column) => heading.includes(column)) &&
    (!hasFlags || (heading.includes("rules") && !flagColumns.includes(undefined)) || heading.includes("required")) &&
    cells.slice(heading.length).every((extra) => extra === "") &&
    (countOf(cell("number")) ?? countOf(cell("length"))) !== undefined &&
    /[a-z]{2}/i.test(cell("name")) &&
    (dataTypeOf(cell("type")) !== undefined || (cell("type") === "" && cell("length") === "" && !hasFlags)) &&
    flagOf(cell("format")) !== "yes" &&
    flagOf(rules) !== "yes" &&
    [cell("businessKey"), cell("required")].every((mark) => !mark.includes(" "));
  if (!fits) return undefined;
  return {
    kind: "field",
    line,
    code: cell("code"),
    output: /\*|^y(?:es)?$/i.test(cell("output")) || cell("code").includes("*"),
    number: cell("number"),
    name: cell("name"),
    type: cell("type"),
    length: cell("length"),
    format: cell("format"),
    businessKey: flag("businessKey"),
    required: flag("required"),
    rules,
  };
}

/** Reads a row whose cells a scan has shifted, joined or cut. It finds the type, and works outwards from there. */
function byContent({ line, cells: wrapped }: Row, heading: Heading): FieldCells | undefined {
  const cells = wrapped.map(unwrapped);
  const nameAt = cells.findIndex((cell) => /[a-z]{3}/i.test(cell));
  if (nameAt < 1) return undefined;
  const counted = cells.findIndex((cell, at) => at > nameAt && countOf(cell) !== undefined);
  const typed = cells.findIndex((cell, at) => at > nameAt && dataTypeOf(cell) !== undefined);
  // A cell that is far from the type is not the length, but a format such as 9999.
  const isLength =
    counted >= 0 && (typed < 0 || cells.slice(typed + 1, counted).join("") !== "" || counted <= typed + 2);
  const lengthAt =
    isLength && !(typed >= 0 && counted > typed + 1 && isFormat(cells[counted] as string)) ? counted : typed + 1;
  if (lengthAt <= nameAt + 1) return undefined;

  const opening = cells.slice(0, nameAt).join(" ");
  const marks = opening.replaceAll("*", " ").split(" ").filter(Boolean);
  const code = marks.length > 1 || (marks[0] ?? "").length > 2 ? (marks[0] as string) : "";
  const number = marks.length > Number(code !== "") ? (marks.at(-1) as string) : "";
  const middle = cells.slice(nameAt, lengthAt).filter(Boolean);
  const { name, type, isCut } = nameAndType(middle);
  if (marks.length === 0 || soundsLikeRule(name)) return undefined;
  if (dataTypeOf(type) === undefined && countOf(number) === undefined) return undefined;

  const tail = cells.slice(lengthAt + 1);
  const rulesAt = tail.findIndex((cell) => /[a-z]{2}/i.test(cell) && !isMark(cell) && !cell.split(" ").every(isFormat));
  const width = heading.includes("businessKey") || heading.length === 0 ? 3 : 2;
  const between = tail.slice(0, rulesAt < 0 ? Math.max(width, tail.length - 1) : rulesAt);
  return {
    kind: "field",
    line,
    code,
    output: opening.includes("*"),
    number,
    name,
    type,
    length: cells[lengthAt] ?? "",
    format: between.find((cell) => !isMark(cell)) ?? "",
    ...flagsAmong(between),
    rules: rulesAt < 0 ? "" : wrapped.slice(lengthAt + 1 + rulesAt).join(" "),
    isCut,
  };
}

function nameAndType(cells: readonly string[]): { name: string; type: string; isCut: boolean } {
  const [first = "", second = ""] = cells;
  if (cells.length === 2 && dataTypeOf(second) !== undefined) return { name: first, type: second, isCut: false };
  const words = cells.join(" ").split(" ");
  const at = words.findLastIndex((word, index) => index >= first.split(" ").length && dataTypeOf(word) !== undefined);
  if (at < 0) return { name: first, type: cells.slice(1).join(" "), isCut: false };
  const name = words.slice(0, at).join(" ");
  return { name, type: words[at] as string, isCut: name !== first };
}

/** Format, BUS Key and Req? are three cells. Among more or fewer, a lone mark could be either flag. */
function flagsAmong(cells: readonly string[]): Pick<FieldCells, "businessKey" | "required"> {
  const [format = "", businessKey = "", required = ""] = cells;
  if (cells.length === 3 && flagOf(format) !== "yes" && [businessKey, required].every(isMark))
    return { businessKey: flagOf(businessKey), required: flagOf(required) };
  const marks = cells.flatMap((cell) => cell.split(" ")).filter((word) => isMark(word) && flagOf(word) !== "no");
  if (marks.length === 0) return { businessKey: "no", required: "no" };
  const flag = marks.length === 2 && marks.every((mark) => flagOf(mark) === "yes") ? "yes" : "unsure";
  return { businessKey: flag, required: flag };
}

/** A spreadsheet may have columns of the user's own, such as comments. A scan's text may stray past the last heading. */
function withoutOwnColumns(cells: readonly string[], heading: Heading): readonly string[] {
  const rulesAt = heading.indexOf("rules");
  if (rulesAt < 0) return cells;
  const isOwn = (at: number): boolean =>
    at < heading.length && heading[at] === undefined && (at > rulesAt || Boolean(cells[rulesAt]));
  return cells.map((cell, at) => (isOwn(at) ? "" : cell));
}

/** A row that is no field carries on the name or the rules above it, whatever specks stand before its text. */
function otherRow({ line, cells }: Row, heading: Heading): Entry[] {
  const isText = (cell: string): boolean =>
    /\w/.test(cell) && recordCodeOf(cell) === undefined && !/^\d+\.?$/.test(cell);
  const inNameColumn = cells[heading.indexOf("name")] ?? "";
  const isMoreName = /^[A-Z]/.test(inNameColumn) && !/ [a-z]{3}|\.$/.test(inNameColumn) && !cells.some(dataTypeOf);
  const name = isMoreName ? unwrapped(inNameColumn) : undefined;
  const texts = cells.filter((cell, at) => isText(cell) && !(isMoreName && at === heading.indexOf("name")));
  // A wrapped line of the Rules column may hold nothing but a number or a record code.
  const text = texts.findLast((cell) => !isFormat(cell)) ?? (cells[heading.indexOf("rules")] || undefined);
  if (text === undefined && name === undefined) return [];
  const isRule = texts.every((cell) => cell === text || !/[a-z]{3}/i.test(cell) || isFormat(cell));
  const whole = unwrapped(cells.join(" "));
  return [isRule ? { kind: "rules", line, text: text ?? "", name } : { kind: "unread", line, text: whole }];
}
