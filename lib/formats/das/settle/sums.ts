import { isSoundPaymentSum, shortfall } from "../../../rules/payments.ts";
import type { Cents } from "../../../values/money.ts";
import { isRejected, report } from "../../legacy/findings.ts";
import { isSoundLossSum, lossShortfall } from "../../legacy/losses.ts";
import { LOSS_TOTAL, TOTALS, TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import type { Columns, DasRecord } from "../read/record.ts";
import { PAYMENT_SUM } from "../rules/type-12.ts";
import { CLAIM_SUM, CREDITED_SUM } from "../rules/type-20.ts";
import { type Account, sumOf } from "./account.ts";
import { judgeCatFees } from "./cat-fees.ts";
import { creditsOf } from "./credits.ts";

const claimOf = (record: Columns | undefined): string | undefined => record?.text(LOSS_TOTAL.claimNumber);

/** Returns the claims among these type 20s that do not add up to more than zero, with their sums. */
export function shortClaims(lossTotals: readonly Columns[]): Map<string | undefined, Cents> {
  const sums = new Map<string | undefined, Cents>();
  for (const record of lossTotals) sums.set(claimOf(record), (sums.get(claimOf(record)) ?? 0n) + record.amount);
  return new Map([...sums].filter(([, sum]) => !isSoundLossSum(sum)));
}

/**
 * Rejects records until every sum holds in policies that credit memos join. A rejection brings back the stored record,
 * which moves other sums, so each policy that it touches is judged again. What is stored is sound, so this ends.
 */
export class Sums {
  private readonly accountOf: (contract: string) => Account;
  private unsettled = new Set<Account>();

  constructor(accountOf: (contract: string) => Account) {
    this.accountOf = accountOf;
  }

  settle(accounts: readonly Account[]): void {
    for (const account of accounts) {
      this.unsettled.add(account);
      for (const record of account.passing(TYPE_20))
        for (const [credited, change] of this.creditChanges(record)) {
          credited.credit += change;
          if (change < 0n) credited.lowering.push(record);
          this.unsettled.add(credited);
        }
    }
    while (this.unsettled.size > 0) {
      const round = [...this.unsettled].sort((a, b) => (a.contract < b.contract ? -1 : 1));
      this.unsettled = new Set();
      for (const account of round) while (this.judgeClaims(account));
      for (const account of round) while (judgeCatFees(account) || this.judgePayments(account));
    }
  }

  /** Returns how much a type 20 changes each policy's credit, compared with the stored type 20 that it replaces. */
  private creditChanges(record: DasRecord): Map<Account, Cents> {
    const changes = new Map<Account, Cents>();
    const add = (lossTotal: Columns | undefined, sign: Cents): void => {
      for (const { contract, amount } of lossTotal === undefined ? [] : creditsOf(lossTotal)) {
        const credited = this.accountOf(contract);
        changes.set(credited, (changes.get(credited) ?? 0n) + amount * sign);
      }
    };
    add(record, 1n);
    add(this.accountOf(record.contract).replacedBy(record), -1n);
    return changes;
  }

  private withdraw(rejected: DasRecord): void {
    this.unsettled.add(this.accountOf(rejected.contract));
    for (const [credited, change] of this.creditChanges(rejected)) {
      credited.credit -= change;
      this.unsettled.add(credited);
    }
  }

  /** Returns true if it rejected any record. Records that leave a claim are rejected only when no record that joins it is left. */
  private judgeClaims(account: Account): boolean {
    const passing = account.passing(TYPE_20);
    if (passing.length === 0) return false;
    const short = shortClaims(account.standing(TYPE_20));
    const claimLeft = (record: DasRecord): string | undefined => claimOf(account.replacedBy(record));
    const blame = passing.some((record) => short.has(claimOf(record))) ? claimOf : claimLeft;
    const culprits = passing.filter((record) => short.has(blame(record)));
    for (const record of culprits) {
      const subject = `${blame === claimOf ? "With" : "Without"} this record, claim ${blame(record)}`;
      report(record, CLAIM_SUM, lossShortfall(subject, short.get(blame(record)) ?? 0n));
      this.withdraw(record);
    }
    return culprits.length > 0;
  }

  /** Returns true if it rejected any record. Credit memos are blamed only if rejecting the type 12s would not be enough. */
  private judgePayments(account: Account): boolean {
    const sum = sumOf(account.standing(TYPE_12)) + account.credit;
    if (isSoundPaymentSum(sum)) return false;
    if (isSoundPaymentSum(sumOf(account.storedOf(TYPE_12)) + account.credit)) {
      for (const record of account.passing(TYPE_12))
        report(record, PAYMENT_SUM, shortfall("They would add up to", sum));
      return true;
    }
    const culprits = account.lowering.filter((record) => !isRejected(record));
    account.lowering = [];
    for (const record of culprits) {
      const memo = creditsOf(record).find(({ contract }) => contract === account.contract);
      const evidence = shortfall(`Those of policy ${account.contract} would add up to`, sum);
      record.findings.push({ rule: CREDITED_SUM, field: memo && TOTALS[memo.nth - 1]?.amount, ...evidence });
      this.withdraw(record);
    }
    return culprits.length > 0;
  }
}
