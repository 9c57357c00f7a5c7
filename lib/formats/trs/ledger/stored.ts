import { FORMAT_VERSION, readStored } from "../../../core/format-version.ts";
import { businessDateOf, find, inputSystemOf, type Node, systemKey } from "../layouts/node.ts";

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
  /** The same as an instant in UTC. Entries of rule set 1 lack it, and their `asOf` is read as Eastern Time. */
  readonly instant?: string | undefined;
  /** The input system of the voucher that held it, or of another copy, where it names none of its own. */
  voucherSystem?: string | undefined;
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

/** What tells apart those that share a ledger entry. Each of the last two may be unknown. */
export interface Identity {
  /** Voucher numbers come round again, and a return may carry the ID of the collection that it reverses. */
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
