import { readStored } from "../../../core/format-version.ts";
import { rejects } from "../../../rules/finding.ts";
import { maskTaxIds } from "../../../values/mask.ts";
import type { Cents } from "../../../values/money.ts";
import type { BatchFacts, Change, Group, Movement, Outcome, Settlement, Verdict } from "../../format.ts";
import { BATCH_HEADER, DETAIL } from "../layouts/layouts.ts";
import {
  type IssuedChecks,
  ledgerKey,
  type Schedule,
  type StoredSchedules,
  type StoredSerials,
} from "../ledger/stored.ts";
import type { BatchTotals, SrfEntry } from "../read/entry.ts";
import type { SrfRecord } from "../read/record.ts";
import type { SrfContext } from "../rules/rule.ts";
import { BATCHES_FILE, batchRow, batchVerdict } from "../write/batch-list.ts";
import { maskFinding, maskRecord } from "../write/privacy.ts";
import { assess } from "./assess.ts";
import { type Reissue, scopeOf } from "./history.ts";
import { fall, placeOf } from "./verdicts.ts";

/** SRF links no groups, so each is settled alone. */
export function settle(group: Group<SrfEntry>, facts: BatchFacts, srf: SrfContext): Settlement {
  const outcomes = assess(group, srf).map(reissueOutcome);
  const file = srf.context.number;
  const schedules: Schedule[] = [];
  const issued: IssuedChecks[] = [];
  const movements: Movement[] = [];
  for (const item of group.records) {
    const { record, run, totals } = item;
    const fallen = fall(item, facts, srf);
    if (run === undefined) outcomes.push(outcomeOf(item, fallen));
    if (fallen !== undefined) continue;
    if (record !== undefined) movements.push(...movementsOf(record, totals));
    if (run !== undefined) issued.push({ first: run.first, count: run.lines.length, schedule: run.schedule, file });
    if (record?.is(BATCH_HEADER) && totals?.amount !== undefined) {
      const { code, text } = record;
      schedules.push({
        code,
        ...scopeOf(record),
        file,
        payments: totals.payments,
        cents: totals.amount,
        header: maskRecord(BATCH_HEADER, text).trimEnd(),
      });
    }
  }
  return {
    outcomes,
    movements,
    growth: schedules.map(({ code }) => [code, 1]),
    changes: () => changesOf(group, schedules, issued),
  };
}

/** No accepted record is stored as it came. For each batch, the ledger gains one record with its header and its total. */
function movementsOf(record: SrfRecord, totals: BatchTotals | undefined): Movement[] {
  const key = keyOf(record);
  const known = { type: record.code, policy: key, key, cause: placeOf(record.line) };
  const movements: Movement[] = [{ kind: "notStored", ...known, amount: amountOf(record) }];
  if (totals?.amount !== undefined) movements.push({ kind: "generated", ...known, amount: BigInt(totals.amount) });
  return movements;
}

function changesOf({ name, stored }: Group<SrfEntry>, schedules: Schedule[], issued: IssuedChecks[]): Change[] {
  const key = ledgerKey(name);
  if (key === undefined || schedules.length + issued.length === 0) return [];
  const value: StoredSchedules | StoredSerials =
    schedules.length > 0
      ? { version: 1, schedules: [...(readStored<StoredSchedules>(stored)?.schedules ?? []), ...schedules] }
      : { version: 1, issued: [...(readStored<StoredSerials>(stored)?.issued ?? []), ...issued] };
  return [{ key, value: JSON.stringify(value) }];
}

function reissueOutcome({ line, code, schedule, finding }: Reissue): Outcome {
  const noRecord = { verdict: undefined, amount: undefined, fragments: [] };
  return { ...placeOf(line), type: code, policy: maskTaxIds(schedule), findings: [maskFinding(finding)], ...noRecord };
}

function outcomeOf(item: SrfEntry, fallen: ReturnType<typeof fall>): Outcome {
  const { record, misshapen, line } = item;
  if (record === undefined) {
    const verdict = item.text === undefined ? undefined : "?";
    return {
      ...placeOf(line),
      type: "",
      policy: "",
      verdict,
      amount: undefined,
      findings: item.findings,
      fragments: [],
    };
  }
  const findings = fallen === undefined || item.findings.some(rejects) ? item.findings : [...item.findings, fallen];
  const verdict: Verdict = fallen !== undefined ? "R" : findings.length > 0 ? "W" : "A";
  const listed = record.is(BATCH_HEADER) ? batchVerdict(item, record, fallen) : undefined;
  return {
    ...placeOf(line),
    type: record.code,
    policy: keyOf(record),
    verdict,
    amount: misshapen ? undefined : amountOf(record),
    findings: findings.map(maskFinding),
    fragments: listed === undefined ? [] : [{ file: BATCHES_FILE, content: batchRow(listed) }],
    listed,
    excerpt: misshapen ? undefined : (finding) => record.excerpt(finding),
  };
}

/** Returns the text for the policy column of reports, which is the PaymentID or the Schedule Number. */
function keyOf(record: SrfRecord): string {
  const id = ["paymentId", "scheduleNumber"].find((each) => each in record.layout.field);
  return id === undefined ? "" : maskTaxIds(record.sent(id));
}

/** Only payments have dollars in the summary, so that its sums count nothing twice. */
function amountOf(record: SrfRecord): Cents | undefined {
  return record.is(DETAIL) ? record.number("amount") : undefined;
}
