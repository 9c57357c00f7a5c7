import type { Layout } from "../layouts/layout.ts";
import { LAYOUT_OF_CODE } from "../layouts/layouts.ts";
import { RECORD_LENGTH } from "./recognise.ts";

/** This matches the start of each record type that has digits in fixed positions. */
const RECORD_START = /(?=(FH.{40}2\.0|B[NWIA].{20}\d{4}-\d\d-\d\d|BC\d{12}|D[NCWIA].{20}\d{20}|BT\d{28}|FT\d{56}))/g;
const CHILD_START = /(?=(D[XTP](.{20})))/g;

const MOST_NAMED = 10;

/** Names the records that lost line ends have left inside this line. Returns undefined if there are none. */
export function describeHidden(text: string, layout: Layout | undefined): string | undefined {
  const starts = hiddenStarts(text, layout);
  if (starts.length === 0) return undefined;
  const named = starts
    .slice(0, MOST_NAMED)
    .map((at) => `a ${text.slice(at, at + 2)} record starts at position ${at + 1}`);
  const more = starts.length > MOST_NAMED ? [`${starts.length - MOST_NAMED} more follow`] : [];
  const subject = starts.length === 1 ? "it is" : "they are";
  return `A line end seems to be missing: ${[...named, ...more].join(", ")}, and ${subject} in no count.`;
}

function hiddenStarts(text: string, layout: Layout | undefined): number[] {
  // In a line of the right length, only what reaches into the filler can be told from the fields' own values.
  const from = text.length === RECORD_LENGTH && layout !== undefined ? layout.fillerStart : 0;
  const paymentId = text.slice(2, 22);
  const children = [...text.matchAll(CHILD_START)].filter(([, , id]) => id === paymentId && id.trim() !== "");
  const starts = [...text.matchAll(RECORD_START), ...children]
    .filter(({ index, 1: start = "" }) => index > 0 && index + start.trimEnd().length > from)
    .map(({ index }) => index);
  // Whole records may also follow one another from the line's start, or end the line.
  const steps = Array.from(
    { length: Math.floor(text.length / RECORD_LENGTH) },
    (_, step) => (step + 1) * RECORD_LENGTH,
  );
  const whole = [...steps, text.length - RECORD_LENGTH].filter(
    (at) => at > 0 && LAYOUT_OF_CODE.has(text.slice(at, at + 2)),
  );
  return [...new Set([...starts, ...whole])].sort((a, b) => a - b);
}
