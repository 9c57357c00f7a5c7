import type { Verdict } from "../formats/format.ts";
import type { Summary } from "../reports/summary.ts";
import type { Batch, FileLink, Stage, Standing } from "./resources.ts";

// These are the answers to an insurer's daily questions: what would happen, what stands, and what is still rejected.

/** A file that is judged against the ledger, and changes nothing in it. */
export interface DryRun {
  readonly uploadId: string;
  /** It is `waiting` until the file has arrived. */
  readonly state: "waiting" | "running" | "failed" | "finished";
  readonly stage?: Stage;
  readonly failure?: string;
  readonly status?: Summary["status"];
  readonly records?: Summary["records"];
  /** The result files, once it has finished. */
  readonly files: readonly FileLink[];
}

export interface StandingType extends Standing {
  /** For a P12 these are the totals by Payment Type Code, and for a P20A by Disbursement Loss Code, which may be blank. */
  readonly byCode?: Readonly<Record<string, Standing>>;
}

export interface OutstandingTotals {
  /** The count of all that is outstanding, escrow awaiting correction included. */
  readonly records: number;
  /** The rejected records, by type. A claim's P20, P20As and indemnities each show the claim's dollars. */
  readonly byType: Readonly<Record<string, Standing>>;
  /** The loss totals that were rejected with escrow recorded (K), and the dollars of their escrow checks. */
  readonly escrow: Standing;
}

export interface LaneStatus {
  readonly aip: string;
  readonly year: number;
  /** The newest batch, in whatever state it is. */
  readonly lastBatch: Batch | null;
  /** How many batches wait, run or have failed. The figures leave those out. */
  readonly unfinished: number;
  /** This and `outstanding` are null while they are being worked out for batches of an earlier release. Ask again. */
  readonly standing: Readonly<Record<string, StandingType>> | null;
  readonly outstanding: OutstandingTotals | null;
}

/** A record that was rejected, and has not been accepted, deleted or dismissed since. */
export interface OutstandingRecord {
  readonly aip: string;
  readonly year: number;
  /** The batch that last rejected it, and its line there. */
  readonly batch: number;
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  readonly key: string;
  /** A K is escrow awaiting correction. */
  readonly verdict: Extract<Verdict, "R" | "K">;
  readonly amount: string | null;
  /** The batch that first rejected it, and when that was received. */
  readonly firstBatch: number;
  readonly since: string;
  readonly ageDays: number;
  readonly reasons: readonly { readonly rule: number; readonly message: string }[];
}

/** Selects the records that match every field that is given. */
export interface OutstandingSelection {
  readonly batch?: number | undefined;
  readonly policy?: string | undefined;
  readonly recordType?: string | undefined;
  readonly key?: string | undefined;
}

export interface StatementRequest {
  /**
   * `ledger` gives ledger.txt and a CSV for each record type. `outstanding` gives outstanding.csv and resend.txt.
   * `changes` gives changes.csv, the verdicts that the promotion in force changed. `reference` gives the tables and
   * layout files in force, and needs no lane.
   */
  readonly what: "ledger" | "outstanding" | "changes" | "reference";
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
}

/** The detail of the EventBridge event that is sent, at least once, when a promotion or its undoing takes effect. */
export interface LedgerReplaced {
  readonly version: 1;
  readonly aip: string;
  readonly year: number;
  readonly change: "promoted" | "undone";
  readonly generation: number;
  readonly changedRecords: number;
}

/** A row of findings.csv, by the names of its columns. */
export type FindingCells = Readonly<Record<string, string>>;

export interface ReferenceChange {
  readonly at: string;
  readonly by: string;
  readonly action: "load" | "use" | "remove";
  /** The snapshot that it put in force. */
  readonly snapshot: string;
  /** Each sentence names a table or a layout file that was added, changed or removed. */
  readonly changes: readonly string[];
}
