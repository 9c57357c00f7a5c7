import { choiceHint, codeHint, numberHint, spreadsheetHint } from "../../../rules/likely-cause.ts";
import { isDay } from "../../../values/dates.ts";
import { withoutInvisible } from "../../../values/invisible.ts";
import { isNullMark } from "../../../values/null-mark.ts";
import type { Field } from "../layouts/record-type.ts";

/** The sender states the order of its dates, which resolves an ambiguous one such as 9/1/2026. */
export type DateOrder = "month-first" | "day-first";

/** `to` is the text that replaces the value. If it is absent, the value is ambiguous and stays as it is. */
export interface Repair {
  readonly to?: string;
  readonly why: string;
}

const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|(\d\d)(\d\d)(?:\.0+)?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
/** A time with a zone could fall on another day, so it is not matched. */
const TIME_OF_DAY = /[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?$/i;
/** A single mark before three digits may be a thousands separator or a decimal point, so the number is ambiguous. */
const MARK_IN_DOUBT = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;
const IN_DOLLARS = /\$\s*\(?-?\d+,/;

/** Works out the certain repair of a trimmed value, if it needs one. `field` is undefined where no layout describes it. */
export function repairOf(sent: string, field: Field | undefined, dates: DateOrder | undefined): Repair | undefined {
  const visible = withoutInvisible(sent).trim();
  const unseen = visible === sent ? undefined : { to: visible, why: "It held a character that cannot be seen." };
  const repair = visible === "" ? undefined : respell(visible, field, dates);
  if (unseen === undefined || repair === undefined) return repair ?? unseen;
  return repair.to === undefined ? unseen : { to: repair.to, why: `${unseen.why} ${repair.why}` };
}

function respell(text: string, field: Field | undefined, dates: DateOrder | undefined): Repair | undefined {
  // Null is also a surname, and a key or a required value cannot be mended by emptying it.
  if (isNullMark(text) && !/^Null$/.test(text) && !field?.required)
    return { to: "", why: "A field with no value is left empty." };
  if (field === undefined || isSound(text, field)) return undefined;
  const inner = spreadsheetHint(text)?.expected;
  const repair = inner === undefined || isSound(inner, field) ? undefined : byType(inner, field, dates);
  const found =
    inner === undefined
      ? byType(text, field, dates)
      : (repair ?? { to: inner, why: "It was wrapped in a spreadsheet's marks for text." });
  return found?.to === undefined || isSound(found.to, field) ? found : undefined;
}

function isSound(text: string, field: Field): boolean {
  if (!field.type.fits(text) || field.oneOf?.includes(text) === false) return false;
  return !isCode(field) || asCode(text, field) === text;
}

/** RMA's codes are in capitals, and those of digits fill their fields. */
const isCode = ({ table, type, id }: Field): boolean => type.isText && (table !== undefined || id === "aipCode");

function asCode(text: string, { type }: Field): string {
  return (/^\d/.test(text) && codeHint(text, type.description.length)?.expected) || text.toUpperCase();
}

function byType(text: string, field: Field, dates: DateOrder | undefined): Repair | undefined {
  const { type, oneOf } = field;
  const { content, exact, length, value } = type.description;
  if (oneOf !== undefined) {
    const hint = choiceHint(text, (each) => oneOf.includes(each));
    return hint?.expected === undefined ? undefined : { to: hint.expected, why: hint.cause };
  }
  if (content === "date") return asDate(text, dates);
  if (type.kind === "number") return asNumber(text, content === "digits" || value === "number");
  // A Tax ID that is short may have lost any of its digits.
  if (field.sensitive || !(exact || isCode(field))) return undefined;
  const to = isCode(field) ? asCode(text, field) : codeHint(text, length)?.expected;
  if (to === undefined) return undefined;
  return {
    to,
    why:
      to === text.toUpperCase()
        ? "Codes are in capital letters."
        : "It was saved as a number, which drops a code's leading zeros.",
  };
}

function asNumber(text: string, whole: boolean): Repair | undefined {
  if (MARK_IN_DOUBT.test(text) && !IN_DOLLARS.test(text)) return { why: "Its mark may part thousands or decimals." };
  const hint = numberHint(text, whole);
  return hint?.expected === undefined ? undefined : { to: hint.expected, why: hint.cause };
}

function asDate(sent: string, dates: DateOrder | undefined): Repair | undefined {
  const text = sent.replace(TIME_OF_DAY, "");
  const why = "Dates are written as CCYYMMDD.";
  const dayOf = (year: string, month: string, day: string): string =>
    year.padStart(4, "20") + month.padStart(2, "0") + day.padStart(2, "0");
  const [, year, , month, day, plainMonth = "", plainDay = ""] = YEAR_FIRST.exec(text) ?? [];
  if (year !== undefined) return { to: dayOf(year, month ?? plainMonth, day ?? plainDay), why };
  const [, first, , second = "", last = ""] = YEAR_LAST.exec(text) ?? [];
  if (first === undefined) return undefined;
  const [monthFirst, dayFirst] = [dayOf(last, first, second), dayOf(last, second, first)];
  if (dates !== undefined) return { to: dates === "month-first" ? monthFirst : dayFirst, why };
  const [only, other] = new Set([monthFirst, dayFirst].filter((each) => isDay(each)));
  if (only === undefined) return undefined;
  return other === undefined && last.length === 4
    ? { to: only, why }
    : { why: "The order of its day, month and year is in doubt." };
}
