import type { OutstandingSelection, OutstandingTotals } from "../../contract/books.ts";
import { formatCents, toCents } from "../../values/money.ts";
import { Totals } from "./totals.ts";

/** A line of a run's list of what is outstanding after it. */
export interface OpenRecord {
  readonly batch: number;
  readonly firstBatch: number;
  readonly line: number;
  /** How many of its batch's records were rejected before it. In PASS, that is its place in rejected.txt. */
  readonly place: number;
  readonly type: string;
  readonly policy: string;
  readonly key: string;
  readonly claim: number | null;
  readonly verdict: "R" | "K";
  /** For a K, this is the escrow that was recorded. */
  readonly amount: string | null;
  readonly rules: readonly number[];
}

/** It covers only what batches up to `through` rejected, so a record that is sent and rejected again comes back. */
export interface Dismissal extends OutstandingSelection {
  readonly through: number;
}

export function isSelected(record: OpenRecord, { batch, policy, recordType, key }: OutstandingSelection): boolean {
  return (
    (batch === undefined || batch === record.batch) &&
    (policy === undefined || policy === record.policy) &&
    (recordType === undefined || recordType === record.type) &&
    (key === undefined || key === record.key)
  );
}

export function isDismissed(record: OpenRecord, dismissals: readonly Dismissal[]): boolean {
  return dismissals.some((dismissal) => record.batch <= dismissal.through && isSelected(record, dismissal));
}

export class OpenTally {
  private readonly byType = new Totals();
  private records = 0;
  private escrowRecords = 0;
  private escrowCents = 0n;

  add({ type, verdict, amount }: OpenRecord): void {
    const cents = toCents(amount ?? "0");
    this.records++;
    if (verdict === "R") this.byType.add(type, 1, cents);
    else {
      this.escrowRecords++;
      this.escrowCents += cents;
    }
  }

  toJSON(): OutstandingTotals {
    const escrow = { records: this.escrowRecords, dollars: formatCents(this.escrowCents) };
    return { records: this.records, byType: this.byType.toJSON(), escrow };
  }
}
