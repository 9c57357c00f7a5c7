import { isDay } from "../values/dates.ts";

/** What a file's name says of how its rows apply to its table. */
export interface Edition {
  /** A `whole` file replaces the table. The others merge into it, and a `daily` one is known to hold only changes. */
  readonly kind: "whole" | "dated" | "daily";
  /** The date is CCYYMMDD, or empty if the name has none. */
  readonly date: string;
}

export const UNDATED_WHOLE: Edition = { kind: "whole", date: "" };

const DAILY = /(?<![A-Z])Daily(?![A-Z])/i;
const YEAR_TO_DATE = /(?<![A-Z])YTD(?![A-Z])/i;
const DATE = /(?<![A-Z\d])((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?:\d{4}|\d{6})?(?!\d)/gi;

/** `path` is the file's name, after the names of any zip and folders that hold it. The innermost date counts. */
export function editionOf(path: string): Edition {
  const dates = [...path.matchAll(DATE)].map(([, year, , month, day]) => `${year}${month}${day}`);
  const date = dates.findLast((each) => isDay(each)) ?? "";
  if (DAILY.test(path)) return { kind: "daily", date };
  return { kind: date === "" || YEAR_TO_DATE.test(path) ? "whole" : "dated", date };
}
