import { csvRow } from "../../edits/csv.ts";
import { dashed } from "../../edits/dates.ts";
import type { Funding } from "./escrow.ts";
import type { AwaitingClaim, ChangedClaim, EscrowPayment } from "./resources.ts";

// The two tables that go with an SRF export, for the operator.

export const DISBURSEMENTS_HEADER = csvRow([
  "Payment ID",
  "AIP",
  "Year",
  "Policy",
  "Claim",
  "Escrow check",
  "Issued",
  "Amount",
]);

export function disbursementRows({ paymentId, aip, year }: EscrowPayment, due: readonly Funding[]): string {
  return due
    .map(({ policy, claim, check, date, amount }) =>
      csvRow([paymentId, aip, year, policy, claim, check, dashed(date), amount]),
    )
    .join("");
}

export function attentionTable(changed: readonly ChangedClaim[], awaiting: readonly AwaitingClaim[]): string {
  return [
    csvRow([
      "Matter",
      "AIP",
      "Year",
      "Policy",
      "Claim",
      "Exported",
      "Accepted",
      "Difference",
      "Escrow recorded",
      "Batch",
    ]),
    ...changed.map(({ change, aip, year, policy, claim, exported, accepted, difference }) =>
      csvRow([change, aip, year, policy, claim, exported, accepted, difference, "", ""]),
    ),
    ...awaiting.map(({ aip, year, policy, claim, amount, batch }) =>
      csvRow(["awaiting correction", aip, year, policy, claim, "", "", "", amount, batch]),
    ),
  ].join("");
}
