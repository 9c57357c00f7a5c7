import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { FindingCells } from "../../lib/contract/books.ts";
import type { RuleSummary, Summary } from "../../lib/reports/summary.ts";
import { counted } from "../../lib/values/words.ts";
import { Field, useSettled } from "../parts/fields.tsx";
import { Badge, Empty, Section } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { Finding, fromRow, type ShownFinding } from "./finding.tsx";

const PAGE_FINDINGS = 10;

export interface FindingsQuery {
  readonly rule?: number | undefined;
  readonly search?: string | undefined;
  readonly limit: number;
  readonly cursor?: string | undefined;
}

/** Findings come from the worker for a check, and from the service for a batch. */
export interface FindingSource {
  /** It differs for each set of results. */
  readonly id: string;
  read(query: FindingsQuery): Promise<{ readonly findings: readonly FindingCells[]; readonly cursor?: string }>;
}

interface FindingsProps {
  readonly summary: Summary;
  readonly source: FindingSource;
  /** Returns what to put under a finding, such as the means to mend it. */
  readonly extra?: ((finding: ShownFinding) => ReactNode) | undefined;
}

const countOf = (rules: readonly RuleSummary[]): number => rules.reduce((sum, { count }) => sum + count, 0);

/** Shows every finding under its rule. Root causes come first, and about a page of them starts unfolded. */
export function Findings(props: FindingsProps): ReactNode {
  const { rules } = props.summary.findings;
  const [typed, setTyped] = useState("");
  const search = useSettled(typed.trim());
  if (rules.length === 0) return null;
  const errors = rules.filter(({ severity }) => severity === "error");
  const kinds = {
    "To mend": errors.filter(({ consequence }) => !consequence),
    Warnings: rules.filter(({ severity }) => severity === "warning"),
    "Rejected because another record was": errors.filter(({ consequence }) => consequence),
  };
  const searchBox = (
    <Field
      label="Search the findings"
      type="search"
      placeholder="A policy, a value or a word"
      maxLength={200}
      value={typed}
      onChange={(event) => setTyped(event.target.value)}
    />
  );
  return (
    <Section title="Findings" actions={searchBox}>
      {search ? (
        <div className="card">
          <FindingList {...props} search={search} />
        </div>
      ) : (
        Object.entries(kinds).map(
          ([title, ofKind], kind) =>
            ofKind.length > 0 && (
              <div key={title}>
                <h3>{title}</h3>
                {ofKind.map((rule, place) => (
                  <Cause
                    key={rule.rule}
                    {...props}
                    rule={rule}
                    startsOpen={kind === 0 && countOf(ofKind.slice(0, place)) < PAGE_FINDINGS}
                  />
                ))}
              </div>
            ),
        )
      )}
    </Section>
  );
}

function Cause({ rule, startsOpen, ...props }: FindingsProps & { rule: RuleSummary; startsOpen: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details className="card" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span>
          <Badge tone={rule.consequence ? "plain" : rule.severity === "error" ? "bad" : "mixed"}>
            {rule.recordType}
          </Badge>{" "}
          {rule.message}
        </span>
        <span className="count">{counted(rule.count, "finding")}</span>
      </summary>
      {isOpen && (
        <>
          <FindingList {...props} rule={rule} />
          <Link className="aside" href={`/rules/${rule.rule}`}>{`About rule ${rule.rule}`}</Link>
        </>
      )}
    </details>
  );
}

function FindingList(props: FindingsProps & { readonly rule?: RuleSummary; readonly search?: string }): ReactNode {
  const { summary, source, extra, rule, search } = props;
  const examples = summary.findings.first;
  const withEvidence = (row: ShownFinding): ShownFinding =>
    examples.find((each) => each.line === row.line && each.field === row.field && each.message === row.message) ?? row;
  return (
    <Paged
      of={rule ? `the findings of rule ${rule.rule}` : "the findings that match"}
      queryKey={["findings", source.id, rule?.rule, search]}
      read={(cursor) => source.read({ rule: rule?.rule, search, limit: PAGE_FINDINGS, cursor })}
    >
      {({ findings, cursor }) =>
        findings.length === 0 ? (
          <Empty>
            {cursor ? "No finding in this part of the file matches. Go on to the next." : "No finding matches."}
          </Empty>
        ) : (
          <ul className="findings">
            {findings.map(fromRow).map((row, place) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: One line may have several findings of one rule.
              <Finding key={`${row.line} ${place}`} finding={withEvidence(row)} said={rule?.message}>
                {extra?.(row)}
              </Finding>
            ))}
          </ul>
        )
      }
    </Paged>
  );
}
