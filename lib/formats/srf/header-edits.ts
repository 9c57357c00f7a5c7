import type { Unchecked } from "../../edits/code-tables.ts";
import { addDays, type Day, dashed, isPlaceholderDay, undashed } from "../../edits/dates.ts";
import type { Evidence } from "../../edits/finding.ts";
import { BATCH_HEADER, FILE_HEADER, type IdOf } from "./layouts.ts";
import type { BatchHeader, SrfRecord } from "./record.ts";
import { type Edit, edit } from "./rule.ts";
import { isSet, some, type TreasuryTables, unless } from "./tables.ts";

export const FILE_HEADER_EDITS: readonly Edit<SrfRecord<IdOf<typeof FILE_HEADER>>>[] = [
  edit({
    id: 30002011,
    on: FILE_HEADER,
    field: "inputSystem",
    effect: "file",
    message: "InputSystem must be registered with PIR.",
    fault: (header, { tables }) => {
      const system = header.value("inputSystem");
      return system !== undefined && unless(some(tables.inputSystems(system)), system);
    },
  }),
];

/** The exhibit lets a check be dated 30 days ahead. A voucher's date that is later still is probably mistyped. */
export function farAhead(date: string | undefined, receivedDay: Day): Evidence | false {
  if (date === undefined || undashed(date) <= receivedDay || isPlaceholderDay(undashed(date))) return false;
  const latest = dashed(addDays(receivedDay, 30));
  return date > latest && { received: date, expected: `${latest} or earlier` };
}

export const BATCH_HEADER_EDITS: readonly Edit<BatchHeader>[] = [
  edit({
    id: 30008011,
    on: BATCH_HEADER,
    field: "summaryDate",
    effect: "warning",
    source: "reading",
    message: "Summary Date should not be more than 30 days after the file is received.",
    note: "The exhibit sets that limit only for a Check Issue Date.",
    fault: (header, { context }) => farAhead(header.value("summaryDate"), context.received.day),
  }),
  edit({
    id: 30014011,
    on: BATCH_HEADER,
    field: "agencyLocationCode",
    effect: "batch",
    message: "AgencyLocationCode must be an ALC that SAM knows.",
    fault: (header, { tables }) => {
      const alc = header.value("agencyLocationCode");
      return alc !== undefined && unless(some(tables.alcs(alc)), alc);
    },
  }),
];

/** A check batch's symbol and first serial, if its Schedule Number is those, padded with blanks or zeros. */
export function checkScheduleNumber(header: BatchHeader): string | undefined {
  const expected = `${header.value("checkSymbolNumber")}${header.value("checkFirstSerialNumber")}`;
  const spellings = [expected, `00${expected}`, `${expected}00`];
  return spellings.includes(header.sent("scheduleNumber")) ? expected : undefined;
}

/** CCYYMM */
export function accountingMonth(header: BatchHeader): string | undefined {
  return header.value("checkAccountingMonth")?.replace(/^(\d\d)(\d\d)$/, "20$2$1");
}

export function isInOpenRange(tables: TreasuryTables, symbol: string, serial: string): boolean | Unchecked {
  return some(
    tables.checkRanges(symbol),
    (row) =>
      isSet(row, "Open Flag") &&
      (row["First Serial Number"] ?? "") <= serial &&
      serial <= (row["Last Serial Number"] ?? ""),
  );
}

function isOfLaterYear(month: string, today: Day): boolean {
  const year = Number(today.slice(0, 4));
  return Number(month.slice(0, 4)) > year && !(today.slice(4, 6) === "12" && month === `${year + 1}01`);
}

const ofHeader = { on: BATCH_HEADER, effect: "batch" } as const;

