import { codeHint, dateHint, type Hint, numberHint, spreadsheetHint } from "../../../rules/likely-cause.ts";
import { type Day, isDay } from "../../../values/dates.ts";
import { allDigits, endOfDigits, wholeNumber } from "../../../values/digits.ts";
import { type Cents, isMoney, toCents } from "../../../values/money.ts";
import { counted } from "../../../values/words.ts";

/** A number format limits the digits before and after the point, and says whether the number may be negative. */
export interface NumberFormat {
  readonly before: number;
  readonly after: number;
  readonly signed: boolean;
}

export interface Description {
  /** The label is written like the exhibit's Data Type and Max Length columns. */
  readonly label: string;
  /** Completes "Payment Date must be …". */
  readonly form: string;
  readonly length: number;
  /** This says whether it always fills its length. */
  readonly exact?: boolean;
  readonly content?: "anything" | "digits" | "date" | "money" | "quantity" | "decimal" | "datetime";
  /** Only a decimal type has a format. */
  readonly format?: NumberFormat;
  /** A money type allows at most this many digits before the point. */
  readonly dollarDigits?: number;
  readonly value?: "text" | "number" | "cents";
  /** Set this where its content and value do not show how it compares. */
  readonly kind?: "text" | "number" | "date";
  /** Explains why a text does not fit the type. */
  readonly hint: (text: string) => Hint | undefined;
}

const DATE_TIME = /^\d{8} (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,3})?$/;
const QUANTITY = /^(?:\d+(?:\.\d+)?|\.\d+)$/;

/**
 * A field type says what a field may hold. Its methods are given text that is trimmed and not empty. They run for every
 * field of every record, so they branch on data, which costs far less than calling a separate function for each type.
 */
export class FieldType<T = unknown> {
  readonly label: string;
  readonly form: string;
  readonly hint: Description["hint"];
  /** This says whether it takes any text that is not too long. */
  readonly isText: boolean;
  readonly isNumber: boolean;
  /** The kind decides how values are compared in a range or an expression. */
  readonly kind: NonNullable<Description["kind"]>;
  readonly description: Description;
  private readonly shortest: number;
  private readonly longest: number;
  private readonly content: NonNullable<Description["content"]>;
  private readonly dollarDigits: number;
  private readonly value: NonNullable<Description["value"]>;

  constructor(description: Description) {
    const { label, form, hint, length, exact, content, dollarDigits, value } = description;
    this.description = description;
    this.label = label;
    this.form = form;
    this.hint = hint;
    this.isText = content === undefined;
    this.isNumber = value === "number" || value === "cents";
    const isNumeric = this.isNumber || content === "quantity" || content === "decimal";
    const kind = content === "date" || content === "datetime" ? "date" : isNumeric ? "number" : "text";
    this.kind = description.kind ?? kind;
    this.shortest = exact ? length : 1;
    this.longest = length;
    this.content = content ?? "anything";
    this.dollarDigits = dollarDigits ?? 0;
    this.value = value ?? "text";
  }

  /** Returns a type that accepts the same texts but reads them as another kind of value. */
  readAs(value: NonNullable<Description["value"]>): FieldType {
    if (value === this.value) return this;
    return new FieldType({ ...this.description, value, kind: value === "text" ? this.kind : "number" });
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
      case "decimal":
        return fitsFormat(text, this.description.format as NumberFormat);
      case "datetime":
        return DATE_TIME.test(text) && isDay(text.slice(0, 8));
    }
  }

  /** Returns the value of a text that fits the type. */
  read(text: string): T {
    if (this.value === "text") return text as T;
    return (this.value === "number" ? wholeNumber(text) : toCents(text)) as T;
  }
}

function fitsFormat(text: string, { before, after, signed }: NumberFormat): boolean {
  const start = signed && text[0] === "-" ? 1 : 0;
  const point = endOfDigits(text, start);
  // A format with no digit before its point still allows a zero there.
  if (point - start > before && !(point - start === 1 && text[start] === "0")) return false;
  if (point === text.length) return point > start;
  const decimals = text.length - point - 1;
  return text[point] === "." && decimals > 0 && decimals <= after && endOfDigits(text, point + 1) === text.length;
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

/** Makes the type of a fixed-width code. A code that lost its leading zeros is caught even if no table is loaded. */
export function code(length: number): FieldType<string> {
  return new FieldType({
    label: `Character ${length}`,
    form: `exactly ${counted(length, "character")}`,
    length,
    exact: true,
    hint: (text) => codeHint(text, length) ?? lengthHint(text),
  });
}

/** Makes the type of a fixed-width code that holds only digits. */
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

/** Makes the type of a count or a number such as a Claim Number, where `00000501` is 501. It is never used for amounts. */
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

/** Makes the type of an amount with at most `length` characters, sign included, and `dollarDigits` digits before the point. */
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

/** Makes the type of a weight or volume. Its value stays text, for decimal.js to read. */
export function quantity(length: number): FieldType<string> {
  return new FieldType({
    label: `Numeric ${length}`,
    form: `a number of at most ${length} characters, zero or more`,
    length,
    content: "quantity",
    hint: (text) => numberHint(text, false),
  });
}

/** Makes the type of a number in an exhibit's format, such as S9999.99. Its value stays text, unless `value` says otherwise. */
export function decimal(length: number, format: NumberFormat, value?: Description["value"]): FieldType {
  const { before, after, signed } = format;
  const size =
    after === 0
      ? `a whole number of at most ${counted(before, "digit")}`
      : `a number with at most ${counted(before, "digit")} before the point and ${after} after it`;
  const hint = (text: string): Hint | undefined => {
    if (fitsFormat(text, format)) return { cause: `It has ${text.length} characters, and the field holds ${length}.` };
    if (fitsFormat(text, { ...format, signed: true })) return { cause: "It is negative." };
    return QUANTITY.test(text.replace(/^-/, "")) ? undefined : numberHint(text, after === 0);
  };
  const form = signed ? size : `${size}, zero or more`;
  return new FieldType({ label: `Numeric ${length}`, form, length, content: "decimal", format, value, hint });
}

export const dateTime: FieldType<string> = new FieldType({
  label: "Date/Time 21",
  form: "a valid date and time, as CCYYMMDD hh:mm:ss.fff",
  length: 21,
  content: "datetime",
  hint: () => undefined,
});

export const key: FieldType<string> = character(15);
