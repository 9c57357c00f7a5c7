import { formatCents } from "../../../values/money.ts";
import type { Holding } from "../../format.ts";
import { maskReceived } from "../../legacy/privacy.ts";
import { notesOn, readPolicy } from "../../legacy/stored.ts";
import { amountOf, Book, fullKeyOf, type StoredSection } from "../settle/book.ts";
import { writeSection } from "../write/write.ts";

/** Reads a ledger entry and adds its sums up afresh. */
export function inspectPolicy(value: string): Holding {
  const policy = readPolicy<StoredSection>(value);
  return {
    records: policy.records.map((section) => {
      const { type, batch, firstBatch, values } = section;
      return {
        type,
        key: maskReceived(fullKeyOf(section)),
        batch,
        firstBatch,
        amount: formatCents(amountOf(section)),
        text: writeSection(type, values),
      };
    }),
    notes: notesOn(policy),
    faults: new Book(policy).brokenSums.map(({ name, amount }) => `${name} add up to ${formatCents(amount)}.`),
  };
}
