import { type Day, dashed } from "../values/dates.ts";

/** RMA takes a reinsurance year's records from 1 July of the year before until the end of October four years on. */
export function yearWindowNotice(year: number, received: Day): string | undefined {
  const dayOf = (years: number, monthAndDay: string): Day => `${year + years}`.padStart(4, "0") + monthAndDay;
  const [opens, closes] = [dayOf(-1, "0701"), dayOf(4, "1031")];
  if (received >= opens && received <= closes) return undefined;
  return (
    `The batch was received on ${dashed(received)}, outside the usual window for reinsurance year ${year} ` +
    `(${dashed(opens)} to ${dashed(closes)}). Make sure that the year is right.`
  );
}
