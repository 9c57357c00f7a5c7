import { FORMAT_VERSION, readStored } from "../../../core/format-version.ts";
import { businessDateOf, find, inputSystemOf, type Node, systemKey } from "../layouts/node.ts";

/** The ledger has an entry for each voucher ID and each business transaction ID. */
export const VOUCHERS = "trs/voucher/";
export const TRANSACTIONS = "trs/transaction/";

/** A transaction names its voucher with this link. A Detail Only extract gives only the date and the number. */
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

/** This is one appearance of a voucher or a business transaction in an extract, minus what later ones have replaced. */
export interface Appearance {
  /** The node is kept without its batches or financial transactions. */
  node: Node;
  /** This is the TransmissionTimestamp of the extract, to the second. */
  readonly asOf: string;
  /** This is `asOf` as an instant in UTC. Entries of rule set 1 lack it, and their `asOf` is read as Eastern Time. */
  readonly instant?: string | undefined;
  /** If the node names no input system, this is the system of the voucher that held it, or of another copy. */
  voucherSystem?: string | undefined;
  readonly batch: number;
  firstBatch: number;
  readonly position: number;
  /** This is the ID of the Batch element that held the node. */
  readonly batchId?: string | undefined;
  /** The list is empty for a voucher, and for an update of program data alone. */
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

/** An identity distinguishes records that share a ledger entry. The system and the voucher may be unknown. */
export interface Identity {
  /** An ID alone is not enough: voucher numbers are reused, and a return may carry the ID of the collection that it reverses. */
  readonly name: string;
  /** Each input system gives its own IDs. */
  readonly system: string | undefined;
  /** A check may be returned twice. Its copies on different vouchers are different money. */
  readonly voucher: string | undefined;
}

export function identityOf({ node: owner, voucherSystem }: Appearance, transaction?: Transaction): Identity {
  const { ID, SummaryDate, SummaryNumber, FinancialTransactionType, IsCredit } = (transaction?.node ?? owner)
    .attributes;
  const isUpdateAlone = transaction === undefined && owner.name !== "Summary";
  const link = transaction === undefined ? linkTo(owner) : transaction.voucher;
  const name = [ID, SummaryDate, SummaryNumber, FinancialTransactionType?.toLowerCase(), IsCredit];
  return {
    name: JSON.stringify(isUpdateAlone ? [...name, businessDateOf(owner)] : name),
    system: systemKey(inputSystemOf(owner) ?? voucherSystem ?? "") || undefined,
    voucher: link && `${link.date}/${link.number}`,
  };
}

export function linkTo({ attributes }: Node): VoucherLink | undefined {
  const { SummaryDate: date, SummaryNumber: number, ID: id, IsCredit: isCredit } = attributes;
  return date && number ? { date, number, id, isCredit } : undefined;
}

export function referredVoucher(transaction: Node): VoucherLink | undefined {
  const reference = find(transaction, "SummaryReference");
  return reference && linkTo(reference);
}
