import { Unchecked } from "../../edits/code-tables.ts";
import { type Evidence, type Finding, rejects } from "../../edits/finding.ts";
import type { FieldLabel, Rule } from "../../edits/rule.ts";
import type { Verdict } from "../format.ts";
import type { Batch } from "./batch.ts";

/** A DAS record or an eDAS section, while it is judged. */
export interface Judged<Field extends FieldLabel = FieldLabel> {
  readonly findings: Finding[];
  /** A field as it was sent. */
  text(field: Field): string;
}

/** A rule with its test. It waits while its own field, or one that it `reads`, has a finding. */
export interface Check<R, Scope = Batch> extends Rule {
  readonly reads?: readonly FieldLabel[];
  holds(record: R, scope: Scope): boolean | Unchecked;
  /** What was seen, beside the field's text. */
  evidence?(record: R, scope: Scope): Evidence | undefined;
}

/** Most rules reject, and are the exhibit's own. */
export function rule<const Declared extends Omit<Rule, "severity" | "source"> & Partial<Rule>>(
  declared: Declared,
): Declared & Rule {
  return { severity: "error", source: "exhibit", ...declared };
}

export function check<R, Scope = Batch>(
  declared: Omit<Check<R, Scope>, "severity" | "source"> & Partial<Rule>,
): Check<R, Scope> {
  return rule(declared);
}

export function isSound({ findings }: Judged, field: FieldLabel | undefined): boolean {
  return field === undefined || !findings.some((finding) => finding.rule.field === field && rejects(finding));
}

export function isRejected({ findings }: Judged): boolean {
  return findings.some(rejects);
}

export function verdictOf(record: Judged): Verdict {
  if (record.findings.length === 0) return "A";
  return isRejected(record) ? "R" : "W";
}

export function report(record: Judged, broken: Rule, evidence?: Evidence): void {
  record.findings.push({ rule: broken, received: broken.field && record.text(broken.field), ...evidence });
}

/** The finding with one more sentence at the end of its detail. */
export function withSentence(finding: Finding, sentence: string | undefined): Finding {
  if (sentence === undefined) return finding;
  return { ...finding, detail: finding.detail === undefined ? sentence : `${finding.detail} ${sentence}` };
}

export function runChecks<R extends Judged, Scope>(
  record: R,
  checks: readonly Check<R, Scope>[],
  scope: Scope,
  batch: Batch,
): void {
  const canRun = ({ field, reads = [] }: Check<R, Scope>): boolean =>
    isSound(record, field) && reads.every((other) => isSound(record, other));
  for (const each of checks) {
    if (record.findings.length > 0 && !canRun(each)) continue;
    const answer = each.holds(record, scope);
    if (answer instanceof Unchecked) batch.notChecked(each, answer.reason);
    else if (!answer) report(record, each, each.evidence?.(record, scope));
  }
}

/** The rules without their tests, in the order of their IDs. */
export function catalogueOf(rules: readonly Rule[]): Rule[] {
  return rules
    .map(({ id, record, field, severity, source, message, note, unenforceable }) => ({
      ...{ id, record, severity, source, message, note, unenforceable },
      field: field && { number: field.number, name: field.name },
    }))
    .sort((a, b) => a.id - b.id);
}
