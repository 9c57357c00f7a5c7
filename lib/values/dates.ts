import { allDigits, wholeNumber } from "./digits.ts";

/** A calendar day as CCYYMMDD. Such texts sort as the days do. */
export type Day = string;

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DASHED = /^\d{4}-\d\d-\d\d$/;
const MILLISECONDS_A_DAY = 86_400_000;

/** Treasury's days and deadlines are in Eastern Time. */
export const TREASURY_TIME_ZONE = "America/New_York";

export function isDay(text: string): boolean {
  if (text.length !== 8 || !allDigits(text)) return false;
  const number = wholeNumber(text);
  const year = Math.floor(number / 10_000);
  const month = Math.floor(number / 100) % 100;
  const day = number % 100;
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 && isLeap ? 29 : (MONTH_LENGTHS[month - 1] ?? 0);
  return year >= 1 && day >= 1 && day <= length;
}

/**
 * Whether a day is one that databases and spreadsheets write when they have none: any up to the end of 1900 (such as
 * 0001-01-01, 1753-01-01 and 1899-12-30), the first day of 1970, and any in the year 9999.
 */
export function isPlaceholderDay(day: Day): boolean {
  return day < "19010101" || day === "19700101" || day >= "99990101";
}

export function addDays(day: Day, days: number): Day {
  const midnight = Date.parse(`${dashed(day)}T00:00:00Z`);
  return undashed(new Date(midnight + days * MILLISECONDS_A_DAY).toISOString().slice(0, 10));
}

export interface LocalTime {
  readonly day: Day;
  /** `hh:mm:ss.fff` */
  readonly time: string;
}

/** Formatters are kept by time zone, because making one costs far more than using it. */
const clocks = new Map<string, Intl.DateTimeFormat>();

function clockIn(timeZone: string): Intl.DateTimeFormat {
  const clock =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone,
      hourCycle: "h23",
      year: "numeric",
      month: "2-digit",
      day: "2-digit",
      hour: "2-digit",
      minute: "2-digit",
      second: "2-digit",
      fractionalSecondDigits: 3,
    });
  clocks.set(timeZone, clock);
  return clock;
}

/** Returns what the calendar and the clock show in a time zone at an ISO 8601 instant. */
export function localTime(instant: string, timeZone: string): LocalTime {
  const parts = clockIn(timeZone).formatToParts(new Date(instant));
  const part = (type: Intl.DateTimeFormatPartTypes): string => parts.find((each) => each.type === type)?.value ?? "";
  return {
    day: `${part("year").padStart(4, "0")}${part("month")}${part("day")}`,
    time: `${part("hour")}:${part("minute")}:${part("second")}.${part("fractionalSecond")}`,
  };
}

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d+)?)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/i;

/**
 * Returns the instant, in UTC, of an ISO 8601 date or time, or undefined if it is malformed. One with no offset is read
 * in the time zone.
 */
export function instantOf(text: string, timeZone: string): string | undefined {
  const [, year, month, day, hour = "00", minute = "00", second = "00", fraction = "", offset] =
    ISO_TIME.exec(text) ?? [];
  if (!isDay(`${year}${month}${day}`)) return undefined;
  const written = `${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}`;
  let instant = Date.parse(
    written + (offset?.toUpperCase().replace(/^([+-]\d\d):?(\d\d)?$/, (_, h, m) => `${h}:${m ?? "00"}`) ?? "Z"),
  );
  if (Number.isNaN(instant)) return undefined;
  // The zone's offset depends on the instant sought, so it is applied twice.
  for (let step = 0; offset === undefined && step < 2; step++) {
    const shown = localTime(new Date(instant).toISOString(), timeZone);
    instant += Date.parse(`${written}Z`) - Date.parse(`${dashed(shown.day)}T${shown.time}Z`);
  }
  return new Date(instant).toISOString();
}

/** Turns `20260901` into `2026-09-01`. */
export function dashed(day: Day): string {
  return `${day.slice(0, 4)}-${day.slice(4, 6)}-${day.slice(6)}`;
}

/** Turns `2026-09-01` into `20260901`. */
export function undashed(date: string): Day {
  return date.replaceAll("-", "");
}

/** Returns whether a text is a day of the calendar, written CCYY-MM-DD. */
export function isDashedDay(text: string): boolean {
  return DASHED.test(text) && isDay(undashed(text));
}
