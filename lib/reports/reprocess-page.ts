import { formatCents, toCents } from "../values/money.ts";
import { clip, counted, grouped } from "../values/words.ts";
import { filesSection, filters, frame, type Headline, type PageSection } from "./page/frame.ts";
import { type Content, html } from "./page/html.ts";
import { bar, dollars, flagged, table } from "./page/table.ts";
import type { ClosingTotal, Reason, ReprocessReport, RunVerdict } from "./reprocess-report.ts";

export type { ReprocessReport };

const VERDICTS = {
  A: { tone: "accepted", name: "Accepted" },
  W: { tone: "accepted", name: "Accepted with a warning" },
  R: { tone: "rejected", name: "Rejected" },
  K: { tone: "escrow", name: "Escrow (K)" },
  "?": { tone: "unknown", name: "Unknown" },
  refused: { tone: "unknown", name: "File refused" },
} as const;
const CHANGES_A_PAGE = 1000;

export function renderReprocessPage(report: ReprocessReport): string {
  return frame({
    kind: "Year-end reprocessing",
    subject: `Reprocessing of ${report.year}`,
    verdict: verdictOf(report),
    sections: [
      closingSection(report),
      reasonsSection(report),
      lanesSection(report),
      changesSection(report),
      filesSection(["changes.csv", "reprocessing.json"]),
    ],
  });
}

function verdictOf({ year, changedRecords, closing, lanes }: ReprocessReport): Headline {
  const batches = lanes.reduce((sum, lane) => sum + lane.batches, 0);
  const waiting = lanes.filter(({ promoted }) => !promoted).length;
  return {
    tone: changedRecords === 0 ? "accepted" : "partial",
    title: changedRecords === 0 ? "No verdict changed" : `${counted(changedRecords, "verdict")} changed`,
    sentence: [
      `Winnow judged ${counted(batches, "batch", "batches")} again, in order. `,
      waiting > 0 && html`What is live in a lane stays as it was until <code>winnow promote</code>.`,
    ],
    figures: Object.entries(closing).flatMap(([type, { before, after }]) => {
      const change = toCents(after.dollars ?? "0") - toCents(before.dollars ?? "0");
      if (change === 0n) return [];
      const value = `${change > 0n ? "+" : ""}${dollars(formatCents(change))}`;
      return { tone: change > 0n ? "accepted" : "rejected", label: `${type} dollars that stand`, value } as const;
    }),
    facts: { Year: String(year), Lanes: grouped(lanes.length), Promoted: grouped(lanes.length - waiting) },
  };
}

function reasonsSection({ reasons }: ReprocessReport): PageSection | false {
  if (reasons.length === 0) return false;
  const most = Math.max(...reasons.map(({ count }) => count));
  const toneOf = ({ change }: Reason): string => (change === "raised" ? "rejected" : "accepted");
  const chart = (reason: Reason): Content =>
    bar(
      [
        { tone: toneOf(reason), size: reason.count },
        { tone: "rest", size: most - reason.count },
      ],
      `Rule ${reason.rule}: ${counted(reason.count, "record")}`,
    );
  const body = table({
    title: "Why verdicts changed",
    bare: true,
    rows: reasons,
    columns: [
      { title: "Rule", cell: (row) => row.rule },
      { title: "Message", cell: (row) => row.message },
      { title: "Finding", cell: (row) => html`<span class="flag ${toneOf(row)}">${row.change}</span>` },
      { title: "Records", kind: "number", cell: (row) => grouped(row.count) },
      { title: "Beside the commonest", kind: "chart", cell: chart },
    ],
  });
  return { id: "reasons", title: "Why", body };
}

