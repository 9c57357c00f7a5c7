import type { Severity } from "../../../rules/rule.ts";
import type { PassRule } from "../rules/rule.ts";
import { LAYOUTS } from "./index.ts";
import type { FieldRow, Layout } from "./layout.ts";

/** A layout with its fields placed for one year. Rule IDs follow the layout's own numbers, so a move changes none. */
export interface Arrangement {
  readonly layout: Layout;
  /** By field ID. A field that the year lacks has none; output fields that have none follow the last field. */
  readonly numbers: ReadonlyMap<string, number>;
  /** How many fields the returned record has, where a layout file says. */
  readonly width?: number | undefined;
  /** Output fields of RMA's exhibit that Winnow does not fill. */
  readonly emptyOutputs: readonly number[];
  /** The IDs of the fields that layout files added. */
  readonly addedFields: readonly string[];
  /** The layout files that changed it. */
  readonly files: readonly string[];
  /** A layout file added the record type. */
  readonly added: boolean;
  /** By field ID, Winnow's fields that a layout file left with no place. */
  readonly unplaced: ReadonlyMap<string, Absence>;
  /** By field ID, the record types whose keys a layout file says that its fields hold. */
  readonly names: ReadonlyMap<string, string>;
  /** The rules that layout files state. */
  readonly rules: readonly PassRule[];
}

export interface Absence {
  readonly file: string;
  /** The record has no such field. Otherwise it has one, in a place that is not known. */
  readonly isDropped: boolean;
}

export interface RuleSetting {
  readonly file: string;
  readonly severity?: Severity | undefined;
  readonly reportAs?: number | undefined;
}

/** Every record type of a year, and the rules' settings. */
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

/** The number of every field, output fields included, and the width of the returned record. */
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

/** Rule IDs for what layout files add: 5 (P) or 6 (I), the type's two digits and letter, the field, and the rule. */
export function addedRuleId(code: string, field: number, sequence: number): number {
  const letter = code.length > 3 ? code.charCodeAt(3) - 64 : 0;
  const type = (code.startsWith("P") ? 5 : 6) * 10_000 + Number(code.slice(1, 3)) * 100 + letter;
  return type * 100_000 + field * 100 + sequence;
}
