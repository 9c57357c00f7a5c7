import type { FieldLabel, Rule } from "../../../rules/rule.ts";
import type { Unchecked } from "../../../rules/unchecked.ts";
import type { Scope } from "../rules/scope.ts";
import type { FieldEdits, FieldRow, Layout } from "./layout.ts";

/** This is a layout's field as placed for a year, with the rules that its row declares. */
export interface Field extends FieldEdits, Pick<FieldRow, "type"> {
  readonly id: string;
  readonly label: FieldLabel;
  /** This is the field's index among those that are sent. It is -1 for an output field or one that has no position. */
  readonly index: number;
  /** This says why a rule cannot use it when it has no text. Only a field that a layout file left unplaced or made optional has this. */
  readonly lack: Unchecked | undefined;
  readonly rules: { readonly required?: Rule; readonly form?: Rule; readonly choice?: Rule };
}

/** This describes a record type in one year, after any layout files are applied. */
export interface RecordType extends Pick<Layout, "code" | "name"> {
  readonly origin: string;
  /** Types are settled in this order, so a parent has its verdict before its children. */
  readonly rank: number;
  /** A layout file added the record type. */
  readonly added: boolean;
  /** Most P records belong to a policy, and I records to an ineligible producer. A standalone record belongs to neither. */
  readonly family: "policy" | "producer" | "standalone";
  /** Returns the name of the group of records that are settled with one that has this field 4. */
  readonly groupOf: (key: string) => string;
  readonly isIndemnity: boolean;
  /** The type descends from a member of a claim, so it is judged once the claims have their verdicts. */
  readonly followsClaims: boolean;
  /** This is true for the P48 and the P49. */
  readonly deletes: boolean;
  /** These fields hold the key of another record. Each is paired with that record's type. */
  readonly namedKeys: readonly (readonly [field: Field, code: string])[];
  /** `winnow status` breaks the type's records down by this field. */
  readonly codeField: Field | undefined;
  /** These fields hold the key of a standalone record. Each is paired with that record's type. */
  readonly standaloneKeys: readonly (readonly [field: Field, code: string])[];
  /** These rules cannot run on any record of the type. Each is paired with the reason. */
  readonly neverChecked: readonly (readonly [rule: Rule, reason: string])[];
  readonly fields: readonly Field[];
  readonly inputs: readonly Field[];
  /** The fields are indexed by `slotOf(field.id)`. Fields that have no position are here too. */
  readonly slots: readonly (Field | undefined)[];
  /** This is the number of fields that are sent. */
  readonly sentWidth: number;
  /** Each field of the returned record is the index of a sent field, an output field, or undefined if it is left empty. */
  readonly returned: readonly (number | Field | undefined)[];
  /** This says whether the returned record ends with the six usual output fields, in their usual order. */
  readonly endsAsUsual: boolean;
  /** This says whether fields past `sentWidth` are carried through, ahead of the output fields. */
  readonly carries: boolean;
  /** This says whether a layout file has changed or added it. */
  readonly isLaidOut: boolean;
  /** The fields are indexed by their position among those sent. The item for a field that is carried through is undefined. */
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
  /** This holds every rule of the type, by ID. */
  readonly rules: ReadonlyMap<number, Rule>;
}
