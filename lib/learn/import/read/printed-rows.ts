import { squeezed } from "../spelling.ts";
import {
  type CellLine,
  divideNames,
  divideRules,
  divideShortCells,
  type Stretch,
  startsWithName,
} from "./centred-cells.ts";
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

/** A row's number is level with the first line of its cells, with their last line, or with their middle. The first wins a tie. */
const ALIGNMENTS = ["top", "bottom", "middle"] as const;
type Alignment = (typeof ALIGNMENTS)[number];

/** Gives each wrapped line to its row, in the alignment under which the most rules start with their field's name. */
export function gatherRows(items: readonly (Piece | Entry)[], flags: ReadonlyMap<number, Flags>): Entry[] {
  const pieces = items.filter((item) => item.kind === "piece");
  const openings = pieces.filter(({ row }) => row !== undefined);
  const [best = []] = ALIGNMENTS.map((alignment) => cellsOf(pieces, alignment)).sort(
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
    Number(name !== "") + Number(!/^[a-z"]/.test(rules)) + Number(startsWithName(rules, name));
  return rows.reduce((sum, row) => sum + points(row), 0);
}

function cellsOf(pieces: readonly Piece[], alignment: Alignment): Cells[] {
  const column = (cell: Wrapping, divide: (stretch: Stretch, row: number) => number): string[] => {
    const filled = pieces.filter((piece) => piece[cell] !== "" || piece.row !== undefined);
    const lines = filled.map((piece): CellLine => ({ line: piece.line, text: piece[cell] }));
    const places = filled.flatMap(({ row }, at) => (row === undefined ? [] : at));
    let start = 0;
    return places.map((place, row) => {
      const next = places[row + 1] ?? lines.length;
      const [upper, lower] = [lines[place] as CellLine, lines[next]];
      const [above, between] = [lines.slice(start, place), lines.slice(place + 1, next)];
      let kept = between.length;
      if (lower !== undefined && alignment !== "top")
        kept = alignment === "middle" ? divide({ above, upper, between, lower }, row) : 0;
      start = place + 1 + kept;
      return [...above, upper, ...between.slice(0, kept)].flatMap(({ text }) => text || []).join("\n");
    });
  };
  const allRules = squeezed(pieces.map(({ rules }) => rules).join(""));
  const names = column("name", (stretch) => divideNames(stretch, allRules));
  const [types, formats] = [column("type", divideShortCells), column("format", divideShortCells)];
  const rules = column("rules", (stretch, row) => divideRules(stretch, names[row] ?? "", names[row + 1] ?? ""));
  return names.map((name, row) => ({
    name,
    type: types[row] ?? "",
    format: formats[row] ?? "",
    rules: rules[row] ?? "",
  }));
}
