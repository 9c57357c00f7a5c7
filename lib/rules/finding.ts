import { type Cents, formatCents } from "../values/money.ts";
import type { Evidence } from "./evidence.ts";
import type { FieldLabel, Rule } from "./rule.ts";

export interface Finding extends Evidence {
  readonly rule: Rule;
  /** This names the field at fault, if that is not the rule's own field. */
  readonly field?: FieldLabel;
}

/** An excerpt shows the faulty record with sensitive values masked. `text.slice(start, end)` is the field at fault. */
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

/** Returns the figures of two amounts that should be equal, or false if they are. */
export function amountsDiffer(received: Cents, expected: Cents): Evidence | false {
  return (
    received !== expected && {
      received: formatCents(received),
      expected: formatCents(expected),
      difference: formatCents(received - expected),
    }
  );
}

/** Makes the finding for a record that is rejected only because the one at `causeLine` is. */
export function fellWith(rule: Rule, causeLine: number): Finding {
  return { rule, causeLine, detail: `See line ${causeLine}.` };
}
