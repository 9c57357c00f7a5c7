import type { ReactNode } from "react";
import { Link } from "wouter";
import { indexBy } from "../../lib/collections/index-by.ts";
import type { PlainTable } from "../../lib/reports/page/table.ts";
import { movementsTable, removedTable } from "../../lib/reports/removals.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { counted } from "../../lib/values/words.ts";
import { Section, Sentences } from "../parts/page.tsx";
import { Table, TextTable } from "../parts/table.tsx";

interface Props {
  readonly summary: Summary;
}

export function RecordTypes({ summary }: Props): ReactNode {
  const rows = Object.entries(summary.recordTypes).map(([type, totals]) => ({ type, ...totals }));
  if (rows.length === 0) return null;
  return (
    <Section title="By record type">
      <Table
        caption="Records and dollars by record type"
        rows={rows}
        columns={[
          { title: "Type", cell: (row) => row.type },
          { title: "Sent", count: (row) => row.submitted },
          { title: "Accepted", count: (row) => row.accepted },
          { title: "Rejected", count: (row) => row.rejected },
          summary.records.escrow > 0 && { title: "Escrow (K)", count: (row) => row.escrow },
          { title: "Dollars accepted", dollars: (row) => row.dollars?.accepted },
          { title: "Dollars rejected", dollars: (row) => row.dollars?.rejected },
        ]}
      />
    </Section>
  );
}

function Tables({ title, tables }: { readonly title: string; readonly tables: readonly PlainTable[] }): ReactNode {
  const filled = tables.filter(({ rows }) => rows.length > 0);
  return (
    filled.length > 0 && (
      <Section title={title}>
        {filled.map((table) => (
          <TextTable key={table.title} {...table} />
        ))}
      </Section>
    )
  );
}

function NotChecked({ summary }: Props): ReactNode {
  if (summary.notChecked.length === 0) return null;
  return (
    <Section title="Not checked" lead="These rules could not run. An accepted record may still break them.">
      {[...indexBy(summary.notChecked, ({ reason }) => reason)].map(([reason, rules]) => (
        <details key={reason} className="card">
          <summary>
            <span>{reason}</span> <span className="count">{counted(rules.length, "rule")}</span>
          </summary>
          <ul className="usa-list">
            {rules.map(({ rule, recordType, message }) => (
              <li key={`${rule} ${recordType}`}>
                {message} <Link href={`/rules/${rule}`}>{`${recordType} rule ${rule}`}</Link>
              </li>
            ))}
          </ul>
        </details>
      ))}
    </Section>
  );
}

/** Shows all that a summary says besides its verdict and its findings. */
export function Totals({ summary, notices = [] }: Props & { readonly notices?: readonly string[] }): ReactNode {
  const said = [...summary.notices, ...notices];
  return (
    <>
      <RecordTypes summary={summary} />
      <Tables title="Replaced and removed" tables={[movementsTable(summary), removedTable(summary)]} />
      <Tables title="Details" tables={(summary.details as { tables?: PlainTable[] } | undefined)?.tables ?? []} />
      <NotChecked summary={summary} />
      {said.length > 0 && (
        <Section title="Notices">
          <Sentences sentences={said} />
        </Section>
      )}
    </>
  );
}
