import { Unchecked } from "../rules/unchecked.ts";
import type { Row, Table, Tables } from "./tables.ts";

/** This names a reference table, and the columns by which a rule looks a value up in it. */
export interface CodeTable {
  readonly code: string;
  readonly title: string;
  readonly columns: readonly string[];
  /** A table of one column may have these codes, which are used until the real table is loaded. */
  readonly builtIn?: readonly string[];
}

type Find = (values: readonly string[]) => readonly Row[] | Unchecked;

const REMEMBERED_CODES = 10_000;

/** A look-up that tells the batch when the table is empty, and does not take daily changes for the whole table. */
export function findIn(table: Table, title: string, columns: readonly string[], notice: (text: string) => void): Find {
  const find = table.by(columns);
  if (!table.isEmpty && !table.isPartial) return find;
  const name = `The ${title} table (${table.code})${table.year === undefined ? "" : ` of ${table.year}`}`;
  const unchecked = new Unchecked(`${name} holds only daily files, and they have no such row.`);
  return (values) => {
    if (table.isEmpty) notice(`${name} has no rows in force, so no value was found in it.`);
    const rows = find(values);
    return rows.length === 0 && table.isPartial ? unchecked : rows;
  };
}

/** A code table bound to a year. */
export class CodeLookup {
  /** The year of the table in use; undefined if it is built in, has no year, or is not loaded. */
  readonly year: number | undefined;
  readonly rows: Find;
  /** The codes to suggest, where they are few and known without reading a table. */
  readonly choices: readonly string[] | undefined;
  private readonly known = new Map<string, boolean | Unchecked>();

  constructor(rows: Find, year?: number, choices?: readonly string[]) {
    this.rows = rows;
    this.year = year;
    this.choices = choices;
  }

  hasRow(values: readonly string[]): boolean | Unchecked {
    const rows = this.rows(values);
    return rows instanceof Unchecked ? rows : rows.length > 0;
  }

  has(code: string): boolean | Unchecked {
    let answer = this.known.get(code);
    if (answer === undefined) {
      answer = this.hasRow([code]);
      if (this.known.size < REMEMBERED_CODES) this.known.set(code, answer);
    }
    return answer;
  }
}

/** Chooses the table for each look-up of a batch, and says so in the summary when it is of an earlier year. */
export class CodeTables {
  private readonly lookups = new Map<CodeTable, Map<number, CodeLookup>>();
  private readonly tables: Tables;
  private readonly batchYear: number;
  private readonly notice: (text: string) => void;

  constructor(tables: Tables, batchYear: number, notice: (text: string) => void) {
    this.tables = tables;
    this.batchYear = batchYear;
    this.notice = notice;
  }

  /** Uses the table of that year or the newest earlier one, and failing that, the one for the batch's year. */
  in(table: CodeTable, year: number = this.batchYear): CodeLookup {
    const known = this.lookups.get(table)?.get(year);
    if (known !== undefined) return known;
    const lookup = this.choose(table, year);
    this.lookups.set(table, (this.lookups.get(table) ?? new Map()).set(year, lookup));
    return lookup;
  }

  /** Uses only that year's table. It is for a table whose values belong to their year. */
  ofYear(table: CodeTable, year: number): CodeLookup {
    if (this.tables.table(table.code, year)?.year === year) return this.in(table, year);
    const unchecked = new Unchecked(`The ${table.title} table (${table.code}) of ${year} is not loaded.`);
    return new CodeLookup(() => unchecked);
  }

  private choose({ code, title, columns, builtIn }: CodeTable, year: number): CodeLookup {
    const table = this.tables.table(code, year) ?? this.tables.table(code, this.batchYear);
    if (table === undefined && builtIn !== undefined) {
      const rows = new Map(builtIn.map((value) => [value, [{ [columns[0] as string]: value }]]));
      return new CodeLookup(([value = ""]) => rows.get(value) ?? [], undefined, builtIn);
    }
    if (table === undefined) {
      const unchecked = new Unchecked(`The ${title} table (${code}) is not loaded.`);
      return new CodeLookup(() => unchecked);
    }
    const lacking = columns.find((column) => !table.columns.includes(column));
    if (lacking !== undefined) {
      const unchecked = new Unchecked(`The ${title} table (${code}) has no column "${lacking}".`);
      return new CodeLookup(() => unchecked);
    }
    if (table.year !== undefined && table.year !== year)
      this.notice(`The ${title} table (${code}) of ${table.year} was used, as none is loaded for ${year}.`);
    return new CodeLookup(findIn(table, title, columns, this.notice), table.year);
  }
}
