import { type Cents, formatCents } from "./money.ts";
import type { FieldLabel, Rule } from "./rule.ts";

/** What a check saw. Every text here may reach a report, so sensitive values are masked before they get here. */
export interface Evidence {
  /** Said after the rule's message: the likely cause, the sums, the other record's line. */
  readonly detail?: string;
  readonly received?: string;
  readonly expected?: string;
  readonly difference?: string;
  /** The line of the record whose rejection caused this one. */
  readonly causeLine?: number;
  readonly working?: Working;
}

/** The figures behind a finding, for a person to check. */
export type Working =
  | { readonly kind: "balance"; readonly left: BalanceSide; readonly right: BalanceSide }
  | { readonly kind: "table"; readonly columns: readonly string[]; readonly rows: readonly (readonly string[])[] };

export interface BalanceSide {
  readonly title: string;
  readonly total: string;
  readonly items: readonly { readonly label: string; readonly amount: string; readonly line?: number }[];
  /** How many more items count in the total than are listed. */
  readonly omitted?: number;
}

export interface Finding extends Evidence {
  readonly rule: Rule;
  /** The field at fault, where it is not the rule's own. */
  readonly field?: FieldLabel;
}

/** The offending record with sensitive values masked. `text.slice(start, end)` is the field at fault. */
export interface Excerpt {
  readonly text: string;
  readonly start?: number;
  readonly end?: number;
}

export function messageOf(finding: {
  readonly rule: Pick<Rule, "message">;
  readonly detail?: string | undefined;
}): string {
  return finding.detail === undefined ? finding.rule.message : `${finding.rule.message} ${finding.detail}`;
}

export function rejects(finding: Finding): boolean {
  return finding.rule.severity === "error";
}

/** The figures of two amounts that should be equal; false if they are. */
export function amountsDiffer(received: Cents, expected: Cents): Evidence | false {
  return (
    received !== expected && {
      received: formatCents(received),
      expected: formatCents(expected),
      difference: formatCents(received - expected),
    }
  );
}

/** For a record that is rejected only because the one at `causeLine` is. */
export function fellWith(rule: Rule, causeLine: number): Finding {
  return { rule, causeLine, detail: `See line ${causeLine}.` };
}
