import { CodeTables } from "../../../lookups/code-tables.ts";
import type { Finding } from "../../../rules/finding.ts";
import type { Rule } from "../../../rules/rule.ts";
import type { RuleHost } from "../../../rules/runner.ts";
import type { Unchecked } from "../../../rules/unchecked.ts";
import type { Day } from "../../../values/dates.ts";
import type { BatchContext } from "../../format.ts";
import type { RecordType } from "../layouts/record-type.ts";
import type { PassRecord } from "../read/record.ts";
import { LineEnd } from "../write/line-end.ts";

/** Ineligibility records travel in batches of this year, and carry the year of the debt. */
export const INELIGIBILITY_YEAR = 9999;

export type CarriedWidths = Readonly<Record<string, number>>;

/** This holds what the rules know of the batch as a whole. The rule runner reports through it. */
export class PassBatch implements RuleHost<PassRecord> {
  readonly aip: string;
  readonly year: number;
  readonly yearText: string;
  readonly number: number;
  readonly receivedDay: Day;
  /** The format is `CCYYMMDD hh:mm:ss.fff`. */
  readonly receivedDate: string;
  /** A record that is first accepted in this batch gets this Initial Accepted Batch Number and Date. */
  readonly asFirst: readonly [batch: number, date: string];
  /** These write the usual output fields of a record that is first accepted now, and of one that was never accepted. */
  readonly endOfNew: LineEnd;
  readonly endOfRejected: LineEnd;
  /** This gives the number of fields in each type's widest record, if that is more than its layout has. */
  readonly carriedWidths: CarriedWidths;
  readonly suspended: readonly string[];
  readonly tables: CodeTables;
  readonly types: ReadonlyMap<string, RecordType>;
  /** This says whether a field of any type must hold the key of a standalone record. */
  readonly namesStandalones: boolean;
  readonly notChecked: BatchContext["notChecked"];
  readonly notice: BatchContext["notice"];
  private readonly met = new Set<RecordType>();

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
    this.carriedWidths = (context.reading ?? {}) as CarriedWidths;
    this.suspended = context.suspended;
    this.tables = new CodeTables(context.tables, context.year, context.notice);
    this.types = types;
    this.namesStandalones = [...types.values()].some(({ standaloneKeys }) => standaloneKeys.length > 0);
    this.notChecked = context.notChecked;
    this.notice = context.notice;
  }

  /** Returns the year whose rules apply. A producer's record uses its own year, and any other uses the batch's. */
  yearOf(record: PassRecord): number {
    const own = record.type.family === "producer" ? record.text("reinsuranceYear") : undefined;
    return own !== undefined && /^\d{4}$/.test(own) ? Number(own) : this.year;
  }

  ask(rule: Rule, record: PassRecord, context: unknown): boolean | Unchecked | undefined {
    record.misread = false;
    record.unread = undefined;
    const answer = rule.holds?.(record, context);
    return record.misread || (record.unread ?? answer);
  }

  /** Reports the rules that cannot run on any record of a type, the first time that one is met. */
  meet(type: RecordType): void {
    if (this.met.has(type)) return;
    this.met.add(type);
    for (const [rule, reason] of type.neverChecked) this.notChecked(rule, reason);
  }

  received(record: PassRecord, { field }: Rule): string | undefined {
    const sent = record.type.inputs.find(({ label }) => label === field);
    return sent && record.shown(sent.index);
  }

  report(record: PassRecord, finding: Finding): void {
    record.report(finding.rule, finding);
  }
}