function closingSection({ closing }: ReprocessReport): PageSection | false {
  const rows = Object.entries(closing).map(([type, standing]) => ({ type, ...standing }));
  if (rows.length === 0) return false;
  const signed = (text: string): Content =>
    text.startsWith("-") ? flagged("rejected", text) : flagged("accepted", /[1-9]/.test(text) ? `+${text}` : text);
  const amount = (standing: ClosingTotal): string => (standing.dollars ? dollars(standing.dollars) : "");
  const moved = ({ before, after }: (typeof rows)[number]): Content =>
    Boolean(before.dollars || after.dollars) &&
    signed(dollars(formatCents(toCents(after.dollars ?? "0") - toCents(before.dollars ?? "0"))));
  const body = table({
    title: "What stands accepted at the year’s close",
    rows,
    columns: [
      { title: "Type", cell: (row) => row.type },
      { title: "Records before", kind: "number", cell: (row) => grouped(row.before.records) },
      { title: "After", kind: "number", cell: (row) => grouped(row.after.records) },
      { title: "Change", kind: "number", cell: (row) => signed(grouped(row.after.records - row.before.records)) },
      { title: "Dollars before", kind: "number", cell: (row) => amount(row.before) },
      { title: "After", kind: "number", cell: (row) => amount(row.after) },
      { title: "Change", kind: "number", cell: moved },
    ],
  });
  return { id: "closing", title: "Closing totals", body };
}

function lanesSection({ lanes }: ReprocessReport): PageSection | false {
  if (lanes.length === 0) return false;
  const body = table({
    title: "Lanes",
    bare: true,
    rows: lanes,
    columns: [
      { title: "Submitter", cell: (row) => row.aip },
      { title: "Generation", cell: (row) => row.generation },
      { title: "State", cell: (row) => (row.promoted ? "Promoted" : "Not promoted") },
      { title: "Rule set", cell: (row) => row.ruleSet },
      { title: "Reference tables", cell: (row) => row.reference ?? "None loaded" },
      { title: "Batches", kind: "number", cell: (row) => grouped(row.batches) },
      { title: "Verdicts changed", kind: "number", cell: (row) => flagged("partial", grouped(row.changedRecords)) },
    ],
  });
  return { id: "lanes", title: "Lanes", body };
}

function changesSection({ changes, changedRecords, reasons }: ReprocessReport): PageSection | false {
  const rows = changes.slice(0, CHANGES_A_PAGE);
  if (rows.length === 0) return false;
  const messages = new Map(reasons.map(({ rule, message }) => [rule, message]));
  const why = (change: string, rules: readonly number[]): Content =>
    rules.map((rule) => html`<p><span class="soft">${change} ${rule}</span> ${messages.get(rule)}</p> `);
  const verdict = (code: RunVerdict): (typeof VERDICTS)[keyof typeof VERDICTS] => VERDICTS[code ?? "refused"];
  const list = table({
    title: "Changed records",
    bare: true,
    rows,
    attributes: (row) =>
      html` data-item data-line="${row.line}" data-aip="${row.aip}" data-type="${row.recordType}" data-after="${verdict(row.after).name}"`,
    columns: [
      { title: "Submitter", cell: (row) => row.aip },
      { title: "Batch", kind: "number", cell: (row) => row.batch },
      { title: "Line", kind: "number", cell: (row) => row.line },
      { title: "Type", cell: (row) => clip(row.recordType, 40) },
      { title: "Policy", cell: (row) => clip(row.policy, 40) },
      { title: "Was", cell: (row) => verdict(row.before).name },
      {
        title: "Now",
        cell: (row) => html`<span class="flag ${verdict(row.after).tone}">${verdict(row.after).name}</span>`,
      },
      { title: "Amount", kind: "number", cell: (row) => dollars(row.amount ?? "") },
      { title: "Why", cell: (row) => [why("Raised", row.raised), why("Cleared", row.cleared)] },
    ],
  });
  const part =
    rows.length < changedRecords &&
    html`<p class="note">This page shows, and searches, only the first ${grouped(rows.length)} of ${grouped(changedRecords)}.
<a href="./changes.csv">changes.csv</a> has them all.</p>`;
  const body = html`${part}<div class="stack">${filters("Policy, rule, or “line 12”", [
    { name: "aip", label: "Submitter", values: rows.map(({ aip }) => aip) },
    { name: "type", label: "Record type", values: rows.map(({ recordType }) => recordType) },
    { name: "after", label: "Now", values: rows.map(({ after }) => verdict(after).name) },
  ])}${list}</div>`;
  return { id: "changes", title: "Changed records", body };
}
