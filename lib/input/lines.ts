import type { LineBlock } from "./input.ts";
import { lineTooLong } from "./limits.ts";

export const LINE_END = /\r\n?|\n/;
const LONE_CR = /\r(?!\n)/;
/** In UTF-8, one unit of a JavaScript string takes at most this many bytes. */
export const MOST_BYTES_A_UNIT = 3;

/** Splits the pieces that `decode` gives, none of which ends between a CR and its LF. */
export async function* splitLines(
  pieces: AsyncIterable<string>,
  maxLineBytes: number,
  notices: Set<string>,
): AsyncGenerator<LineBlock> {
  let firstLine = 1;
  let unfinished = "";
  for await (const piece of pieces) {
    const text = unfinished + piece;
    const lines = split(text, notices);
    const tooLong = surelyFits(text, maxLineBytes) ? -1 : lines.findIndex((line) => isTooLong(line, maxLineBytes));
    if (tooLong >= 0) throw lineTooLong(firstLine + tooLong, maxLineBytes);
    unfinished = lines.pop() ?? "";
    if (lines.length > 0) yield { firstLine, lines, hasSpaces: text.includes(" "), hasQuotes: text.includes('"') };
    firstLine += lines.length;
  }
  if (unfinished === "") return;
  notices.add("The last line has no line end. It was taken to be complete.");
  yield { firstLine, lines: [unfinished], hasSpaces: unfinished.includes(" "), hasQuotes: unfinished.includes('"') };
}

function split(text: string, notices: Set<string>): string[] {
  if (!text.includes("\r")) return text.split("\n");
  if (text.includes("\r\n")) notices.add("Windows line ends (CRLF) were accepted.");
  if (LONE_CR.test(text)) notices.add("A lone carriage return (CR) was taken as a line end.");
  return text.split(LINE_END);
}

/** A line is measured as UTF-8, so that the file's encoding changes no verdict. */
function isTooLong(line: string, limit: number): boolean {
  return line.length * MOST_BYTES_A_UNIT > limit && Buffer.byteLength(line) > limit;
}

/**
 * Proves that no line is too long by jumping to the last line end within each limit's length, so that it looks at few
 * of them.
 */
function surelyFits(text: string, limit: number): boolean {
  const hop = Math.floor(limit / MOST_BYTES_A_UNIT);
  for (let start = 0; start + hop < text.length; ) {
    const next = text.lastIndexOf("\n", start + hop) + 1;
    if (next <= start) return false;
    start = next;
  }
  return true;
}
