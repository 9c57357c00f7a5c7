import { maskKey, maskTaxIdsButAmounts } from "../../../values/mask.ts";
import { formatCents } from "../../../values/money.ts";
import type { Fragment, HeldRecord, Holding } from "../../format.ts";
import { controlAmount } from "../layouts/money.ts";
import { transactionRow, voucherRow } from "../write/flat-files.ts";
import { decode, identityOf, ledgerKeyOf, type Transaction, VOUCHERS } from "./stored.ts";

/** A record is shown as its row of the flat file, which is masked, without the line. */
export function inspectEntry(key: string, value: string): Holding {
  const records: HeldRecord[] = [];
  const notes: string[] = [];
  const faults: string[] = [];
  const identities = new Set<string>();

  for (const appearance of decode(value)) {
    const { node: owner, batch, firstBatch, transactions, voucherSystem } = appearance;
    const hold = (transaction: Transaction | undefined, { content }: Fragment): void => {
      const { node, firstBatch } = transaction ?? appearance;
      const identity = JSON.stringify(identityOf(appearance, transaction));
      const cents = controlAmount(node);
      const id = maskKey(node.attributes.ID ?? "");
      if (identities.has(identity)) faults.push(`${node.name} ${id} is stored twice.`);
      if (cents === undefined) faults.push(`${node.name} ${id} has no amount.`);
      identities.add(identity);
      const text = maskTaxIdsButAmounts(`${content}`).replace(/^0,/, "").trimEnd();
      records.push({ type: node.name, key: id, batch, firstBatch, amount: formatCents(cents ?? 0n), text });
    };
    if (ledgerKeyOf(owner) !== key) faults.push(`${owner.name} ${owner.attributes.ID} is stored under another ID.`);
    if (key.startsWith(VOUCHERS)) hold(undefined, voucherRow({ line: 0, firstBatch, node: owner }));
    else if (transactions.length === 0) notes.push(`Batch ${batch} brought an update with no financial transaction.`);
    for (const transaction of transactions)
      hold(transaction, transactionRow({ line: 0, ...transaction, business: owner, voucherSystem }));
  }
  return { records, notes, faults };
}
