import { HEADER, PAYMENT } from "../layouts/layout.ts";

const columns = (...fields: readonly { begin: number; size: number }[]): number[] =>
  fields.flatMap(({ begin, size }) => Array.from({ length: size }, (_, offset) => begin - 1 + offset));

const SUBMITTER = columns(HEADER.reportingOrganization);
const { locationState, company, policyNumber, cropYear, recordType } = HEADER;
const DIGITS = columns(locationState, company, policyNumber, cropYear, recordType, PAYMENT.recordNumber);
/** The base covers the ten digits, one value for characters that sort before them, and one for those that sort after. */
const BASE = 12;
/** With the submitter's two bytes, this many digits still fit a double exactly. */
const HIGH_DIGITS = DIGITS.slice(0, 10);
const LOW_DIGITS = DIGITS.slice(10);
const BEFORE_ZERO = "0".charCodeAt(0) - 1;

function pack(start: number, record: string, digits: readonly number[]): number {
  let key = start;
  for (const at of digits)
    key = key * BASE + Math.min(Math.max((record.charCodeAt(at) || 0) - BEFORE_ZERO, 0), BASE - 1);
  return key;
}

/** Sorts a whole batch by policy, type and Record Number while keeping only two numbers for each record. */
export class BatchSort {
  count = 0;
  private keys = new Float64Array(1024);

  add(record: string): void {
    if (this.count * 2 === this.keys.length) {
      const larger = new Float64Array(this.keys.length * 2);
      larger.set(this.keys);
      this.keys = larger;
    }
    const submitter = SUBMITTER.reduce((key, at) => key * 256 + Math.min(record.charCodeAt(at) || 0, 255), 0);
    this.keys[this.count * 2] = pack(submitter, record, HIGH_DIGITS);
    this.keys[this.count * 2 + 1] = pack(0, record, LOW_DIGITS);
    this.count++;
  }

  /** Returns each record's sorted position, from 1, listed in the order of adding. Records with equal keys keep that order. */
  sequenceNumbers(): Uint32Array {
    const { keys } = this;
    const compare = (a: number, b: number): number => (keys[a] as number) - (keys[b] as number);
    const order = new Uint32Array(this.count).map((_, index) => index);
    order.sort((a, b) => compare(a * 2, b * 2) || compare(a * 2 + 1, b * 2 + 1) || a - b);
    const numbers = new Uint32Array(this.count);
    for (const [place, index] of order.entries()) numbers[index] = place + 1;
    return numbers;
  }
}
