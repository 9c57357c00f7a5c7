import type { Evidence } from "../../rules/evidence.ts";
import { type Finding, rejects } from "../../rules/finding.ts";
import type { FieldLabel, Rule } from "../../rules/rule.ts";
import { runRules } from "../../rules/runner.ts";
import type { Verdict } from "../format.ts";
import type { LegacyBatch } from "./batch.ts";

/** This is a DAS record or an eDAS section that is being judged. */
export interface EditedRecord<Field extends FieldLabel = FieldLabel> {
  readonly findings: Finding[];
  /** Returns a field's text as it was sent. */
  text(field: Field): string;
}

export function isSound({ findings }: EditedRecord, field: FieldLabel | undefined): boolean {
  return field === undefined || !findings.some((finding) => finding.rule.field === field && rejects(finding));
}

export function isRejected({ findings }: EditedRecord): boolean {
  return findings.some(rejects);
}

export function verdictOf(record: EditedRecord): Verdict {
  if (record.findings.length === 0) return "A";
  return isRejected(record) ? "R" : "W";
}

export function report(record: EditedRecord, broken: Rule, evidence?: Evidence): void {
  record.findings.push({ rule: broken, received: broken.field && record.text(broken.field), ...evidence });
}

/** Returns the finding with a sentence appended to its detail. */
export function withSentence(finding: Finding, sentence: string | undefined): Finding {
  if (sentence === undefined) return finding;
  return { ...finding, detail: finding.detail === undefined ? sentence : `${finding.detail} ${sentence}` };
}

/** Runs rules on a record. A rule waits while its own field, or one that it `reads`, has an error. */
export function applyRules<R extends EditedRecord, Context>(
  record: R,
  rules: readonly Rule<R, Context>[],
  context: Context,
  batch: LegacyBatch,
): void {
  runRules<R, Context>(rules, record, context, {
    yearOf: () => batch.year,
    ask: (rule) => (record.findings.length > 0 && mustWait(rule, record)) || rule.holds?.(record, context),
    received: (_, { field }) => field && record.text(field),
    report: (_, finding) => record.findings.push(finding),
    notChecked: batch.notChecked,
  });
}

function mustWait({ field, reads = [] }: Rule, record: EditedRecord): boolean {
  return !isSound(record, field) || reads.some((other) => !isSound(record, other));
}
