import type { HeldRecord } from "../formats/format.ts";
import type { LayoutDocument } from "../lookups/tables.ts";
import type { BatchStatus, Summary } from "../reports/summary.ts";
import type { SrfExport, TrsExport } from "./exports.ts";
import type { Restoration } from "./restore.ts";

// The JSON that the API returns. Times are ISO 8601 in UTC, and amounts are texts with two decimals.

/** People write it `XX/2027/12`. */
export interface BatchAddress {
  readonly aip: string;
  readonly year: number;
  readonly number: number;
}

/** `waiting` is behind an earlier batch of its lane. `failed` is our fault, and holds the lane. */
export type BatchState = "waiting" | "running" | "failed" | "finished" | "abandoned";
export type Stage = "split" | "validate" | "balance" | "report" | "commit";

export interface Batch extends BatchAddress {
  readonly uploadId: string;
  /** The file's name, if the sender gave it. */
  readonly name?: string;
  readonly receivedAt: string;
  readonly state: BatchState;
  /** Where a running or failed batch has got to. */
  readonly stage?: Stage;
  readonly attempt?: number;
  readonly startedAt?: string;
  readonly failure?: string;
  /** The number of the failed batch that a waiting one is behind. It will not move until an operator acts. */
  readonly heldBy?: number;
  readonly status?: BatchStatus;
  readonly records?: Summary["records"];
  /** How many of its verdicts a reprocessing has changed, if any. Its results are then not those first given. */
  readonly changedRecords?: number;
  readonly abandoned?: { readonly by: string; readonly at: string; readonly reason: string };
}

/** PUT the bytes to `url` with exactly these headers. It works once: 412 means that the file is already there. */
export interface UploadTarget {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly expiresAt: string;
}

export interface FileLink {
  readonly name: string;
  readonly url: string;
}

export interface Lane {
  readonly aip: string;
  readonly year: number;
  readonly generation: number;
  /** Batches 1 to this are finished or abandoned. */
  readonly committed: number;
  readonly yearToDate: Readonly<Record<string, number>>;
}

export interface Policy {
  readonly aip: string;
  readonly year: number;
  readonly format: string;
  readonly records: readonly HeldRecord[];
  readonly notes: readonly string[];
}

export interface ReferenceSnapshot {
  readonly id: string;
  readonly loadedAt: string;
  readonly loadedBy: string;
  readonly tables: readonly {
    readonly code: string;
    readonly year: number | null;
    readonly files: readonly string[];
    readonly rows: number;
  }[];
  /** The names of the layout files. */
  readonly layouts: readonly string[];
}

export interface Audit {
  readonly clean: boolean;
  readonly lanes: readonly LaneAudit[];
}

export interface LaneAudit extends Lane {
  readonly entries: number;
  readonly differenceCount: number;
  /** The first few, a sentence each. */
  readonly differences: readonly string[];
}

export interface Reprocessing {
  readonly year: number;
  /** So far, over all lanes. */
  readonly changedRecords: number;
  readonly lanes: readonly LaneReprocessing[];
}

export interface LaneReprocessing {
  readonly aip: string;
  /** `ready` awaits promotion. Undoing a promotion leads back to it. */
  readonly state: "running" | "failed" | "ready" | "promoting" | "promoted" | "undoing";
  readonly generation: number;
  readonly batchesDone: number;
  readonly batches: number;
  readonly changedRecords: number;
  readonly failure?: string;
}

export interface ReprocessingTotals {
  readonly year: number;
  readonly changedRecords: number;
  /** What the dollars that stand rise and fall by, type by type. A claim's dollars are counted once, in its P20As. */
  readonly dollars: { readonly newlyAccepted: string; readonly newlyRejected: string };
  /** What stands accepted at the year's close, by record type. */
  readonly closing: Readonly<
    Record<string, { readonly before: Standing; readonly after: Standing; readonly change: Standing }>
  >;
}

export interface Standing {
  readonly records: number;
  readonly dollars: string;
}

export interface Statement {
  /** It shows the lane as it stood after this batch. */
  readonly through?: BatchAddress;
  /** The count of the records, changes or table rows that it lists. */
  readonly records: number;
  /** For a ledger, these are the layout files by which its records are read. */
  readonly layouts?: readonly LayoutDocument[];
  readonly notices: readonly string[];
}

/** What each kind of task gives when it is done. */
export interface TaskResults {
  "load-reference": {
    readonly snapshot: ReferenceSnapshot;
    readonly changes: readonly string[];
    readonly notices: readonly string[];
  };
  statement: Statement;
  audit: Audit;
  "reprocessing-report": ReprocessingTotals;
  "export-srf": SrfExport;
  "export-trs": TrsExport;
  restore: Restoration;
}

export type TaskKind = keyof TaskResults;

/** Work that may outlast an API call. `refused` is the caller's to mend, and `failed` is our fault. */
export type Task = {
  [K in TaskKind]: {
    readonly taskId: string;
    readonly kind: K;
    readonly state: "created" | "running" | "done" | "refused" | "failed";
    readonly result?: TaskResults[K];
    readonly error?: { readonly code: string; readonly message: string };
    readonly files: readonly FileLink[];
  };
}[TaskKind];

export interface Action {
  readonly at: string;
  /** The caller's ARN, the email address of a person in the console, or `scheduler`. */
  readonly by: string;
  readonly action: string;
  readonly request: unknown;
  /** `requested` stays if the call died before its end was recorded. */
  readonly outcome: "requested" | "done" | "refused" | "failed";
}

/** The detail of the EventBridge event, sent at least once when a batch is finished or abandoned. */
export interface BatchFinished extends BatchAddress {
  readonly version: 1;
  readonly uploadId: string;
  readonly status: BatchStatus | "abandoned";
  readonly records?: Summary["records"];
}
