import { InvalidArgumentError } from "commander";
import { AIP_CODE, YEAR } from "../lib/library/read-options.ts";

export const DEFAULT_OUT = "winnow-results";

export function parseAip(text: string): string {
  if (!AIP_CODE.test(text)) throw new InvalidArgumentError("An AIP Code is two letters or digits, such as ZZ.");
  return text.toUpperCase();
}

/** Parses the submitter in a filter, which may be an AIP's code or one of the agency's own lanes. */
export function parseSubmitter(text: string): string {
  if (!/^(?:[A-Z0-9]{2}|SRF|TRS)$/i.test(text))
    throw new InvalidArgumentError("Give an AIP Code of two letters or digits, such as ZZ, or else SRF or TRS.");
  return text.toUpperCase();
}

export function parseYear(text: string): number {
  if (!YEAR.test(text)) throw new InvalidArgumentError("A year is four digits, such as 2027.");
  return Number(text);
}
