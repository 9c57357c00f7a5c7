import type { Outcome, Verdict } from "../formats/format.ts";
import { maskKey } from "../values/mask.ts";
import { formatCents } from "../values/money.ts";

/** This file has a line of JSON for each record, in file order. It is stored with the results, but is not for the submitter. */
export const VERDICTS_FILE = "verdicts.jsonl";
/** The lines with the verdicts R and K are passed on a second time under this name, for the lane's books. No file has it. */
export const REJECTIONS = "rejections";

export type VerdictRow = readonly [
  position: number,
  line: number,
  type: string,
  policy: string,
  verdict: Verdict,
  amount: string | null,
  rules: readonly number[],
  /** These four are as in `Outcome`. Rule set 1 wrote none of them. */
  key?: string,
  claim?: number | null,
  escrow?: string | null,
  deletes?: boolean,
];

export function verdictLine(outcome: Outcome, verdict: Verdict): string {
  const { position, line, type, policy, amount, findings, key = "", claim = null, escrow, deletes = false } = outcome;
  const rules = findings.map((finding) => finding.rule.id);
  const row: VerdictRow = [
    position,
    line,
    type,
    policy,
    verdict,
    amount === undefined ? null : formatCents(amount),
    rules,
    maskKey(key),
    claim,
    escrow === undefined ? null : formatCents(escrow),
    deletes,
  ];
  return `${JSON.stringify(row)}\n`;
}
