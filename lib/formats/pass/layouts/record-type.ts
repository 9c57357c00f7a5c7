import type { FieldLabel, Rule } from "../../../rules/rule.ts";
import type { Scope } from "../rules/scope.ts";
import type { FieldEdits, FieldRow, Layout } from "./layout.ts";

/** A layout's field, placed for a year, with the rules that its row declares. */
export interface Field extends FieldEdits, Pick<FieldRow, "type"> {
  readonly id: string;
  readonly label: FieldLabel;
  /** Its place among the fields that are sent; -1 for an output field. */
  readonly index: number;
  readonly rules: { readonly required?: Rule; readonly form?: Rule; readonly choice?: Rule };
}

/** A record type as it stands in one year, after any layout files. */
export interface RecordType extends Pick<Layout, "code" | "name"> {
  readonly origin: string;
  /** Types are settled in this order, so a parent has its verdict before its children. */
  readonly rank: number;
  /** A layout file added it. */
  readonly added: boolean;
  /** P records belong to a policy; I records to an ineligible producer. */
  readonly family: "policy" | "producer";
  readonly fields: readonly Field[];
  readonly inputs: readonly Field[];
  /** By `slotOf(field.id)`. */
  readonly slots: readonly (Field | undefined)[];
  /** How many fields are sent. */
  readonly sentWidth: number;
  /** For each field of the returned record: its place among those sent, or the output field (undefined if left empty). */
  readonly returned: readonly (number | Field | undefined)[];
  /** Whether the returned record ends with the six usual output fields, in their usual order. */
  readonly endsAsUsual: boolean;
  /** Whether fields past `sentWidth` are carried through, ahead of the output fields. */
  readonly carries: boolean;
  /** Whether a layout file has changed or added it. */
  readonly isLaidOut: boolean;
  /** By their places among the fields that are sent. A field that is carried through has none. */
  readonly described: readonly (Field | undefined)[];
  readonly identity: { readonly field: Field; readonly unique: "policy" | "batch" } | undefined;
  readonly amount: Field | undefined;
  readonly hasSensitive: boolean;
  /** These warnings may fall on any field of the type. One with no date field has no `placeholderDate`. */
  readonly nullMark: Rule;
  readonly placeholderDate: Rule | undefined;
  readonly byScope: Readonly<Record<Scope, readonly Rule[]>>;
  /** Every rule of the type, by ID. */
  readonly rules: ReadonlyMap<number, Rule>;
}
