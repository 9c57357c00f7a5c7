import { soundsLikeRule } from "./cells.ts";
import { isHeading, isPageFooter, isPageHeader, isPartOfHeading } from "./headings.ts";
import { plainText } from "./markup.ts";

/** A word and the places that it covers on its line. `end` is the place after its last letter. */
export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface Line {
  readonly number: number;
  readonly text: string;
  readonly words: readonly Word[];
}

/** A printed page without its footer and its blank lines. */
export interface Page {
  readonly header: readonly string[];
  /** The lines of the table's heading, or none if the page does not repeat it. */
  readonly heading: readonly Line[];
  readonly lines: readonly Line[];
}

/** `pdftotext` puts no space between a cell that fills its column and the next, as in "Character15" or "CCYYMMDDY". */
const CELL_JOINTS = new RegExp(
  [
    "(?<=Character|Numeric|Decimal|Date|Time)(?=\\d)",
    "(?<=[a-z]|ID)(?=(?:Character|Numeric|Decimal|Date|Date/Time)(?:\\d.*)?$)",
    "(?<=(?:^|[a-z])\\d{1,3})(?=CCYY|YYYY|S9|AIP$|[A-Z][a-z]{2})",
    "(?<=MMDD|99|fff|^Y)(?=Y$)",
    "(?<=^Y)(?=AIP$|[A-Z][a-z]{2})",
  ].join("|"),
);
const TAB_STOP = 8;
const MOST_FOOTER_LINES = 3;

export function textOf(words: readonly Word[]): string {
  return words.map(({ text, start }, at) => (at === 0 || words[at - 1]?.end === start ? text : ` ${text}`)).join("");
}

/** A page starts at a form feed. Where the form feeds were lost, it starts at a page header or at the heading. */
export function splitPages(text: string, opensRow: (line: Line) => boolean): Page[] {
  const sheets: Line[][] = [[]];
  let hasTable = false;
  for (const [index, raw] of plainText(text, true).split("\n").entries()) {
    const line = lineOf(raw.replaceAll("\f", ""), index + 1);
    const isTop = isPageHeader(line.text) || isHeading(line.text);
    if (raw.includes("\f") || (hasTable && isTop && !opensRow(line) && !isHeadingGoingOn(sheets.at(-1), line))) {
      const sheet = sheets.at(-1) as Line[];
      const above = sheet.at(-1);
      const isUpperHeading = !raw.includes("\f") && above !== undefined && isWideHeadingPart(above);
      sheets.push(isUpperHeading ? sheet.splice(-1) : []);
      hasTable = false;
    }
    hasTable ||= isHeading(line.text) || opensRow(line);
    if (line.words.length > 0) sheets.at(-1)?.push(line);
  }
  const filled = sheets.filter((sheet) => sheet.length > 0);
  return filled.map((sheet) => pageOf(withoutFooter(sheet, filled, opensRow), opensRow));
}

function isHeadingGoingOn(sheet: readonly Line[] | undefined, line: Line): boolean {
  return isHeading(line.text) && (sheet ?? []).slice(-2).some(({ text }) => isHeading(text));
}

/** The last word of a wrapped name, such as "Key" or "Number", is a word of the heading too, but it stands alone. */
function isWideHeadingPart({ text }: Line): boolean {
  return isPartOfHeading(text) && /\S {2,}\S/.test(text);
}

function lineOf(raw: string, number: number): Line {
  const text = raw
    .split("\t")
    .reduce((left, right) => left.padEnd(left.length + TAB_STOP - (left.length % TAB_STOP)) + right);
  const words: Word[] = [];
  for (const { 0: run, index } of text.matchAll(/\S+/g)) {
    let start = index;
    for (const word of run.split(CELL_JOINTS)) {
      words.push({ text: word, start, end: start + word.length });
      start += word.length;
    }
  }
  return { number, text, words };
}

/** A footer gives the page's number, or stands apart from the table and ends other pages too. */
function withoutFooter(sheet: readonly Line[], sheets: readonly Line[][], opensRow: (line: Line) => boolean): Line[] {
  const shape = ({ words }: Line): string => textOf(words).replace(/\d+/g, "0");
  const endsEveryPage = (line: Line): boolean =>
    sheets.length > 1 &&
    sheets.every((other) => other.slice(-MOST_FOOTER_LINES).some((end) => shape(end) === shape(line)));
  const lines = sheet.filter(({ text }) => !isPageFooter(text));
  for (let count = Math.min(MOST_FOOTER_LINES, lines.length - 1); count > 0; count--) {
    const footer = lines.slice(-count);
    const standsApart = (footer[0] as Line).number > (lines.at(-count - 1) as Line).number + 1;
    const isFurniture = (line: Line): boolean =>
      (endsEveryPage(line) || /^[\s-]*\d+[\s-]*$/.test(line.text)) && !opensRow(line) && !soundsLikeRule(line.text);
    if (standsApart && footer.every(isFurniture)) return lines.slice(0, -count);
  }
  return lines;
}

function pageOf(lines: readonly Line[], opensRow: (line: Line) => boolean): Page {
  const firstRow = lines.findIndex(opensRow);
  const top = firstRow < 0 ? lines : lines.slice(0, firstRow);
  let start = top.findIndex(({ text }) => isHeading(text));
  let end = start + 1;
  if (start < 0) {
    start = top.findLastIndex(({ text }) => isPageHeader(text)) + 1;
    end = start;
  } else {
    while (start > 0 && isPartOfHeading(top[start - 1]?.text ?? "")) start--;
    while (end < top.length && (isWideHeadingPart(top[end] as Line) || /^\s*\?\s*$/.test(top[end]?.text ?? ""))) end++;
  }
  const above = lines.slice(0, start);
  const isHeader = ({ text }: Line): boolean => !soundsLikeRule(text);
  return {
    header: above.filter(isHeader).map(({ text }) => text),
    heading: lines.slice(start, end),
    lines: [...above.filter((line) => !isHeader(line)), ...lines.slice(end)],
  };
}
