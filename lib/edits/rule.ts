export type Severity = "error" | "warning";

/** `exhibit`: the government's text says so. `reading`: it is silent or damaged, and Winnow decided. */
export type RuleSource = "exhibit" | "reading";

/** One edit, as the catalogue shows it. */
export interface Rule {
  /** Stable for ever, and never reused. */
  readonly id: number;
  /** The Rule ID that exception records carry, where a layout file sets another. */
  readonly reportedId?: number;
  readonly record: string;
  /** Absent for a record-level rule. */
  readonly field?: FieldLabel;
  readonly severity: Severity;
  readonly source: RuleSource;
  readonly message: string;
  /** More for `winnow explain`: how the exhibit is read, or how to mend the record. */
  readonly note?: string;
  /** The rule rejects a record only because another one was rejected. */
  readonly consequence?: boolean;
  /** Why Winnow can never run this rule. The catalogue lists it all the same. */
  readonly unenforceable?: string;
}

export interface FieldLabel {
  readonly number: number;
  readonly name: string;
}

/** A record layout, as the manual prints it. */
export interface LayoutPage {
  readonly record: string;
  readonly name: string;
  /** Where the layout comes from, in a sentence. */
  readonly origin: string;
  readonly fields: readonly LayoutRow[];
}

export interface LayoutRow extends FieldLabel {
  /** The type and size, in the words of the format: `Character 15`, `9(08) at 42–49`. */
  readonly type: string;
  readonly use: "required" | "optional" | "output";
}

export interface Catalogue {
  readonly layouts: readonly LayoutPage[];
  readonly rules: readonly Rule[];
}

/** The year in which every layout has its latest form. */
export const LATEST_YEAR = 9999;
