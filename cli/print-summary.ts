import { progressSentence } from "../lib/reports/progress.ts";
import { movementsTable, REMOVALS_FILE, removedCount, removedTable } from "../lib/reports/removals.ts";
import { otherNotices, type Summary } from "../lib/reports/summary.ts";
import { formatDollars } from "../lib/values/money.ts";
import { counted, grouped } from "../lib/values/words.ts";
import { findingLines } from "./print-findings.ts";
import { columns, folded, printable } from "./text.ts";

const VERDICTS = { accepted: "ACCEPTED", partial: "PARTLY ACCEPTED", rejected: "REJECTED" } as const;
const DETAIL_ROWS = 10;
const NOT_STORED =
  "This check used no history and stored nothing. winnow submit --dry-run judges a file against earlier batches, so its verdicts may differ.";

export interface Printing {
  readonly out: string;
  readonly json: boolean;
  /** This says whether the batch was stored. It is false for `winnow check`. */
  readonly stored: boolean;
}

/** Prints a batch's results for a person, or with `json` summary.json itself. A refusal goes to standard error either way. */
export function printSummary(summary: Summary, { out, json, stored }: Printing): void {
  if (summary.refusal !== undefined) console.error(`winnow: refused: ${printable(summary.refusal.message)}`);
  if (json) console.log(JSON.stringify(summary, null, 2));
  if (json || summary.status === "refused") return;
  const sections = [
    summary.layoutHint ? folded(summary.layoutHint.message, "") : [],
    headline(summary, VERDICTS[summary.status], stored),
    typeTable(summary),
    ...movementTables(summary),
    ...detailTables(summary),
    titled("Findings, by rule (winnow explain RULE says more)", findingLines(summary)),
    notCheckedLines(summary),
    titled(
      "Notices",
      otherNotices(summary).flatMap((notice) => folded(notice, "  ")),
    ),
    [`Results are in ${out}`, ...folded(summary.files.join("  "), "  ")],
  ];
  console.log(
    sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
  );
}

export function titled(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines];
}

function headline(summary: Summary, verdict: string, stored: boolean): string[] {
  const { batch, records, format, dryRun } = summary;
  const progress = progressSentence(summary);
  const others = [
    [records.rejected, "rejected"],
    [records.escrow, "rejected with escrow recorded (K)"],
    [records.unknown, "unknown"],
  ] as const;
  const rest = others.filter(([count]) => count > 0).map(([count, what]) => `, ${grouped(count)} ${what}`);
  return [
    `${dryRun ? "DRY RUN, " : ""}${verdict}: ${grouped(records.accepted)} of ${counted(records.sent, "record")} accepted${rest.join("")}.`,
    `${format?.toUpperCase()} ${dryRun ? "file, judged as if it were " : ""}batch ${batch.number} of ${batch.aip}, year ${batch.year}`,
    ...(progress === undefined ? [] : folded(progress, "")),
    ...(stored ? [] : folded(NOT_STORED, "")),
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

function movementTables(summary: Summary): string[][] {
  const [totals, removed] = [movementsTable(summary), removedTable(summary)];
  const lines = (heading: readonly string[], rows: typeof totals.rows, leftColumns: number): string[] => {
    const texts = [heading, ...rows].map((row) => row.map((cell) => printable(`${cell}`)));
    return rows.length === 0 ? [] : columns(texts, leftColumns).map((line) => `  ${line}`);
  };
  const shown = removed.rows.slice(0, DETAIL_ROWS);
  const more = removedCount(summary) - shown.length;
  return [
    titled(totals.title, lines(totals.columns, totals.rows, 1)),
    titled(removed.title, [
      ...lines(removed.columns, shown, 3),
      ...(more > 0 ? [`  …and ${grouped(more)} more, in ${REMOVALS_FILE}.`] : []),
    ]),
  ];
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

export function notCheckedLines(summary: Pick<Summary, "notChecked">): string[] {
  const rules = new Map<string, number>();
  for (const { reason } of summary.notChecked) rules.set(reason, (rules.get(reason) ?? 0) + 1);
  return titled(
    "Not checked",
    [...rules].flatMap(([reason, count]) => folded(`${counted(count, "rule")}: ${reason}`, "  ")),
  );
}
