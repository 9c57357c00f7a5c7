import type { Years } from "./rule.ts";
import { EVERY_YEAR, type FieldLabel, type Rule } from "./rule.ts";

/** A layout page describes a record layout as the manual prints it. */
export interface LayoutPage {
  readonly record: string;
  readonly name: string;
  /** This sentence says where the layout comes from. */
  readonly origin: string;
  readonly fields: readonly LayoutRow[];
}

export interface LayoutRow extends FieldLabel {
  /** This gives the type and size in the format's own notation, such as `Character 15` or `9(08) at 42–49`. */
  readonly type: string;
  readonly use: "required" | "optional" | "output";
}

export interface Catalogue {
  readonly layouts: readonly LayoutPage[];
  readonly rules: readonly Rule[];
}

/** Every layout has its latest form in this year. */
export const LATEST_YEAR = 9999;

/** Returns a rule as the catalogue shows it, without its check. */
export function entryOf(rule: Rule): Rule {
  const { holds: _holds, evidence: _evidence, reads: _reads, field, ...described } = rule;
  return { ...described, field: field && { number: field.number, name: field.name } };
}

export const byId = (a: Rule, b: Rule): number => a.id - b.id;

/** Throws if two rules have one ID, or if a rule is limited to some years but has no check for the runner to skip. */
export function verifyRules(rules: readonly Rule[]): void {
  const seen = new Set<number>();
  for (const { id, years, holds, unenforceable } of rules) {
    if (seen.has(id)) throw new Error(`Two rules have the ID ${id}. An ID is never reused.`);
    if (years !== EVERY_YEAR && holds === undefined && unenforceable === undefined)
      throw new Error(`Rule ${id} is limited to some years, so it needs a check of its own in "holds".`);
    seen.add(id);
  }
}

export function yearsInWords({ from, until }: Years): string {
  if (from === undefined) return until === undefined ? "all" : `through ${until}`;
  return until === undefined ? `from ${from}` : `${from} to ${until}`;
}
