import { readStored } from "../../../core/format-version.ts";
import { isPrepayment } from "../../../rules/payments.ts";
import type { Day } from "../../../values/dates.ts";
import { type Cents, toCents } from "../../../values/money.ts";
import type { Lookup } from "../../format.ts";
import { isRejected } from "../../legacy/findings.ts";
import { type LegacyStoredPolicy, type LegacyStoredRecord, readPolicy } from "../../legacy/stored.ts";
import { debtGroup, lookupOf } from "../../pass/ledger/keys.ts";
import type { StoredDebts } from "../../pass/ledger/stored.ts";
import { HEADER, type Layout } from "../layouts/layout.ts";
import { Columns, type DasRecord } from "../read/record.ts";
import { isCreditKey } from "./credits.ts";

/** A stored record's key is its Record Number or, for a generated type 12, a `creditKey`. */
export interface StoredDasRecord extends LegacyStoredRecord {
  /** The text leaves out the Internal Use fields at the record's end, and trailing blanks. */
  readonly text: string;
}

/** This combines a policy's accepted I65 debts. */
export interface CatFeeDebt {
  readonly amount: Cents;
  readonly delinquencyDate: Day;
}

/** PASS keeps debts in the lane of this year. */
const INELIGIBILITY_YEAR = 9999;

export const ledgerKey = (contract: string): string => `das/${contract}`;

export function debtLookup(record: Columns): Lookup {
  const { locationState, company, policyNumber } = HEADER;
  const group = debtGroup(record.text(locationState), record.text(company), record.text(policyNumber));
  return lookupOf(group, INELIGIBILITY_YEAR);
}

export function readDebt(value: string | undefined): CatFeeDebt | undefined {
  const { debts = [] } = readStored<StoredDebts>(value) ?? {};
  const [delinquencyDate] = debts.map((debt) => debt.delinquencyDate).sort();
  if (delinquencyDate === undefined) return undefined;
  return { amount: debts.reduce((sum, { amount }) => sum + toCents(amount), 0n), delinquencyDate };
}

export function sumOf(records: Iterable<Columns>): Cents {
  let sum = 0n;
  for (const { amount } of records) sum += amount;
  return sum;
}

const identity = ({ layout, recordNumber }: Columns): string => layout.code + recordNumber;

/** An account holds a policy's stored and sent records while its batch is settled. */
export class Account {
  readonly contract: string;
  readonly before: LegacyStoredPolicy<StoredDasRecord>;
  readonly hasPremium: boolean;
  debt: CatFeeDebt | undefined;
  /** This is the sum of the policy's generated type 12s, as the type 20s not yet rejected would leave them. */
  credit: Cents = 0n;
  /** These type 20s, of any policy, would lower `credit`. */
  lowering: DasRecord[] = [];
  private readonly stored = new Map<string, Columns>();
  /** This holds the first two records sent with each type and Record Number. */
  private readonly sent = new Map<string, DasRecord[]>();

  constructor(contract: string, stored: string | undefined, sent: readonly DasRecord[] = [], premiumSent = false) {
    this.contract = contract;
    this.before = readPolicy(stored);
    this.hasPremium = premiumSent || this.before.premium === true;
    for (const { key, text } of this.before.records) {
      const record = new Columns(text);
      if (isCreditKey(key)) this.credit += record.amount;
      else this.stored.set(identity(record), record);
    }
    for (const record of sent)
      this.sent.set(identity(record), [...(this.sent.get(identity(record)) ?? []), record].slice(0, 2));
  }

  isPrepayment(amount: Cents): boolean {
    return isPrepayment(amount, this.hasPremium ? "earlier" : "never");
  }

  /** Returns another record of the batch with the same type and Record Number, if there is one. */
  twinOf(record: DasRecord): DasRecord | undefined {
    return this.sent.get(identity(record))?.find((other) => other !== record);
  }

  /** Returns the stored record that this one would replace. */
  replacedBy(record: DasRecord): Columns | undefined {
    return this.stored.get(identity(record));
  }

  storedOf(layout: Layout): Columns[] {
    return [...this.stored.values()].filter((record) => record.layout === layout);
  }

  /** Returns the sent records that are not yet rejected. They are sorted by Record Number, so file order changes nothing. */
  passing(layout: Layout): DasRecord[] {
    return [...this.sent.values()]
      .flat()
      .filter((record) => record.layout === layout && !isRejected(record))
      .sort((a, b) => Number(a.recordNumber) - Number(b.recordNumber));
  }

  /** Returns what the policy would hold if no more were rejected: the stored records that stay, then the sent ones that pass. */
  standing(layout: Layout): Columns[] {
    const passing = this.passing(layout);
    const replaced = new Set(passing.map((record) => this.replacedBy(record)));
    return [...this.storedOf(layout).filter((record) => !replaced.has(record)), ...passing];
  }
}
