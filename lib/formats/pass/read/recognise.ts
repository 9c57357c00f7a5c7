import { commonest } from "../../../collections/commonest.ts";
import { headRows } from "../../../input/rows.ts";
import type { Recogniser } from "../../format.ts";

const RECORD_TYPE = /^[PI]\d\d[A-Z]?$/i;
const AIP = /^[A-Z0-9]{2}$/i;
const YEAR = /^(?:19|20)\d\d$/;

/** This test is loose on purpose, so that a damaged record is reported and not taken for a title. */
export function looksLikeRecord([aip = "", year = "", type = ""]: readonly string[]): boolean {
  return RECORD_TYPE.test(type) || (AIP.test(aip) && YEAR.test(year));
}

export interface RecordStart {
  /** This is the index of the cell that holds the record type. */
  readonly index: number;
  readonly code: string;
}

/**
 * Finds where an AIP Code, a year and a record type follow each other, other than at the start of the line. A lost line
 * end leaves the AIP Code at the end of the value before it. With `aips`, only those codes count.
 */
export function recordStartsIn(cells: readonly string[], aips?: readonly string[]): RecordStart[] {
  const starts: RecordStart[] = [];
  for (let index = 3; index < cells.length; index++) {
    if ((cells[index - 1] as string).length !== 4 || !YEAR.test(cells[index - 1] as string)) continue;
    const code = cells[index] as string;
    const aip = (cells[index - 2] as string).replace(/"$/, "").slice(-2).toUpperCase();
    if (RECORD_TYPE.test(code) && AIP.test(aip) && (aips?.includes(aip) ?? true)) starts.push({ index, code });
  }
  return starts;
}

export function describeStarts(starts: readonly RecordStart[]): string {
  const named = starts.slice(0, 10).map(({ index, code }) => `a ${code} at value ${index - 1}`);
  const more = starts.length > named.length ? `, and ${starts.length - named.length} more` : "";
  return `Another record starts on this line: ${named.join(", ")}${more}. Put a line end before each.`;
}

const COLUMN_NAME = /^[A-Za-z_][\w .#/()-]*$/;
const NUMBERED_COLUMN = /^(?:c|col|column|f|field|v)[ _]?0?2$/i;

/** Says whether a row names the columns of PASS records. The end of a broken record may be all words too, so it must name the year. */
export function isHeaderRow(cells: readonly string[]): boolean {
  const [aip = "", year = "", type = ""] = cells;
  const namesYear = /year|yr|^ry$/i.test(year) || NUMBERED_COLUMN.test(year);
  return (
    namesYear &&
    aip !== "" &&
    type !== "" &&
    !RECORD_TYPE.test(type) &&
    cells.every((cell) => cell === "" || COLUMN_NAME.test(cell))
  );
}

/** The AIP and year are the commonest among the opening records. An ineligibility record counts for the year 9999. */
export const recognisePass: Recogniser = (input) => {
  const typed = headRows(input, looksLikeRecord).filter(([, , type = ""]) => RECORD_TYPE.test(type));
  if (typed.length === 0) return undefined;
  const year = commonest(typed.map(([, year = "", type = ""]) => (/^I/i.test(type) ? "9999" : YEAR.exec(year)?.[0])));
  return {
    format: "pass",
    submitter: commonest(typed.map(([aip = ""]) => AIP.exec(aip)?.[0].toUpperCase())),
    year: year === undefined ? undefined : Number(year),
  };
};
