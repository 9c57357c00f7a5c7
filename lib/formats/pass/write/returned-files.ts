import type { LayoutPage } from "../../../rules/catalogue.ts";
import type { Finding } from "../../../rules/finding.ts";
import type { Totals, Verdict } from "../../format.ts";
import { INELIGIBILITY_YEAR, type PassBatch } from "../rules/batch.ts";

export const FILES = {
  accepted: "accepted.txt",
  rejected: "rejected.txt",
  resend: "resend.txt",
  unknown: "unknown.txt",
  exceptions: "exceptions.txt",
  counts: "counts.txt",
} as const;

const VALUE_LENGTH = 100;
const FIELD_NAME_LENGTH = 50;

function fitted(text: string | undefined, length: number): string {
  return text ? text.slice(0, length).replace(/[|\p{Cc}]/gu, " ") : "";
}

/** Writes a finding as a P99Z exception record. */
export function exceptionRecord(
  batch: PassBatch,
  type: string,
  ordinal: number,
  verdict: Verdict,
  { rule, field: label = rule.field, received, expected }: Finding,
): string {
  const field = `${label?.number ?? 0}|${fitted(label?.name, FIELD_NAME_LENGTH)}`;
  const values = `${fitted(received, VALUE_LENGTH)}|${fitted(expected, VALUE_LENGTH)}`;
  const year = `${batch.year}`.padStart(4, "0");
  return `${batch.aip}|${year}|P99Z|${type}|${field}|${rule.reportedId ?? rule.id}|${batch.receivedDate}|${batch.number}|${ordinal}|${verdict}|${values}\n`;
}

/** Writes an I90A count record for each record type. */
export function countRecords({ aip, number, receivedDate }: PassBatch, totals: Totals): string {
  const lines = [...totals].map(([type, { submitted, accepted, rejected, yearToDate, escrow }]) =>
    [
      aip,
      INELIGIBILITY_YEAR,
      "I90A",
      number,
      receivedDate,
      type,
      submitted,
      accepted,
      rejected,
      yearToDate,
      escrow,
    ].join("|"),
  );
  return lines.map((line) => `${line}\n`).join("");
}

function returnedLayout(
  record: string,
  name: string,
  origin: string,
  fields: readonly (readonly [name: string, type: string])[],
): LayoutPage {
  const header = [
    ["AIP Code", "Character 2"],
    ["Reinsurance Year", "Numeric 4"],
    ["Record Type Code", "Character 6"],
  ] as const;
  return {
    record,
    name,
    origin,
    fields: [...header, ...fields].map(([name, type], index) => ({ number: index + 1, name, type, use: "output" })),
  };
}

export const RETURNED_LAYOUTS: readonly LayoutPage[] = [
  returnedLayout(
    "P99Z",
    "Exception",
    "From RMA's exhibit P99Z, reinsurance year 2014. exceptions.txt has one for each finding, in the batch's year.",
    [
      ["Source Record Type Code", "Character 6"],
      ["Field Number", "Numeric 4"],
      ["Field Name", "Character 50"],
      ["Rule ID", "Numeric 10"],
      ["Batch Received Date", "Date/Time 21"],
      ["Batch Number", "Numeric 4"],
      ["Batch Record ID", "Numeric 15"],
      ["Process Result Code", "Character 1"],
      ["Received Value", "Character 100"],
      ["Expected Value", "Character 100"],
    ],
  ),
  returnedLayout(
    "I90A",
    "Batch Summary Record Counts",
    "From RMA's exhibit I90A. counts.txt has one for each record type submitted, with year 9999.",
    [
      ["Batch Number", "Numeric 4"],
      ["Batch Received Date", "Date/Time 21"],
      ["Error Record Type Code", "Character 6"],
      ["Submitted Record Type Code Count", "Numeric 10"],
      ["Accepted Record Type Code Count", "Numeric 10"],
      ["Rejected Record Type Code Count", "Numeric 10"],
      ["Year To Date Total Record Type Code Count", "Numeric 10"],
      ["Escrow Record Type Code Count", "Numeric 10"],
    ],
  ),
];

/** A statement of the ledger has the PASS records that stand in this file. */
export const LEDGER_FILE = "ledger.txt";
