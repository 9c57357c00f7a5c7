import { Refusal } from "../core/refusal.ts";
import type { Input } from "../input/input.ts";
import { isQueryLine, RowCounts } from "../input/query-lines.ts";
import type { IsRecord } from "../input/quoted-rows.ts";
import { headRows, readRows } from "../input/rows.ts";
import { counted } from "../values/words.ts";
import { bareName, columnName } from "./column-names.ts";
import {
  COLUMN_TYPES,
  columnsRead,
  DELETED_DATE,
  KNOWN_TABLES,
  type KnownTable,
  requiredColumns,
} from "./known-tables.ts";
import { type ValueReader, valueReader } from "./values.ts";

/** A row's values, trimmed and checked, in the order of the columns. */
export type RowValues = readonly string[];

export interface ReadRow {
  readonly values: RowValues;
  readonly line: number;
  readonly isDeleted: boolean;
}

/** The file is sound, but in a shape that Winnow does not read. The message says why. */
export class OtherShape extends Error {
  override readonly name = "OtherShape";
}

interface ColumnCheck {
  readonly name: string;
  readonly at: number;
  readonly reader: ValueReader;
  readonly isCode: boolean;
  /** A rule reads the column, so a malformed value is damage. */
  readonly strict: boolean;
  readonly filled: boolean;
}

const NAME = /^"?\p{L}[^|\t;]*$/u;
const NAME_ENDING = /(?:code|date|year|name)$/;
const VALUE_SHOWN = 40;

/** Some tables' files may have any name. Returns the one of those whose header this file has. */
export function recogniseByHeader(input: Input): KnownTable | undefined {
  return KNOWN_TABLES.find((table) => {
    const names = requiredColumns(table).map(bareName);
    const isHeader: IsRecord = (cells) => names.every((name) => cells.some((cell) => bareName(cell) === name));
    return table.byHeader === true && headRows(input, isHeader).length > 0;
  });
}

/** Reads a table's file, and throws a `Refusal` that names the line and cause of the first damage. */
export class TableReader {
  columns: readonly string[] = [];
  private readonly input: Input;
  private readonly known: KnownTable | undefined;
  private header: string | undefined;
  private checks: readonly ColumnCheck[] = [];
  private deletion: ColumnCheck | undefined;
  private readonly counts = new RowCounts();
  private readonly padded = new Set<string>();

  constructor(input: Input, known: KnownTable | undefined) {
    this.input = input;
    this.known = known;
  }

  /** `columns` is set before the first row comes. */
  async *blocks(): AsyncGenerator<ReadRow[]> {
    const isHeader = headerTest(this.known);
    for await (const { rows, lines } of readRows(this.input, isHeader)) {
      const block: ReadRow[] = [];
      for (const [index, row] of rows.entries()) {
        const line = lines[index] ?? 0;
        if (row === this.header) continue;
        if (this.skipsQueryLine(row, line)) continue;
        const values = row.split("|").map((value) => value.trim());
        if (this.header !== undefined) this.counts.countRow();
        if (this.header === undefined) this.readHeader(row, values, line, isHeader);
        else block.push({ values, line, isDeleted: !this.check(values, line) });
      }
      yield block;
    }
    if (this.header === undefined) throw damage(1, "there is no header row");
    if (this.padded.size > 0) {
      this.input.notices.add(`Lost leading zeros were restored in ${[...this.padded].join(", ")}.`);
    }
  }

  private skipsQueryLine(row: string, line: number): boolean {
    if (!isQueryLine(row)) return false;
    const miscount = this.counts.miscount(row);
    if (miscount !== undefined)
      throw damage(line, `the row count says ${miscount.stated}, and the table has ${miscount.found}`);
    this.input.notices.add("What a query tool printed around the rows was skipped.");
    return true;
  }

  private readHeader(row: string, names: string[], line: number, isHeader: IsRecord): void {
    const required = this.known === undefined ? [] : requiredColumns(this.known);
    if (!isHeader(names)) {
      const such = required.length === 0 ? "" : `, such as ${required.at(0)}`;
      throw damage(line, `the table must start with a header row that names its columns${such}`);
    }
    while (names.at(-1) === "") names.pop();
    const columns = names.map((name, at) => (name === "" ? `Column ${at + 1}` : columnName(name)));
    const twice = columns.find((name, at) => columns.indexOf(name) !== at);
    if (twice !== undefined) throw damage(line, `the header names ${twice} twice`);
    const missing = required.filter((name) => !columns.includes(name));
    const otherShape = this.known?.otherShape;
    if (missing.length > 0 && otherShape && names.some((name) => bareName(name) === bareName(otherShape.column))) {
      throw new OtherShape(otherShape.reason);
    }
    if (missing.length > 0) throw damage(line, `the header lacks ${missing.join(", ")}`);

    const read = this.known === undefined ? [] : columnsRead(this.known);
    const checks = columns.map((name, at): ColumnCheck => {
      const type = (Object.hasOwn(COLUMN_TYPES, name) && COLUMN_TYPES[name]) || "text";
      const strict = name === DELETED_DATE || read.includes(name);
      const filled = this.known?.filled.includes(name) ?? false;
      return { name, at, reader: valueReader(type), isCode: typeof type === "object", strict, filled };
    });
    this.header = row;
    this.columns = columns;
    this.deletion = checks.find(({ name }) => name === DELETED_DATE);
    this.checks = checks.filter(({ strict, isCode }) => strict || isCode);
  }

  /** Puts the values in their stored form. Returns false for a deleted row. */
  private check(values: string[], line: number): boolean {
    const width = this.columns.length;
    while (values.length > width && values.at(-1) === "") values.pop();
    if (values.length !== width) {
      throw damage(line, `the row has ${counted(values.length, "field")}, and the header has ${width}`);
    }
    if (this.deletion !== undefined && values[this.deletion.at] !== "") {
      this.checkValue(values, this.deletion, line);
      // A deleted row's codes are normalised, to match the row that it deletes. No rule reads it, so a malformed value
      // is no damage.
      for (const { at, reader } of this.checks) values[at] = reader.read(values[at] ?? "") ?? values[at] ?? "";
      return false;
    }
    for (const check of this.checks) this.checkValue(values, check, line);
    return true;
  }

  private checkValue(values: string[], check: ColumnCheck, line: number): void {
    const text = values[check.at] ?? "";
    if (text === "") {
      if (check.filled) throw damage(line, `${check.name} is empty`);
      return;
    }
    const value = check.reader.read(text);
    if (value === undefined && check.strict) {
      throw damage(line, `${check.name} must be ${check.reader.expected}, not "${text.slice(0, VALUE_SHOWN)}"`);
    }
    if (value === undefined || value === text) return;
    values[check.at] = value;
    if (check.isCode) this.padded.add(check.name);
  }
}

/** A header names a column that the table must have or, if nothing is known of the table, is all names. */
function headerTest(known: KnownTable | undefined): IsRecord {
  if (known !== undefined) {
    const names = new Set(requiredColumns(known).map(bareName));
    return (cells) => cells.some((cell) => names.has(bareName(cell)));
  }
  return (cells) =>
    cells.every((cell) => cell === "" || NAME.test(cell)) &&
    (cells.filter((cell) => cell !== "").length > 1 || cells.some((cell) => NAME_ENDING.test(bareName(cell))));
}

function damage(line: number, cause: string): Refusal {
  return new Refusal("damaged-table", `line ${line}: ${cause}.`);
}
