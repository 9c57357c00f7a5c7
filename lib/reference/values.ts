import { isDay } from "../values/dates.ts";
import type { ColumnType } from "./known-tables.ts";

export interface ValueReader {
  /** This describes what the column holds, in words that can follow "must be". */
  readonly expected: string;
  /** Returns the value as it is stored, or undefined if it is malformed. */
  read(text: string): string | undefined;
}

const NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)$/;
const US_DATE = /^(\d\d?)\/(\d\d?)\/(\d{4})(?: [\d:]+(?: ?[AP]M)?)?$/;
const FLAG = /^(?:Y|YES|1|TRUE|N|NO|0|FALSE)$/i;
const DIGITS = /^\d+$/;
const LETTERS_AND_DIGITS = /^[A-Z\d]+$/i;

const READERS: Readonly<Record<Extract<ColumnType, string>, ValueReader>> = {
  text: { expected: "text with no pipe or line break", read: (text) => (text.includes("\uFFFD") ? undefined : text) },
  number: { expected: "a plain number such as -1234.56", read: (text) => (NUMBER.test(text) ? text : undefined) },
  year: { expected: "a year as CCYY", read: (text) => (/^\d{4}$/.test(text) ? text : undefined) },
  date: { expected: "a date as CCYYMMDD", read: (text) => (isDay(text) ? text : undefined) },
  "us-date": { expected: "a date as M/D/CCYY", read: readUsDate },
  flag: { expected: "Y or N (or 1 or 0, or TRUE or FALSE)", read: readFlag },
};

export function valueReader(type: ColumnType): ValueReader {
  if (typeof type === "string") return READERS[type];
  const characters = type.letters ? LETTERS_AND_DIGITS : DIGITS;
  return {
    expected: `a code of ${type.digits} ${type.letters ? "letters or digits" : "digits"}`,
    read: (text) => {
      if (text.length === type.digits) return characters.test(text) ? text : undefined;
      return text.length < type.digits && DIGITS.test(text) ? text.padStart(type.digits, "0") : undefined;
    },
  };
}

/**
 * Only known spellings are read, since any other would be taken for "no" and could let a record pass. Some databases
 * write T and F.
 */
function readFlag(text: string): string | undefined {
  if (/^[TF]$/i.test(text)) return text.toUpperCase() === "T" ? "Y" : "N";
  return FLAG.test(text) ? text : undefined;
}

export function readUsDate(text: string): string | undefined {
  const [, month = "", day = "", year] = US_DATE.exec(text) ?? [];
  const date =
    year === undefined
      ? text.replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$1$2$3")
      : `${year}${month.padStart(2, "0")}${day.padStart(2, "0")}`;
  return isDay(date) ? date : undefined;
}
