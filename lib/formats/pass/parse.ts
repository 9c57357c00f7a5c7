import type { Entry } from "../format.ts";
import type { Batch } from "./batch.ts";
import { PassRecord } from "./record.ts";
import type { RecordType } from "./record-type.ts";

const PIPE = 0x7c;
const SPACE = 0x20;
const TILDE = 0x7e;
const RETURNED_TAIL = /\|\d{8} [\d:.]+\|\d+\|\d+\|[AWRK]$/;

/** Splits lines of known record types into their fields. It judges nothing. */
export class Parser {
  protected readonly batch: Batch;
  /** By `signature` of the code. */
  private readonly types = new Map<number, RecordType>();

  constructor(batch: Batch) {
    this.batch = batch;
    for (const type of batch.types.values()) this.types.set(signature(type.code, 0, type.code.length), type);
  }

  parse(entry: Entry): PassRecord {
    const record = this.parsePlain(entry);
    if (record !== undefined) return record;
    const cells = entry.text.split("|").map((cell) => cell.trim());
    const type = this.batch.types.get(cells[2] as string) as RecordType;
    return new PassRecord(type, entry, sentCells(type, cells), undefined);
  }

  /**
   * The same, three times as fast, for the usual line: of the batch's AIP and year, with nothing to trim or look at
   * more closely, and no extra field. Undefined for any other.
   */
  private parsePlain(entry: Entry): PassRecord | undefined {
    const { text } = entry;
    const { aip, yearText } = this.batch;
    const typeStart = afterField(text, afterField(text, 0, aip), yearText);
    const typeEnd = typeStart > 0 ? text.indexOf("|", typeStart) : -1;
    const type = typeEnd > 0 ? this.types.get(signature(text, typeStart, typeEnd)) : undefined;
    if (type === undefined) return undefined;

    const cells = new Array<string>(type.sentWidth);
    cells[0] = aip;
    cells[1] = yearText;
    cells[2] = type.code;
    let count = 3;
    let start = typeEnd + 1;
    for (let index = start; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code <= SPACE || code > TILDE) return undefined;
      if (code !== PIPE) continue;
      if (count === cells.length - 1) return undefined;
      cells[count++] = index === start ? "" : text.slice(start, index);
      start = index + 1;
    }
    cells[count++] = text.slice(start);
    if (count < cells.length) cells.length = count;
    return new PassRecord(type, entry, cells, text);
  }
}

/** Where the next field starts, if the one at `start` holds just that value; else below zero. */
function afterField(text: string, start: number, value: string): number {
  if (start < 0) return -1;
  for (let index = 0; index < value.length; index++)
    if (text.charCodeAt(start + index) !== value.charCodeAt(index)) return -1;
  return text.charCodeAt(start + value.length) === PIPE ? start + value.length + 1 : -1;
}

/** A record type's code, of up to four ASCII characters, as a small integer; -1 for any other text. */
function signature(text: string, start: number, end: number): number {
  let packed = 0;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    if (index - start >= 4 || code <= SPACE || code > TILDE) return -1;
    packed = (packed << 7) | code;
  }
  return packed;
}

/** Drops empty fields at the end, and the output fields of a returned record. */
function sentCells(type: RecordType, cells: string[]): string[] {
  if (cells.length <= type.sentWidth) return cells;
  while (cells.length > type.sentWidth && cells.at(-1) === "") cells.pop();
  const carried = cells.length - type.returned.length;
  const isReturned = type.carries ? carried >= 0 && RETURNED_TAIL.test(cells.join("|")) : carried === 0;
  if (!isReturned) return cells;
  const places = placesOf(type, cells.length - type.returned.length + type.sentWidth);
  return cells.filter((_, place) => typeof places[place] === "number");
}

/** `type.returned` for a record of this many sent fields: those carried through go after the last one of the layout. */
export function placesOf(type: RecordType, sent: number): RecordType["returned"] {
  if (!type.carries || sent <= type.sentWidth) return type.returned;
  const end = type.returned.indexOf(type.sentWidth - 1) + 1;
  const carried = Array.from({ length: sent - type.sentWidth }, (_, index) => type.sentWidth + index);
  return [...type.returned.slice(0, end), ...carried, ...type.returned.slice(end)];
}
