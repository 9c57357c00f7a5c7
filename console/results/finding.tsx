import type { ReactNode } from "react";
import type { FindingCells } from "../../lib/contract/books.ts";
import type { ReportedFinding } from "../../lib/reports/summary.ts";
import type { BalanceSide, Working } from "../../lib/rules/evidence.ts";
import type { Excerpt } from "../../lib/rules/finding.ts";
import type { Severity } from "../../lib/rules/rule.ts";
import { clip, grouped } from "../../lib/values/words.ts";
import { Facts } from "../parts/page.tsx";
import { TextTable } from "../parts/table.tsx";
import { dollarsOf } from "../parts/words.ts";

/** A row of findings.csv. The summary's first findings also have the record and the figures behind the finding. */
export type ShownFinding = Omit<ReportedFinding, "fieldName">;

export function fromRow(row: FindingCells): ShownFinding {
  const { policy = "", message = "", received, expected, difference } = row;
  const numbers = { line: Number(row.line), rule: Number(row.rule), field: Number(row.field) };
  const kind = { recordType: row["record type"] ?? "", severity: row.severity as Severity };
  return { ...numbers, ...kind, policy, message, received, expected, difference };
}

/** This much of a line is shown on each side of its marked field. */
const CONTEXT = 160;

interface FindingProps {
  readonly finding: ShownFinding;
  /** The rule's own message, where a heading has already given it. */
  readonly said?: string | undefined;
  readonly children?: ReactNode;
}

export function Finding({ finding, said = "", children }: FindingProps): ReactNode {
  const { line, recordType, policy, message, excerpt, working, received, expected, difference } = finding;
  const detail = message.startsWith(said) ? message.slice(said.length).trim() : message;
  const value = (text: string | undefined): ReactNode => text && <code>{clip(text, 200)}</code>;
  return (
    <li className="finding">
      <div>
        <b>{line > 0 ? `Line ${grouped(line)}` : "Whole file"}</b>{" "}
        <span className="soft">{clip(`${recordType} ${policy}`, 80)}</span>
      </div>
      <div>
        {detail && <p>{clip(detail, 1000)}</p>}
        {excerpt && <MarkedLine {...excerpt} />}
        <Facts facts={{ Received: value(received), Expected: value(expected), Difference: value(difference) }} />
        {working && <WorkingOut working={working} />}
        {children}
      </div>
    </li>
  );
}

function MarkedLine({ text, start, end }: Excerpt): ReactNode {
  if (start === undefined || end === undefined) return <pre>{clip(text, 2 * CONTEXT)}</pre>;
  return (
    <pre>
      {start > CONTEXT && "…"}
      {text.slice(Math.max(0, start - CONTEXT), start)}
      <mark>{clip(text.slice(start, end), CONTEXT)}</mark>
      {clip(text.slice(end).trimEnd(), CONTEXT)}
    </pre>
  );
}

function WorkingOut({ working }: { readonly working: Working }): ReactNode {
  if (working.kind === "table") return <TextTable title="Working" columns={working.columns} rows={working.rows} />;
  return (
    <div className="sides">
      <Side {...working.left} />
      <Side {...working.right} />
    </div>
  );
}

function Side({ title, total, items, omitted }: BalanceSide): ReactNode {
  const rows = [
    ...items.map(({ label, line, amount }) => [line ? `${label}, line ${line}` : label, dollarsOf(amount)]),
    ...(omitted ? [[`${grouped(omitted)} more`, ""]] : []),
    ["Total", dollarsOf(total)],
  ];
  return (
    <div>
      <TextTable title={title} columns={["Record", "Amount"]} rows={rows} />
    </div>
  );
}
