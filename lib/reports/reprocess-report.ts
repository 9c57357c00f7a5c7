/** What a year's batches give when they are judged again. Amounts are texts with two decimals. */
export interface ReprocessReport {
  readonly version: 1;
  readonly year: number;
  readonly changedRecords: number;
  readonly dollars: { readonly newlyAccepted: string; readonly newlyRejected: string };
  /** By record type, what stands accepted at the year's close. */
  readonly closing: Readonly<Record<string, { readonly before: ClosingTotal; readonly after: ClosingTotal }>>;
  readonly lanes: readonly ReprocessedLane[];
  /** The commonest reason is first. */
  readonly reasons: readonly Reason[];
  /** These are only the first changes. changes.csv has them all. */
  readonly changes: readonly ChangedRecord[];
}

export interface ClosingTotal {
  readonly records: number;
  /** This is absent for a type with no amount. */
  readonly dollars?: string | null | undefined;
}

export interface ReprocessedLane {
  readonly aip: string;
  readonly generation: number | string;
  readonly batches: number;
  readonly changedRecords: number;
  readonly ruleSet: string;
  readonly reference: string | null;
  readonly promoted: boolean;
}

export interface Reason {
  readonly rule: number;
  readonly message: string;
  /** Whether the rule's finding is new or gone. */
  readonly change: "raised" | "cleared";
  readonly count: number;
}

/** A verdict is null if the record's file was refused in that run. */
export type RunVerdict = "A" | "W" | "R" | "K" | "?" | null;

export interface ChangedRecord {
  readonly aip: string;
  readonly batch: number;
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  readonly before: RunVerdict;
  readonly after: RunVerdict;
  readonly amount: string | null;
  readonly raised: readonly number[];
  readonly cleared: readonly number[];
}
