import type { Outcome, Verdict } from "../formats/format.ts";
import { formatCents } from "../values/money.ts";

/** Beside a run's results, and not given to the submitter: a line of JSON for each record, in file order. */
export const VERDICTS_FILE = "verdicts.jsonl";

export type VerdictRow = readonly [
  position: number,
  line: number,
  type: string,
  policy: string,
  verdict: Verdict,
  amount: string | null,
  rules: readonly number[],
];

export function verdictLine(outcome: Outcome, verdict: Verdict): string {
  const { position, line, type, policy, amount, findings } = outcome;
  const rules = findings.map((finding) => finding.rule.id);
  const row: VerdictRow = [
    position,
    line,
    type,
    policy,
    verdict,
    amount === undefined ? null : formatCents(amount),
    rules,
  ];
  return `${JSON.stringify(row)}\n`;
}
