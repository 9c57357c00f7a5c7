import type { Group } from "../format.ts";
import { editFields } from "./field-edits.ts";
import { BATCH_HEADER_EDITS, CHECK_HEADER_EDITS, FILE_HEADER_EDITS } from "./header-edits.ts";
import { editSchedule, findReissues, type Reissue } from "./history.ts";
import type { Item } from "./item.ts";
import { BATCH_HEADER, DETAIL, FILE_HEADER, PARTY, PROCUREMENT, TAS_BETC } from "./layouts.ts";
import { CHECK_EDITS, PARTY_EDITS, PAYMENT_EDITS, PROCUREMENT_EDITS } from "./payment-edits.ts";
import { type Detail, type Payment, SrfRecord } from "./record.ts";
import { apply, type Setting } from "./rule.ts";
import { isSchedule, isSerials } from "./stored.ts";
import { STRUCTURE } from "./structure-rules.ts";
import { CLASSIFIED_PAYMENT_EDITS, classify, TAS_BETC_EDITS, TAS_BETC_SUM_EDITS } from "./tas-betc-edits.ts";

const ORPHAN_RULES = new Map([
  ["DX", STRUCTURE.partyHasDetail],
  ["DT", STRUCTURE.tasBetcHasDetail],
  ["DP", STRUCTURE.procurementHasDetail],
]);

/** Runs every edit of a group, and notes the findings on its records. It needs nothing from any other group. */
export function assess({ name, records: items, stored }: Group<Item>, setting: Setting): Reissue[] {
  if (isSerials(name)) return findReissues(items, stored);
  for (const { record, misshapen } of items) {
    if (record === undefined || misshapen) continue;
    editFields(record);
    if (record.is(FILE_HEADER)) apply(FILE_HEADER_EDITS, record, record, setting);
    if (!record.is(BATCH_HEADER)) continue;
    apply(BATCH_HEADER_EDITS, record, record, setting);
    if (record.code === "BC") apply(CHECK_HEADER_EDITS, record, record, setting);
  }
  if (isSchedule(name)) editSchedule(items, stored);
  else if (name !== "" && !items.some(({ misshapen }) => misshapen))
    for (const payment of paymentsOf(items)) editPayment(payment, setting);
  return [];
}

/** The records of one batch that bear one PaymentID. Each belongs to the nearest Detail Payment Record before it. */
function paymentsOf(items: readonly Item[]): Payment[] {
  const families: { header: string; detail: Detail; children: SrfRecord[] }[] = [];
  for (const { record, header = "" } of items) {
    if (record === undefined) continue;
    const [first] = families;
    const received = record.sent("paymentId");
    const orphanRule = ORPHAN_RULES.get(record.code);
    if (record.is(DETAIL)) {
      if (first !== undefined && received !== "")
        record.findings.push({
          rule: STRUCTURE.paymentIdOnce,
          received,
          detail: `The payment at line ${first.detail.line} has it.`,
        });
      families.push({ header, detail: record, children: [] });
    } else if (first !== undefined) families.at(-1)?.children.push(record);
    else if (orphanRule !== undefined && received !== "") record.findings.push({ rule: orphanRule, received });
  }
  return families.map(({ header, detail, children }) => ({
    header: new SrfRecord(BATCH_HEADER, header, 0),
    detail,
    parties: children.filter((each) => each.is(PARTY)),
    tasBetcs: children.filter((each) => each.is(TAS_BETC)),
    procurements: children.filter((each) => each.is(PROCUREMENT)),
  }));
}

function editPayment(payment: Payment, setting: Setting): void {
  const { detail, parties, tasBetcs, procurements } = payment;
  apply(PAYMENT_EDITS, payment, detail, setting);
  if (detail.code === "DC") apply(CHECK_EDITS, payment, detail, setting);
  for (const party of parties) apply(PARTY_EDITS, { payment, party }, party, setting);
  for (const procurement of procurements) apply(PROCUREMENT_EDITS, { payment, procurement }, procurement, setting);

  const classifications = tasBetcs.map((record) => classify(payment, record, setting.tables));
  for (const each of classifications) apply(TAS_BETC_EDITS, each, each.record, setting);
  const classified = { ...payment, classifications };
  apply(CLASSIFIED_PAYMENT_EDITS, classified, detail, setting);
  const [first] = tasBetcs;
  if (first !== undefined) apply(TAS_BETC_SUM_EDITS, classified, first, setting);
}
