import type { LegacyBatch } from "../../legacy/batch.ts";
import type { LegacyStoredPolicy } from "../../legacy/stored.ts";
import { LOSS_TOTAL, PAYMENT, TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import { Columns, type DasRecord, dropTrailingBlanks } from "../read/record.ts";
import type { Account, StoredDasRecord } from "./account.ts";
import { creditKey, creditsOf, generatePayment } from "./credits.ts";

const HIGHEST_RECORD_NUMBER = 999;

/** A posting holds a policy's stored records while this batch's accepted ones are added. */
export class Posting {
  readonly account: Account;
  private readonly batch: LegacyBatch;
  private readonly records = new Map<string, StoredDasRecord>();
  private readonly firstBatches = new Map<string, number>();
  private freeNumbers: Iterator<number, undefined> | undefined;

  constructor(account: Account, batch: LegacyBatch) {
    this.account = account;
    this.batch = batch;
    for (const record of account.before.records) {
      this.records.set(record.type + record.key, record);
      this.firstBatches.set(record.type + record.key, record.firstBatch);
    }
  }

  get after(): LegacyStoredPolicy<StoredDasRecord> {
    return { version: 1, premium: this.account.hasPremium || undefined, records: [...this.records.values()] };
  }

  put(type: string, key: string, text: string): void {
    const { number: batch } = this.batch;
    const firstBatch = this.firstBatches.get(type + key) ?? batch;
    this.records.set(type + key, { type, key, batch, firstBatch, text: dropTrailingBlanks(text) });
  }

  remove(type: string, key: string): void {
    this.records.delete(type + key);
  }

  /** Takes a Record Number for a generated type 12, or 0 if none is left. The numbers count down, away from the submitter's. */
  takeNumber(): number {
    this.freeNumbers ??= numbersNotIn([...this.records.values()].filter(({ type }) => type === TYPE_12.code));
    return this.freeNumbers.next().value ?? 0;
  }
}

function* numbersNotIn(payments: readonly StoredDasRecord[]): Generator<number, undefined> {
  const taken = new Set(payments.map(({ text }) => Number(new Columns(text).recordNumber)));
  for (let number = HIGHEST_RECORD_NUMBER; number > 0; number--) if (!taken.has(number)) yield number;
}

/** Writes in the accepted records and their credits. Returns the type 12s that each type 20 generated. */
export function post(
  accounts: readonly Account[],
  postingOf: (contract: string) => Posting,
  batch: LegacyBatch,
): Map<DasRecord, string[]> {
  const lossTotals: DasRecord[] = [];
  for (const account of accounts) {
    const posting = postingOf(account.contract);
    for (const payment of account.passing(TYPE_12))
      posting.put(TYPE_12.code, payment.recordNumber, payment.whole.slice(0, PAYMENT.catFeeValidation.begin - 1));
    for (const lossTotal of account.passing(TYPE_20)) {
      lossTotals.push(lossTotal);
      posting.put(TYPE_20.code, lossTotal.recordNumber, lossTotal.whole.slice(0, LOSS_TOTAL.filler.begin - 1));
      const replaced = account.replacedBy(lossTotal);
      for (const credit of replaced === undefined ? [] : creditsOf(replaced))
        postingOf(credit.contract).remove(TYPE_12.code, creditKey(lossTotal, credit));
    }
  }
  const generate = (parent: DasRecord): string[] =>
    creditsOf(parent).map((credit) => {
      const posting = postingOf(credit.contract);
      const payment = generatePayment(parent, credit, {
        recordNumber: posting.takeNumber(),
        isPrepayment: posting.account.isPrepayment(credit.amount),
        receivedDay: batch.received.day,
      });
      posting.put(TYPE_12.code, creditKey(parent, credit), payment);
      return payment;
    });
  lossTotals.sort((a, b) => a.numbering.sequence - b.numbering.sequence);
  return new Map(lossTotals.map((parent) => [parent, generate(parent)]));
}
