import { squeezed } from "../spelling.ts";
import { goesOn } from "./sentences.ts";

/** A line of one column. The line of a row's number is listed even if the column has no text on it. */
export interface CellLine {
  readonly line: number;
  readonly text: string;
}

/**
 * The lines of one column from the top of a row to the next row's number. A centred cell has as many lines below its
 * number as above it, but for rounding, page ends and paragraphs that have a row to themselves. So each function here
 * weighs that against what the text says, and returns how many of the lines `between` belong to the upper row.
 */
export interface Stretch {
  readonly above: readonly CellLine[];
  readonly upper: CellLine;
  readonly between: readonly CellLine[];
  readonly lower: CellLine;
}

/** RMA ends most field names with a word for the kind of value. */
const LAST_WORD =
  /(?:Code|Key|Amount|Date|Number|Flag|Year|Percent|Factor|Name|ID|SSN|Count|Quantity|Rate|Price|Acreage|List)$/;

const joined = (lines: readonly CellLine[]): string =>
  lines
    .map(({ text }) => text)
    .join(" ")
    .trim();

export function startsWithName(text: string, name: string): boolean {
  return name !== "" && squeezed(text.slice(0, 2 * name.length + 10)).startsWith(squeezed(name));
}

function heaviest({ above, between }: Stretch, weigh: (kept: number) => number): number {
  const weights = Array.from({ length: between.length + 1 }, (_, kept) => {
    const imbalance = Math.abs(kept - above.length);
    return weigh(kept) + ([3, 2][imbalance] ?? 0);
  });
  return weights.indexOf(Math.max(...weights));
}

/** The lines of a cell follow each other closely, so the widest gap between lines is likely to part two cells. */
function isWidestGap({ upper, between, lower }: Stretch, kept: number): boolean {
  const lines = [upper, ...between, lower];
  const gaps = lines.slice(1).map(({ line }, at) => line - (lines[at] as CellLine).line);
  return gaps.every((gap, at) => at === kept || gap < (gaps[kept] as number));
}

/** `rules` is the text of the whole Rules column, squeezed, in which most names occur. */
export function divideNames(stretch: Stretch, rules: string): number {
  const { above, upper, between, lower } = stretch;
  return heaviest(stretch, (kept) => {
    const name = joined([...above, upper, ...between.slice(0, kept)]);
    const next = joined([...between.slice(kept), lower]);
    const isSpeltOut = (text: string): number => Number(text !== "" && rules.includes(squeezed(text)));
    return (
      3 * (isSpeltOut(name) + isSpeltOut(next) + Number(isWidestGap(stretch, kept))) + 4 * Number(LAST_WORD.test(name))
    );
  });
}

/** Divides the Data Type or the Format column, whose cells show plainly where they start. */
export function divideShortCells(stretch: Stretch): number {
  const { between } = stretch;
  const misfits = (kept: number): number =>
    Number(/^(?:hh|[:.]|f+$|Time|[a-z]{1,3}$)/.test(between[kept]?.text ?? "")) +
    between.slice(0, kept).filter(({ text }) => /^(?:CCYY|YYYY|S9|Char|Num|Dec|Date)/.test(text)).length;
  return heaviest(stretch, (kept) => 3 * Number(isWidestGap(stretch, kept)) - 10 * misfits(kept));
}

/** A cell of rules starts with a sentence, and its sentences are mostly about its own field. */
export function divideRules(stretch: Stretch, upperName: string, lowerName: string): number {
  const lines = [...stretch.between, stretch.lower];
  const names = [upperName, lowerName].sort((a, b) => b.length - a.length);
  const starts = lines.map(({ text }, at) => {
    const before = joined([...stretch.above, stretch.upper, ...lines.slice(0, at)]);
    const ahead = joined([...lines.slice(at, at + 4)]);
    // The lower row's line may hold only the first words of its name.
    const subject = names.find(
      (name) => startsWithName(ahead, name) || (at + 4 > lines.length && ahead !== "" && startsWithName(name, ahead)),
    );
    const isAfterStop = /^$|\.["')]?$/.test(before);
    return { subject, isStart: isAfterStop ? !/^[a-z]/.test(text) : subject !== undefined && !goesOn(before) };
  });
  return heaviest(stretch, (kept) => {
    const strays = starts.filter(
      ({ subject, isStart }, at) => isStart && subject === (at < kept ? lowerName : upperName),
    );
    return 5 * Number(starts[kept]?.isStart) + 3 * Number(starts[kept]?.subject === lowerName) - 5 * strays.length;
  });
}
