import type { Flag } from "../exhibit.ts";

/** The cells of a field's row, as text. In `rules`, a line end stands wherever the text was broken. */
export interface FieldCells {
  readonly kind: "field";
  readonly line: number;
  readonly code: string;
  readonly output: boolean;
  readonly number: string;
  readonly name: string;
  readonly type: string;
  readonly length: string;
  readonly format: string;
  readonly businessKey: Flag;
  readonly required: Flag;
  readonly rules: string;
  /** The scan cut the name or the type across cells, so the name may have lost its end. */
  readonly isCut?: boolean;
}

/** What a reader makes of a stretch of an exhibit, whichever form its text has. */
export type Entry =
  | FieldCells
  /** More of the rules and the name of the field above, or of the record-level rules once they have begun. */
  | { readonly kind: "rules"; readonly line: number; readonly text: string; readonly name?: string | undefined }
  | { readonly kind: "record-rules" }
  | { readonly kind: "page-header"; readonly text: string }
  /** A line that may hold a field or a rule, but fits no column. */
  | { readonly kind: "unread"; readonly line: number; readonly text: string };
