import { commonest } from "../../../collections/commonest.ts";
import { countOf, dataTypeOf, isFormat, isMark, recordCodeOf, soundsLikeRule } from "./cells.ts";
import type { Entry } from "./entry.ts";
import { startsRecordRules } from "./headings.ts";
import { type PrintedFlags, placeFlags } from "./printed-flags.ts";
import { type Line, type Page, splitPages, textOf, type Word } from "./printed-pages.ts";
import { gatherRows, type Piece } from "./printed-rows.ts";

/** The line of a row that holds the field's number. `after` is the index of the first word after the length. */
interface Opening {
  readonly code: string;
  readonly output: boolean;
  readonly number: Word;
  readonly name: readonly Word[];
  readonly type: Word | undefined;
  readonly length: Word | undefined;
  readonly after: number;
}

/** Where the columns of a page start. `pdftotext` shifts them by a few places from one row to the next. */
interface Margins {
  readonly number: number;
  readonly type: number;
  readonly rules: number;
}

const DRIFT = 6;

/** Reads the text that `pdftotext -layout` gives, in which cells wrap and only spaces part the columns. */
export function readPrinted(text: string): Entry[] {
  const pages = splitPages(text, (line) => openingOf(line) !== undefined);
  const pieces: (Piece | Entry)[] = [];
  const flags: PrintedFlags[] = [];
  let isInRecordRules = false;
  let margins: Margins | undefined;
  for (const page of pages) {
    for (const text of page.header) pieces.push({ kind: "page-header", text });
    margins = marginsOf(page, margins);
    if (margins === undefined) continue;
    // The text above the first row of the next exhibit belongs to that row.
    if (page.lines.slice(0, 4).some((line) => openingOf(line) !== undefined)) isInRecordRules = false;
    for (const line of page.lines) {
      const opening = openingOf(line, margins);
      if (opening !== undefined && (opening.length !== undefined || !isInRecordRules)) {
        isInRecordRules = false;
        const { format, marks, rules } = splitEnd(line.words.slice(opening.after), margins);
        const marked = { page, line: line.number, marks, rulesAt: rules[0]?.start };
        flags.push(marked);
        const { code, output, number, name, type, length } = opening;
        const cells = { name: textOf(name), type: type?.text ?? "", format: textOf(format), rules: textOf(rules) };
        const row = { code, output, number: number.text, length: length?.text ?? "" };
        pieces.push({ kind: "piece", line: line.number, ...cells, row });
      } else if (startsRecordRules(line.text)) {
        isInRecordRules = true;
        pieces.push({ kind: "record-rules" });
        const rest = line.text.replace(/^.*?(?:rules|edits):?/i, "");
        if (soundsLikeRule(rest)) pieces.push({ kind: "rules", line: line.number, text: rest });
      } else pieces.push(...(isInRecordRules ? recordRule(line, margins) : wrappedCells(line, margins)));
    }
  }
  return gatherRows(pieces, placeFlags(flags));
}

/** Without `margins`, only a line with a type and a length is known to open a row. */
function openingOf({ words }: Line, margins?: Margins): Opening | undefined {
  const text = (at: number): string => words[at]?.text ?? "";
  const isNumber = (at: number): boolean => countOf(text(at).replace("*", "")) !== undefined;
  const hasCode =
    /^\w{3,4}\*?$/.test(text(0)) && /\d/.test(text(0)) && (isNumber(1) || (text(1) === "*" && isNumber(2)));
  const numberAt = Number(hasCode) + Number(text(Number(hasCode)) === "*");
  const number = words[numberAt];
  if (number === undefined || !isNumber(numberAt)) return undefined;
  if (margins !== undefined && number.start >= margins.type) return undefined;
  const known = {
    code: hasCode ? text(0).replace("*", "") : "",
    output: words.slice(0, numberAt + 1).some((word) => word.text.includes("*")),
    number: { ...number, text: number.text.replace("*", "") },
  };
  const isType = (at: number): boolean =>
    at > numberAt && dataTypeOf(text(at).replace(/^Date\/$/, "Date")) !== undefined;
  const hasLength = (at: number): boolean => isType(at) && countOf(text(at + 1)) !== undefined;
  // "Date 2" may end a name, and "Date 30 days" is prose.
  const isProse = (at: number): boolean =>
    /^[a-z]+[.,]?$/.test(text(at + 2)) && (words[at + 2] as Word).start === (words[at + 1] as Word).end + 1;
  const typeAt = words.findIndex((_, at) => hasLength(at) && !hasLength(at + 2) && !isProse(at));
  const name = words.slice(numberAt + 1, typeAt);
  if (typeAt >= 0 && !soundsLikeRule(textOf(name)))
    return { ...known, name, type: words[typeAt], length: words[typeAt + 1], after: typeAt + 2 };
  if (margins === undefined || recordCodeOf(known.code) === undefined) return undefined;

  // The type is damaged, or wraps onto the lines around this one, or the length is missing.
  let at = words.findIndex((word, index) => index > numberAt && word.start >= margins.type - 2);
  if (at < 0) at = words.length;
  const before = words.slice(numberAt + 1, at);
  const take = (fits: boolean): Word | undefined =>
    fits && (words[at]?.start ?? margins.rules) < margins.rules - DRIFT ? words[at++] : undefined;
  const type = take(countOf(text(at)) === undefined);
  const length = take(countOf(text(at)) !== undefined);
  return { ...known, name: before, type, length, after: at };
}

