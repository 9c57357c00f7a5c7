import { CodeTables } from "../../edits/code-tables.ts";
import type { Day } from "../../edits/dates.ts";
import type { BatchContext } from "../format.ts";
import { LineEnd } from "./line-end.ts";
import type { RecordType } from "./record-type.ts";

/** Ineligibility records travel in batches of this year, and carry the year of the debt. */
export const INELIGIBILITY_YEAR = 9999;

export type CarriedWidths = Readonly<Record<string, number>>;

/** What the rules know of the batch as a whole. */
export class Batch {
  readonly aip: string;
  readonly year: number;
  readonly yearText: string;
  readonly number: number;
  readonly receivedDay: Day;
  /** `CCYYMMDD hh:mm:ss.fff` */
  readonly receivedDate: string;
  /** The Initial Accepted Batch Number and Date of a record that this batch is the first to bring. */
  readonly asFirst: readonly [batch: number, date: string];
  /** The usual output fields of a record first accepted now, and of one never accepted. */
  readonly endOfNew: LineEnd;
  readonly endOfRejected: LineEnd;
  /** By `Field.serial`, the last code that passed its list or table, or went unchecked. Most records repeat it. */
  readonly lastCodes: string[];
  /**
   * By `RecordType.rank`, whether a plain line has passed the edits of its first three fields and of the `opening` stage.
   * All plain lines of a type are alike to those edits, so the others need not repeat them.
   */
  readonly openingPassed: boolean[];
  /** By record type, how many fields its widest record has, where that is more than its layout. */
  readonly carriedWidths: CarriedWidths;
  readonly suspended: readonly string[];
  readonly tables: CodeTables;
  readonly types: ReadonlyMap<string, RecordType>;
  readonly notChecked: BatchContext["notChecked"];
  readonly notice: BatchContext["notice"];

  constructor(context: BatchContext, types: ReadonlyMap<string, RecordType>) {
    this.aip = context.submitter;
    this.year = context.year;
    this.yearText = `${context.year}`;
    this.number = context.number;
    this.receivedDay = context.received.day;
    this.receivedDate = `${context.received.day} ${context.received.time}`;
    this.asFirst = [this.number, this.receivedDate];
    this.endOfNew = new LineEnd([...this.asFirst, this.receivedDate, this.number]);
    this.endOfRejected = new LineEnd(["", "", this.receivedDate, this.number]);
    this.lastCodes = [...types.values()].flatMap(({ fields }) =>
      fields.filter(({ serial }) => serial >= 0).map(() => ""),
    );
    this.openingPassed = Array.from(types, () => false);
    this.carriedWidths = (context.reading ?? {}) as CarriedWidths;
    this.suspended = context.suspended;
    this.tables = new CodeTables(context.tables, context.year, context.notice);
    this.types = types;
    this.notChecked = context.notChecked;
    this.notice = context.notice;
  }
}
