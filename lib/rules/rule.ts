import type { Evidence } from "./evidence.ts";
import type { Unchecked } from "./unchecked.ts";

export type Severity = "error" | "warning";

/** `exhibit` means that the government's text says so. `reading` means that it is silent or damaged, and Winnow decided. */
export type RuleSource = "exhibit" | "reading";

/** This names an exhibit and the year of its issue. A copy may bear no year, and a provisional layout has no exhibit at all. */
export type Exhibit = `${string} (${number | "undated" | "provisional"})`;

/** A citation says where to look a rule up, as in `P20A (2024), field 10`. A reading cites the place that it interprets. */
export type Citation = `${Exhibit}, ${string}`;

/** A rule applies in this range of reinsurance years. Both ends are included, and an end that is left out is open. */
export interface Years {
  readonly from?: number;
  readonly until?: number;
}

export interface FieldLabel {
  readonly number: number;
  readonly name: string;
}

/**
 * A rule is one edit of any format. `Subject` is what it judges, usually a record, and `Context` is what else it may read.
 * To change a rule from some year on, end its `years` and add a rule with a new ID, so that earlier verdicts stay.
 */
export interface Rule<Subject = unknown, Context = unknown> {
  /** An ID is never changed and never reused. */
  readonly id: number;
  /** This is the Rule ID that exception records carry, where a layout file sets another. */
  readonly reportedId?: number;
  readonly record: string;
  /** A record-level rule has no field. */
  readonly field?: FieldLabel;
  readonly severity: Severity;
  readonly source: RuleSource;
  readonly cite: Citation;
  readonly years: Years;
  readonly message: string;
  /** `winnow explain` prints this after the message. It says how the exhibit is read, or how to mend the record. */
  readonly note?: string;
  /** The rule rejects a record only because another one was rejected. */
  readonly consequence?: boolean;
  /** This says why Winnow can never run the rule. The catalogue lists it all the same. */
  readonly unenforceable?: string;
  /** In DAS and eDAS, the rule is skipped if its own field or one of these has an error. */
  readonly reads?: readonly FieldLabel[];
  /** Returns true if the subject is good, and `Unchecked` if that cannot be worked out. */
  holds?(subject: Subject, context: Context): boolean | Unchecked;
  /** Returns what the finding should show when the rule does not hold. */
  evidence?(subject: Subject, context: Context): Evidence | undefined;
}

/** A rule is declared in this form. By default it is an error and applies in every year. Its `source` has no default. */
export interface RuleDeclaration<Subject, Context>
  extends Omit<Rule<Subject, Context>, "record" | "severity" | "years" | "reportedId"> {
  /** This is the layout of the record type, or a name for the records of a whole format. */
  readonly record: { readonly code: string } | string;
  readonly severity?: Severity;
  readonly years?: Years;
}

export const EVERY_YEAR: Years = {};

export function rule<Subject = unknown, Context = unknown>(
  declaration: RuleDeclaration<Subject, Context>,
): Rule<Subject, Context> {
  const { id, record, field, severity = "error", source, cite, years = EVERY_YEAR, message, note } = declaration;
  const { consequence, unenforceable, reads, holds, evidence } = declaration;
  const code = typeof record === "string" ? record : record.code;
  return {
    id,
    record: code,
    field,
    severity,
    source,
    cite,
    years,
    message,
    note,
    consequence,
    unenforceable,
    reads,
    holds,
    evidence,
  };
}

/** Returns the citation of a rule that follows from a layout, and so is declared for many fields at once. */
export function citeOf(exhibit: Exhibit, field?: Pick<FieldLabel, "number">): Citation {
  return `${exhibit}, ${field?.number ? `field ${field.number}` : "record layout"}`;
}

export function appliesIn({ years: { from, until } }: Pick<Rule, "years">, year: number): boolean {
  return (from === undefined || from <= year) && (until === undefined || year <= until);
}
