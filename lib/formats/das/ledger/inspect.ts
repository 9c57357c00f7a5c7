import { isSoundPaymentSum } from "../../../rules/payments.ts";
import { type Cents, formatCents } from "../../../values/money.ts";
import type { Holding } from "../../format.ts";
import { notesOn, readPolicy } from "../../legacy/stored.ts";
import { TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import { Columns } from "../read/record.ts";
import { type StoredDasRecord, sumOf } from "../settle/account.ts";
import { pairReversals } from "../settle/cat-fees.ts";
import { creditKey, creditsOf, isCreditKey } from "../settle/credits.ts";
import { shortClaims } from "../settle/sums.ts";
import { maskRecord } from "../write/masking.ts";

/** Each credit memo cancels against the type 12 that it generated, which may be in another entry. */
const share = (key: string, contract: string, amount: Cents): { name: string; amount: Cents } => ({
  name: `Credit memo ${key}, against its type 12 on policy ${contract}`,
  amount,
});

/** Reads a ledger entry and adds its sums up afresh. */
export function inspectPolicy(value: string): Holding {
  const policy = readPolicy<StoredDasRecord>(value);
  const held = policy.records.map((stored) => ({ stored, record: new Columns(stored.text) }));
  const payments = held.map(({ record }) => record).filter(({ layout }) => layout === TYPE_12);
  const lossTotals = held.map(({ record }) => record).filter(({ layout }) => layout === TYPE_20);
  const paid = sumOf(payments);
  return {
    records: held.map(({ stored, record }) => ({
      ...stored,
      amount: formatCents(record.amount),
      text: maskRecord(record),
    })),
    notes: notesOn(policy),
    faults: [
      ...(isSoundPaymentSum(paid) ? [] : [`The payments add up to ${formatCents(paid)}.`]),
      ...[...shortClaims(lossTotals)].map(([claim, sum]) => `Claim ${claim} adds up to ${formatCents(sum)}.`),
      ...pairReversals(payments).reversals.map(
        ({ recordNumber }) => `Reversal ${recordNumber} has no CAT fee payment.`,
      ),
    ],
    shares: [
      ...lossTotals.flatMap((parent) =>
        creditsOf(parent).map((credit) => share(creditKey(parent, credit), credit.contract, credit.amount)),
      ),
      ...held
        .filter(({ stored }) => isCreditKey(stored.key))
        .map(({ stored, record }) => share(stored.key, record.contract, -record.amount)),
    ],
  };
}
