// This file holds what the functions and the stack that deploys them must agree on.

export const VARIABLES = {
  table: "WINNOW_TABLE",
  uploads: "WINNOW_UPLOADS_BUCKET",
  work: "WINNOW_WORK_BUCKET",
  data: "WINNOW_DATA_BUCKET",
  batchMachine: "WINNOW_BATCH_MACHINE",
  taskMachine: "WINNOW_TASK_MACHINE",
  eventBus: "WINNOW_EVENT_BUS",
  /** This is a JSON map from the ARN of each role that may call the API to its AIP code, or to `operator`. */
  roles: "WINNOW_ROLES",
  /** The next three variables are optional. */
  stuckMinutes: "WINNOW_STUCK_MINUTES",
  uploadSeconds: "WINNOW_UPLOAD_URL_SECONDS",
  /** This sets how many ledger entries one step reads when it goes through a whole lane. */
  stepEntries: "WINNOW_STEP_ENTRIES",
  /** These are set only where the console is on. Its origin looks like `https://example.com`. */
  consoleOrigin: "WINNOW_CONSOLE_ORIGIN",
  consoleFiles: "WINNOW_CONSOLE_FILES",
  /** This holds the settings of lib/service/login/settings.ts as JSON. Without it, the console's routes take only IAM's callers. */
  login: "WINNOW_LOGIN",
  /** These give the client secret or private key, if the provider needs one: by its ID in Secrets Manager, or locally as text. */
  loginSecretId: "WINNOW_LOGIN_SECRET_ID",
  loginSecret: "WINNOW_LOGIN_SECRET",
} as const;

export type Bucket = "uploads" | "work" | "data";
export type Machine = "batchMachine" | "taskMachine";

export const AREAS = {
  uploads: { bucket: "uploads", prefix: "uploads/" },
  work: { bucket: "work", prefix: "work/" },
  incoming: { bucket: "work", prefix: "incoming/" },
  dryRuns: { bucket: "work", prefix: "dry-runs/" },
  results: { bucket: "data", prefix: "results/" },
  ledger: { bucket: "data", prefix: "ledger/" },
  reference: { bucket: "data", prefix: "reference/" },
  reports: { bucket: "data", prefix: "reports/" },
  exports: { bucket: "data", prefix: "exports/" },
  journal: { bucket: "data", prefix: "journal/" },
} as const satisfies Record<string, { bucket: Bucket; prefix: string }>;

export type Area = keyof typeof AREAS;

export function keyIn(area: Area, name: string): string {
  return AREAS[area].prefix + name;
}

export const BATCH_FINISHED = { source: "winnow", detailType: "Batch Finished" } as const;
export const LEDGER_REPLACED = { source: "winnow", detailType: "Ledger Replaced" } as const;

/** A function throws an error of this name when AWS is busy or away, so that its step waits and tries again. */
export const UNAVAILABLE = "Unavailable";

/** Each metric has the one dimension `service`, whose value is `POWERTOOLS_SERVICE_NAME`, or `winnow`. */
export const METRIC_NAMESPACE = "Winnow";
export type Metric =
  | "BatchesReceived"
  | "BatchesFinished"
  | "BatchFailures"
  | "BatchSeconds"
  | "RecordsAccepted"
  | "RecordsRejected"
  | "TaskFailures"
  | "ApiFaults"
  // Every sweep reports these three, zero included.
  | "FailedBatches"
  | "StuckBatches"
  | "LostUploads";

export interface Needs {
  readonly seconds: number;
  readonly megabytes: number;
  readonly table: readonly ("GetItem" | "PutItem" | "DeleteItem" | "Query" | "BatchGetItem" | "BatchWriteItem")[];
  /** This grants s3:GetObject and s3:ListBucket. Without the second, S3 answers 403 for a missing object. */
  readonly reads?: readonly Area[];
  /** This grants only s3:ListBucket. */
  readonly lists?: readonly Area[];
  /** This grants s3:PutObject and s3:AbortMultipartUpload. */
  readonly writes?: readonly Area[];
  readonly starts?: readonly Machine[];
  readonly describes?: readonly Machine[];
  /** This grants events:PutEvents. */
  readonly announces?: boolean;
}

const RECORDS = ["GetItem", "PutItem", "Query"] as const;
/** A function that reads through a lane's entries needs these actions. */
const ENTRIES = [...RECORDS, "BatchGetItem"] as const;
const SHORT = { seconds: 60, megabytes: 512 } as const;
/** To find the lane of an archive, intake reads all of it. */
const UNPACKING = { seconds: 240, megabytes: 1769 } as const;
const LONG = { seconds: 900, megabytes: 2048 } as const;

