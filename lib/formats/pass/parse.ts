import type { Entry } from "../format.ts";
import type { RecordTypes } from "./compile.ts";
import { PassRecord } from "./record.ts";
import type { RecordType } from "./record-type.ts";

const PIPE = 0x7c;
const SPACE = 0x20;
const TILDE = 0x7e;
/** Room for the fields of most records, so that the list seldom grows. */
const USUAL_FIELDS = 13;
const RETURNED_TAIL = /\|\d{8} [\d:.]+\|\d+\|\d+\|[AWRK]$/;

/** Splits a line of a known record type into its fields. It judges nothing. */
export function parseRecord(entry: Entry, types: RecordTypes): PassRecord {
  const { text } = entry;
  // One pass both splits the line and sees whether anything needs trimming or a closer look. It is twice as fast as split.
  const split = new Array<string>(USUAL_FIELDS);
  let count = 0;
  let start = 0;
  let isPlain = true;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === PIPE) {
      split[count++] = text.slice(start, index);
      start = index + 1;
    } else if (code <= SPACE || code > TILDE) isPlain = false;
  }
  split[count++] = text.slice(start);
  while (split.length > count) split.pop();
  const cells = isPlain ? split : split.map((cell) => cell.trim());
  const type = types.get(cells[2] as string) as RecordType;
  if (cells.length <= type.sentWidth) return new PassRecord(type, entry, cells, isPlain ? text : undefined);
  return new PassRecord(type, entry, sentCells(type, cells), undefined);
}

/** Drops empty fields at the end, and the output fields of a returned record. */
function sentCells(type: RecordType, cells: string[]): string[] {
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
