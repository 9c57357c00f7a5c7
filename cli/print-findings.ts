import type { ReportedFinding, RuleSummary, Summary } from "../lib/reports/summary.ts";
import { clip, counted, grouped } from "../lib/values/words.ts";
import { folded, printable } from "./text.ts";

/** Every rule is named, but only this many come with examples. */
const RULES_WITH_EXAMPLES = 12;
const VALUE_LENGTH = 60;

/** Lists the findings by rule: errors before warnings, and the commonest first. */
export function findingLines({ findings }: Summary): string[] {
  // The records that were rejected only because another was need no mending of their own.
  const fallen = findings.rules.reduce((sum, { consequence, count }) => sum + (consequence ? count : 0), 0);
  const causes = findings.rules
    .filter(({ consequence }) => !consequence)
    .sort((a, b) => Number(a.severity === "warning") - Number(b.severity === "warning"));
  const examples = findings.examples ?? findings.first;
  const groups = causes.flatMap((rule, index) =>
    ruleLines(rule, index < RULES_WITH_EXAMPLES ? examples.filter((finding) => finding.rule === rule.rule) : []),
  );
  if (fallen === 0) return groups;
  const verb = fallen === 1 ? "was" : "were";
  return [...groups, `  ${counted(fallen, "more record")} ${verb} rejected only because one of these was.`];
}

function ruleLines(rule: RuleSummary, examples: readonly ReportedFinding[]): string[] {
  const more = rule.count - examples.length;
  return [
    ...folded(`${counted(rule.count, rule.severity)}, rule ${rule.rule}: ${rule.message}`, "  "),
    ...examples.flatMap((finding) => exampleLines(finding, rule)),
    ...(more > 0 && examples.length > 0 ? [`    …and ${grouped(more)} more, in findings.csv.`] : []),
  ];
}

function exampleLines(finding: ReportedFinding, rule: RuleSummary): string[] {
  const { line, recordType, policy, field, fieldName, message, received, expected, difference } = finding;
  const place = [
    `Line ${grouped(line)}`,
    recordType,
    policy && `policy ${policy}`,
    field > 0 && `field ${field} (${fieldName})`,
  ];
  const detail = message.startsWith(rule.message) ? message.slice(rule.message.length).trim() : message;
  const values = [
    received && `Received: ${clip(received, VALUE_LENGTH)}`,
    expected && `Expected: ${clip(expected, VALUE_LENGTH)}`,
    difference && `Difference: ${difference}`,
  ].filter(Boolean);
  return [
    printable(`    ${place.filter(Boolean).join(", ")}`),
    ...(detail === "" ? [] : folded(detail, "      ")),
    ...(values.length > 0 ? [printable(`      ${values.join("   ")}`)] : []),
  ];
}
