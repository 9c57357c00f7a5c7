import { findIn } from "../../../lookups/code-tables.ts";
import type { Row, Tables } from "../../../lookups/tables.ts";
import { LATEST_YEAR } from "../../../rules/catalogue.ts";
import { Unchecked } from "../../../rules/unchecked.ts";

/** Returns the rows that hold the values. */
type Find = (...values: string[]) => readonly Row[] | Unchecked;

const REMEMBERED_ACCOUNTS = 1000;

/** These look up the SAM, PIR and TCIS data that the user has loaded. The newest year of each table is used. */
export interface TreasuryTables {
  readonly alcs: Find;
  readonly disbursingOffices: Find;
  readonly checkSymbols: Find;
  readonly checkRanges: Find;
  readonly inputSystems: Find;
  /** Accounts are looked up by agency identifier and main account. */
  readonly accounts: Find;
}

export function treasuryTables(tables: Tables, notice: (text: string) => void): TreasuryTables {
  const finder = (code: string, title: string, ...columns: string[]): Find => {
    const table = tables.table(code, LATEST_YEAR);
    const lookUp = table && findIn(table, title, columns, notice);
    const unchecked = new Unchecked(`The ${title} table (${code}) is not loaded.`);
    return (...values) => lookUp?.(values) ?? unchecked;
  };
  return {
    alcs: finder("W00010", "ALC", "Agency Location Code"),
    disbursingOffices: finder("W00011", "Disbursing Office", "Disbursing Office Symbol"),
    checkSymbols: finder("W00012", "Check Symbol", "Check Symbol"),
    checkRanges: finder("W00013", "Check Range", "Check Symbol"),
    inputSystems: finder("W00014", "Input System", "Input System"),
    accounts: remembering(finder("SAM", "TAS/BETC", "AID", "MAIN")),
  };
}

/** Caches look-ups. SAM is kept in parts, so each look-up parses rows, and a file names the same few accounts repeatedly. */
function remembering(find: Find): Find {
  const found = new Map<string, ReturnType<Find>>();
  return (...values) => {
    const key = values.join("|");
    const rows = found.get(key) ?? find(...values);
    if (found.size < REMEMBERED_ACCOUNTS) found.set(key, rows);
    return rows;
  };
}

/** A flag is set by Y, and by 1 or TRUE as SAM and spreadsheets write it. */
export function isSet(row: Row, column: string): boolean {
  return /^(?:Y|YES|1|TRUE)$/i.test(row[column] ?? "");
}

/** Says whether some row passes the test. */
export function some(rows: readonly Row[] | Unchecked, test: (row: Row) => boolean = () => true): boolean | Unchecked {
  return rows instanceof Unchecked ? rows : rows.some(test);
}
