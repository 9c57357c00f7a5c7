import type { Evidence } from "../../../rules/evidence.ts";
import { amountsDiffer } from "../../../rules/finding.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import type { Cents } from "../../../values/money.ts";
import type { FieldIdOf } from "../layouts/layouts.ts";
import { BATCH_HEADER, BATCH_TRAILER, FILE_TRAILER } from "../layouts/layouts.ts";
import type { BatchHeader, SrfRecord } from "../read/record.ts";
import { rule, type SrfContext, type SrfRule } from "./rule.ts";

const UNSUMMED = new Unchecked("A payment's Amount is missing or malformed, so the payments could not be added up.");

/** The reader counts these in a batch or in the file. The amount is undefined if a payment's amount could not be read. */
interface Counted extends Pick<SrfContext, "context"> {
  readonly payments: number;
  readonly amount: Cents | undefined;
}

export const BATCH_TOTAL_EDITS: readonly SrfRule<BatchHeader, Counted>[] = [
  rule({
    id: 30009011,
    record: BATCH_HEADER,
    field: "summaryTotalAmount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 9",
    message: "Summary Total Amount must equal the sum of the batch's payments.",
    holds: (record, { amount }) => isSumOf(record.number("summaryTotalAmount"), amount),
    evidence: (record, { amount = 0n }) =>
      amountsDiffer(record.number("summaryTotalAmount") ?? 0n, amount) || undefined,
  }),
];

export const BATCH_TRAILER_EDITS: readonly SrfRule<SrfRecord<FieldIdOf<typeof BATCH_TRAILER>>, Counted>[] = [
  rule({
    id: 30097011,
    record: BATCH_TRAILER,
    field: "totalCount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 97",
    message: "TotalCount must equal the number of payments in the batch.",
    holds: (record, { payments }) => isCountOf(record.number("totalCount"), payments),
    evidence: (record, { payments }) => countEvidence(record.number("totalCount"), payments),
  }),
  rule({
    id: 30098011,
    record: BATCH_TRAILER,
    field: "totalAmount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 98",
    message: "TotalAmount must equal the sum of the batch's payments.",
    holds: (record, { amount }) => isSumOf(record.number("totalAmount"), amount),
    evidence: (record, { amount = 0n }) => amountsDiffer(record.number("totalAmount") ?? 0n, amount) || undefined,
  }),
];

export const FILE_TRAILER_EDITS: readonly SrfRule<
  SrfRecord<FieldIdOf<typeof FILE_TRAILER>>,
  Counted & { readonly records: number }
>[] = [
  rule({
    id: 30101011,
    record: FILE_TRAILER,
    field: "totalCountRecords",
    level: "file",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 101",
    message: "TotalCount_Records must equal the number of records in the file, headers and trailers included.",
    holds: (record, { records }) => isCountOf(record.number("totalCountRecords"), records),
    evidence: (record, { records }) => countEvidence(record.number("totalCountRecords"), records),
  }),
  rule({
    id: 30102011,
    record: FILE_TRAILER,
    field: "totalCount",
    level: "file",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 102",
    message: "TotalCount must equal the number of payments in the file.",
    holds: (record, { payments }) => isCountOf(record.number("totalCount"), payments),
    evidence: (record, { payments }) => countEvidence(record.number("totalCount"), payments),
  }),
  rule({
    id: 30103011,
    record: FILE_TRAILER,
    field: "totalAmount",
    level: "file",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 103",
    message: "TotalAmount must equal the sum of the file's payments.",
    holds: (record, { amount }) => isSumOf(record.number("totalAmount"), amount),
    evidence: (record, { amount = 0n }) => amountsDiffer(record.number("totalAmount") ?? 0n, amount) || undefined,
  }),
];

/** A total that is missing or malformed breaks the rule of its own field. */
function isSumOf(stated: Cents | undefined, counted: Cents | undefined): boolean | Unchecked {
  return stated === undefined || (counted === undefined ? UNSUMMED : stated === counted);
}

function isCountOf(stated: bigint | undefined, counted: number): boolean {
  return stated === undefined || stated === BigInt(counted);
}

function countEvidence(stated: bigint | undefined, counted: number): Evidence {
  return { received: `${stated}`, expected: `${counted}`, difference: `${(stated ?? 0n) - BigInt(counted)}` };
}
