import { type FixedWidthShape, readFixedWidth, sniffFixedWidth } from "../../../input/fixed-width.ts";
import type { Input } from "../../../input/input.ts";
import type { Finding } from "../../../rules/finding.ts";
import type { BatchContext, Sink } from "../../format.ts";
import {
  BATCH_HEADER,
  BATCH_TRAILER,
  DETAIL,
  FILE_HEADER,
  FILE_TRAILER,
  type FieldIdOf,
  LAYOUT_OF_CODE,
  TAS_BETC,
} from "../layouts/layouts.ts";
import { paymentGroup, scheduleGroup } from "../ledger/stored.ts";
import { applyRules } from "../rules/rule.ts";
import { STRUCTURE } from "../rules/structure.ts";
import { FILE_TRAILER_EDITS } from "../rules/totals.ts";
import { type Packed, packFindings, type SrfReading } from "./entry.ts";
import { ControlTotals, OpenBatch, scheduleNumberOf } from "./open-batch.ts";
import { RECORD_LENGTH } from "./recognise.ts";
import { type BatchHeader, SrfRecord } from "./record.ts";
import { hasTextInFiller, shapeFindings } from "./shape.ts";

/**
 * Checks the order of the records and the control totals as the file streams by, since one batch may be too large to
 * settle as one. Each payment goes on as a group, and so does each schedule number and each thousand check serials.
 */
export async function readFile(input: Input, sink: Sink, context: BatchContext): Promise<SrfReading> {
  const file = new FileReader(sink, context, sniffFixedWidth(input, RECORD_LENGTH).shape.encoding);
  for await (const block of readFixedWidth(input, RECORD_LENGTH, context.settings.maxLineBytes)) {
    for (const { text, line } of block) file.add(text, line);
    await sink.drain();
  }
  return file.end();
}

class FileReader {
  private readonly sink: Sink;
  private readonly context: BatchContext;
  private readonly encoding: FixedWidthShape["encoding"];
  private readonly totals = new ControlTotals();
  private readonly ordinals = new Map<string, number>();
  private records = 0;
  private lastLine = 1;
  private batches = 0;
  private batch: OpenBatch | undefined;
  private firstHeader: BatchHeader | undefined;
  /** This is the line of the first File Trailer. */
  private trailerLine: number | undefined;
  private previousCode = "";
  /** When consecutive records are outside any batch, only the first is reported. */
  private isAdrift = false;

  constructor(sink: Sink, context: BatchContext, encoding: FileReader["encoding"]) {
    this.encoding = encoding;
    this.sink = sink;
    this.context = context;
  }

  add(text: string, line: number): void {
    const code = text.slice(0, 2);
    const layout = LAYOUT_OF_CODE.get(code);
    const record = layout && new SrfRecord(layout, text, line);
    const findings = record?.findings ?? [];
    findings.push(...shapeFindings(text, layout, this.encoding));
    if (layout !== undefined && hasTextInFiller(text, layout))
      this.context.notice(`The filler of a ${code} record is not blank. Winnow does not read, check or keep filler.`);
    this.records++;
    this.lastLine = line;
    if (record !== undefined && (this.records === 1) !== (code === "FH"))
      findings.push({ rule: STRUCTURE.headerFirst, received: code });
    if (this.previousCode === "FT")
      findings.push({ rule: STRUCTURE.trailerLast, detail: "This record comes after one." });
    this.previousCode = code;
    if (record === undefined) this.send("", line, "?", { batch: 0, text: "" }, findings);
    else this.place(record, text.length !== RECORD_LENGTH);
  }

  end(): SrfReading {
    this.closeBatch(false);
    if (this.trailerLine === undefined) {
      const finding = { rule: STRUCTURE.trailerLast, detail: "There is none. The file may have been cut short." };
      this.send("", this.lastLine, undefined, { batch: 0 }, [finding]);
    }
    return { batches: this.batches, trailerLine: this.trailerLine };
  }

