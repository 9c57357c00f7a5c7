import type { Row } from "../../../lookups/tables.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import type { Unchecked } from "../../../rules/unchecked.ts";
import { addDays, type Day, dashed, isPlaceholderDay, undashed } from "../../../values/dates.ts";
import { BATCH_HEADER, FILE_HEADER, type FieldIdOf } from "../layouts/layouts.ts";
import type { BatchHeader, SrfRecord } from "../read/record.ts";
import type { SrfRule } from "./rule.ts";
import { rule } from "./rule.ts";
import { isSet, some, type TreasuryTables } from "./tables.ts";

export const FILE_HEADER_EDITS: readonly SrfRule<SrfRecord<FieldIdOf<typeof FILE_HEADER>>>[] = [
  rule({
    id: 30002011,
    record: FILE_HEADER,
    field: "inputSystem",
    level: "file",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 2",
    message: "InputSystem must be registered with PIR.",
    holds: (header, { tables }) => {
      const value = header.value("inputSystem");
      return value === undefined || some(tables.inputSystems(value));
    },
    evidence: (header) => ({ received: header.value("inputSystem") }),
  }),
];

/** The exhibit lets a check be dated 30 days ahead. A voucher's date that is later still is probably mistyped. */
export function farAhead(date: string | undefined, receivedDay: Day): Evidence | false {
  if (date === undefined || undashed(date) <= receivedDay || isPlaceholderDay(undashed(date))) return false;
  const latest = dashed(addDays(receivedDay, 30));
  return date > latest && { received: date, expected: `${latest} or earlier` };
}

export const BATCH_HEADER_EDITS: readonly SrfRule<BatchHeader>[] = [
  rule({
    id: 30008011,
    record: BATCH_HEADER,
    field: "summaryDate",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 8",
    message: "Summary Date should not be more than 30 days after the file is received.",
    note: "The exhibit sets that limit only for a Check Issue Date.",
    holds: (header, { context }) => !farAhead(header.value("summaryDate"), context.received.day),
    evidence: (header, { context }) => farAhead(header.value("summaryDate"), context.received.day) || undefined,
  }),
  rule({
    id: 30014011,
    record: BATCH_HEADER,
    field: "agencyLocationCode",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 14",
    message: "AgencyLocationCode must be an ALC that SAM knows.",
    holds: (header, { tables }) => {
      const value = header.value("agencyLocationCode");
      return value === undefined || some(tables.alcs(value));
    },
    evidence: (header) => ({ received: header.value("agencyLocationCode") }),
  }),
];

/** Returns a check batch's symbol and first serial, if its Schedule Number consists of them, padded with blanks or zeros. */
export function checkScheduleNumber(header: BatchHeader): string | undefined {
  const expected = `${header.value("checkSymbolNumber")}${header.value("checkFirstSerialNumber")}`;
  const spellings = [expected, `00${expected}`, `${expected}00`];
  return spellings.includes(header.sent("scheduleNumber")) ? expected : undefined;
}

/** Returns the check accounting month as CCYYMM. */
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

