import type { Severity } from "../../../rules/rule.ts";
import type { PassRule } from "../rules/rule.ts";
import { LAYOUTS } from "./index.ts";
import type { FieldRow, Layout } from "./layout.ts";

/** An arrangement places a layout's fields for one year. Rule IDs follow the layout's own numbers, so a move changes no ID. */
export interface Arrangement {
  readonly layout: Layout;
  /** This maps field IDs to numbers. It omits fields that the year lacks. Output fields with no number follow the last field. */
  readonly numbers: ReadonlyMap<string, number>;
  /** This is the number of fields in the returned record, if a layout file gives it. */
  readonly width?: number | undefined;
  /** RMA's exhibit has these output fields, which Winnow does not fill. */
  readonly emptyOutputs: readonly number[];
  /** Layout files added the fields with these IDs. */
  readonly addedFields: readonly string[];
  /** These layout files changed the record type. */
  readonly files: readonly string[];
  /** A layout file added the record type. */
  readonly added: boolean;
  /** This holds, by field ID, the built-in fields that a layout file left without a position. */
  readonly unplaced: ReadonlyMap<string, Absence>;
  /** This maps a field ID to the record type whose key the field holds, according to a layout file. */
  readonly names: ReadonlyMap<string, string>;
  /** Layout files state these rules. */
  readonly rules: readonly PassRule[];
}

export interface Absence {
  readonly file: string;
  /** If this is true, the record has no such field. Otherwise it has the field, but its position is not known. */
  readonly isDropped: boolean;
}

export interface RuleSetting {
  readonly file: string;
  readonly severity?: Severity | undefined;
  readonly reportAs?: number | undefined;
}

/** This holds every record type of a year, and the settings of the rules. */
export interface Arrangements {
  readonly records: Map<string, Arrangement>;
  readonly settings: Map<number, RuleSetting>;
}

export function builtInArrangements(year: number): Arrangements {
  return { records: new Map(LAYOUTS.map((layout) => [layout.code, arrange(layout, year)])), settings: new Map() };
}

export function arrange(layout: Layout, year: number): Arrangement {
  const rows = Object.entries(layout.fields);
  const isAbsent = ({ since = 0 }: FieldRow): boolean => year < since;
  const absentBefore = (number: number): number =>
    rows.filter(([, row]) => isAbsent(row) && row.number < number).length;
  const placed = rows
    .filter(([, row]) => !isAbsent(row) && !row.output)
    .map(([id, { number }]) => [id, number - absentBefore(number)] as const);
  const unchanged = { emptyOutputs: [], addedFields: [], files: [], added: false, rules: [] };
  return { layout, numbers: new Map(placed), unplaced: new Map(), names: new Map(), ...unchanged };
}

/** Returns the number of every field, output fields included, and the width of the returned record. */
export function placeFields({ layout, numbers, width, emptyOutputs, unplaced }: Arrangement): {
  numbers: Map<string, number>;
  width: number;
} {
  const trailing = Object.entries(layout.fields).filter(
    ([id, row]) => row.output && !numbers.has(id) && !unplaced.has(id),
  );
  const last = Math.max(...numbers.values(), ...emptyOutputs);
  const first = (width === undefined ? last : width - trailing.length) + 1;
  const outputs = trailing
    .sort(([, a], [, b]) => a.number - b.number)
    .map(([id], index) => [id, first + index] as const);
  return { numbers: new Map([...numbers, ...outputs]), width: width ?? last + trailing.length };
}

/**
 * Builds the ID of a rule that a layout file adds, from 5 (P) or 6 (I), the type's digits and letter, the field, and the
 * rule.
 */
export function addedRuleId(code: string, field: number, sequence: number): number {
  const letter = code.length > 3 ? code.charCodeAt(3) - 64 : 0;
  const type = (code.startsWith("P") ? 5 : 6) * 10_000 + Number(code.slice(1, 3)) * 100 + letter;
  return type * 100_000 + field * 100 + sequence;
}