  private place(record: SrfRecord, misshapen: boolean): void {
    if (record.is(BATCH_HEADER)) this.openBatch(record, misshapen);
    else if (record.is(FILE_HEADER)) this.sendRecord("", record, misshapen, { batch: 0 });
    else if (record.is(FILE_TRAILER)) this.closeFile(record, misshapen);
    else this.addToBatch(record, misshapen);
  }

  private openBatch(header: BatchHeader, misshapen: boolean): void {
    this.closeBatch(false);
    this.isAdrift = false;
    this.firstHeader ??= header;
    const { code, line } = this.firstHeader;
    if ((header.code === "BC") !== (code === "BC"))
      header.findings.push({
        rule: STRUCTURE.checksApart,
        detail: `The batch at line ${line} is ${code}.`,
        received: header.code,
      });
    const batch = ++this.batches;
    this.batch = new OpenBatch(batch, header, misshapen, this.context, (group, run) =>
      this.send(group, run.lines.at(0) ?? header.line, undefined, { batch, run }, []),
    );
  }

  private addToBatch(record: SrfRecord, misshapen: boolean): void {
    const { batch } = this;
    if (record.is(DETAIL)) this.totals.add(misshapen ? undefined : record.number("amount"));
    if (batch === undefined) {
      if (!this.isAdrift) record.findings.push({ rule: STRUCTURE.inBatch, detail: "No batch is open here." });
      this.isAdrift = true;
      this.sendRecord("", record, misshapen, { batch: 0 });
    } else if (record.is(BATCH_TRAILER)) {
      if (!misshapen) batch.checkTrailer(record);
      this.sendRecord("", record, misshapen, { batch: batch.number });
      this.closeBatch(true);
    } else {
      if (record.is(DETAIL)) batch.addDetail(record, misshapen);
      if (record.is(TAS_BETC) && !misshapen) batch.addTasBetc(record);
      const header = record.is(DETAIL) ? batch.header.text.slice(0, batch.misshapen ? 2 : undefined) : undefined;
      const group = paymentGroup(batch.number, record.sent("paymentId"));
      this.sendRecord(group, record, misshapen, { batch: batch.number, header });
    }
  }

  private closeBatch(hasTrailer: boolean): void {
    if (this.batch === undefined) return;
    const { header, misshapen, number, totals } = this.batch;
    this.batch.close();
    this.batch = undefined;
    if (!hasTrailer)
      header.findings.push({ rule: STRUCTURE.hasTrailer, detail: `There is none by line ${this.lastLine}.` });
    const schedule = misshapen ? "" : scheduleNumberOf(header);
    this.sendRecord(schedule && scheduleGroup(schedule), header, misshapen, {
      batch: number,
      totals: { payments: totals.payments, amount: totals.amount?.toString() },
    });
  }

  private closeFile(trailer: SrfRecord<FieldIdOf<typeof FILE_TRAILER>>, misshapen: boolean): void {
    const { context, totals } = this;
    this.closeBatch(false);
    if (this.batches === 0 && !this.isAdrift) trailer.findings.push({ rule: STRUCTURE.hasBatch });
    if (!misshapen && this.trailerLine === undefined) {
      applyRules(FILE_TRAILER_EDITS, trailer, trailer, { ...totals, records: this.records, context });
    }
    this.trailerLine ??= trailer.line;
    this.sendRecord("", trailer, misshapen, { batch: 0 });
  }

  private sendRecord(group: string, record: SrfRecord, misshapen: boolean, known: Packed): void {
    const packed = { ...known, text: record.text.trimEnd(), misshapen: misshapen || undefined };
    this.send(group, record.line, record.code, packed, record.findings);
  }

  /** Passes an entry to the sink. An entry with no code is a note, and is not counted as a record. */
  private send(
    group: string,
    line: number,
    code: string | undefined,
    packed: Packed,
    findings: readonly Finding[],
  ): void {
    const ordinal = code === undefined ? 0 : (this.ordinals.get(code) ?? 0) + 1;
    if (code !== undefined) this.ordinals.set(code, ordinal);
    const text = JSON.stringify({ ...packed, findings: packFindings(findings) });
    this.sink.add({ group, position: line, line, ordinal, text });
  }
}
