import { unquotePipes } from "./pipe-quotes.ts";

/**
 * This replaces what a row joined by pipes cannot hold: a pipe, a line break, or the end of a cell whose quote never
 * closed.
 */
export const UNFIT = "\uFFFD";

export const DELIMITERS = { pipe: "|", tab: "\t", comma: ",", semicolon: ";" } as const;
export type DelimiterName = keyof typeof DELIMITERS;

export interface Cells {
  readonly cells: string[];
  /** A quote opened and never closed. It was kept as data, and its cell marked `UNFIT`. */
  readonly unclosed: boolean;
}

/** Splits a row. Quotes work as in a spreadsheet's CSV. In a pipe file, a quote that does not close is plain data. */
export function splitCells(text: string, delimiter: string): Cells {
  if (delimiter === DELIMITERS.pipe) return { cells: unquotePipes(text).split(delimiter), unclosed: false };
  if (!text.includes('"')) return { cells: text.split(delimiter), unclosed: false };
  const cells: string[] = [];
  let unclosed = false;
  for (let start = 0; start <= text.length; ) {
    const opening = skipSpaces(text, start);
    const closing = text[opening] === '"' ? closingQuote(text, opening) : undefined;
    const after = closing === undefined || closing < 0 ? undefined : skipSpaces(text, closing + 1);
    if (after !== undefined && (after === text.length || text[after] === delimiter)) {
      cells.push(text.slice(opening + 1, closing).replaceAll('""', '"'));
      start = after + 1;
      continue;
    }
    const next = text.indexOf(delimiter, start);
    const end = next < 0 ? text.length : next;
    // `"A" frame` is text with quotes in it. A quote that never closes, or closes in the middle of a later cell, is
    // damage.
    const isOpen = closing !== undefined && (closing < 0 || closing > end);
    cells.push(isOpen ? text.slice(start, end) + UNFIT : text.slice(start, end));
    unclosed ||= isOpen;
    start = end + 1;
  }
  return { cells, unclosed };
}

export function trimmedCells(text: string, delimiter: string): string[] {
  return splitCells(text, delimiter).cells.map((cell) => cell.trim());
}

export function joinCells(cells: readonly string[]): string {
  return cells.map((cell) => cell.replace(/[|\n]/g, UNFIT)).join(DELIMITERS.pipe);
}

function skipSpaces(text: string, from: number): number {
  let at = from;
  while (text[at] === " ") at++;
  return at;
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
