import { formatDollars } from "../lib/edits/money.ts";
import { clip, counted, grouped } from "../lib/edits/words.ts";
import type { ReportedFinding, Summary } from "../lib/reports/summary.ts";
import { columns, folded, printable } from "./text.ts";

const VERDICTS = { accepted: "ACCEPTED", partial: "PARTLY ACCEPTED", rejected: "REJECTED" } as const;
const COMMONEST_RULES = 5;
const DETAIL_ROWS = 10;
const VALUE_LENGTH = 60;

/** Prints a batch's results for a person, or with `json` summary.json itself. A refusal goes to standard error either way. */
export function printSummary(summary: Summary, outFolder: string, json: boolean): void {
  if (summary.refusal !== undefined) console.error(`winnow: refused: ${printable(summary.refusal.message)}`);
  if (json) console.log(JSON.stringify(summary, null, 2));
  if (json || summary.status === "refused") return;
  const sections = [
    headline(summary, VERDICTS[summary.status]),
    typeTable(summary),
    ...detailTables(summary),
    firstFindings(summary),
    commonestRules(summary),
    notChecked(summary),
    titled(
      "Notices",
      summary.notices.flatMap((notice) => folded(notice, "  ")),
    ),
    [`Results are in ${outFolder}`, ...folded(summary.files.join("  "), "  ")],
  ];
  console.log(
    sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
  );
}

function titled(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines];
}

function headline({ batch, records, format }: Summary, verdict: string): string[] {
  const others = [
    [records.rejected, "rejected"],
    [records.escrow, "rejected with escrow recorded (K)"],
    [records.unknown, "unknown"],
  ] as const;
  const rest = others.filter(([count]) => count > 0).map(([count, what]) => `, ${grouped(count)} ${what}`);
  return [
    `${verdict}: ${grouped(records.accepted)} of ${counted(records.sent, "record")} accepted${rest.join("")}.`,
    `${format?.toUpperCase()} batch ${batch.number} of ${batch.aip}, year ${batch.year}`,
  ];
}

function typeTable({ recordTypes }: Summary): string[] {
  const rows = Object.entries(recordTypes).map(([type, { submitted, accepted, rejected, escrow, dollars }]) => [
    type,
    ...[submitted, accepted, rejected, escrow].map(grouped),
    ...(dollars ? [dollars.sent, dollars.accepted, dollars.rejected].map(formatDollars) : []),
  ]);
  const heading = ["Type", "Sent", "Accepted", "Rejected", "Escrow", "Dollars sent", "Accepted", "Rejected"];
  return rows.length === 0 ? [] : columns([heading, ...rows]).map((line) => `  ${line}`);
}

function detailTables({ details }: Summary): string[][] {
  const { tables = [] } = (details ?? {}) as { tables?: { title: string; columns: string[]; rows: unknown[][] }[] };
  return tables.map(({ title, columns: heading, rows }) => {
    const shown = [heading, ...rows.slice(0, DETAIL_ROWS)].map((row) => row.map((cell) => printable(`${cell}`)));
    const more = rows.length > DETAIL_ROWS ? ["…and more, in report.html."] : [];
    return titled(
      title,
      rows.length === 0 ? [] : [...columns(shown, heading.length), ...more].map((line) => `  ${line}`),
    );
  });
}

function firstFindings({ findings }: Summary): string[] {
  // The records that only fell with another need no mending of their own.
  const consequences = findings.rules.filter(({ consequence }) => consequence);
  const shown = findings.first.filter((finding) => !consequences.some(({ rule }) => rule === finding.rule));
  const fallen = consequences.reduce((sum, { count }) => sum + count, 0);
  const more = findings.errors + findings.warnings - fallen - shown.length;
  return titled("Findings", [
    ...shown.flatMap(describe),
    ...(more > 0 ? [`  …and ${grouped(more)} more, in findings.csv and report.html.`] : []),
    ...(fallen > 0 ? [`  ${counted(fallen, "other record")} only fell with these.`] : []),
  ]);
}

function describe({
  line,
  recordType,
  policy,
  field,
  fieldName,
  rule,
  severity,
  message,
  received,
  expected,
  difference,
}: ReportedFinding): string[] {
  const place = [
    `Line ${grouped(line)}`,
    recordType,
    policy && `policy ${policy}`,
    field > 0 && `field ${field} (${fieldName})`,
    `rule ${rule}`,
  ];
  const cut = (value: string): string => clip(value, VALUE_LENGTH);
  const values = [
    received && `Received: ${cut(received)}`,
    expected && `Expected: ${cut(expected)}`,
    difference && `Difference: ${difference}`,
  ].filter(Boolean);
  return [
    printable(`  ${place.filter(Boolean).join(", ")}${severity === "warning" ? " (warning)" : ""}`),
    ...folded(message, "    "),
    ...(values.length > 0 ? [printable(`    ${values.join("   ")}`)] : []),
  ];
}

function commonestRules({ findings }: Summary): string[] {
  const causes = findings.rules.filter(({ consequence }) => !consequence);
  if (causes.reduce((sum, { count }) => sum + count, 0) <= findings.first.length) return [];
  const rows = causes
    .slice(0, COMMONEST_RULES)
    .map(({ count, rule, recordType, message }) => [`${grouped(count)} ×`, `${rule}`, recordType, message]);
  return titled(
    "Commonest causes (see winnow explain RULE)",
    columns(rows, 4).map((line) => `  ${line}`),
  );
}

function notChecked(summary: Summary): string[] {
  const rules = new Map<string, number>();
  for (const { reason } of summary.notChecked) rules.set(reason, (rules.get(reason) ?? 0) + 1);
  return titled(
    "Not checked",
    [...rules].flatMap(([reason, count]) => folded(`${counted(count, "rule")}: ${reason}`, "  ")),
  );
}