/** These are the TCIS edits of a BC record. */
export const CHECK_HEADER_EDITS: readonly SrfRule<BatchHeader>[] = [
  rule({
    id: 30006013,
    record: BATCH_HEADER,
    field: "scheduleNumber",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 6",
    message: "A check batch's Schedule Number must be its check symbol followed by its first serial number.",
    note: "The 12 digits may be padded to 14 with blanks or zeros.",
    holds: (header) =>
      !header.value("scheduleNumber") ||
      symbolAndSerial(header) === undefined ||
      checkScheduleNumber(header) !== undefined,
    evidence: (header) => ({ received: header.value("scheduleNumber"), expected: symbolAndSerial(header) }),
  }),
  rule({
    id: 30015011,
    record: BATCH_HEADER,
    field: "disbursingOfficeSymbol",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 15",
    message: "Disbursing Office Symbol must exist in SAM and be open.",
    holds: (header, { tables }) => {
      const value = header.value("disbursingOfficeSymbol");
      return value === undefined || some(tables.disbursingOffices(value), (row) => isSet(row, "Open Flag"));
    },
    evidence: (header) => ({ received: header.value("disbursingOfficeSymbol") }),
  }),
  rule({
    id: 30015012,
    record: BATCH_HEADER,
    field: "disbursingOfficeSymbol",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 15",
    message: "Disbursing Office Symbol must be authorized to issue checks.",
    holds: (header, { tables }) => {
      const value = header.value("disbursingOfficeSymbol");
      return value === undefined || isAuthorizedIfKnown(tables.disbursingOffices(value));
    },
    evidence: (header) => ({ received: header.value("disbursingOfficeSymbol") }),
  }),
  rule({
    id: 30017011,
    record: BATCH_HEADER,
    field: "checkBatchCreationDate",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 17",
    message: "Check Batch Creation Date must not be after the day the file is received.",
    holds: (header, { context }) => (header.value("checkBatchCreationDate") ?? "") <= context.received.day,
    evidence: (header, { context }) => ({
      received: header.value("checkBatchCreationDate"),
      expected: `${context.received.day} or earlier`,
    }),
  }),
  rule({
    id: 30018011,
    record: BATCH_HEADER,
    field: "checkSymbolNumber",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 18",
    message: "CheckSymbolNumber must belong to the Disbursing Office Symbol and be open in SAM.",
    holds: (header, { tables }) => {
      const [symbol, office] = [header.value("checkSymbolNumber"), header.value("disbursingOfficeSymbol")];
      return (
        !symbol ||
        !office ||
        some(
          tables.checkSymbols(symbol),
          (row) => row["Disbursing Office Symbol"] === office && isSet(row, "Open Flag"),
        )
      );
    },
    evidence: (header) => ({ received: header.value("checkSymbolNumber") }),
  }),
  rule({
    id: 30018012,
    record: BATCH_HEADER,
    field: "checkSymbolNumber",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 18",
    message: "CheckSymbolNumber must be authorized.",
    holds: (header, { tables }) => {
      const value = header.value("checkSymbolNumber");
      return value === undefined || isAuthorizedIfKnown(tables.checkSymbols(value));
    },
    evidence: (header) => ({ received: header.value("checkSymbolNumber") }),
  }),
  rule({
    id: 30018013,
    record: BATCH_HEADER,
    field: "checkSymbolNumber",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 18",
    message: "CheckSymbolNumber should be from 1000 to 9998.",
    note: "The glossary gives the range, and no edit does.",
    holds: (header) => {
      const symbol = header.value("checkSymbolNumber");
      return symbol === undefined || (symbol >= "1000" && symbol <= "9998");
    },
    evidence: (header) => ({ received: header.value("checkSymbolNumber") }),
  }),
  rule({
    id: 30019011,
    record: BATCH_HEADER,
    field: "checkFirstSerialNumber",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 19",
    message: "Check First Serial Number must be in an open, authorized range of the check symbol.",
    holds: (header, { tables }) => {
      const [symbol, serial] = [header.value("checkSymbolNumber"), header.value("checkFirstSerialNumber")];
      return symbol === undefined || serial === undefined || isInOpenRange(tables, symbol, serial);
    },
    evidence: (header) => ({ received: header.value("checkFirstSerialNumber") }),
  }),
  rule({
    id: 30020011,
    record: BATCH_HEADER,
    field: "checkAccountingMonth",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 20",
    message: "The accounting month must not start more than 31 days after the file is received.",
    holds: (header, { context: { received } }) => {
      const month = accountingMonth(header);
      return month === undefined || isOfLaterYear(month, received.day) || `${month}01` <= addDays(received.day, 31);
    },
    evidence: (header, { context }) => monthEvidence(header, addDays(context.received.day, 31), "earlier"),
  }),
  rule({
    id: 30020012,
    record: BATCH_HEADER,
    field: "checkAccountingMonth",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 20",
    message: "The accounting month must not end more than 180 days before the file is received.",
    holds: (header, { context }) => {
      const month = accountingMonth(header);
      return month === undefined || month >= addDays(context.received.day, -180).slice(0, 6);
    },
    evidence: (header, { context }) => monthEvidence(header, addDays(context.received.day, -180), "later"),
  }),
  rule({
    id: 30020013,
    record: BATCH_HEADER,
    field: "checkAccountingMonth",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 20",
    message: "The accounting year must not be after the current one, except for January reported in December.",
    holds: (header, { context }) => {
      const month = accountingMonth(header);
      return month === undefined || !isOfLaterYear(month, context.received.day);
    },
    evidence: (header) => ({ received: header.sent("checkAccountingMonth") }),
  }),
  rule({
    id: 30020014,
    record: BATCH_HEADER,
    field: "checkAccountingMonth",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 20",
    message: "The accounting month must not exceed the limit for months stale.",
    unenforceable: "The exhibit does not give the limit.",
  }),
];

function monthEvidence(header: BatchHeader, limit: Day, side: string): Evidence {
  return {
    received: header.sent("checkAccountingMonth"),
    expected: `${limit.slice(4, 6)}${limit.slice(2, 4)} or ${side}`,
  };
}

function symbolAndSerial(header: BatchHeader): string | undefined {
  const [symbol, serial] = [header.value("checkSymbolNumber"), header.value("checkFirstSerialNumber")];
  return symbol && serial ? symbol + serial : undefined;
}

/** A symbol that SAM does not have breaks another rule. */
function isAuthorizedIfKnown(rows: readonly Row[] | Unchecked): boolean | Unchecked {
  return some(rows) === false || some(rows, (row) => isSet(row, "Authorized Flag"));
}
