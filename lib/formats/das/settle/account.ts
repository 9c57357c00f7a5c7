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

/** Its key is its Record Number or, for a generated type 12, a `creditKey`. */
export interface StoredDasRecord extends LegacyStoredRecord {
  /** The text leaves out the Internal Use fields at the record's end, and trailing blanks. */
  readonly text: string;
}

/** A policy's accepted I65 debts, taken together. */
export interface CatFeeDebt {
  readonly amount: Cents;
  readonly delinquencyDate: Day;
}

/** The lane in which PASS keeps debts. */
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

/** A policy while its batch is settled: what is stored, and what was sent. */
export class Account {
  readonly contract: string;
  readonly before: LegacyStoredPolicy<StoredDasRecord>;
  readonly hasPremium: boolean;
  debt: CatFeeDebt | undefined;
  /** The sum of its generated type 12s, as the type 20s not yet rejected would leave them. */
  credit: Cents = 0n;
  /** The type 20s, of any policy, that would lower that sum. */
  lowering: DasRecord[] = [];
  private readonly stored = new Map<string, Columns>();
  /** The first two records sent with each type and Record Number. */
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

  /** Another record of the batch with the same type and Record Number. */
  twinOf(record: DasRecord): DasRecord | undefined {
    return this.sent.get(identity(record))?.find((other) => other !== record);
  }

  /** The stored record that this one would replace. */
  replacedBy(record: DasRecord): Columns | undefined {
    return this.stored.get(identity(record));
  }

  storedOf(layout: Layout): Columns[] {
    return [...this.stored.values()].filter((record) => record.layout === layout);
  }

  /** The records sent and not yet rejected, by Record Number, so that their order in the file changes nothing. */
  passing(layout: Layout): DasRecord[] {
    return [...this.sent.values()]
      .flat()
      .filter((record) => record.layout === layout && !isRejected(record))
      .sort((a, b) => Number(a.recordNumber) - Number(b.recordNumber));
  }

  /** What would stand accepted if no more were rejected: the stored records that stay, then those that pass. */
  standing(layout: Layout): Columns[] {
    const passing = this.passing(layout);
    const replaced = new Set(passing.map((record) => this.replacedBy(record)));
    return [...this.storedOf(layout).filter((record) => !replaced.has(record)), ...passing];
  }
}
