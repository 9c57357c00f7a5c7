import { indexBy } from "../../lib/collections/index-by.ts";
import type { RuleSummary, Summary } from "../../lib/reports/summary.ts";
import { formatCents, toCents } from "../../lib/values/money.ts";

/** With more batches than this, a year is shown by the month. */
const MOST_PERIODS = 24;

export interface Period {
  readonly label: string;
  readonly accepted: string;
  readonly rejected: string;
}

export interface Cause extends RuleSummary {
  readonly batches: number;
  readonly inLatest: number;
}

export const totalOf = (amounts: readonly (string | undefined)[]): string =>
  formatCents(amounts.reduce((sum, amount) => sum + toCents(amount ?? "0"), 0n));

/** Sums the dollars of one record type. The summaries are in the order of their batches. */
export function dollarsOverTime(summaries: readonly Summary[], type: string): Period[] {
  const labelOf = ({ batch }: Summary): string =>
    summaries.length > MOST_PERIODS ? batch.receivedAt.slice(0, 7) : `Batch ${batch.number}`;
  return [...indexBy(summaries, labelOf)].map(([label, those]) => {
    const dollars = those.map(({ recordTypes }) => recordTypes[type]?.dollars);
    return {
      label,
      accepted: totalOf(dollars.map((each) => each?.accepted)),
      rejected: totalOf(dollars.map((each) => each?.rejected)),
    };
  });
}

/** Counts the errors that were root causes, the commonest first. */
export function causesOf(summaries: readonly Summary[]): Cause[] {
  const errors = summaries.flatMap(({ findings }) =>
    findings.rules.filter((rule) => rule.severity === "error" && !rule.consequence),
  );
  const latest = summaries.at(-1)?.findings.rules ?? [];
  const causes = [...indexBy(errors, ({ rule }) => rule)].map(([rule, those]) => ({
    ...(those[0] as RuleSummary),
    count: those.reduce((sum, { count }) => sum + count, 0),
    batches: those.length,
    inLatest: latest.find((each) => each.rule === rule)?.count ?? 0,
  }));
  return causes.sort((a, b) => b.count - a.count || a.rule - b.rule);
}
