/**
 * Returns the reinsurance year that ended last, on `lastDay` (MM-DD) of the year that it is named for. The last day counts as
 * ended, since a schedule for the next morning in an eastern time zone fires on it in UTC.
 */
export function yearEndedBy(instant: Date, lastDay = "06-30"): number {
  const year = instant.getUTCFullYear();
  return instant.toISOString().slice(5, 10) >= lastDay ? year : year - 1;
}
