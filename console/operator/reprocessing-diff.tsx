import type { ReactNode } from "react";
import { Link } from "wouter";
import type { ReprocessReport, RunVerdict } from "../../lib/reports/reprocess-report.ts";
import { formatCents, formatDollars, toCents } from "../../lib/values/money.ts";
import { grouped } from "../../lib/values/words.ts";
import { BatchLink } from "../filer/batch-parts.tsx";
import { Badge, Empty, type Tone } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";

const VERDICTS: Readonly<Record<NonNullable<RunVerdict>, readonly [words: string, tone: Tone]>> = {
  A: ["Accepted", "good"],
  W: ["Warned", "mixed"],
  R: ["Rejected", "bad"],
  K: ["Escrow", "bad"],
  "?": ["Unknown", "plain"],
};

function VerdictBadge({ verdict }: { readonly verdict: RunVerdict }): ReactNode {
  const [words, tone] = verdict === null ? (["Not judged", "plain"] as const) : VERDICTS[verdict];
  return <Badge tone={tone}>{words}</Badge>;
}

function Difference({ cents }: { readonly cents: bigint }): ReactNode {
  if (cents === 0n) return null;
  return (
    <Badge tone={cents > 0n ? "good" : "bad"}>{`${cents > 0n ? "+" : ""}${formatDollars(formatCents(cents))}`}</Badge>
  );
}

/** Sets what stands accepted before beside what stands after, by record type. */
export function ClosingTable({
  report,
  onlyChanged,
}: {
  readonly report: ReprocessReport;
  readonly onlyChanged?: boolean;
}): ReactNode {
  const rows = Object.entries(report.closing)
    .map(([type, { before, after }]) => ({
      type,
      before,
      after,
      hasDollars: [before, after].some(({ dollars }) => toCents(dollars ?? "0") !== 0n),
      cents: toCents(after.dollars ?? "0") - toCents(before.dollars ?? "0"),
    }))
    .filter(({ before, after, cents }) => !onlyChanged || cents !== 0n || before.records !== after.records);
  return (
    <Table
      caption={onlyChanged ? "The change in what stands accepted" : "What stands accepted"}
      showCaption
      rows={rows}
      columns={[
        { title: "Type", cell: ({ type }) => type },
        { title: "Change", numeric: true, cell: ({ cents }) => <Difference cents={cents} /> },
        !onlyChanged && {
          title: "Dollars before",
          dollars: ({ before, hasDollars }) => (hasDollars ? before.dollars : ""),
        },
        !onlyChanged && {
          title: "Dollars after",
          dollars: ({ after, hasDollars }) => (hasDollars ? after.dollars : ""),
        },
        { title: "Records before", count: ({ before }) => before.records },
        { title: "Records after", count: ({ after }) => after.records },
      ]}
    />
  );
}

export function Changes({
  report: { year, reasons, changes, changedRecords },
}: {
  readonly report: ReprocessReport;
}): ReactNode {
  if (changedRecords === 0) return <Empty>No record's verdict changes.</Empty>;
  const part =
    changes.length < changedRecords
      ? `: the first ${grouped(changes.length)} of ${grouped(changedRecords)}. changes.csv has them all.`
      : "";
  return (
    <>
      <Table
        caption="Why"
        showCaption
        rows={reasons}
        columns={[
          { title: "Rule", cell: ({ rule }) => <Link href={`/rules/${rule}`}>{rule}</Link> },
          {
            title: "Finding",
            cell: ({ change }) =>
              change === "raised" ? <Badge tone="bad">New</Badge> : <Badge tone="good">Gone</Badge>,
          },
          { title: "What it requires", cell: ({ message }) => <span className="prose">{message}</span> },
          { title: "Records", count: ({ count }) => count },
        ]}
      />
      <Table
        caption={`Changed records${part}`}
        showCaption
        rows={changes}
        columns={[
          { title: "Batch", cell: ({ aip, batch }) => <BatchLink batch={{ aip, year, number: batch }} /> },
          { title: "Line", count: ({ line }) => line },
          { title: "Type", cell: ({ recordType }) => recordType },
          { title: "Policy", cell: ({ policy }) => policy },
          { title: "Before", cell: ({ before }) => <VerdictBadge verdict={before} /> },
          { title: "After", cell: ({ after }) => <VerdictBadge verdict={after} /> },
          { title: "Amount", dollars: ({ amount }) => amount },
          {
            title: "Rules",
            cell: ({ raised, cleared }) =>
              [...raised.map((rule) => `+${rule}`), ...cleared.map((rule) => `−${rule}`)].join(" "),
          },
        ]}
      />
    </>
  );
}
