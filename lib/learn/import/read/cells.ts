import type { DataType, Flag } from "../exhibit.ts";
import { editDistance, squeezed } from "../spelling.ts";

const DATA_TYPES: Readonly<Record<string, DataType>> = {
  character: "Character",
  char: "Character",
  varchar: "Character",
  alphanumeric: "Character",
  numeric: "Numeric",
  decimal: "Numeric",
  integer: "Numeric",
  date: "Date",
  datetime: "Date/Time",
};
/** A shorter word is too easily another word. */
const SHORTEST_MENDED = 6;

/** The type that a Data Type cell names, even if a scan has cut it short or changed a letter or two. */
export function dataTypeOf(cell: string): DataType | undefined {
  const word = squeezed(cell);
  if (Object.hasOwn(DATA_TYPES, word)) return DATA_TYPES[word];
  if (/^(?:da1e|dale|oate|0ate|datc)$/.test(word)) return "Date";
  if (word.length < SHORTEST_MENDED || word.length > 12) return undefined;
  const near = Object.keys(DATA_TYPES).find(
    (name) => name.length > SHORTEST_MENDED && (name.startsWith(word) || editDistance(name, word) <= 2),
  );
  return near === undefined ? undefined : DATA_TYPES[near];
}

const DIGITS_FOR_LETTERS: Readonly<Record<string, string>> = { O: "0", o: "0", I: "1", l: "1", S: "5", B: "8" };

function withDigits(text: string): string {
  return text.replace(/[OoIlSB]/g, (letter) => DIGITS_FOR_LETTERS[letter] as string);
}

/** A field's number or length. A spreadsheet may have added ".0", and a scan may have read a digit as a letter. */
export function countOf(cell: string): number | undefined {
  const digits = /^(\d{1,4})(?:[.,]0*)?$/.exec(withDigits(cell))?.[1];
  return digits === undefined || Number(digits) === 0 ? undefined : Number(digits);
}

/** A record code is a letter, two digits and perhaps a letter. A scan reads a leading I as 1 or l. */
export function recordCodeOf(cell: string): string | undefined {
  const [, first, digits, last] = /^([A-Z1l])([\dOoIlSB]{2})([A-Z]?)$/.exec(cell) ?? [];
  if (first === undefined || digits === undefined || !/\d/.test(digits)) return undefined;
  return `${first.replace(/[1l]/, "I")}${withDigits(digits)}${last}`;
}

/** Any other mark in a flag's column may be a damaged Y or a speck. */
export function flagOf(cell: string): Flag {
  if (/^(?:y|yes)$/i.test(cell)) return "yes";
  return /^(?:n|no|-|n\/a)?$/i.test(cell) ? "no" : "unsure";
}

export function isMark(cell: string): boolean {
  return flagOf(cell) !== "unsure" || (cell.length <= 2 && !isFormat(cell));
}

/** Whether a word belongs in the Format column, as 9999.99, S999, CCYYMMDD and hh:mm:ss.fff do. */
export function isFormat(word: string): boolean {
  return /^(?:[S$+-]?\(?[09#Z,.V]*[9#][09#Z,.V()]*-?|(?:CC|YY|MM|DD|[/-]){2,}|hh:?mm[:.sf]*|X{2,})$/i.test(word);
}

/** Whether a line tells the reader to do something, and so must not be dropped as a page's furniture. */
export function soundsLikeRule(text: string): boolean {
  return /\b(?:must|required|cannot|shall|should|will|edit with)\b/i.test(text);
}
