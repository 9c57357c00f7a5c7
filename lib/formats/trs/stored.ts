import { FORMAT_VERSION, readStored } from "../../edits/stored.ts";
import { find, inputSystemOf, type Node, systemKey } from "./node.ts";

/** The ledger has an entry for each voucher ID and each business transaction ID. */
export const VOUCHERS = "trs/voucher/";
export const TRANSACTIONS = "trs/transaction/";

/** How a transaction names its voucher. A Detail Only extract gives no more than the date and the number. */
export interface VoucherLink {
  readonly date: string;
  readonly number: string;
  readonly id?: string | undefined;
  readonly isCredit?: string | undefined;
}

export interface Transaction {
  node: Node;
  voucher?: VoucherLink | undefined;
  readonly firstBatch: number;
}

/** One appearance of a voucher or a business transaction in an extract, as far as no later one has replaced it. */
export interface Appearance {
  /** Without its batches or financial transactions. */
  node: Node;
  /** The TransmissionTimestamp of its extract, to the second. */
  readonly asOf: string;
  readonly batch: number;
  firstBatch: number;
  readonly position: number;
  /** The ID of the Batch element that held it. */
  readonly batchId?: string | undefined;
  /** None for a voucher, or for an update of program data alone. */
  transactions: Transaction[];
}

export function ledgerKeyOf({ name, attributes }: Node): string {
  return `${name === "Summary" ? VOUCHERS : TRANSACTIONS}${attributes.ID}`;
}

export function encode(appearances: readonly Appearance[]): string {
  return JSON.stringify({ version: FORMAT_VERSION, appearances });
}

export function decode(value: string | undefined): Appearance[] {
  return readStored<{ version: 1; appearances: Appearance[] }>(value)?.appearances ?? [];
}

/**
 * What tells apart those that share a ledger entry. Each input system gives its own IDs, voucher numbers come round
 * again, and a return may carry the ID of the collection that it reverses.
 */
export function identityOf(owner: Node, transaction?: Node): string {
  const { ID, SummaryDate, SummaryNumber, FinancialTransactionType, IsCredit } = (transaction ?? owner).attributes;
  const system = systemKey(inputSystemOf(owner) ?? "");
  return JSON.stringify([system, ID, SummaryDate, SummaryNumber, FinancialTransactionType?.toLowerCase(), IsCredit]);
}

export function linkTo({ attributes }: Node): VoucherLink | undefined {
  const { SummaryDate: date, SummaryNumber: number, ID: id, IsCredit: isCredit } = attributes;
  return date && number ? { date, number, id, isCredit } : undefined;
}

export function referredVoucher(transaction: Node): VoucherLink | undefined {
  const reference = find(transaction, "SummaryReference");
  return reference && linkTo(reference);
}
