import type { Arrangement, Arrangements } from "../../../formats/pass/layouts/arrangement.ts";
import type { RecordEntry } from "../../../formats/pass/layouts/layout-file-schema.ts";
import type { Exhibit } from "../exhibit.ts";
import type { PlacedField } from "./fields.ts";

/** What is known of a record type while its sentences are read. */
export interface ImportedRecord {
  readonly exhibit: Exhibit;
  readonly fields: readonly PlacedField[];
  /** Winnow's layout for it, unless the type is new. */
  readonly builtIn: Arrangement | undefined;
  /** Every other record type, with those that earlier layout files add. */
  readonly others: Arrangements["records"];
  /** The policy or producer record whose key is field 4. A record that belongs to neither has none. */
  readonly root: string | undefined;
}

/** What became of a sentence. `no-edit` is for one that asks nothing of a sender. */
export type SentenceStatus = "rule" | "built-in" | "no-edit" | "partly-checked" | "not-checked";

export interface Outcome {
  readonly status: SentenceStatus;
  /** Adds the sentence's rule to the layout file's entry. */
  readonly add?: (entry: RecordEntry) => void;
}

export const NOT_CHECKED: Outcome = { status: "not-checked" };
export const BUILT_IN: Outcome = { status: "built-in" };
export const NO_EDIT: Outcome = { status: "no-edit" };

/** The name of the field by which a record type's records are told apart. */
export function keyNameOf({ layout }: Arrangement): string | undefined {
  return layout.identity && layout.fields[layout.identity.field]?.name;
}

/** The record codes that a sentence names. */
export function codesIn(sentence: string): string[] {
  return [...new Set(sentence.match(/\b[A-Z]\d\d[A-Z]?\b/g))];
}
