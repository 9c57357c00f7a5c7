import type { Settings } from "../core/settings.ts";
import type { Change, Lookup } from "../formats/format.ts";
import type { ByteSource } from "../input/input.ts";
import type { Tables } from "../lookups/tables.ts";
import type { BatchIdentity } from "../reports/summary.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import type { KeptBooks } from "./books/books.ts";

/** One run of one batch. It is plain JSON, fixed before the first stage, so a stage that runs twice writes the same bytes. */
export interface Job {
  readonly batch: BatchIdentity;
  readonly settings: Settings;
  readonly suspended: readonly string[];
  /** By record type, how many records stood accepted in the lane before this batch. */
  readonly yearToDate: Readonly<Record<string, number>>;
  /** Key prefixes, each empty or ending in a slash, in `Ports.work` and `Ports.results`. */
  readonly workPrefix: string;
  readonly resultPrefix: string;
  /** Also write the verdicts file (see verdicts.ts), by which reprocessing compares two runs. */
  readonly keepVerdicts: boolean;
  /** The results say that the run stores nothing. Its ports see to that. */
  readonly dryRun?: true;
}

/** The ledger as one run sees it. */
export interface RunLedger {
  /** The values that stood before this batch, in the order asked. */
  read(lookups: readonly Lookup[]): Promise<(string | undefined)[]>;
  /** Stores what one shard changes. Nothing of it is visible until the run commits. */
  write(shard: number, changes: readonly Change[]): Promise<void>;
}

/** All that the stages touch. */
export interface Ports {
  /** Passed between stages, and of no use once the run has finished. */
  readonly work: ObjectStore;
  readonly results: ObjectStore;
  readonly tables: Tables;
  /** Undefined in `winnow check`: no history, and nothing stored. */
  readonly ledger: RunLedger | undefined;
  /** Gives the lane's books as they were before this batch. Without it, the run keeps none. It needs `keepVerdicts`. */
  readonly booksBefore?: () => Promise<KeptBooks | undefined>;
}

export interface Upload {
  readonly source: ByteSource;
  /** Whether the sender may send the agency's own files. */
  readonly fromAgency: boolean;
  /** What the service has to say about the file. It is asked once, after the file has been read. */
  notices?(): Promise<readonly string[]>;
}
