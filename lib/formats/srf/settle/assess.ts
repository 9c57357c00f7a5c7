import type { Group } from "../../format.ts";
import { BATCH_HEADER, DETAIL, FILE_HEADER, PARTY, PROCUREMENT, TAS_BETC } from "../layouts/layouts.ts";
import { isSchedule, isSerials } from "../ledger/stored.ts";
import type { SrfEntry } from "../read/entry.ts";
import { type Detail, type Payment, SrfRecord } from "../read/record.ts";
import { editFields } from "../rules/fields.ts";
import { BATCH_HEADER_EDITS, CHECK_HEADER_EDITS, FILE_HEADER_EDITS } from "../rules/headers.ts";
import { CHECK_EDITS, PARTY_EDITS, PAYMENT_EDITS, PROCUREMENT_EDITS } from "../rules/payments.ts";
import type { SrfContext } from "../rules/rule.ts";
import { applyRules } from "../rules/rule.ts";
import { STRUCTURE } from "../rules/structure.ts";
import { CLASSIFIED_PAYMENT_EDITS, classify, TAS_BETC_EDITS, TAS_BETC_SUM_EDITS } from "../rules/tas-betc.ts";
import { editSchedule, findReissues, type Reissue } from "./history.ts";

const ORPHAN_RULES = new Map([
  ["DX", STRUCTURE.partyHasDetail],
  ["DT", STRUCTURE.tasBetcHasDetail],
  ["DP", STRUCTURE.procurementHasDetail],
]);

/** Runs every edit of a group, and notes the findings on its records. It needs nothing from any other group. */
export function assess({ name, records: items, stored }: Group<SrfEntry>, srf: SrfContext): Reissue[] {
  if (isSerials(name)) return findReissues(items, stored);
  for (const { record, misshapen } of items) {
    if (record === undefined || misshapen) continue;
    editFields(record);
    if (record.is(FILE_HEADER)) applyRules(FILE_HEADER_EDITS, record, record, srf);
    if (!record.is(BATCH_HEADER)) continue;
    applyRules(BATCH_HEADER_EDITS, record, record, srf);
    if (record.code === "BC") applyRules(CHECK_HEADER_EDITS, record, record, srf);
  }
  if (isSchedule(name)) editSchedule(items, stored);
  else if (name !== "" && !items.some(({ misshapen }) => misshapen))
    for (const payment of paymentsOf(items)) editPayment(payment, srf);
  return [];
}

/** Groups into payments a batch's records with one PaymentID. Each belongs to the nearest Detail Payment Record before it. */
function paymentsOf(items: readonly SrfEntry[]): Payment[] {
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

function editPayment(payment: Payment, srf: SrfContext): void {
  const { detail, parties, tasBetcs, procurements } = payment;
  applyRules(PAYMENT_EDITS, payment, detail, srf);
  if (detail.code === "DC") applyRules(CHECK_EDITS, payment, detail, srf);
  for (const party of parties) applyRules(PARTY_EDITS, { payment, party }, party, srf);
  for (const procurement of procurements) applyRules(PROCUREMENT_EDITS, { payment, procurement }, procurement, srf);

  const classifications = tasBetcs.map((record) => classify(payment, record, srf.tables));
  for (const each of classifications) applyRules(TAS_BETC_EDITS, each, each.record, srf);
  const classified = { ...payment, classifications };
  applyRules(CLASSIFIED_PAYMENT_EDITS, classified, detail, srf);
  const [first] = tasBetcs;
  if (first !== undefined) applyRules(TAS_BETC_SUM_EDITS, classified, first, srf);
}
