import type { Evidence } from "../../../rules/evidence.ts";
import { addDays, type Day, dashed, instantOf, isPlaceholderDay, TREASURY_TIME_ZONE } from "../../../values/dates.ts";
import type { Cents } from "../../../values/money.ts";
import type { BatchContext } from "../../format.ts";
import { type BATCH_TRAILER, type FieldIdOf, TAS_BETC } from "../layouts/layouts.ts";
import { serialGroup } from "../ledger/stored.ts";
import { checkScheduleNumber } from "../rules/headers.ts";
import { applyRules } from "../rules/rule.ts";
import { STRUCTURE } from "../rules/structure.ts";
import { BATCH_TOTAL_EDITS, BATCH_TRAILER_EDITS } from "../rules/totals.ts";
import type { SerialRun } from "./entry.ts";
import type { BatchHeader, Detail, SrfRecord, TasBetc } from "./record.ts";

const MOST_TAS_BETCS = 1000;

/** This counts and sums payments, for comparison with a control total. */
export class ControlTotals {
  payments = 0;
  /** The amount becomes undefined once a payment's amount cannot be read. */
  amount: Cents | undefined = 0n;

  add(amount: Cents | undefined): void {
    this.payments++;
    this.amount = amount === undefined || this.amount === undefined ? undefined : this.amount + amount;
  }
}

export function scheduleNumberOf(header: BatchHeader): string {
  return (header.code === "BC" ? checkScheduleNumber(header) : undefined) ?? header.sent("scheduleNumber");
}

/** This tracks the batch that is being read. Its memory use is bounded, however many payments there are. */
export class OpenBatch {
  readonly number: number;
  readonly header: BatchHeader;
  readonly misshapen: boolean;
  readonly totals = new ControlTotals();
  private readonly context: BatchContext;
  private readonly sendRun: (group: string, run: SerialRun) => void;
  private readonly tasBetcs = new Set<string>();
  private run: { readonly group: string; readonly run: SerialRun } | undefined;
  private nextSerial: number | undefined;
  private earliestCheck: Day | undefined;

  constructor(
    number: number,
    header: BatchHeader,
    misshapen: boolean,
    context: BatchContext,
    sendRun: OpenBatch["sendRun"],
  ) {
    this.number = number;
    this.header = header;
    this.misshapen = misshapen;
    this.context = context;
    this.sendRun = sendRun;
    const first = misshapen ? undefined : header.value("checkFirstSerialNumber");
    this.nextSerial = first === undefined ? undefined : Number(first);
  }

  addDetail(detail: Detail, misshapen: boolean): void {
    this.totals.add(misshapen ? undefined : detail.number("amount"));
    const expected = `D${this.header.code.slice(1)}`;
    if (detail.code !== expected)
      detail.findings.push({ rule: STRUCTURE.detailOfBatch, received: detail.code, expected });
    if (expected === "DC") this.addCheck(detail, misshapen || detail.code !== expected);
  }

  addTasBetc(record: TasBetc): void {
    if (this.tasBetcs.size > MOST_TAS_BETCS) return;
    const { subLevelPrefixCode: first, businessEventTypeCode: last } = TAS_BETC.field;
    const parts = TAS_BETC.fields.filter(({ start }) => start >= first.start && start <= last.start);
    this.tasBetcs.add(parts.map(({ id }) => record.sent(id)).join("|"));
    if (this.tasBetcs.size > MOST_TAS_BETCS)
      record.findings.push({ rule: STRUCTURE.tasBetcsOfBatch, detail: "This is the 1,001st. Divide the batch." });
  }

  checkTrailer(trailer: SrfRecord<FieldIdOf<typeof BATCH_TRAILER>>): void {
    applyRules(BATCH_TRAILER_EDITS, trailer, trailer, { ...this.totals, context: this.context });
  }

  /** Notes on the header what could not be known before the batch's end. */
  close(): void {
    const { header, totals, context } = this;
    this.endRun();
    if (totals.payments === 0) header.findings.push({ rule: STRUCTURE.hasPayment });
    if (this.misshapen) return;
    applyRules(BATCH_TOTAL_EDITS, header, header, { ...totals, context });
    const paid = header.code === "BC" ? this.earliestCheck : header.value("summaryDate")?.replaceAll("-", "");
    const late = paid !== undefined && !isPlaceholderDay(paid) && lateness(paid, context);
    if (late) header.findings.push({ rule: STRUCTURE.deadline, ...late });
  }

  private addCheck(check: Detail, unreadable: boolean): void {
    const text = unreadable ? undefined : check.value("checkSerialNumber");
    const issued = unreadable ? undefined : check.value("checkIssueDate");
    if (issued !== undefined && (this.earliestCheck === undefined || issued < this.earliestCheck))
      this.earliestCheck = issued;
    const due = this.nextSerial;
    if (text === undefined) {
      if (due !== undefined) this.nextSerial = due + 1;
      return;
    }
    const serial = Number(text);
    const isFirst = this.totals.payments === 1;
    this.nextSerial = serial + 1;
    if (due !== undefined && serial !== due) {
      const rule = isFirst ? STRUCTURE.firstSerial : STRUCTURE.sequential;
      check.findings.push({ rule, received: text, expected: `${due}`.padStart(8, "0") });
    }
    const symbol = this.misshapen ? undefined : this.header.value("checkSymbolNumber");
    if (symbol === undefined) return;
    const group = serialGroup(symbol, serial);
    if (this.run?.group !== group || serial !== this.run.run.first + this.run.run.lines.length) {
      this.endRun();
      const headerLine = isFirst && serial === due ? this.header.line : undefined;
      this.run = { group, run: { schedule: scheduleNumberOf(this.header), first: serial, lines: [], headerLine } };
    }
    this.run.run.lines.push(check.line);
  }

  private endRun(): void {
    if (this.run !== undefined) this.sendRun(this.run.group, this.run.run);
    this.run = undefined;
  }
}

function lateness(paid: Day, { received, settings }: BatchContext): Evidence | undefined | false {
  // No time zone is a whole day from Eastern Time, and most files are early enough to spare the conversions.
  if (paid > received.day) return undefined;
  const due = dashed(addDays(paid, 1));
  const deadline = instantOf(`${due}T19:00`, TREASURY_TIME_ZONE) ?? "";
  const arrival = instantOf(`${dashed(received.day)}T${received.time}`, settings.timeZone) ?? "";
  return arrival > deadline && { detail: `Payments of ${dashed(paid)} were due by then on ${due}.` };
}