function marginsOf({ lines }: Page, before: Margins | undefined): Margins | undefined {
  const openings = lines.flatMap((line) => openingOf(line) ?? []);
  if (openings.length === 0) return before && marginsOfProse(lines, before);
  const lengthEnd = Math.min(...openings.map(({ length }) => length?.end ?? 0));
  const starts = lines.map(
    ({ words }) =>
      words.find(({ text, start }) => start > lengthEnd + DRIFT && !isMark(text) && !isFormat(text))?.start,
  );
  return {
    number: Math.max(...openings.map(({ number }) => number.start)),
    type: usual(openings.map(({ type }) => type?.start)) ?? 0,
    rules: usual(starts) ?? Number.POSITIVE_INFINITY,
  };
}

/** On a page where no row starts, `pdftotext` narrows the empty columns, so the rules are found by their prose. */
function marginsOfProse(lines: readonly Line[], before: Margins): Margins {
  const rules = usual(lines.map(({ text }) => /(?<=^| {2})\S+(?: \S+)* [a-z]+(?: \S+)*$/.exec(text.trimEnd())?.index));
  if (rules === undefined) return before;
  return { number: Math.min(before.number, rules), type: Math.min(before.type, rules - DRIFT), rules };
}

function usual(places: readonly (number | undefined)[]): number | undefined {
  const place = commonest(places.map((each) => each?.toString()));
  return place === undefined ? undefined : Number(place);
}

/** Parts the words after the length into the format, the flags and the rules. */
function splitEnd(words: readonly Word[], margins: Margins): Record<"format" | "marks" | "rules", readonly Word[]> {
  const standsAlone = (at: number): boolean =>
    (words[at + 1]?.start ?? Number.POSITIVE_INFINITY) > (words[at] as Word).end + 1;
  const marksAt = indexAfter(words, 0, ({ text, start }, at) =>
    start < margins.rules - DRIFT ? isFormat(text) || (!isMark(text) && standsAlone(at)) : false,
  );
  const rulesAt = indexAfter(words, marksAt, ({ text, start }, at) =>
    text === "Y"
      ? standsAlone(at) || start < margins.rules + 1
      : isMark(text) && standsAlone(at) && start < margins.rules - 1,
  );
  return { format: words.slice(0, marksAt), marks: words.slice(marksAt, rulesAt), rules: words.slice(rulesAt) };
}

function indexAfter(words: readonly Word[], from: number, fits: (word: Word, at: number) => boolean): number {
  const at = words.findIndex((word, index) => index >= from && !fits(word, index));
  return at < 0 ? words.length : at;
}

/** A line between two rows' numbers holds more of their names, types, formats and rules. */
function wrappedCells({ number: line, text, words }: Line, margins: Margins): (Piece | Entry)[] {
  const isJoined = (at: number): boolean => words[at]?.start === (words[at - 1]?.end ?? Number.NaN) + 1;
  const typeAt = indexAfter(words, 0, ({ start }, at) => start < margins.type - (isJoined(at) ? 0 : 2));
  const formatAt = indexAfter(words, typeAt, ({ start, text }) => start < margins.type + DRIFT && !isFormat(text));
  const rulesAt = indexAfter(
    words,
    formatAt,
    ({ start, text }) => start < margins.rules - DRIFT && (isFormat(text) || /^[.:sf]+$/.test(text)),
  );
  const isOutOfPlace =
    (words[0] as Word).start < margins.number - 2 ||
    (words[rulesAt]?.start ?? margins.rules) < margins.rules - 2 * DRIFT ||
    soundsLikeRule(textOf(words.slice(0, typeAt)));
  if (isOutOfPlace) return [{ kind: "unread", line, text: text.trim().replace(/\s+/g, " ") }];
  const cell = (from: number, to?: number): string => textOf(words.slice(from, to));
  return [
    {
      kind: "piece",
      line,
      name: cell(0, typeAt),
      type: cell(typeAt, formatAt),
      format: cell(formatAt, rulesAt),
      rules: cell(rulesAt),
    },
  ];
}

/** A record-level rule has its number, and perhaps the record code, to the left of its text. */
function recordRule({ number: line, words }: Line, margins: Margins): Entry[] {
  const textAt = indexAfter(words, 0, ({ text, start, end }, at) => {
    const isApart = (words[at + 1]?.start ?? end + 2) > end + 1;
    const isNumbering = /^\d{1,2}[.)]?$/.test(text) || recordCodeOf(text) !== undefined;
    return isNumbering && (words[at + 1] === undefined ? start < margins.rules - DRIFT : isApart || /[.)]$/.test(text));
  });
  return textAt === words.length ? [] : [{ kind: "rules", line, text: textOf(words.slice(textAt)) }];
}