const NEEDS = {
  api: {
    seconds: 29,
    megabytes: 1024,
    table: [...RECORDS, "DeleteItem"],
    reads: ["uploads", "results", "ledger", "reference", "reports", "exports", "dryRuns"],
    writes: ["uploads", "reference", "incoming"],
    starts: ["batchMachine", "taskMachine"],
    describes: ["batchMachine", "taskMachine"],
    announces: true,
  },
  intake: { ...UNPACKING, table: [...RECORDS, "DeleteItem"], reads: ["uploads"], starts: ["batchMachine"] },
  // Split reads its own work back only when a policy may be past the limit.
  split: { ...LONG, table: ["GetItem", "PutItem"], reads: ["uploads", "work", "reference"], writes: ["work"] },
  validate: {
    ...LONG,
    table: ["GetItem", "Query", "BatchGetItem"],
    reads: ["work", "reference", "ledger"],
    writes: ["work"],
  },
  gather: { ...LONG, table: ["GetItem", "PutItem"], reads: ["work", "reference"], writes: ["work", "ledger"] },
  balance: {
    ...LONG,
    table: ["GetItem", "PutItem", "BatchWriteItem"],
    reads: ["work", "reference"],
    writes: ["work", "ledger"],
  },
  // Report reads the ledger and writes checkpoints only to work out the books that an earlier release did not keep.
  report: {
    ...LONG,
    table: ["GetItem", "PutItem", "BatchGetItem"],
    reads: ["work", "reference", "results", "dryRuns", "ledger"],
    writes: ["results", "dryRuns", "work"],
  },
  compare: { ...LONG, table: ["GetItem", "PutItem"], reads: ["results"], writes: ["results"] },
  commit: { ...SHORT, table: RECORDS, starts: ["batchMachine"], announces: true },
  fail: { ...SHORT, table: ["GetItem", "PutItem"] },
  sweep: {
    ...UNPACKING,
    table: [...RECORDS, "DeleteItem"],
    reads: ["uploads"],
    starts: ["batchMachine"],
    describes: ["batchMachine"],
    announces: true,
  },
  "year-end": { ...SHORT, table: RECORDS, starts: ["batchMachine"] },
  "load-reference": {
    ...LONG,
    table: ["GetItem", "PutItem"],
    reads: ["incoming", "reference"],
    writes: ["reference", "reports"],
  },
  audit: { ...LONG, table: ENTRIES, reads: ["uploads", "results", "ledger", "work"], writes: ["work", "reports"] },
  "reprocessing-report": {
    ...LONG,
    table: ENTRIES,
    reads: ["results", "ledger", "work"],
    writes: ["reports", "work"],
  },
  "export-srf": {
    ...LONG,
    table: ENTRIES,
    reads: ["ledger", "reference", "work", "exports"],
    lists: ["reports"],
    writes: ["work", "exports", "reports"],
  },
  "export-trs": { ...LONG, table: ENTRIES, reads: ["ledger", "work"], writes: ["work", "exports", "reports"] },
  statement: {
    ...LONG,
    table: ENTRIES,
    reads: ["results", "ledger", "reference", "work"],
    writes: ["results", "reports", "work"],
  },
  "due-extracts": { ...SHORT, table: RECORDS, starts: ["taskMachine"] },
  restore: {
    ...LONG,
    table: [...ENTRIES, "DeleteItem", "BatchWriteItem"],
    reads: ["journal"],
    lists: ["uploads", "exports", "reports"],
    writes: ["reports"],
  },
} as const satisfies Record<string, Needs>;

/** Whoever writes a record checks the journal first, and copies the record to it. A restore only reads the journal. */
function withJournal(needs: Needs): Needs {
  const { table, reads = [], writes = [] } = needs;
  if (!table.includes("PutItem") || reads.includes("journal")) return needs;
  return { ...needs, reads: [...reads, "journal"], writes: [...writes, "journal"] };
}

export type FunctionName = keyof typeof NEEDS;

/** Each function's entry point is `handler` in functions/NAME.ts, and events/NAME.json is a sample of its event. */
export const FUNCTIONS: Readonly<Record<FunctionName, Needs>> = Object.fromEntries(
  Object.entries(NEEDS).map(([name, needs]) => [name, withJournal(needs)]),
) as Record<FunctionName, Needs>;

/** These are the functions of the task machine. Each is named for the kind of task that it does. */
export const TASK_FUNCTIONS = [
  "load-reference",
  "audit",
  "reprocessing-report",
  "export-srf",
  "export-trs",
  "statement",
  "restore",
] as const satisfies FunctionName[];
