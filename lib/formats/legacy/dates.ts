import type { Evidence } from "../../rules/evidence.ts";
import { dateHint } from "../../rules/likely-cause.ts";
import { type Day, isDay, isPlaceholderDay } from "../../values/dates.ts";

/** Both formats put the month first: DAS with no separator, eDAS with slashes. */
export type Separator = "" | "/";

const PATTERNS = { "": /^(\d\d)(\d\d)(\d{4})$/, "/": /^(\d\d)\/(\d\d)\/(\d{4})$/ };

/** Returns undefined unless the text is a day of the calendar. */
export function readDate(text: string, separator: Separator): Day | undefined {
  const [, month, dayOfMonth, year] = PATTERNS[separator].exec(text) ?? [];
  const day = `${year}${month}${dayOfMonth}`;
  return isDay(day) ? day : undefined;
}

export function writeDate(day: Day, separator: Separator): string {
  return [day.slice(4, 6), day.slice(6), day.slice(0, 4)].join(separator);
}

/** Returns false for a placeholder date. A text that is not a date at all passes here, since it breaks another rule. */
export function isRealDate(text: string, separator: Separator): boolean {
  const day = readDate(text, separator);
  return day === undefined || !isPlaceholderDay(day);
}

/** Says why a date is not `isRealDate`. */
export function placeholderEvidence(text: string): Evidence {
  const year = text.slice(-4);
  return year.startsWith("00") && year !== "0001"
    ? { detail: `The year ${year} seems to have lost its century.` }
    : { detail: "Databases and spreadsheets write this date when they have none." };
}

/** Says why `readDate` could not read this text, and the date that was probably meant. */
export function dateEvidence(text: string, separator: Separator): Evidence {
  if (isDay(text)) return { detail: "It seems written as CCYYMMDD.", expected: writeDate(text, separator) };
  const meant = dateHint(text)?.expected;
  if (meant !== undefined) return { detail: "It is written in another way.", expected: writeDate(meant, separator) };
  return PATTERNS[separator].test(text) ? { detail: "The calendar has no such day." } : {};
}
