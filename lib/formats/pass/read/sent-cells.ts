import type { Field, RecordType } from "../layouts/record-type.ts";
import { type RecordStart, recordStartsIn } from "./recognise.ts";

/* These decide which of a line's values were sent as fields, and which are output fields or padding. */

const DATE_OR_TIME = /^\d[\d\-/:. T]{6,}(?:\d|Z| ?[AP]M)$/;
const NUMBER = /^\d+$/;
const BATCH_OUTPUTS: Readonly<Record<string, RegExp>> = {
  initialAcceptedBatchNumber: NUMBER,
  initialAcceptedDate: DATE_OR_TIME,
  batchReceivedDate: DATE_OR_TIME,
  batchNumber: NUMBER,
  batchRecordId: NUMBER,
  processResultCode: /^[AWRK]$/,
};

/** Returns the starts of other records within a record's line. */
export function hiddenStarts(cells: readonly string[], batchAip: string): RecordStart[] {
  const starts = recordStartsIn(cells);
  if (starts.length === 0) return starts;
  // A key, a year and a code can look like a start. One of another AIP counts only if it is past the keys and has fields.
  const own = recordStartsIn(cells, [batchAip, (cells[0] as string).toUpperCase()]);
  const isOther = ({ index }: RecordStart): boolean =>
    index > 5 && /[A-Z]{2}$/.test(cells[index - 2] as string) && Boolean(cells[index + 1]);
  return starts.filter((start) => own.some(({ index }) => index === start.index) || isOther(start));
}

/** Drops the empty fields past the layout's last, and the output fields of a record that is sent with them. */
export function sentCells(type: RecordType, all: readonly string[]): readonly string[] {
  if (all.length <= type.sentWidth) return all;
  const cells = withoutPadding(type, all);
  const isJoined = hiddenStarts(cells, "").length > 0;
  const sent = isJoined ? undefined : (ofReturned(type, cells) ?? ofFullWidth(type, all));
  return sent === undefined ? cells : withoutPadding(type, sent);
}

function withoutPadding({ sentWidth }: RecordType, cells: readonly string[]): readonly string[] {
  let { length } = cells;
  while (length > sentWidth && cells[length - 1] === "") length--;
  return length === cells.length ? cells : cells.slice(0, length);
}

/** A returned record is known by what its output fields hold. Its sender may have cleared some of them. */
function ofReturned(type: RecordType, cells: readonly string[]): string[] | undefined {
  const fewest = Math.max(0, cells.length - type.returned.length);
  if (!type.carries && fewest > 0) return undefined;
  // With its result code cleared, the line ends one field short.
  for (const carried of type.carries ? [fewest, cells.length + 1 - type.returned.length] : [0]) {
    const places = placesOf(type, type.sentWidth + carried);
    if (carried >= 0 && holdsOutputs(type, places, cells))
      return cells.filter((_, at) => typeof places[at] === "number");
  }
  return undefined;
}

function holdsOutputs({ carries }: RecordType, places: RecordType["returned"], cells: readonly string[]): boolean {
  const filled = new Map<string, string>();
  for (const [at, place] of places.entries()) {
    const text = cells[at];
    if (typeof place !== "object" || !text) continue;
    if (BATCH_OUTPUTS[place.id]?.test(text) === false) return false;
    filled.set(place.id, text);
  }
  const hasTime = filled.get("batchReceivedDate")?.includes(":") ?? false;
  // A carried field may hold a time or a letter of its own, so there it takes more to be sure.
  return carries
    ? hasTime && filled.has("batchNumber") && filled.has("batchRecordId")
    : hasTime || filled.has("processResultCode");
}

/** A line that is as wide as its last field's number has kept an empty place for each output field before that one. */
function ofFullWidth(type: RecordType, cells: readonly string[]): string[] | undefined {
  const lastSent = type.returned.indexOf(type.sentWidth - 1) + 1;
  if (cells.length < lastSent || (type.carries && cells.length > lastSent)) return undefined;
  const sent = withoutPlaceholders(type, cells);
  const canBeOtherwise = withoutPadding(type, cells).length <= type.sentWidth || type.carries;
  return sent !== undefined && (!canBeOtherwise || isWellFormed(type, sent)) ? sent : undefined;
}

/** Returns the cells as they are if each output field has an empty place. Undefined if one of those places is filled. */
function withoutPlaceholders({ returned, sentWidth }: RecordType, cells: readonly string[]): string[] | undefined {
  const lastSent = returned.indexOf(sentWidth - 1);
  const isOutput = (at: number): boolean => at < lastSent && typeof returned[at] !== "number";
  return cells.some((text, at) => text !== "" && isOutput(at)) ? undefined : cells.filter((_, at) => !isOutput(at));
}

function isWellFormed({ inputs }: RecordType, cells: readonly string[]): boolean {
  return inputs.every(({ index, type, required }: Field) => (cells[index] ? type.fits(cells[index]) : !required));
}

/**
 * Returns the number of an output field for which the line may hold an empty place, if reading it so gives other values
 * to fields that the layout describes, and those are well formed too. A line of the layout's own width is not in doubt.
 */
export function doubtfulPlaceholder(type: RecordType, cells: readonly string[]): number | undefined {
  const other = cells.length === type.sentWidth ? undefined : withoutPlaceholders(type, cells);
  if (other === undefined || !isWellFormed(type, other)) return undefined;
  const differs = type.inputs.some(({ index }) => (other[index] ?? "") !== (cells[index] ?? ""));
  return differs ? type.returned.findIndex((place) => typeof place !== "number") + 1 : undefined;
}

/** Returns `type.returned` for a record with this many sent fields. Extra fields go after the layout's last sent field. */
export function placesOf(type: RecordType, sent: number): RecordType["returned"] {
  if (sent <= type.sentWidth) return type.returned;
  const end = type.returned.indexOf(type.sentWidth - 1) + 1;
  const carried = Array.from({ length: sent - type.sentWidth }, (_, index) => type.sentWidth + index);
  return [...type.returned.slice(0, end), ...carried, ...type.returned.slice(end)];
}
