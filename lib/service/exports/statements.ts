import { csvCell } from "../../edits/csv.ts";
import { dashed } from "../../edits/dates.ts";
import type { Funding } from "./escrow.ts";
import type { AwaitingClaim, ChangedClaim, EscrowPayment } from "./resources.ts";

// The two tables that go with an SRF export, for the operator.

const row = (...cells: (string | number)[]): string => `${cells.map((cell) => csvCell(`${cell}`)).join(",")}\r\n`;

export const DISBURSEMENTS_HEADER = row(
  "Payment ID",
  "AIP",
  "Year",
  "Policy",
  "Claim",
  "Escrow check",
  "Issued",
  "Amount",
);

export function disbursementRows({ paymentId, aip, year }: EscrowPayment, due: readonly Funding[]): string {
  return due
    .map(({ policy, claim, check, date, amount }) =>
      row(paymentId, aip, year, policy, claim, check, dashed(date), amount),
    )
    .join("");
}

export function attentionTable(changed: readonly ChangedClaim[], awaiting: readonly AwaitingClaim[]): string {
  return [
    row("Matter", "AIP", "Year", "Policy", "Claim", "Exported", "Accepted", "Difference", "Escrow recorded", "Batch"),
    ...changed.map(({ change, aip, year, policy, claim, exported, accepted, difference }) =>
      row(change, aip, year, policy, claim, exported, accepted, difference, "", ""),
    ),
    ...awaiting.map(({ aip, year, policy, claim, amount, batch }) =>
      row("awaiting correction", aip, year, policy, claim, "", "", "", amount, batch),
    ),
  ].join("");
}
