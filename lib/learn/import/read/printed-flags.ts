import type { Flag } from "../exhibit.ts";
import { flagOf } from "./cells.ts";
import type { FieldCells } from "./entry.ts";
import type { Page, Word } from "./printed-pages.ts";

/** The marks that stand between a printed row's format and its rules. */
export interface PrintedFlags {
  readonly page: Page;
  readonly line: number;
  readonly marks: readonly Word[];
  /** Where the rules start, if they have text on this line. */
  readonly rulesAt: number | undefined;
}

export type Flags = Pick<FieldCells, "businessKey" | "required">;
type Vote = keyof Flags | undefined;

/**
 * Tells BUS Key from Req? for each row, by its line. A lone Y is known only by its place, and places drift. So it is
 * measured against the heading and against the rows that have both flags, and is `unsure` if the measures disagree.
 */
export function placeFlags(rows: readonly PrintedFlags[]): Map<number, Flags> {
  const pairs = rows.filter(({ marks }) => marks.length === 2);
  const headingText = rows.flatMap(({ page }) => page.heading.map(({ text }) => text)).join(" ");
  const none: Flag = headingText === "" || /req/i.test(headingText) ? "no" : "absent";
  const hasOnlyRequired = /req/i.test(headingText) && !/key|bus/i.test(headingText);
  const flagsOf = (row: PrintedFlags): Flags => {
    const [first, second, third] = row.marks;
    if (first === undefined) return { businessKey: none, required: none };
    if (third !== undefined) return { businessKey: "unsure", required: "unsure" };
    if (second !== undefined) return { businessKey: flagOf(first.text), required: flagOf(second.text) };
    const votes = new Set([byHeading(row, first), byPairOnPage(row, first, pairs), byRules(row, first, pairs)]);
    votes.delete(undefined);
    const [column] = hasOnlyRequired ? ["required"] : votes.size === 1 ? votes : [];
    if (column !== undefined) return { businessKey: "no", required: "no", [column]: flagOf(first.text) };
    const flag = flagOf(first.text) === "no" ? "no" : "unsure";
    return { businessKey: flag, required: flag };
  };
  return new Map(rows.map((row) => [row.line, flagsOf(row)]));
}

/** A mark belongs to a column only if it is clearly nearer to that one than to the other. */
function nearer(toKey: number, toRequired: number): Vote {
  if (Math.abs(toKey - toRequired) < 2) return undefined;
  return toKey < toRequired ? "businessKey" : "required";
}

function byHeading({ page }: PrintedFlags, mark: Word): Vote {
  const distanceTo = (heading: RegExp): number =>
    Math.min(
      ...page.heading.flatMap(({ text }) =>
        Array.from(text.matchAll(heading), ({ 0: word, index }) =>
          Math.max(0, index - mark.start, mark.start - (index + word.length - 1)),
        ),
      ),
    );
  const distances = [distanceTo(/BUS|Key/gi), distanceTo(/Req\w*\??/gi)] as const;
  return distances.every(Number.isFinite) ? nearer(...distances) : undefined;
}

function byPairOnPage(row: PrintedFlags, mark: Word, pairs: readonly PrintedFlags[]): Vote {
  const [pair] = pairs
    .filter(({ page }) => page === row.page)
    .sort((a, b) => Math.abs(a.line - row.line) - Math.abs(b.line - row.line));
  const [key, required] = pair?.marks ?? [];
  return key && required && nearer(Math.abs(key.start - mark.start), Math.abs(required.start - mark.start));
}

/** A row drifts as a whole, so its marks keep their distance from its rules. */
function byRules({ rulesAt }: PrintedFlags, mark: Word, pairs: readonly PrintedFlags[]): Vote {
  const measured = pairs.filter((pair) => pair.rulesAt !== undefined);
  if (rulesAt === undefined || measured.length === 0) return undefined;
  const distanceTo = (column: number): number =>
    Math.min(
      ...measured.map((pair) =>
        Math.abs((pair.rulesAt as number) - (pair.marks[column] as Word).start - (rulesAt - mark.start)),
      ),
    );
  return nearer(distanceTo(0), distanceTo(1));
}
