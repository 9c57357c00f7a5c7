import { formatCents } from "../../edits/money.ts";
import type { Fragment, HeldRecord, Holding } from "../format.ts";
import { transactionRow, voucherRow } from "./flat-files.ts";
import { controlAmount } from "./money.ts";
import type { Node } from "./node.ts";
import { decode, identityOf, ledgerKeyOf, VOUCHERS } from "./stored.ts";

/** A record is shown as its row of the flat file, which is masked, without the line. */
export function inspectEntry(key: string, value: string): Holding {
  const records: HeldRecord[] = [];
  const notes: string[] = [];
  const faults: string[] = [];
  const identities = new Set<string>();

  for (const { node: owner, batch, firstBatch, transactions } of decode(value)) {
    const hold = (node: Node, firstBatch: number, { content }: Fragment): void => {
      const identity = identityOf(owner, node);
      const cents = controlAmount(node);
      const id = node.attributes.ID ?? "";
      if (identities.has(identity)) faults.push(`${node.name} ${id} is stored twice.`);
      if (cents === undefined) faults.push(`${node.name} ${id} has no amount.`);
      identities.add(identity);
      const text = `${content}`.replace(/^0,/, "").trimEnd();
      records.push({ type: node.name, key: id, batch, firstBatch, amount: formatCents(cents ?? 0n), text });
    };
    if (ledgerKeyOf(owner) !== key) faults.push(`${owner.name} ${owner.attributes.ID} is stored under another ID.`);
    if (key.startsWith(VOUCHERS)) hold(owner, firstBatch, voucherRow({ line: 0, firstBatch, node: owner }));
    else if (transactions.length === 0) notes.push(`Batch ${batch} brought an update with no financial transaction.`);
    for (const { node, voucher, firstBatch } of transactions)
      hold(node, firstBatch, transactionRow({ line: 0, firstBatch, node, voucher, business: owner }));
  }
  return { records, notes, faults };
}
