import { counted, grouped } from "../../values/words.ts";
import type { FindingSamples, ReportedFinding, RuleSummary, Summary } from "../summary.ts";
import { type Anchors, findingEntry } from "./finding.ts";
import { filters, type PageSection } from "./frame.ts";
import { type Content, type Html, html } from "./html.ts";

interface Group {
  readonly rule: RuleSummary;
  readonly findings: readonly ReportedFinding[];
}

/** A browser can open and search about this many findings without delay. */
const FINDINGS_A_PAGE = 2000;
/** A rule's further findings are folded away, so that the next rule is near. */
const UNFOLDED_FINDINGS = 3;
const UNFOLDED_RULES = 12;

export function findingsSection(summary: Summary, samples: FindingSamples): PageSection | false {
  const firstLine = ({ rule }: RuleSummary): number => samples.get(rule)?.at(0)?.line ?? 0;
  const rules = summary.findings.rules.toSorted((a, b) => b.count - a.count || firstLine(a) - firstLine(b));
  if (rules.length === 0) return false;
  const share = fairShare(rules.map(({ rule }) => samples.get(rule)?.length ?? 0));
  const groups = rules.map((rule) => ({ rule, findings: samples.get(rule.rule)?.slice(0, share) ?? [] }));
  const causes = groups.filter(({ rule }) => !rule.consequence);
  const consequences = groups.filter(({ rule }) => rule.consequence);
  const shown = [...causes, ...consequences].flatMap(({ findings }) => findings);
  const total = rules.reduce((sum, { count }) => sum + count, 0);
  // A link to a line leads to its first error, and to a root cause rather than a consequence.
  const byRank = shown.toSorted((a, b) => Number(a.severity !== "error") - Number(b.severity !== "error"));
  const anchors = new Map(byRank.toReversed().map((finding) => [finding.line, finding]));

  const part =
    shown.length < total &&
    html`<p class="note">This page shows, and searches, only ${grouped(shown.length)} of the ${grouped(total)} findings:
the first for each rule. <a href="./findings.csv">findings.csv</a> has them all.</p>`;
  const body = html`${part}${filters("Policy, value, rule, or “line 12”", [
    { name: "type", label: "Record type", values: shown.map(({ recordType }) => recordType) },
    { name: "severity", label: "Severity", values: shown.map(({ severity }) => severity) },
  ])}
${groupList("Root causes", "What to mend, the commonest first.", causes, anchors)}
${groupList("Rejected because another record was", "Mend the record that each of these names, and send them again together.", consequences, anchors)}`;
  return { id: "findings", title: "Findings", body };
}

/** Returns the most findings that each rule may show for the page to stay within its size. */
function fairShare(available: readonly number[]): number {
  let share = Math.max(1, ...available);
  while (share > 1 && available.reduce((sum, count) => sum + Math.min(count, share), 0) > FINDINGS_A_PAGE) share--;
  return share;
}

function groupList(title: string, note: string, groups: readonly Group[], anchors: Anchors): Content {
  return (
    groups.length > 0 &&
    html`<section data-group><h3>${title}</h3> <p class="note">${note}</p>
${groups.map((group, rank) => ruleGroup(group, !group.rule.consequence && rank < UNFOLDED_RULES, anchors))}</section>`
  );
}

function ruleGroup({ rule, findings }: Group, open: boolean, anchors: Anchors): Html {
  const entries = findings.map((finding) => findingEntry(finding, rule.message, anchors));
  const folded = entries.slice(UNFOLDED_FINDINGS);
  const about = [
    rule.recordType,
    rule.severity === "error" ? "Error" : "Warning",
    `Rule ${rule.rule}`,
    rule.source === "exhibit" ? "From the exhibit" : "Winnow’s reading",
  ];
  const more =
    folded.length > 0 &&
    html`<details class="more" data-group><summary>${counted(folded.length, "more finding")}<span class="on-paper">, not printed</span></summary>
${folded}</details>`;
  const part =
    findings.length < rule.count &&
    html`<p class="note">The first ${grouped(findings.length)} of ${grouped(rule.count)} are on this page. The rest are in findings.csv.</p>`;
  return html`<details class="card rule ${rule.consequence ? "consequence" : rule.severity}" id="rule-${rule.rule}" data-group${open && html` open`}>
<summary><span class="count">${grouped(rule.count)}</span> <span class="title">${rule.message}
<small>${about.filter((word) => word !== "").join(" · ")}</small></span></summary>
${entries.slice(0, UNFOLDED_FINDINGS)}${more}${part}</details>\n`;
}
