import type { Finding } from "../../../rules/finding.ts";
import type { Day } from "../../../values/dates.ts";
import type { Cents } from "../../../values/money.ts";
import type { Place } from "../../format.ts";
import { readDate } from "../../legacy/dates.ts";
import type { EditedRecord } from "../../legacy/findings.ts";
import {
  type Field,
  HEADER,
  type Layout,
  layoutOf,
  PAYMENT,
  RECORD_LENGTH,
  TOTALS,
  TYPE_12,
} from "../layouts/layout.ts";
import { hiddenRecordAt } from "./hidden-record.ts";
import { isLaterPayment } from "./recognise.ts";
import { isZoned, readZoned } from "./zoned.ts";

const CONTRACT = /^[A-Z0-9]{2}\d{16}$/i;
const DIGITS = /^\d+$/;

/** A policy's name: columns 3 to 20, from Reporting Organization to Crop Year. */
export function contractOf(record: string): string {
  return record.slice(HEADER.reportingOrganization.begin - 1, HEADER.cropYear.begin + HEADER.cropYear.size - 1);
}

export function isContract(text: string): boolean {
  return CONTRACT.test(text);
}

/** Unlike `trimEnd`, it leaves tabs and other white space, which are faults. */
export function dropTrailingBlanks(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0x20) end--;
  return text.slice(0, end);
}

/** Takes the low-values (NUL) with which a COBOL program may fill a record's end for blanks, and drops them too. */
export function dropPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0x20 || text.charCodeAt(end - 1) === 0) end--;
  return text.slice(0, end);
}

/** The columns of a type 12 or 20, sent or stored, read by field. */
export class Columns {
  readonly layout: Layout;
  /** This is the record with its trailing blanks restored. It may be too long. */
  readonly whole: string;

  constructor(text: string) {
    const layout = layoutOf(text);
    if (layout === undefined) throw new RangeError(`There is no layout for record type ${text.slice(0, 2)}.`);
    this.layout = layout;
    this.whole = text.padEnd(RECORD_LENGTH);
  }

  get contract(): string {
    return contractOf(this.whole);
  }

  /** Both types have it in the same columns. */
  get recordNumber(): string {
    return this.text(PAYMENT.recordNumber);
  }

  /** The Paid Amount, or the sum of the Total Amounts. One that cannot be read counts as zero. */
  get amount(): Cents {
    if (this.layout === TYPE_12) return this.cents(PAYMENT.paidAmount);
    return TOTALS.reduce((sum, { amount }) => sum + this.cents(amount), 0n);
  }

  text({ begin, size }: Field): string {
    return this.whole.slice(begin - 1, begin - 1 + size);
  }

  fitsPicture(field: Field): boolean {
    if (field.kind === "text") return true;
    return field.kind === "amount" ? isZoned(this.text(field)) : DIGITS.test(this.text(field));
  }

  isBlank(field: Field): boolean {
    return !/[^ ]/.test(this.text(field));
  }

  isZero(field: Field): boolean {
    return Number(this.text(field)) === 0;
  }

  cents(field: Field): Cents {
    const text = this.text(field);
    return isZoned(text) ? readZoned(text) : 0n;
  }

  day(field: Field): Day | undefined {
    return readDate(this.text(field), "");
  }
}

/** What the reader works out for a record from the whole file. */
export interface Numbering {
  /** Its Transaction Sequence Number. */
  readonly sequence: number;
  /** That of the first type 12 that it generates. */
  readonly firstGenerated: number;
}

/** A record of this batch. */
export class DasRecord extends Columns implements EditedRecord<Field> {
  readonly findings: Finding[] = [];
  readonly place: Place;
  readonly numbering: Numbering;
  /** Where another record starts within its line, from 0. */
  readonly hiddenAt: number | undefined;

  constructor(text: string, place: Place, numbering: Numbering) {
    super(text);
    this.place = place;
    this.numbering = numbering;
    this.hiddenAt = hiddenRecordAt(text);
  }

  /** Its fields are not where the layout has them, so none of them is edited. */
  get isMisshapen(): boolean {
    return this.hiddenAt !== undefined || isLaterPayment(this.whole);
  }

  /** A generated type 12 from a returned file, even with its source flag cleared. Storing it would count its credit twice. */
  get isEcho(): boolean {
    return (
      this.layout === TYPE_12 &&
      ["G", " "].includes(this.text(TYPE_12.control.source)) &&
      Number(this.text(PAYMENT.parentSequence)) > 0 &&
      isContract(this.text(PAYMENT.parentContract))
    );
  }
}
