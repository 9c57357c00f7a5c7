import { headRows } from "../../input/rows.ts";
import type { Recogniser } from "../format.ts";

const RECORD_TYPE = /^[PI]\d\d[A-Z]?$/i;
const AIP = /^[A-Z0-9]{2}$/i;
const YEAR = /^(?:19|20)\d\d$/;

/** Loose on purpose: a damaged record must be reported, not taken for a title. */
export function looksLikeRecord([aip = "", year = "", type = ""]: readonly string[]): boolean {
  return RECORD_TYPE.test(type) || (AIP.test(aip) && YEAR.test(year));
}

/** The AIP and year are those of the first record that has each well formed. */
export const recognisePass: Recogniser = (input) => {
  const rows = headRows(input, looksLikeRecord);
  const typed = rows.filter(([, , type = ""]) => RECORD_TYPE.test(type));
  if (typed.length === 0) return undefined;
  const [aip] = typed.find(([aip = ""]) => AIP.test(aip)) ?? [];
  const [, year, type = ""] = typed.find(([, year = "", type = ""]) => YEAR.test(year) || /^I/i.test(type)) ?? [];
  const isIneligibility = /^I/i.test(type);
  return {
    format: "pass",
    submitter: aip?.toUpperCase(),
    year: isIneligibility ? 9999 : year === undefined ? undefined : Number(year),
  };
};
