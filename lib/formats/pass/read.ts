import type { Input } from "../../input/input.ts";
import { readRows } from "../../input/rows.ts";
import type { Sink } from "../format.ts";
import type { Batch } from "./batch.ts";
import { policyGroup, producerGroup } from "./keys.ts";
import { looksLikeRecord } from "./recognise.ts";
import { UnknownLines } from "./unknown-lines.ts";

/** Gives each line its Batch Record ID and its policy, reading only fields 3 and 4. */
export async function readBatch(input: Input, sink: Sink, batch: Batch): Promise<void> {
  const counters = new Map(
    Array.from(batch.types.values(), ({ code, family }) => [
      code,
      { count: 0, groupOf: family === "policy" ? policyGroup : producerGroup },
    ]),
  );
  const unknown = new UnknownLines(batch);
  for await (const { rows, lines, sent } of readRows(input, looksLikeRecord)) {
    for (let index = 0; index < rows.length; index++) {
      const text = rows[index] as string;
      const line = lines[index] as number;
      const typeStart = after(text, after(text, 0));
      const keyStart = after(text, typeStart);
      const counter = counters.get(text.slice(typeStart, keyStart - 1).trim());
      if (counter === undefined) {
        sink.settle(unknown.outcomeOf(line, text, sent?.[index] ?? text));
        continue;
      }
      const key = text.slice(keyStart, after(text, keyStart) - 1).trim();
      sink.add({ position: line, line, ordinal: ++counter.count, group: key === "" ? "" : counter.groupOf(key), text });
    }
    await sink.drain();
  }
}

/** Where the field after the one at `start` begins; past the end if there is none. */
function after(text: string, start: number): number {
  return text.indexOf("|", start) + 1 || text.length + 1;
}
