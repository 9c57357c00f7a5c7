import type { FieldLabel, Rule } from "../../../rules/rule.ts";
import type { Unchecked } from "../../../rules/unchecked.ts";
import type { Scope } from "../rules/scope.ts";
import type { FieldEdits, FieldRow, Layout } from "./layout.ts";

/** A layout's field, placed for a year, with the rules that its row declares. */
export interface Field extends FieldEdits, Pick<FieldRow, "type"> {
  readonly id: string;
  readonly label: FieldLabel;
  /** Its place among the fields that are sent; -1 for an output field or one that has no place. */
  readonly index: number;
  /** This says why a rule cannot use it when it has no text. Only a field that a layout file left unplaced or made optional has this. */
  readonly lack: Unchecked | undefined;
  readonly rules: { readonly required?: Rule; readonly form?: Rule; readonly choice?: Rule };
}

/** A record type as it stands in one year, after any layout files. */
export interface RecordType extends Pick<Layout, "code" | "name"> {
  readonly origin: string;
  /** Types are settled in this order, so a parent has its verdict before its children. */
  readonly rank: number;
  /** A layout file added it. */
  readonly added: boolean;
  /** Most P records belong to a policy, and I records to an ineligible producer. A standalone record belongs to neither. */
  readonly family: "policy" | "producer" | "standalone";
  /** Returns the name of the group of records that are settled with one that has this field 4. */
  readonly groupOf: (key: string) => string;
  readonly isIndemnity: boolean;
  /** It hangs from a member of a claim, so it is judged once the claims have their verdicts. */
  readonly followsClaims: boolean;
  /** It is a P48 or a P49. */
  readonly deletes: boolean;
  /** The fields that hold the key of another record, each with that record's type. */
  readonly namedKeys: readonly (readonly [field: Field, code: string])[];
  /** The field by which `winnow status` divides its records. */
  readonly codeField: Field | undefined;
  /** The fields that hold the key of a standalone record, each with that record's type. */
  readonly standaloneKeys: readonly (readonly [field: Field, code: string])[];
  /** The rules that cannot run on any record of the type, each with the reason. */
  readonly neverChecked: readonly (readonly [rule: Rule, reason: string])[];
  readonly fields: readonly Field[];
  readonly inputs: readonly Field[];
  /** By `slotOf(field.id)`. Fields that have no place are here too. */
  readonly slots: readonly (Field | undefined)[];
  /** How many fields are sent. */
  readonly sentWidth: number;
  /** For each field of the returned record: its place among those sent, or the output field (undefined if left empty). */
  readonly returned: readonly (number | Field | undefined)[];
  /** This says whether the returned record ends with the six usual output fields, in their usual order. */
  readonly endsAsUsual: boolean;
  /** This says whether fields past `sentWidth` are carried through, ahead of the output fields. */
  readonly carries: boolean;
  /** This says whether a layout file has changed or added it. */
  readonly isLaidOut: boolean;
  /** By their places among the fields that are sent. A field that is carried through has none. */
  readonly described: readonly (Field | undefined)[];
  readonly identity: { readonly field: Field; readonly unique: "policy" | "batch" } | undefined;
  readonly amount: Field | undefined;
  /** This says whether any of its fields has a `lack`. */
  readonly hasLacks: boolean;
  readonly hasSensitive: boolean;
  /** These warnings may fall on any field of the type. One with no date field has no `placeholderDate`. */
  readonly nullMark: Rule;
  readonly placeholderDate: Rule | undefined;
  readonly byScope: Readonly<Record<Scope, readonly Rule[]>>;
  /** Every rule of the type, by ID. */
  readonly rules: ReadonlyMap<number, Rule>;
}
