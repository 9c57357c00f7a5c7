import { squeezed } from "../spelling.ts";
import type { Entry, FieldCells } from "./entry.ts";
import { unwrapped } from "./markup.ts";
import type { Flags } from "./printed-flags.ts";

/** What one printed line holds of the cells that can wrap. The line with a field's number also has its `row`. */
export interface Piece extends Pick<FieldCells, "line" | "name" | "type" | "format" | "rules"> {
  readonly kind: "piece";
  readonly row?: Pick<FieldCells, "code" | "output" | "number" | "length">;
}

type Wrapping = "name" | "type" | "format" | "rules";
type Cells = Record<Wrapping, string>;

/** A row's number is level with the first line of its cells, with their middle, or with their last line. */
const ALIGNMENTS = ["top", "middle", "bottom"] as const;
type Alignment = (typeof ALIGNMENTS)[number];

/** Says how many of the lines between two numbers belong to the upper row, which has `above` lines over its number. */
type Divide = (between: readonly Piece[], row: number, above: number) => number;

/** Gives each wrapped line to its row, in the alignment under which the most rules start with their field's name. */
export function gatherRows(items: readonly (Piece | Entry)[], flags: ReadonlyMap<number, Flags>): Entry[] {
  const pieces = items.filter((item) => item.kind === "piece");
  const openings = pieces.filter(({ row }) => row !== undefined);
  const [best = []] = ALIGNMENTS.map((alignment) => cellsOf(pieces, openings, alignment)).sort(
    (a, b) => soundness(b) - soundness(a),
  );
  return items.flatMap((item): Entry[] => {
    if (item.kind !== "piece") return [item];
    if (item.row === undefined) return [];
    const { name, type, format, rules } = best[openings.indexOf(item)] as Cells;
    const cells = { name: unwrapped(name), type: unwrapped(type), format: unwrapped(format), rules };
    return [{ kind: "field", line: item.line, ...item.row, ...cells, ...(flags.get(item.line) as Flags) }];
  });
}

function soundness(rows: readonly Cells[]): number {
  const points = ({ name, rules }: Cells): number =>
    Number(name !== "") + Number(!/^[a-z"]/.test(rules)) + Number(name !== "" && startsWith(rules, name));
  return rows.reduce((sum, row) => sum + points(row), 0);
}

function startsWith(text: string, name: string): boolean {
  return squeezed(text.slice(0, 2 * name.length)).startsWith(squeezed(name));
}

function cellsOf(pieces: readonly Piece[], openings: readonly Piece[], alignment: Alignment): Cells[] {
  const column = (cell: Wrapping, inMiddle: Divide): string[] => {
    const divide: Divide = { top: (between: readonly Piece[]) => between.length, middle: inMiddle, bottom: () => 0 }[alignment];
    const filled = pieces.filter((piece) => piece[cell] !== "" || piece.row !== undefined);
    const places = openings.map((opening) => filled.indexOf(opening));
    let start = 0;
    return places.map((place, row) => {
      const next = places[row + 1];
      const end = next === undefined ? filled.length : place + 1 + divide(filled.slice(place + 1, next), row, place - start);
      const lines = filled.slice(start, end).map((piece) => piece[cell]);
      start = end;
      return lines.filter(Boolean).join("\n");
    });
  };
  const evenly: Divide = (between, row, above) => {
    const middle = ((openings[row] as Piece).line + (openings[row + 1] as Piece).line) / 2;
    return between.filter(({ line }, index) => index < above || line < middle).length;
  };
  const [names, types, formats] = [column("name", evenly), column("type", evenly), column("format", evenly)];
  const rules = column("rules", (between, row, above) =>
    divideRules([openings[row] as Piece, ...between, openings[row + 1] as Piece], names.slice(row, row + 2), above),
  );
  return names.map((name, row) => ({ name, type: types[row] ?? "", format: formats[row] ?? "", rules: rules[row] ?? "" }));
}

/**
 * A centred cell has as many lines below its number as above it, unless it goes on over a page or in a row of its
 * own. So the cut is weighed by that, by whether a sentence ends there, and by the fields that the sentences are about.
 */
function divideRules(lines: readonly Piece[], [upper = "", lower = ""]: readonly string[], above: number): number {
  const texts = lines.map(({ rules }) => rules);
  const startsSentence = (at: number): boolean => /^$|\.["')]?$/.test(texts[at - 1] ?? "") && !/^[a-z]/.test(texts[at] ?? "");
  const subjects = texts.map((_, at) =>
    [upper, lower]
      .sort((a, b) => b.length - a.length)
      .find((name) => name !== "" && startsWith(texts.slice(at, at + 3).join(" "), name)),
  );
  const weight = (kept: number): number => {
    const cut = kept + 1;
    const strays = subjects.filter((name, at) => at > 0 && startsSentence(at) && name === (at < cut ? lower : upper));
    const balance = Math.max(0, 4 - 2 * Math.abs(kept - above));
    return 5 * Number(startsSentence(cut)) + 3 * Number(subjects[cut] === lower) + balance - 5 * strays.length;
  };
  const weights = Array.from({ length: lines.length - 1 }, (_, kept) => weight(kept));
  return weights.indexOf(Math.max(...weights));
}
