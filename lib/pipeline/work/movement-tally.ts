import type { Movement } from "../../formats/format.ts";
import type { TypeMovements } from "../../reports/summary.ts";
import { formatCents } from "../../values/money.ts";

/** The cents are a text so that the row can travel as JSON. They are null while no record has had an amount. */
export type MovementRow = readonly [type: string, kind: Movement["kind"], records: number, cents: string | null];

interface Total {
  readonly type: string;
  readonly kind: Movement["kind"];
  records: number;
  cents: bigint | undefined;
}

/** Counts and sums what a batch did to the ledger besides adding records, by record type and kind. */
export class MovementTally {
  private readonly totals = new Map<string, Total>();

  add({ type, kind, amount }: Movement): void {
    this.count(type, kind, 1, amount);
  }

  addRows(rows: readonly MovementRow[]): void {
    for (const [type, kind, records, cents] of rows)
      this.count(type, kind, records, cents === null ? undefined : BigInt(cents));
  }

  /** The rows are sorted, so that the summary is the same whatever the sharding. */
  toRows(): MovementRow[] {
    return [...this.totals]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, { type, kind, records, cents }]) => [type, kind, records, cents === undefined ? null : `${cents}`]);
  }

  toSummary(): Record<string, TypeMovements> {
    const byType: Record<string, TypeMovements> = {};
    for (const [type, kind, records, cents] of this.toRows()) {
      const total = cents === null ? { records } : { records, dollars: formatCents(BigInt(cents)) };
      byType[type] = { ...byType[type], [kind]: total };
    }
    return byType;
  }

  private count(type: string, kind: Movement["kind"], records: number, cents: bigint | undefined): void {
    const name = `${type} ${kind}`;
    const total = this.totals.get(name) ?? { type, kind, records: 0, cents: undefined };
    total.records += records;
    if (cents !== undefined) total.cents = (total.cents ?? 0n) + cents;
    this.totals.set(name, total);
  }
}
