import { codeHint, dateHint, type Hint, numberHint, spreadsheetHint } from "../../../rules/likely-cause.ts";
import { type Day, isDay } from "../../../values/dates.ts";
import { allDigits, wholeNumber } from "../../../values/digits.ts";
import { type Cents, isMoney, toCents } from "../../../values/money.ts";
import { counted } from "../../../values/words.ts";

interface Description {
  /** As the exhibit's Data Type and Max Length columns would have it. */
  readonly label: string;
  /** Completes "Payment Date must be …". */
  readonly form: string;
  readonly length: number;
  /** Whether it always fills its length. */
  readonly exact?: boolean;
  readonly content?: "anything" | "digits" | "date" | "money" | "quantity";
  /** Of money: the most digits before the point. */
  readonly dollarDigits?: number;
  readonly value?: "text" | "number" | "cents";
  /** Why a text does not fit. */
  readonly hint: (text: string) => Hint | undefined;
}

const QUANTITY = /^(?:\d+(?:\.\d+)?|\.\d+)$/;

/**
 * What a field may hold. Its methods are given text that is trimmed and not empty. They run for every field of every
 * record, and choosing by data costs far less there than calling a function of each type's own.
 */
export class FieldType<T = unknown> {
  readonly label: string;
  readonly form: string;
  readonly hint: Description["hint"];
  /** Whether it takes any text that is not too long. */
  readonly isText: boolean;
  readonly isNumber: boolean;
  private readonly shortest: number;
  private readonly longest: number;
  private readonly content: NonNullable<Description["content"]>;
  private readonly dollarDigits: number;
  private readonly value: NonNullable<Description["value"]>;

  constructor({ label, form, hint, length, exact, content, dollarDigits, value }: Description) {
    this.label = label;
    this.form = form;
    this.hint = hint;
    this.isText = content === undefined;
    this.isNumber = value === "number" || value === "cents";
    this.shortest = exact ? length : 1;
    this.longest = length;
    this.content = content ?? "anything";
    this.dollarDigits = dollarDigits ?? 0;
    this.value = value ?? "text";
  }

  fits(text: string): boolean {
    if (text.length < this.shortest || text.length > this.longest) return false;
    switch (this.content) {
      case "anything":
        return true;
      case "digits":
        return allDigits(text);
      case "date":
        return isDay(text);
      case "money":
        return isMoney(text) && (text.length <= this.dollarDigits || dollarDigitsOf(text) <= this.dollarDigits);
      case "quantity":
        return QUANTITY.test(text);
    }
  }

  /** The value of a text that fits. */
  read(text: string): T {
    if (this.value === "text") return text as T;
    return (this.value === "number" ? wholeNumber(text) : toCents(text)) as T;
  }
}

function dollarDigitsOf(text: string): number {
  return (text.includes(".") ? text.indexOf(".") : text.length) - (text[0] === "-" ? 1 : 0);
}

const lengthHint = (text: string): Hint => ({ cause: `It has ${counted(text.length, "character")}.` });

export function character(length: number, label = `Character ${length}`): FieldType<string> {
  return new FieldType({
    label,
    form: `at most ${counted(length, "character")}`,
    length,
    hint: (text) => spreadsheetHint(text) ?? lengthHint(text),
  });
}

/** A code that always fills its width, so one that lost its leading zeros is caught with no table loaded. */
export function code(length: number): FieldType<string> {
  return new FieldType({
    label: `Character ${length}`,
    form: `exactly ${counted(length, "character")}`,
    length,
    exact: true,
    hint: (text) => codeHint(text, length) ?? lengthHint(text),
  });
}

/** A `code` of digits. */
export function digits(length: number): FieldType<string> {
  return new FieldType({
    label: `Character ${length}`,
    form: `exactly ${length} digits`,
    length,
    exact: true,
    content: "digits",
    hint: (text) => codeHint(text, length),
  });
}

/** A count or a number such as a Claim Number: `00000501` is 501. Never an amount. */
export function whole(length: number): FieldType<number> {
  return new FieldType({
    label: `Numeric ${length}`,
    form: `a whole number of at most ${length} digits`,
    length,
    content: "digits",
    value: "number",
    hint: (text) => numberHint(text, true),
  });
}

export const year: FieldType<number> = new FieldType({
  label: "Numeric 4",
  form: "a year, as CCYY",
  length: 4,
  exact: true,
  content: "digits",
  value: "number",
  hint: (text) => (/^\d\d$/.test(text) ? { cause: "It lacks its century." } : numberHint(text, true)),
});

export const date: FieldType<Day> = new FieldType({
  label: "Date 8",
  form: "a valid date, as CCYYMMDD",
  length: 8,
  content: "date",
  hint: dateHint,
});

/** At most `length` characters with the sign, and at most `dollarDigits` before the point. */
export function money(length: number, dollarDigits: number): FieldType<Cents> {
  return new FieldType({
    label: `Numeric ${length}`,
    form: `an amount with at most ${dollarDigits} digits before the point and two after it`,
    length,
    content: "money",
    dollarDigits,
    value: "cents",
    hint: (text) => numberHint(text, false) ?? (isMoney(text) ? excessHint(text, length, dollarDigits) : undefined),
  });
}

function excessHint(text: string, length: number, dollarDigits: number): Hint {
  const digits = dollarDigitsOf(text);
  if (digits > dollarDigits) return { cause: `It has ${digits} digits before the point.` };
  return { cause: `With its sign it has ${text.length} characters, and the field holds ${length}.` };
}

export function wholeDollars(length: number): FieldType<Cents> {
  return new FieldType({
    label: `Numeric ${length}`,
    form: `whole dollars of at most ${length} digits`,
    length,
    content: "digits",
    value: "cents",
    hint: (text) => numberHint(text, true),
  });
}

/** A weight or volume. Its value stays text, for decimal.js to read. */
export function quantity(length: number): FieldType<string> {
  return new FieldType({
    label: `Numeric ${length}`,
    form: `a number of at most ${length} characters, zero or more`,
    length,
    content: "quantity",
    hint: (text) => numberHint(text, false),
  });
}

export const key: FieldType<string> = character(15);
