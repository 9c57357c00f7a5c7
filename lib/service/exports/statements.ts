import type { AwaitingClaim, ChangedClaim, ClaimAddress, EscrowPayment, HeldCheck } from "../../contract/exports.ts";
import type { LaneId } from "../../ledger/lane.ts";
import { csvRow } from "../../values/csv.ts";
import { dashed } from "../../values/dates.ts";
import type { Funding } from "./escrow.ts";
import type { Hold } from "./reconcile.ts";

// This file writes the CSV tables that go with an SRF export, for the operator.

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

/** This is the part of a payment that is for one check of one claim. */
export interface Disbursement {
  readonly payment: EscrowPayment;
  readonly funding: Funding;
}

export function disbursementRow({ payment: { paymentId, aip, year }, funding }: Disbursement): string {
  const { policy, claim, check, date, amount } = funding;
  return csvRow([paymentId, aip, year, policy, claim, check, dashed(date), amount]);
}

const ATTENTION_COLUMNS = [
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
  "Escrow check",
  "Issued",
  "Held back",
  "Repeats",
  "Hold",
  "To release",
] as const;

export const ATTENTION_HEADER = csvRow(ATTENTION_COLUMNS);

type AttentionCells = Partial<Record<(typeof ATTENTION_COLUMNS)[number], string | number>>;

function attentionRow(matter: string, { aip, year, policy, claim }: ClaimAddress, more: AttentionCells): string {
  const cells: AttentionCells = { Matter: matter, AIP: aip, Year: year, Policy: policy, Claim: claim, ...more };
  return csvRow(ATTENTION_COLUMNS.map((column) => cells[column] ?? ""));
}

export function heldRow(held: HeldCheck): string {
  const { check, date, amount, repeats, hold, command, release } = held;
  return attentionRow(release === undefined ? "held back" : "released for other dates", held, {
    "Escrow check": check,
    Issued: date,
    "Held back": amount,
    Repeats: claimName(repeats, repeats.year),
    Hold: hold,
    "To release": release === undefined ? command : "",
  });
}

/** This is a check that an earlier release exported for this claim and for another. */
export type PaidTwice = LaneId & Hold;

const claimName = ({ policy, claim }: Pick<ClaimAddress, "policy" | "claim">, year: number): string =>
  `claim ${claim} of policy ${policy} in ${year}`;

export function paidTwiceRow({ funding, repeats, ...lane }: PaidTwice): string {
  return attentionRow(
    "also exported for another claim",
    { ...lane, ...funding },
    {
      Exported: funding.amount,
      "Escrow check": funding.check,
      Issued: dashed(funding.date),
      Repeats: claimName(repeats.funding, repeats.year),
    },
  );
}

/** This is what an export pays of a check whose claim was accepted with its balance not checked. */
export type PaidUnchecked = LaneId & Funding;

export function paidUncheckedRow(paid: PaidUnchecked): string {
  return attentionRow("exported with balance not checked", paid, {
    Exported: paid.amount,
    "Escrow check": paid.check,
    Issued: dashed(paid.date),
  });
}

export function changedRow(claim: ChangedClaim): string {
  const { change, exported, accepted, difference } = claim;
  return attentionRow(change, claim, { Exported: exported, Accepted: accepted, Difference: difference });
}

export function awaitingRow(claim: AwaitingClaim): string {
  return attentionRow("awaiting correction", claim, { "Escrow recorded": claim.amount, Batch: claim.batch });
}