/** The TCIS edits of a BC record. */
export const CHECK_HEADER_EDITS: readonly Edit<BatchHeader>[] = [
  edit({
    ...ofHeader,
    id: 30006013,
    field: "scheduleNumber",
    message: "A check batch's Schedule Number must be its check symbol followed by its first serial number.",
    note: "The 12 digits may be padded to 14 with blanks or zeros.",
    fault: (header) => {
      const [symbol, serial] = [header.value("checkSymbolNumber"), header.value("checkFirstSerialNumber")];
      const received = header.value("scheduleNumber");
      if (!symbol || !serial || !received) return undefined;
      return checkScheduleNumber(header) === undefined && { received, expected: symbol + serial };
    },
  }),
  edit({
    ...ofHeader,
    id: 30015011,
    field: "disbursingOfficeSymbol",
    message: "Disbursing Office Symbol must exist in SAM and be open.",
    fault: (header, { tables }) => {
      const office = header.value("disbursingOfficeSymbol");
      return (
        office !== undefined &&
        unless(
          some(tables.disbursingOffices(office), (row) => isSet(row, "Open Flag")),
          office,
        )
      );
    },
  }),
  edit({
    ...ofHeader,
    id: 30015012,
    field: "disbursingOfficeSymbol",
    message: "Disbursing Office Symbol must be authorized to issue checks.",
    fault: (header, { tables }) => {
      const office = header.value("disbursingOfficeSymbol");
      if (office === undefined || !some(tables.disbursingOffices(office))) return undefined;
      return unless(
        some(tables.disbursingOffices(office), (row) => isSet(row, "Authorized Flag")),
        office,
      );
    },
  }),
  edit({
    ...ofHeader,
    id: 30017011,
    field: "checkBatchCreationDate",
    message: "Check Batch Creation Date must not be after the day the file is received.",
    fault: (header, { context: { received } }) => {
      const created = header.value("checkBatchCreationDate");
      return (
        created !== undefined && created > received.day && { received: created, expected: `${received.day} or earlier` }
      );
    },
  }),
  edit({
    ...ofHeader,
    id: 30018011,
    field: "checkSymbolNumber",
    message: "CheckSymbolNumber must belong to the Disbursing Office Symbol and be open in SAM.",
    fault: (header, { tables }) => {
      const [symbol, office] = [header.value("checkSymbolNumber"), header.value("disbursingOfficeSymbol")];
      if (!symbol || !office) return undefined;
      const rows = tables.checkSymbols(symbol);
      return unless(
        some(rows, (row) => row["Disbursing Office Symbol"] === office && isSet(row, "Open Flag")),
        symbol,
      );
    },
  }),
  edit({
    ...ofHeader,
    id: 30018012,
    field: "checkSymbolNumber",
    message: "CheckSymbolNumber must be authorized.",
    fault: (header, { tables }) => {
      const symbol = header.value("checkSymbolNumber");
      if (symbol === undefined || !some(tables.checkSymbols(symbol))) return undefined;
      return unless(
        some(tables.checkSymbols(symbol), (row) => isSet(row, "Authorized Flag")),
        symbol,
      );
    },
  }),
  edit({
    ...ofHeader,
    id: 30018013,
    field: "checkSymbolNumber",
    effect: "warning",
    source: "reading",
    message: "CheckSymbolNumber should be from 1000 to 9998.",
    note: "The glossary gives the range, and no edit does.",
    fault: (header) => {
      const symbol = header.value("checkSymbolNumber");
      return symbol !== undefined && (symbol < "1000" || symbol > "9998") && { received: symbol };
    },
  }),
  edit({
    ...ofHeader,
    id: 30019011,
    field: "checkFirstSerialNumber",
    message: "Check First Serial Number must be in an open, authorized range of the check symbol.",
    fault: (header, { tables }) => {
      const [symbol, serial] = [header.value("checkSymbolNumber"), header.value("checkFirstSerialNumber")];
      return symbol !== undefined && serial !== undefined && unless(isInOpenRange(tables, symbol, serial), serial);
    },
  }),
  edit({
    ...ofHeader,
    id: 30020011,
    field: "checkAccountingMonth",
    message: "The accounting month must not start more than 31 days after the file is received.",
    fault: (header, { context: { received } }) => {
      const month = accountingMonth(header);
      if (month === undefined || isOfLaterYear(month, received.day)) return undefined;
      return monthFault(header, `${month}01` > addDays(received.day, 31), addDays(received.day, 31), "earlier");
    },
  }),
  edit({
    ...ofHeader,
    id: 30020012,
    field: "checkAccountingMonth",
    message: "The accounting month must not end more than 180 days before the file is received.",
    fault: (header, { context: { received } }) => {
      const month = accountingMonth(header);
      const oldest = addDays(received.day, -180);
      return month !== undefined && monthFault(header, month < oldest.slice(0, 6), oldest, "later");
    },
  }),
  edit({
    ...ofHeader,
    id: 30020013,
    field: "checkAccountingMonth",
    message: "The accounting year must not be after the current one, except for January reported in December.",
    fault: (header, { context: { received } }) => {
      const month = accountingMonth(header);
      return (
        month !== undefined && isOfLaterYear(month, received.day) && { received: header.sent("checkAccountingMonth") }
      );
    },
  }),
  edit({
    ...ofHeader,
    id: 30020014,
    field: "checkAccountingMonth",
    message: "The accounting month must not exceed the limit for months stale.",
    unenforceable: "The exhibit does not give the limit.",
    fault: () => undefined,
  }),
];

function monthFault(header: BatchHeader, isBroken: boolean, limit: Day, side: string): Evidence | false {
  const expected = `${limit.slice(4, 6)}${limit.slice(2, 4)} or ${side}`;
  return isBroken && { received: header.sent("checkAccountingMonth"), expected };
}
