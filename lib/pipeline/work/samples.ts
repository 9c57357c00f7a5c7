import type { Outcome } from "../../formats/format.ts";
import type { ReportedFinding, RuleSummary } from "../../reports/summary.ts";
import { type Finding, messageOf } from "../../rules/finding.ts";

/**
 * A sample is a finding for the report, less what its rule says. Every shard keeps some for each rule and few are shown,
 * so each is one short text of JSON until it is wanted.
 */
export type Sample = string;

export function sampleOf(outcome: Outcome, finding: Finding): Sample {
  const field = finding.field ?? finding.rule.field;
  const { detail, received, expected, difference, causeLine, working } = finding;
  const figures = { received, expected, difference, causeLine, working, excerpt: outcome.excerpt?.(finding) };
  const packed: Packed = [
    outcome.line,
    outcome.type,
    outcome.policy,
    field?.number ?? 0,
    field?.name ?? "",
    detail ?? null,
    figures,
  ];
  return JSON.stringify(packed);
}

type Packed = readonly [
  line: number,
  recordType: string,
  policy: string,
  field: number,
  fieldName: string,
  detail: string | null,
  figures: Pick<ReportedFinding, "received" | "expected" | "difference" | "causeLine" | "working" | "excerpt">,
];

export function findingOf(sample: Sample, { rule, severity, message }: Omit<RuleSummary, "count">): ReportedFinding {
  const [line, recordType, policy, field, fieldName, detail, figures] = JSON.parse(sample) as Packed;
  return {
    line,
    recordType,
    policy,
    rule,
    severity,
    field,
    fieldName,
    message: messageOf({ rule: { message }, detail: detail ?? undefined }),
    ...figures,
  };
}
