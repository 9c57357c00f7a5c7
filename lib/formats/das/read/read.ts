import {
  type FixedWidthRecord,
  type FixedWidthShape,
  readFixedWidth,
  sniffFixedWidth,
} from "../../../input/fixed-width.ts";
import type { Input } from "../../../input/input.ts";
import type { Entry, Outcome, Sink } from "../../format.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { HEADER, layoutOf, RECORD_LENGTH } from "../layouts/layout.ts";
import { KNOWN_RECORD_TYPE } from "../rules/every-record.ts";
import { countCredits } from "../settle/credits.ts";
import { asSent, type DasReading, FILES } from "../write/returned-files.ts";
import { hiddenRecordAt, hiddenRecordEvidence } from "./hidden-record.ts";
import { QueryLines } from "./query-lines.ts";
import { yearOf } from "./recognise.ts";
import { contractOf, DasRecord, dropPadding, isContract } from "./record.ts";
import { BatchSort } from "./sequence.ts";

/** These record types bear premium: acreage, inventory and revenue. */
const PREMIUM_TYPES = ["11", "13", "19"];
const MOST_TITLE_LINES = 5;
/** This pattern is loose on purpose, so that a damaged record is reported and not taken for a title. */
const LIKE_A_RECORD = /^\d\d[A-Z]\w\d|^.{0,20}\d{9}|\d{16}|^\d\d.{73}\d{3}/i;
/** An entry's text starts with two sequence numbers of this width. */
const NUMBER_WIDTH = 9;

/** The reader sends this note to a policy for which the batch has a type 11, 13 or 19. */
export const PREMIUM_NOTE = "premium";
export type Parsed = DasRecord | typeof PREMIUM_NOTE;

/** Reads the file twice, since a record's sequence number depends on all the others. */
export async function readBatch(input: Input, sink: Sink, batch: LegacyBatch): Promise<DasReading> {
  const sniffed = sniffFixedWidth(input, RECORD_LENGTH);
  const { shape } = sniffed;
  const first = sniffed.first();
  const blocks = (): AsyncIterable<readonly FixedWidthRecord[]> =>
    readFixedWidth(input, RECORD_LENGTH, batch.settings.maxLineBytes);
  const titles = first.findIndex(({ text }) => LIKE_A_RECORD.test(text));
  const firstLine = titles > 0 && titles <= MOST_TITLE_LINES ? (first[titles]?.line ?? 0) : 0;
  if (firstLine > 0) input.notices.add(`The text above line ${firstLine} was taken for a title, and skipped.`);
  const found = yearOf(first.map(({ text }) => text));
  const isYearGuessed = found?.isGuess === true && found.year === batch.year;
  if (isYearGuessed)
    input.notices.add(
      `No type 20 gives the Reinsurance Year. Unless --year named it, ${batch.year} is a guess from Crop Year, which may be a year off.`,
    );

  const queryLines = new QueryLines(first.filter(({ line }) => line < firstLine).map(({ text }) => text));
  const sequenceNumbers = await sortBatch(blocks(), firstLine, queryLines, batch.settings.maxRecords);
  let records = 0;
  let nextGenerated = sequenceNumbers.length + 1;
  let position = 0;
  let noted = "";
  for await (const block of blocks()) {
    for (const { line, text } of block) {
      if (line < firstLine) continue;
      position++;
      if (queryLines.includes(text)) {
        const miscount = queryLines.checkCount(text, { position, line });
        if (miscount === undefined) input.notices.add("What a query tool printed around the records was skipped.");
        else sink.settle({ ...miscount, fragments: [{ file: FILES.unknown, content: asSent(text, shape) }] });
        continue;
      }
      queryLines.countRow();
      const group = contractOf(text);
      if (layoutOf(text) === undefined) {
        sink.settle(unknownLine(position, line, text, shape));
        if (group === noted || !bearsPremium(text, batch)) continue;
        sink.add({ position, line, group, ordinal: 0, text: PREMIUM_NOTE });
        noted = group;
        continue;
      }
      const trimmed = dropPadding(text);
      if (text.includes("\0", trimmed.length))
        input.notices.add("Low-values (NUL) at the end of a record were read as blanks.");
      if (text.length < RECORD_LENGTH) input.notices.add("Records shorter than 400 bytes were filled with blanks.");
      else if (text.length > RECORD_LENGTH && trimmed.length <= RECORD_LENGTH)
        input.notices.add("Blanks past column 400 were ignored.");
      const numbers = [sequenceNumbers[records++], nextGenerated].map((number) => `${number}`.padStart(NUMBER_WIDTH));
      nextGenerated += countCredits(text);
      sink.add({ position, line, group, ordinal: records, text: numbers.join("") + trimmed });
    }
    await sink.drain();
  }
  return { ...shape, isYearGuessed };
}

export function parseEntry({ position, line, ordinal, text }: Entry): Parsed {
  if (ordinal === 0) return PREMIUM_NOTE;
  const sequence = Number(text.slice(0, NUMBER_WIDTH));
  const firstGenerated = Number(text.slice(NUMBER_WIDTH, NUMBER_WIDTH * 2));
  return new DasRecord(text.slice(NUMBER_WIDTH * 2), { position, line }, { sequence, firstGenerated });
}

async function sortBatch(
  blocks: AsyncIterable<readonly FixedWidthRecord[]>,
  firstLine: number,
  queryLines: QueryLines,
  maxRecords: number,
): Promise<Uint32Array> {
  const sort = new BatchSort();
  for await (const block of blocks) {
    for (const { line, text } of block)
      if (line >= firstLine && layoutOf(text) !== undefined && !queryLines.includes(text)) sort.add(text);
    // The second reading will be refused at the record that passes the limit.
    if (sort.count > maxRecords) return new Uint32Array(sort.count);
  }
  return sort.sequenceNumbers();
}

function bearsPremium(text: string, { submitter }: LegacyBatch): boolean {
  const contract = contractOf(text);
  return PREMIUM_TYPES.includes(text.slice(0, 2)) && isContract(contract) && contract.startsWith(submitter);
}

function unknownLine(position: number, line: number, text: string, shape: FixedWidthShape): Outcome {
  const type = text.slice(0, HEADER.recordType.size);
  const contract = contractOf(text);
  let detail = "See columns 1-2.";
  const hidden = hiddenRecordAt(text);
  if (hidden !== undefined) detail += ` ${hiddenRecordEvidence(text, hidden).detail}`;
  else if (PREMIUM_TYPES.includes(type)) detail += " The record still counts for its policy's Prepayment Flag.";
  else if (!isContract(contract))
    detail +=
      shape.lineEnd === ""
        ? " Columns 3-20 name no policy either. Is an earlier record longer or shorter than 400 bytes?"
        : " Columns 3-20 name no policy either. Is the line shifted, or broken off another?";
  return {
    position,
    line,
    type: /^\d\d$/.test(type) ? type : "",
    policy: isContract(contract) ? contract : "",
    verdict: "?",
    amount: undefined,
    findings: [{ rule: KNOWN_RECORD_TYPE, received: type, expected: "12 or 20", detail }],
    fragments: [{ file: FILES.unknown, content: asSent(text, shape) }],
    // Other types hold names and Tax IDs, so a report shows no more than the policy.
    excerpt: () => ({ text: `${isContract(contract) ? type + contract : type}…`, start: 0, end: type.length }),
  };
}
