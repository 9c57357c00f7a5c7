import type { Finding } from "./finding.ts";
import { appliesIn, EVERY_YEAR, type Rule } from "./rule.ts";
import { Unchecked } from "./unchecked.ts";

/** A format implements this to tell the runner about its records and about the batch. */
export interface RuleHost<Subject> {
  /** Returns the year that decides which rules apply to the subject. */
  yearOf(subject: Subject): number;
  /**
   * Asks a rule for its answer. A format uses this to let a rule pass that rests on a malformed field: the record is
   * rejected for that field, and a second finding would only mislead.
   */
  ask?(rule: Rule, subject: Subject, context: unknown): boolean | Unchecked | undefined;
  /** Returns the text of the rule's field as a finding may show it. The rule's own evidence can replace it. */
  received?(subject: Subject, rule: Rule): string | undefined;
  report(subject: Subject, finding: Finding): void;
  notChecked(rule: Rule, reason: string): void;
}

/** Runs rules on a subject in their order, and tells the host of each one that is broken or could not run. */
export function runRules<Subject, Context>(
  rules: readonly Rule<Subject, Context>[],
  subject: Subject,
  context: Context,
  host: RuleHost<Subject>,
): void {
  for (const rule of rules) {
    if (rule.years !== EVERY_YEAR && !appliesIn(rule, host.yearOf(subject))) continue;
    const answer = host.ask === undefined ? rule.holds?.(subject, context) : host.ask(rule, subject, context);
    if (answer === true || answer === undefined) continue;
    if (answer instanceof Unchecked) host.notChecked(rule, answer.reason);
    else host.report(subject, { rule, received: host.received?.(subject, rule), ...rule.evidence?.(subject, context) });
  }
}
