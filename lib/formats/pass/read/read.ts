import type { Input } from "../../../input/input.ts";
import { refuseMixedEncoding } from "../../../input/mixed-encoding.ts";
import { isQueryLine, RowCounts } from "../../../input/query-lines.ts";
import { DroppedLines, type RowBlock, readRows } from "../../../input/rows.ts";
import { yearWindowNotice } from "../../../rules/year-window.ts";
import { counted } from "../../../values/words.ts";
import type { Sink } from "../../format.ts";
import type { RecordType } from "../layouts/record-type.ts";
import { type CarriedWidths, INELIGIBILITY_YEAR, type PassBatch } from "../rules/batch.ts";
import { isHeaderRow, looksLikeRecord } from "./recognise.ts";
import { hiddenStarts, sentCells } from "./sent-cells.ts";
import { signatureOf } from "./signature.ts";
import { UnknownLines } from "./unknown-lines.ts";

const PIPE = 0x7c;
/** No layout has more fields. A wider line is damage, and must not widen every record of its type. */
const MOST_FIELDS = 999;

interface Counter {
  readonly type: RecordType;
  count: number;
  /** This is the number of sent fields in the widest record so far. */
  width: number;
}

/** Gives each line its Batch Record ID and its policy, reading only fields 3 and 4. */
export async function readBatch(input: Input, sink: Sink, batch: PassBatch): Promise<CarriedWidths> {
  const outOfSeason =
    batch.year > 0 && batch.year !== INELIGIBILITY_YEAR && yearWindowNotice(batch.year, batch.receivedDay);
  if (outOfSeason) batch.notice(outOfSeason);
  const reader = new LineReader(sink, batch);
  for await (const block of readRows(input, looksLikeRecord)) {
    reader.readBlock(block);
    await sink.drain();
  }
  return reader.finish();
}

class LineReader {
  /** The key is the signature of the record type's code. */
  private readonly counters = new Map<number, Counter>();
  private readonly unknown: UnknownLines;
  private readonly rowCounts = new RowCounts();
  private readonly skipped = new DroppedLines();
  private readonly sink: Sink;
  private readonly batch: PassBatch;

  constructor(sink: Sink, batch: PassBatch) {
    this.sink = sink;
    this.batch = batch;
    this.unknown = new UnknownLines(batch);
    for (const type of batch.types.values())
      this.counters.set(signatureOf(type.code), { type, count: 0, width: type.sentWidth });
  }

  readBlock({ rows, lines, sent }: RowBlock): void {
    for (let index = 0; index < rows.length; index++) {
      const text = rows[index] as string;
      const line = lines[index] as number;
      if (this.readRecord(text, line)) this.rowCounts.countRow();
      else this.readOther(text, line, sent?.[index] ?? text);
    }
  }

  /** Says what was skipped and what was carried through. */
  finish(): CarriedWidths {
    const { notice } = this.batch;
    if (this.skipped.count > 0)
      notice(`Skipped as a query tool's header, prompt or row count: ${this.skipped.list()}.`);
    const widths: Record<string, number> = {};
    for (const { type, count, width } of this.counters.values()) {
      if (width > type.sentWidth) widths[type.code] = width;
      const carried = count === 0 ? 0 : width - type.inputs.length;
      if (carried > 0)
        notice(
          `${type.code} records have up to ${counted(carried, "field")} that no layout describes. Those were carried through unedited.`,
        );
    }
    return widths;
  }

  private readOther(text: string, line: number, sent: string): void {
    refuseMixedEncoding(text, line);
    if (isQueryLine(text) || isHeaderRow(cellsOf(text))) {
      const miscount = this.rowCounts.miscount(text);
      if (miscount === undefined) this.skipped.add(line);
      else this.sink.settle(this.unknown.miscountOf(line, sent, miscount));
      return;
    }
    this.rowCounts.countRow();
    this.sink.settle(this.unknown.outcomeOf(line, text, sent));
  }

  private widen(counter: Counter, text: string): void {
    const cells = sentCells(counter.type, cellsOf(text));
    if (cells.length <= MOST_FIELDS && hiddenStarts(cells, this.batch.aip).length === 0)
      counter.width = Math.max(counter.width, cells.length);
  }

  /** Passes a record to the sink. Returns false if the line is of no known record type. */
  private readRecord(text: string, line: number): boolean {
    const typeStart = endOfField(text, endOfField(text, 0) + 1) + 1;
    const typeEnd = endOfField(text, typeStart);
    const counter =
      this.counters.get(signatureOf(text, typeStart, typeEnd)) ?? this.counterOf(text.slice(typeStart, typeEnd).trim());
    if (counter === undefined) return false;
    if (counter.type.carries && pipesFrom(text, typeEnd) + 3 > counter.width) this.widen(counter, text);
    const key = text.slice(typeEnd + 1, endOfField(text, typeEnd + 1)).trim();
    this.sink.add({
      position: line,
      line,
      ordinal: ++counter.count,
      group: key === "" ? "" : counter.type.groupOf(key),
      text,
    });
    return true;
  }

  private counterOf(code: string): Counter | undefined {
    return this.counters.get(signatureOf(code));
  }
}

const cellsOf = (text: string): string[] => text.split("|").map((cell) => cell.trim());

function pipesFrom(text: string, start: number): number {
  let pipes = 0;
  for (let index = start; index < text.length; index++) if (text.charCodeAt(index) === PIPE) pipes++;
  return pipes;
}

/** Returns the end of the field at `start`. These fields are short, and a loop finds their end sooner than `indexOf`. */
function endOfField(text: string, start: number): number {
  let index = start;
  while (index < text.length && text.charCodeAt(index) !== PIPE) index++;
  return index;
}
