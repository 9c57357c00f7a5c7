import { type Day, isDay } from "../../edits/dates.ts";
import { codeHint, dateHint, type Hint, numberHint, spreadsheetHint } from "../../edits/likely-cause.ts";
import { type Cents, isMoney, toCents } from "../../edits/money.ts";
import { counted } from "../../edits/words.ts";

/** What a field may hold. Its functions are given text that is trimmed and not empty. */
export interface FieldType<T = unknown> {
  /** As the exhibit's Data Type and Max Length columns would have it. */
  readonly label: string;
  /** Completes "Payment Date must be …". */
  readonly form: string;
  fits(text: string): boolean;
  /** The value of a text that fits. */
  read(text: string): T;
  /** Why a text does not fit. */
  hint(text: string): Hint | undefined;
}

const same = (text: string): string => text;

function allDigits(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 48 || code > 57) return false;
  }
  return true;
}

/** Of a text that is `allDigits`. `Number` would call out of JavaScript. */
function wholeNumber(text: string): number {
  let value = 0;
  for (let index = 0; index < text.length; index++) value = value * 10 + text.charCodeAt(index) - 48;
  return value;
}

const lengthHint = (text: string): Hint => ({ cause: `It has ${counted(text.length, "character")}.` });

export function character(length: number): FieldType<string> {
  return {
    label: `Character ${length}`,
    form: `at most ${counted(length, "character")}`,
    fits: (text) => text.length <= length,
    read: same,
    hint: (text) => spreadsheetHint(text) ?? lengthHint(text),
  };
}

/** A code that always fills its width, so one that lost its leading zeros is caught with no table loaded. */
export function code(length: number): FieldType<string> {
  return {
    label: `Character ${length}`,
    form: `exactly ${counted(length, "character")}`,
    fits: (text) => text.length === length,
    read: same,
    hint: (text) => codeHint(text, length) ?? lengthHint(text),
  };
}

/** A `code` of digits. */
export function digits(length: number): FieldType<string> {
  return {
    label: `Character ${length}`,
    form: `exactly ${length} digits`,
    fits: (text) => text.length === length && allDigits(text),
    read: same,
    hint: (text) => codeHint(text, length),
  };
}

/** A count or a number such as a Claim Number: `00000501` is 501. Never an amount. */
export function whole(length: number): FieldType<number> {
  return {
    label: `Numeric ${length}`,
    form: `a whole number of at most ${length} digits`,
    fits: (text) => text.length <= length && allDigits(text),
    read: wholeNumber,
    hint: (text) => numberHint(text, true),
  };
}

export const year: FieldType<number> = {
  label: "Numeric 4",
  form: "a year, as CCYY",
  fits: (text) => text.length === 4 && allDigits(text),
  read: wholeNumber,
  hint: (text) => (/^\d\d$/.test(text) ? { cause: "It lacks its century." } : numberHint(text, true)),
};

export const date: FieldType<Day> = {
  label: "Date 8",
  form: "a valid date, as CCYYMMDD",
  fits: isDay,
  read: same,
  hint: dateHint,
};

/** At most `length` characters with the sign, and at most `dollarDigits` before the point. */
export function money(length: number, dollarDigits: number): FieldType<Cents> {
  const dollarsOf = (text: string): number =>
    (text.includes(".") ? text.indexOf(".") : text.length) - (text[0] === "-" ? 1 : 0);
  return {
    label: `Numeric ${length}`,
    form: `an amount of at most ${length} characters, as ${"9".repeat(dollarDigits)}.99`,
    fits: (text) => text.length <= length && isMoney(text) && dollarsOf(text) <= dollarDigits,
    read: toCents,
    hint: (text) => numberHint(text, false) ?? (isMoney(text) ? { cause: "It has too many digits." } : undefined),
  };
}

export function wholeDollars(length: number): FieldType<Cents> {
  return { ...whole(length), form: `whole dollars of at most ${length} digits`, read: toCents };
}

/** A weight or volume. Its value stays text, for decimal.js to read. */
export function quantity(length: number): FieldType<string> {
  return {
    label: `Numeric ${length}`,
    form: `a number of at most ${length} characters, zero or more`,
    fits: (text) => text.length <= length && /^(?:\d+(?:\.\d+)?|\.\d+)$/.test(text),
    read: same,
    hint: (text) => numberHint(text, false),
  };
}

export const key: FieldType<string> = character(15);
