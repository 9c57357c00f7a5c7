import { isDay } from "../values/dates.ts";
import { formatCents, isMoney, toCents } from "../values/money.ts";
import type { Evidence } from "./evidence.ts";

/** A hint gives the likely cause of an invalid value, and the value that was probably meant. */
export interface Hint {
  readonly cause: string;
  readonly expected?: string;
}

export function evidenceOf(hint: Hint | undefined): Evidence | undefined {
  return hint && { detail: hint.cause, expected: hint.expected };
}

const SCIENTIFIC = /^-?\d(?:[.,]\d+)?E\+\d+$/i;

/** Recognises, in any field, what a spreadsheet does to a value that it takes for a number or a formula. */
export function spreadsheetHint(text: string): Hint | undefined {
  if (SCIENTIFIC.test(text))
    return {
      cause:
        "A spreadsheet seems to have put it in scientific notation, which drops digits; export the column as text.",
    };
  const quoted = /^(?:=?"(.*)"|'(.+))$/.exec(text);
  const inner = quoted?.[1] ?? quoted?.[2];
  if (inner !== undefined)
    return { cause: "It is wrapped in a spreadsheet's marks for text; leave them out.", expected: inner };
  return undefined;
}

/** Returns a hint for a code of a fixed width. */
export function codeHint(text: string, width: number): Hint | undefined {
  const digits = /^(\d+)(?:\.0+)?$/.exec(text)?.[1];
  if (digits === undefined || digits.length > width || (digits === text && digits.length === width))
    return spreadsheetHint(text);
  const cause = digits === text ? "Its leading zeros seem lost" : "It seems to have been saved as a number";
  return { cause: `${cause}; export the column as text.`, expected: digits.padStart(width, "0") };
}

const SPELLED_OUT: Readonly<Record<string, string>> = { YES: "Y", TRUE: "Y", NO: "N", FALSE: "N" };

/** Returns a hint for a value that `isValid` refuses. */
export function choiceHint(text: string, isValid: (text: string) => boolean): Hint | undefined {
  const capitals = text.toUpperCase();
  if (capitals !== text && isValid(capitals)) return { cause: "Codes are in capital letters.", expected: capitals };
  const letter = Object.hasOwn(SPELLED_OUT, capitals) ? SPELLED_OUT[capitals] : undefined;
  if (letter !== undefined && isValid(letter)) return { cause: "A flag is one letter.", expected: letter };
  for (let width = 1; width <= 4; width++) {
    const hint = codeHint(text, width);
    if (hint?.expected !== undefined && isValid(hint.expected)) return hint;
  }
  return undefined;
}

/** Each item is a way of writing a number, with a function that undoes it. They are applied in turn. */
const NUMBER_SPELLINGS: readonly (readonly [cause: string, undo: (text: string) => string])[] = [
  ["a currency sign", (text) => text.replace(/\s*(?:US\$|\$|USD)\s*/, "")],
  ["brackets for a minus", (text) => text.replace(/^\((.*)\)$/, "-$1")],
  ["a minus at the end", (text) => text.replace(/^([^-]+)-$/, "-$1")],
  ["a typographic minus", (text) => text.replace(/^[−–]/, "-")],
  ["a plus sign", (text) => text.replace(/^\+/, "")],
  [
    "thousands separators",
    (text) =>
      /^-?[1-9]\d{0,2}(?:[,\s']\d{3})+(?:[.,]\d{1,2})?$/.test(text) ? text.replace(/[,\s'](?=\d{3})/g, "") : text,
  ],
  [
    "points between thousands",
    (text) => (/^-?[1-9]\d{0,2}(?:\.\d{3})+,\d{1,2}$/.test(text) ? text.replaceAll(".", "") : text),
  ],
  ["a decimal comma", (text) => text.replace(/^(-?\d+),(\d{1,2})$/, "$1.$2")],
  ["a point with no decimals", (text) => text.replace(/^(-?\d+)\.$/, "$1")],
  ["more than two decimals", (text) => text.replace(/^(-?\d*\.\d\d)0+$/, "$1")],
];

/** Returns a hint for an amount, or with `whole` for a whole number. */
export function numberHint(text: string, whole: boolean): Hint | undefined {
  const causes: string[] = [];
  let plain = text;
  for (const [cause, undo] of NUMBER_SPELLINGS) {
    const undone = undo(plain);
    if (undone !== plain) causes.push(cause);
    plain = undone;
  }
  if (/^-?\d*\.\d{3,}$/.test(plain)) return { cause: `It has ${whole ? "decimals" : "more than two decimals"}.` };
  if (!isMoney(plain)) return spreadsheetHint(text);
  if (whole && plain.includes(".")) causes.push("decimals");
  if (whole && plain.startsWith("-")) return { cause: "It is below zero." };
  if (causes.length === 0) return undefined;
  const cause = `It is written with ${causes.join(" and ")}.`;
  const cents = toCents(plain);
  if (!whole) return { cause, expected: formatCents(cents) };
  return cents % 100n === 0n ? { cause, expected: `${cents / 100n}` } : { cause };
}

const DATE_SPELLINGS: readonly (readonly [cause: string, pattern: RegExp])[] = [
  ["It is written with separators.", /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)(?:[T ].*)?$/],
  [
    "It seems written as month/day/year, as a spreadsheet does.",
    /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4}|\d\d)(?: .*)?$/,
  ],
  ["It seems written as day, month, year.", /^(?<day>\d\d?)[-/.](?<month>\d\d?)[-/.](?<year>\d{4})(?: .*)?$/],
  ["It seems written as MMDDCCYY.", /^(?<month>\d\d?)(?<day>\d\d)(?<year>(?:19|20)\d\d)$/],
  ["It has more than the date.", /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:\.0+|[T ].*)$/],
];

/** Returns a hint for a date. Its `expected` is CCYYMMDD. */
export function dateHint(text: string): Hint | undefined {
  for (const [cause, pattern] of DATE_SPELLINGS) {
    const { year, month = "", day = "" } = pattern.exec(text)?.groups ?? {};
    const expected = `${year?.padStart(4, "20")}${month.padStart(2, "0")}${day.padStart(2, "0")}`;
    if (isDay(expected)) return { cause, expected };
  }
  if (/^\d{8}$/.test(text)) return { cause: "The calendar has no such day." };
  if (/^[2-6]\d{4}$/.test(text))
    return { cause: "It seems to be a spreadsheet's day number; format the column as a date." };
  return spreadsheetHint(text);
}
