import { indexBy } from "../collections/index-by.ts";
import { counted, grouped } from "../values/words.ts";
import { findingsSection } from "./page/findings.ts";
import { filesSection, frame, type Headline, type PageSection } from "./page/frame.ts";
import { type Content, html } from "./page/html.ts";
import { recordTypesSection } from "./page/record-types.ts";
import { type PlainTable, plainTable } from "./page/table.ts";
import { progressSentence } from "./progress.ts";
import { movementsTable, REMOVALS_FILE, removedCount, removedTable } from "./removals.ts";
import { type BatchStatus, type FindingSamples, otherNotices, type Summary } from "./summary.ts";

const TITLES: Readonly<Record<BatchStatus, string>> = {
  accepted: "Accepted",
  partial: "Partly accepted",
  rejected: "Rejected",
  refused: "Refused",
};
const DETAIL_ROWS = 500;

/** report.html: one page that needs nothing else. The same summary and samples always give the same bytes. */
export function reportPage(summary: Summary, samples: FindingSamples): string {
  const { format, batch, layoutHint, files } = summary;
  const notices = otherNotices(summary);
  return frame({
    kind: format === null ? "Batch report" : `${format.toUpperCase().replace("EDAS", "eDAS")} batch report`,
    subject: `${batch.aip} ${batch.year} batch ${batch.number}`,
    verdict: verdictOf(summary),
    sections: [
      layoutHint !== undefined && {
        id: "layout",
        title: "Check the layout first",
        body: html`<ul class="card list"><li>${layoutHint.message}</li></ul>`,
      },
      recordTypesSection(summary),
      movementsSection(summary),
      detailsSection(summary.details),
      findingsSection(summary, samples),
      notCheckedSection(summary),
      notices.length > 0 && {
        id: "notices",
        title: "Notices",
        body: html`<ul class="card list">${notices.map((notice) => html`<li>${notice}</li>\n`)}</ul>`,
      },
      filesSection(files.filter((file) => file !== "report.html")),
    ],
  });
}

function verdictOf(summary: Summary): Headline {
  const { status, records, batch } = summary;
  const figures = [
    { tone: "accepted", label: "Accepted", count: records.accepted },
    { tone: "rejected", label: "Rejected", count: records.rejected },
    ...(records.escrow > 0 ? [{ tone: "escrow", label: "Escrow (K)", count: records.escrow }] : []),
    ...(records.unknown > 0 ? [{ tone: "unknown", label: "Unknown", count: records.unknown }] : []),
  ];
  return {
    tone: status,
    title: TITLES[status],
    sentence: sentenceOf(summary),
    figures: status === "refused" ? [] : figures.map(({ count, ...figure }) => ({ ...figure, value: grouped(count) })),
    facts: {
      // A refused file may have named neither.
      ...(/\w/.test(batch.aip) && { Submitter: batch.aip }),
      ...(batch.year > 0 && { Year: String(batch.year) }),
      Batch: String(batch.number),
      Received: batch.receivedAt.replace(/T(\d\d:\d\d:\d\d).*Z$/, " $1 UTC"),
      "Rule set": batch.ruleSet,
      "Reference tables": batch.reference ?? "None loaded",
    },
  };
}

function sentenceOf(summary: Summary): Content {
  const { status, refusal, records, findings, notChecked } = summary;
  const removed = removedCount(summary);
  if (status === "refused") return `${refusal?.message ?? "The file could not be read."} No record was judged.`;
  const tally = (consequence: boolean): number =>
    findings.rules
      .filter((rule) => rule.severity === "error" && rule.consequence === consequence)
      .reduce((sum, { count }) => sum + count, 0);
  const progress = progressSentence(summary);
  const [causes, consequences] = [tally(false), tally(true)];
  const following =
    consequences > 0 &&
    `, and ${grouped(consequences)} more ${consequences === 1 ? "follows" : "follow"} from ${causes === 1 ? "it" : "them"}`;
  return [
    summary.dryRun === true && "This was a dry run, and nothing was stored. ",
    summary.layoutHint !== undefined && html`<a href="#layout">The layout is probably not yours.</a> `,
    `${grouped(records.accepted)} of ${counted(records.sent, "record")} accepted. `,
    causes > 0 &&
      html`<a href="#findings">${counted(causes, "error")}</a> ${causes === 1 ? "needs" : "need"} mending${following}. `,
    removed > 0 && html`The batch removed <a href="#movements">${counted(removed, "earlier record")}</a>. `,
    progress !== undefined && `${progress} `,
    findings.warnings > 0 &&
      `There ${findings.warnings === 1 ? "is" : "are"} ${counted(findings.warnings, "warning")}. `,
    notChecked.length > 0 &&
      html`<a href="#not-checked">${counted(new Set(notChecked.map(({ rule }) => rule)).size, "rule")}</a> could not be checked.`,
  ];
}

function movementsSection(summary: Summary): PageSection | false {
  const tables = [movementsTable(summary), removedTable(summary)].filter(({ rows }) => rows.length > 0);
  if (tables.length === 0) return false;
  const [shown, removed] = [summary.firstRemoved?.length ?? 0, removedCount(summary)];
  const part = removed > shown && `These are the first ${grouped(shown)} of ${grouped(removed)} removed. `;
  const body = html`<div class="stack">${tables.map((each) => plainTable(each, DETAIL_ROWS))}</div>
<p class="note">${part}${REMOVALS_FILE} names every record that was replaced or removed.</p>`;
  return { id: "movements", title: "Replaced and removed", body };
}

function notCheckedSection({ status, notChecked }: Summary): PageSection | false {
  if (status === "refused") return false;
  const reasons = [...indexBy(notChecked, ({ reason }) => reason)].map(([reason, rules]) => {
    const items = [...indexBy(rules, ({ message }) => message)].map(([message, alike]) => {
      const names = alike.map(({ recordType, rule }) => `${recordType} rule ${rule}`);
      return html`<li>${message} <span class="soft">${names.join(" · ")}</span></li>\n`;
    });
    return html`<div class="card reason"><p>${reason}</p> <ul class="list">${items}</ul></div>\n`;
  });
  const body =
    notChecked.length === 0
      ? html`<p class="note">No rule was skipped in this batch.</p>`
      : html`<p class="note">These rules could not run. An accepted record may still break them.</p>
<div class="stack">${reasons}</div>`;
  return { id: "not-checked", title: "Not checked", body };
}

/** A format may put `{tables: [{title, columns, rows}]}` in its details. */
function detailsSection(details: unknown): PageSection | false {
  const tables = (details as { tables?: unknown } | null | undefined)?.tables;
  const shown = Array.isArray(tables) ? tables.filter(isPlainTable) : [];
  if (shown.length === 0) return false;
  const body = html`<div class="stack">${shown.map((each) => plainTable(each, DETAIL_ROWS, "summary.json has them all."))}</div>`;
  return { id: "details", title: "Details", body };
}

function isPlainTable(value: unknown): value is PlainTable {
  const { title, columns, rows } = (value ?? {}) as Partial<PlainTable>;
  return typeof title === "string" && Array.isArray(columns) && Array.isArray(rows) && rows.every(Array.isArray);
}
