import type { ReactNode } from "react";
import { progressSentence } from "../../lib/reports/progress.ts";
import { removedCount } from "../../lib/reports/removals.ts";
import type { BatchStatus, Summary } from "../../lib/reports/summary.ts";
import { counted, grouped } from "../../lib/values/words.ts";
import { Figures, type Tone } from "../parts/page.tsx";

export const STATUSES: Readonly<Record<BatchStatus, { words: string; forecast: string; tone: Tone }>> = {
  accepted: { words: "Accepted", forecast: "No record would be rejected", tone: "good" },
  partial: { words: "Partly accepted", forecast: "Some records would be rejected", tone: "mixed" },
  rejected: { words: "Rejected", forecast: "No record would be accepted", tone: "bad" },
  refused: { words: "Refused", forecast: "The file would be refused", tone: "bad" },
};

/** Counts the errors that need mending, or those of records that were rejected only because another was. */
export function errorsOf({ findings }: Summary, consequence: boolean): number {
  const rules = findings.rules.filter((rule) => rule.severity === "error" && rule.consequence === consequence);
  return rules.reduce((sum, { count }) => sum + count, 0);
}

function sentenceOf(summary: Summary, forecast: boolean): string {
  const { refusal, records, findings } = summary;
  if (refusal) return `${refusal.message} No record was judged.`;
  const [causes, consequences, removed] = [errorsOf(summary, false), errorsOf(summary, true), removedCount(summary)];
  const sentences = [
    `${grouped(records.accepted)} of ${counted(records.sent, "record")} ${forecast ? "passed" : "accepted"}.`,
    causes > 0 && `${counted(causes, "error needs", "errors need")} mending.`,
    consequences > 0 && `${counted(consequences, "more follows", "more follow")} from ${causes === 1 ? "it" : "them"}.`,
    findings.warnings > 0 &&
      `There ${findings.warnings === 1 ? "is" : "are"} ${counted(findings.warnings, "warning")}.`,
    removed > 0 && `The batch ${forecast ? "would remove" : "removed"} ${counted(removed, "earlier record")}.`,
    progressSentence(summary),
  ];
  return sentences.filter(Boolean).join(" ");
}

interface VerdictProps {
  readonly summary: Summary;
  /** A check or a dry run stores nothing, so it says only what would happen. */
  readonly forecast?: boolean;
  readonly children?: ReactNode;
}

export function Verdict({ summary, forecast = false, children }: VerdictProps): ReactNode {
  const { records, status } = summary;
  const figures: [label: string, count: number, tone: Tone][] = [
    ["Accepted", records.accepted, "good"],
    ["Rejected", records.rejected, "bad"],
    ["Rejected, escrow recorded", records.escrow, "mixed"],
    ["Unknown lines", records.unknown, "plain"],
  ];
  const shown = figures.filter(([, count], index) => index < 2 || count > 0);
  return (
    <div className={`verdict ${STATUSES[status].tone}`}>
      <div className="heading">
        <div>
          <h2>{STATUSES[status][forecast ? "forecast" : "words"]}</h2>
          <p>{sentenceOf(summary, forecast)}</p>
        </div>
        {status !== "refused" && (
          <Figures figures={shown.map(([label, count, tone]) => ({ label, value: grouped(count), tone }))} />
        )}
      </div>
      {children}
    </div>
  );
}
