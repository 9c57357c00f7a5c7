import holidays from "@18f/us-federal-holidays";
import { addDays, dashed, undashed } from "../../../../values/dates.ts";
import type { Definition, Frequency, Selection } from "./selection.ts";

const SUNDAY = 0;
const SATURDAY = 6;

/** Dates are YYYY-MM-DD. `fileDate` is the last business day from `from` to `to`. */
export interface Period {
  readonly from: string;
  readonly to: string;
  readonly fileDate: string;
}

const weekday = (date: string): number => new Date(`${date}T00:00:00Z`).getUTCDay();
const daysBefore = (date: string, days: number): string => dashed(addDays(undashed(date), -days));

/** The Federal Reserve keeps a Sunday holiday on the Monday, but opens on the Friday before a Saturday one. */
export function isBusinessDay(date: string): boolean {
  if (weekday(date) === SATURDAY || weekday(date) === SUNDAY) return false;
  const closed = holidays.allForYear(Number(date.slice(0, 4)), { shiftSaturdayHolidays: false });
  return !closed.some(({ dateString }) => dateString === date);
}

/**
 * Returns the period that a schedule covers when it runs on `today`, or undefined if it is not due. The periods leave no day
 * out, since cards are reported on weekends and holidays too.
 */
export function periodDue(frequency: Frequency, today: string): Period | undefined {
  const to = daysBefore(today, 1);
  let fileDate = to;
  while (!isBusinessDay(fileDate)) fileDate = daysBefore(fileDate, 1);
  switch (frequency) {
    case "daily":
      return isBusinessDay(today) ? { from: fileDate, to, fileDate } : undefined;
    case "weekly":
      return weekday(today) === SATURDAY ? { from: daysBefore(today, 7), to, fileDate } : undefined;
    case "monthly":
      return today.endsWith("-01") ? { from: `${to.slice(0, 8)}01`, to, fileDate } : undefined;
  }
}

/** Returns the selection that a definition calls for on `today`, or undefined if no extract is due. */
export function selectionDue({ frequency, ...criteria }: Definition, today: string): Selection | undefined {
  const period = periodDue(frequency, today);
  return period && { ...criteria, ...period };
}
