import { rejects } from "../../edits/finding.ts";
import { maskTaxIds } from "../../edits/mask.ts";
import type { Cents } from "../../edits/money.ts";
import { readStored } from "../../edits/stored.ts";
import type { Change, Group, Movement, Outcome, Settlement, Verdict, World } from "../format.ts";
import { assess } from "./assess.ts";
import { BATCHES_FILE, batchRow, batchVerdict } from "./batch-list.ts";
import { type Reissue, scopeOf } from "./history.ts";
import type { BatchTotals, Item } from "./item.ts";
import { BATCH_HEADER, DETAIL } from "./layouts.ts";
import { maskFinding, maskRecord } from "./privacy.ts";
import type { SrfRecord } from "./record.ts";
import type { Setting } from "./rule.ts";
import { type IssuedChecks, ledgerKey, type Schedule, type StoredSchedules, type StoredSerials } from "./stored.ts";
import { fall, placeOf } from "./verdicts.ts";

/** SRF links no groups, so each is settled alone. */
export function settle(group: Group<Item>, world: World, setting: Setting): Settlement {
  const outcomes = assess(group, setting).map(reissueOutcome);
  const file = setting.context.number;
  const schedules: Schedule[] = [];
  const issued: IssuedChecks[] = [];
  const movements: Movement[] = [];
  for (const item of group.records) {
    const { record, run, totals } = item;
    const fallen = fall(item, world, setting);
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

function changesOf({ name, stored }: Group<Item>, schedules: Schedule[], issued: IssuedChecks[]): Change[] {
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

function outcomeOf(item: Item, fallen: ReturnType<typeof fall>): Outcome {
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

/** What stands in the reports' policy column. */
function keyOf(record: SrfRecord): string {
  const id = ["paymentId", "scheduleNumber"].find((each) => each in record.layout.field);
  return id === undefined ? "" : maskTaxIds(record.sent(id));
}

/** Only payments have dollars in the summary, so that its sums count nothing twice. */
function amountOf(record: SrfRecord): Cents | undefined {
  return record.is(DETAIL) ? record.number("amount") : undefined;
}
