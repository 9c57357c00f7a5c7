import type { Input } from "../../input/input.ts";
import { type RowBlock, readRows } from "../../input/rows.ts";
import type { Sink } from "../format.ts";
import type { Batch } from "./batch.ts";
import { policyGroup, producerGroup } from "./keys.ts";
import { looksLikeRecord } from "./recognise.ts";
import { signatureOf } from "./signature.ts";
import { UnknownLines } from "./unknown-lines.ts";

const PIPE = 0x7c;

interface Counter {
  count: number;
  readonly groupOf: (key: string) => string;
}

/** Gives each line its Batch Record ID and its policy, reading only fields 3 and 4. */
export async function readBatch(input: Input, sink: Sink, batch: Batch): Promise<void> {
  const reader = new LineReader(sink, batch);
  for await (const block of readRows(input, looksLikeRecord)) {
    reader.readBlock(block);
    await sink.drain();
  }
}

class LineReader {
  /** By the signature of the record type's code. */
  private readonly counters = new Map<number, Counter>();
  private readonly unknown: UnknownLines;
  private readonly sink: Sink;

  constructor(sink: Sink, batch: Batch) {
    this.sink = sink;
    this.unknown = new UnknownLines(batch);
    for (const { code, family } of batch.types.values())
      this.counters.set(signatureOf(code), { count: 0, groupOf: family === "policy" ? policyGroup : producerGroup });
  }

  readBlock({ rows, lines, sent }: RowBlock): void {
    for (let index = 0; index < rows.length; index++) {
      const text = rows[index] as string;
      const line = lines[index] as number;
      if (!this.readRecord(text, line)) this.sink.settle(this.unknown.outcomeOf(line, text, sent?.[index] ?? text));
    }
  }

  /** False if the line is of no known record type. */
  private readRecord(text: string, line: number): boolean {
    const typeStart = endOfField(text, endOfField(text, 0) + 1) + 1;
    const typeEnd = endOfField(text, typeStart);
    const counter =
      this.counters.get(signatureOf(text, typeStart, typeEnd)) ?? this.counterOf(text.slice(typeStart, typeEnd).trim());
    if (counter === undefined) return false;
    const key = text.slice(typeEnd + 1, endOfField(text, typeEnd + 1)).trim();
    this.sink.add({
      position: line,
      line,
      ordinal: ++counter.count,
      group: key === "" ? "" : counter.groupOf(key),
      text,
    });
    return true;
  }

  private counterOf(code: string): Counter | undefined {
    return this.counters.get(signatureOf(code));
  }
}

/** Where the field at `start` ends. These fields are short, and a loop finds their end sooner than `indexOf`. */
function endOfField(text: string, start: number): number {
  let index = start;
  while (index < text.length && text.charCodeAt(index) !== PIPE) index++;
  return index;
}
