import type { Layout } from "./layout.ts";
import { LAYOUT_OF_CODE } from "./layouts.ts";
import { RECORD_LENGTH } from "./recognise.ts";

/** How the records that have digits in fixed places begin. */
const RECORD_START = /(?=(FH.{40}2\.0|B[NWIA].{20}\d{4}-\d\d-\d\d|BC\d{12}|D[NCWIA].{20}\d{20}|BT\d{28}|FT\d{56}))/g;
const CHILD_START = /(?=(D[XTP](.{20})))/g;

/** The code and offset of a record that a lost line end has left inside this line. */
export function hiddenRecord(text: string, layout: Layout | undefined): { code: string; at: number } | undefined {
  // In a line of the right length, only what reaches into the filler can be told from the fields' own values.
  const from = text.length === RECORD_LENGTH && layout !== undefined ? layout.fillerStart : 0;
  const paymentId = text.slice(2, 22);
  const children = [...text.matchAll(CHILD_START)].filter(([, , id]) => id === paymentId && id.trim() !== "");
  const starts = [...text.matchAll(RECORD_START), ...children]
    .filter(({ index, 1: start = "" }) => index > 0 && index + start.trimEnd().length > from)
    .map(({ index }) => index);
  // A whole record may also stand at either end of the line.
  const ends = [RECORD_LENGTH, text.length - RECORD_LENGTH];
  const [at] = [...starts, ...ends.filter((each) => each > 0 && LAYOUT_OF_CODE.has(text.slice(each, each + 2)))].sort(
    (a, b) => a - b,
  );
  return at === undefined ? undefined : { code: text.slice(at, at + 2), at };
}
