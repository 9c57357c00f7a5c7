import { grouped } from "../../values/words.ts";
import type { Summary, TypeSummary } from "../summary.ts";
import type { PageSection } from "./frame.ts";
import { type Content, type Html, html } from "./html.ts";
import { bar, dollars, flagged, sizeOf, table } from "./table.ts";

type TypeRow = TypeSummary & { readonly type: string };

export function recordTypesSection({ recordTypes, records }: Summary): PageSection | false {
  const rows = Object.entries(recordTypes).map(([type, counts]) => ({ type, ...counts }));
  if (rows.length === 0) return false;
  const hasEscrow = records.escrow > 0;
  const body = html`<p class="note legend"><span class="accepted">Accepted</span> <span class="rejected">Rejected</span>
${hasEscrow && html`<span class="escrow">Rejected with escrow recorded (K)</span>`}</p>
<div class="panels">${recordsTable(rows, hasEscrow)}${dollarsTable(rows, hasEscrow)}</div>`;
  return { id: "types", title: "By record type", body };
}

function recordsTable(rows: readonly TypeRow[], hasEscrow: boolean): Html {
  const sum = (count: (row: TypeRow) => number): number => rows.reduce((total, row) => total + count(row), 0);
  const total: TypeRow = {
    type: "All",
    submitted: sum((row) => row.submitted),
    accepted: sum((row) => row.accepted),
    rejected: sum((row) => row.rejected),
    escrow: sum((row) => row.escrow),
    yearToDate: sum((row) => row.yearToDate),
  };
  const chart = ({ type, submitted, accepted, rejected, escrow }: TypeRow): Content =>
    bar(
      [
        { tone: "accepted", size: accepted },
        { tone: "escrow", size: escrow },
        { tone: "rejected", size: rejected },
      ],
      `${type}: ${grouped(accepted)} of ${grouped(submitted)} records accepted`,
    );
  return table({
    title: "Records",
    rows,
    total: rows.length > 1 ? total : undefined,
    columns: [
      { title: "Type", cell: (row) => row.type },
      { title: "Share", kind: "chart", cell: chart },
      { title: "Sent", kind: "number", cell: (row) => grouped(row.submitted) },
      { title: "Accepted", kind: "number", cell: (row) => grouped(row.accepted) },
      { title: "Rejected", kind: "number", cell: (row) => flagged("rejected", grouped(row.rejected)) },
      hasEscrow && { title: "Escrow", kind: "number", cell: (row) => flagged("escrow", grouped(row.escrow)) },
      { title: "Year to date", kind: "number", cell: (row) => grouped(row.yearToDate) },
    ],
  });
}

/** There is no total: a claim's dollars are in its indemnities and again in its disbursements. */
function dollarsTable(types: readonly TypeRow[], hasEscrow: boolean): Content {
  const rows = types.flatMap((row) => (row.dollars === undefined ? [] : [{ type: row.type, ...row.dollars }]));
  if (rows.length === 0) return false;
  const chart = ({ type, sent, accepted, rejected }: (typeof rows)[number]): Content =>
    bar(
      [
        { tone: "accepted", size: sizeOf(accepted) },
        { tone: "rejected", size: sizeOf(rejected) },
      ],
      `${type}: ${dollars(accepted)} of ${dollars(sent)} accepted`,
    );
  return table({
    title: hasEscrow ? "Dollars (escrow counts as rejected)" : "Dollars",
    rows,
    columns: [
      { title: "Type", cell: (row) => row.type },
      { title: "Share", kind: "chart", cell: chart },
      { title: "Sent", kind: "number", cell: (row) => dollars(row.sent) },
      { title: "Accepted", kind: "number", cell: (row) => dollars(row.accepted) },
      { title: "Rejected", kind: "number", cell: (row) => flagged("rejected", dollars(row.rejected)) },
    ],
  });
}
