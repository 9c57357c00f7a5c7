import type { OutstandingSelection, OutstandingTotals } from "../../contract/books.ts";
import { formatCents, toCents } from "../../values/money.ts";
import { Totals } from "./totals.ts";

/** An open record is one line of the list of records that are outstanding after a run. */
export interface OpenRecord {
  readonly batch: number;
  readonly firstBatch: number;
  readonly line: number;
  /** This counts the records of its batch that were rejected before it. In PASS, that is its index in rejected.txt. */
  readonly place: number;
  readonly type: string;
  readonly policy: string;
  readonly key: string;
  readonly claim: number | null;
  readonly verdict: "R" | "K";
  /** When the verdict is K, this is the escrow amount that was recorded. */
  readonly amount: string | null;
  readonly rules: readonly number[];
}

/** A dismissal covers only what batches up to `through` rejected, so a record that is sent and rejected again comes back. */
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
