/** The four output fields that end every returned record. */
export interface Stamp {
  /** `CCYYMMDD hh:mm:ss.fff` */
  readonly received: string;
  readonly batchNumber: number;
  readonly recordId: number;
  readonly result: string;
  /** The record up to those fields, with no delimiter at its end. */
  readonly before: string;
}

const TIME = /^(\d{4})-?(\d\d)-?(\d\d)[ T](\d\d:\d\d:\d\d)(?:\.(\d{1,3})\d*)?$/;
const LAST_FOUR = /\|([^|]*)\| *(\d{1,5}) *\| *(\d{1,15}) *\| *([A-Z])[ |]*$/;
/** The last four fields fit in this many characters, with room for padding. */
const TAIL_LENGTH = 160;

/** Returns a Batch Received Date in the exhibit's form. It also takes the form in which a database writes it. */
export function readReceivedDate(text: string): string | undefined {
  const [, year, month, day, time, fraction = ""] = TIME.exec(text.trim()) ?? [];
  return time && `${year}${month}${day} ${time}.${fraction.padEnd(3, "0")}`;
}

/** Undefined for a record as it is sent. */
export function stampOf(row: string): Stamp | undefined {
  const match = row.includes(":", row.length - TAIL_LENGTH) ? LAST_FOUR.exec(row.slice(-TAIL_LENGTH)) : null;
  if (match === null) return undefined;
  const [whole, date = "", batchNumber, recordId, result = ""] = match;
  const received = readReceivedDate(date);
  if (received === undefined) return undefined;
  const before = row.slice(0, -whole.length);
  return { received, batchNumber: Number(batchNumber), recordId: Number(recordId), result, before };
}
