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

/** Returns a policy's name, which is columns 3 to 20, from Reporting Organization to Crop Year. */
export function contractOf(record: string): string {
  return record.slice(HEADER.reportingOrganization.begin - 1, HEADER.cropYear.begin + HEADER.cropYear.size - 1);
}

export function isContract(text: string): boolean {
  return CONTRACT.test(text);
}

/** Removes trailing spaces. Unlike `trimEnd`, it leaves tabs and other white space, which are faults. */
export function dropTrailingBlanks(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0x20) end--;
  return text.slice(0, end);
}

/** Removes trailing blanks, and also the low-values (NUL) with which a COBOL program may pad a record. */
export function dropPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0x20 || text.charCodeAt(end - 1) === 0) end--;
  return text.slice(0, end);
}

/** This class reads the fields of a type 12 or 20, whether it was sent or stored. */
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

  /** Both record types have the Record Number in the same columns. */
  get recordNumber(): string {
    return this.text(PAYMENT.recordNumber);
  }

  /** Returns the Paid Amount, or the sum of the Total Amounts. An amount that cannot be read counts as zero. */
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

/** The reader works out these numbers for a record from the whole file. */
export interface Numbering {
  /** This is the record's Transaction Sequence Number. */
  readonly sequence: number;
  /** This is the sequence number of the first type 12 that the record generates. */
  readonly firstGenerated: number;
}

/** This holds a record of the current batch, and its findings. */
export class DasRecord extends Columns implements EditedRecord<Field> {
  readonly findings: Finding[] = [];
  readonly place: Place;
  readonly numbering: Numbering;
  /** If another record starts within this one's line, this is its offset. */
  readonly hiddenAt: number | undefined;

  constructor(text: string, place: Place, numbering: Numbering) {
    super(text);
    this.place = place;
    this.numbering = numbering;
    this.hiddenAt = hiddenRecordAt(text);
  }

  /** Says whether the fields are out of their layout's positions. If so, none of them is edited. */
  get isMisshapen(): boolean {
    return this.hiddenAt !== undefined || isLaterPayment(this.whole);
  }

  /** Recognises a generated type 12 that was sent back, even with its source flag cleared. Storing it would double its credit. */
  get isEcho(): boolean {
    return (
      this.layout === TYPE_12 &&
      ["G", " "].includes(this.text(TYPE_12.control.source)) &&
      Number(this.text(PAYMENT.parentSequence)) > 0 &&
      isContract(this.text(PAYMENT.parentContract))
    );
  }
}
