import type { Standing } from "../../contract/resources.ts";
import { type Cents, formatCents, toCents } from "../../values/money.ts";

/** Counts records and sums their dollars, under names. */
export class Totals {
  private readonly sums = new Map<string, { records: number; cents: Cents }>();

  add(name: string, records: number, cents: Cents = 0n): void {
    const sum = this.sums.get(name);
    if (sum === undefined) this.sums.set(name, { records, cents });
    else {
      sum.records += records;
      sum.cents += cents;
    }
  }

  addAll(totals: Readonly<Record<string, Standing>>): this {
    for (const [name, { records, dollars }] of Object.entries(totals)) this.add(name, records, toCents(dollars));
    return this;
  }

  /** The names are sorted, and those with nothing under them are left out. */
  toJSON(): Record<string, Standing> {
    return Object.fromEntries(
      [...this.sums]
        .filter(([, { records, cents }]) => records !== 0 || cents !== 0n)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([name, { records, cents }]) => [name, { records, dollars: formatCents(cents) }]),
    );
  }
}
