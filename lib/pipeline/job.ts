import type { Settings } from "../core/settings.ts";
import type { Change, Lookup } from "../formats/format.ts";
import type { ByteSource } from "../input/input.ts";
import type { Tables } from "../lookups/tables.ts";
import type { BatchIdentity } from "../reports/summary.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import type { KeptBooks } from "./books/books.ts";

/**
 * A job describes one run of one batch. It is plain JSON, fixed before the first stage, so a stage that runs twice writes
 * the same bytes.
 */
export interface Job {
  readonly batch: BatchIdentity;
  readonly settings: Settings;
  readonly suspended: readonly string[];
  /** This counts the lane's accepted records before this batch, by record type. */
  readonly yearToDate: Readonly<Record<string, number>>;
  /** These are the run's key prefixes in `Ports.work` and `Ports.results`. Each is empty or ends in a slash. */
  readonly workPrefix: string;
  readonly resultPrefix: string;
  /** If this is true, the run also writes the verdicts file (see verdicts.ts), by which reprocessing compares two runs. */
  readonly keepVerdicts: boolean;
  /** This flag only marks the results as those of a dry run. It is the run's ports that keep it from storing anything. */
  readonly dryRun?: true;
}

/** This is the ledger as one run sees it. */
export interface RunLedger {
  /** Returns the values as they were before this batch, in the order of `lookups`. */
  read(lookups: readonly Lookup[]): Promise<(string | undefined)[]>;
  /** Stores what one shard changes, a block at a time as they come. Nothing of it is visible until the run commits. */
  write(shard: number, changes: AsyncIterable<readonly Change[]>): Promise<void>;
}

/** The stages reach storage and reference tables only through these ports. */
export interface Ports {
  /** This store holds what the stages pass to each other, which is not needed once the run has finished. */
  readonly work: ObjectStore;
  readonly results: ObjectStore;
  readonly tables: Tables;
  /** The ledger is undefined in `winnow check`, which reads no history and stores nothing. */
  readonly ledger: RunLedger | undefined;
  /** Gives the lane's books as they were before this batch. Without it, the run keeps none. It needs `keepVerdicts`. */
  readonly booksBefore?: () => Promise<KeptBooks | undefined>;
}

export interface Upload {
  readonly source: ByteSource;
  /** This says whether the sender may send the agency's own files. */
  readonly fromAgency: boolean;
  /** Returns the service's notices about the file. It is called once, after the file has been read. */
  notices?(): Promise<readonly string[]>;
}
