import type {
  DryRun,
  FindingCells,
  LaneStatus,
  OutstandingRecord,
  OutstandingSelection,
  OutstandingTotals,
  ReferenceChange,
  StatementRequest,
} from "./books.ts";
import type {
  Export,
  ExportAddress,
  ExportKind,
  ExportSummary,
  ExportVoid,
  ExtractDefinition,
  ExtractSelection,
  Payee,
  ReleaseOutcome,
  SrfRequest,
  SrfSettings,
} from "./exports.ts";
import type { People, PersonRequest } from "./people.ts";
import type {
  Action,
  Batch,
  BatchAddress,
  FileLink,
  Lane,
  Policy,
  ReferenceSnapshot,
  Reprocessing,
  Task,
  UploadTarget,
} from "./resources.ts";

type Nothing = Record<never, never>;

/** An AIP may leave `aip` out, and may name only itself. */
export interface LaneFilter {
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
}

export interface YearFilter {
  readonly year: number;
  readonly aip?: string | undefined;
}

export interface Paging {
  readonly limit?: number | undefined;
  /** The `cursor` of the page before. */
  readonly cursor?: string | undefined;
}

/**
 * What each route takes and gives. A request's fields fill the `{names}` in the path. The others go in the query string
 * of a GET or DELETE, and in the JSON body of a POST or PUT. Success is 200; anything else carries an `ErrorBody`.
 */
export interface Operations {
  createUpload: {
    request: LaneFilter & { readonly length: number; readonly name?: string | undefined };
    response: UploadTarget & { readonly uploadId: string };
  };
  /** `batch` is null until the file has arrived and has its number. */
  getUpload: { request: { readonly uploadId: string }; response: { readonly batch: Batch | null } };
  /** Lane by lane, the newest batch first. */
  listBatches: {
    request: LaneFilter & Paging & { readonly unfinished?: boolean | undefined };
    response: { readonly batches: readonly Batch[]; readonly cursor?: string };
  };
  /** `files` is empty unless the batch is finished. */
  getBatch: { request: BatchAddress; response: { readonly batch: Batch; readonly files: readonly FileLink[] } };
  listLanes: { request: LaneFilter; response: { readonly lanes: readonly Lane[] } };
  /** One element for each lane that holds the policy. Only a policy of many thousand records takes a second page. */
  getPolicy: {
    request: LaneFilter & Pick<Paging, "cursor"> & { readonly key: string };
    response: { readonly policies: readonly Policy[]; readonly cursor?: string };
  };
  /** As `createUpload`, but the file is only judged. It takes no batch number, and the ledger does not change. */
  createDryRun: Operations["createUpload"];
  getDryRun: { request: { readonly uploadId: string }; response: DryRun };
  /** A link to the batch's file as it was sent. */
  getBatchUpload: { request: BatchAddress; response: FileLink };
  /** A finished batch's findings, in file order. A page of a search may be empty and still have a cursor. */
  listFindings: {
    request: BatchAddress & Paging & { readonly rule?: number | undefined; readonly search?: string | undefined };
    response: { readonly findings: readonly FindingCells[]; readonly cursor?: string };
  };
  /** For each lane, its last batch, what stands and what is outstanding. */
  getStatus: { request: LaneFilter; response: { readonly lanes: readonly LaneStatus[] } };
  /** One lane's outstanding records, the oldest first. `totals` are the whole lane's, and null while it is being worked out. */
  listOutstanding: {
    request: LaneFilter & OutstandingSelection & Paging;
    response: {
      readonly totals: OutstandingTotals | null;
      readonly records: readonly OutstandingRecord[];
      readonly cursor?: string;
    };
  };
  /** Takes records that will never be sent again off the outstanding list. To take all of a lane's, give `all`. */
  dismiss: {
    request: LaneFilter & OutstandingSelection & { readonly all?: boolean | undefined; readonly reason: string };
    response: { readonly dismissed: OutstandingTotals };
  };
  /** Starts writing a lane's files. Poll `getStatement`. */
  startStatement: { request: StatementRequest; response: Task };
  getStatement: { request: { readonly taskId: string }; response: Task };
  listSuspensions: { request: Nothing; response: Suspensions };
  getReference: { request: Nothing; response: { readonly snapshot: ReferenceSnapshot | null } };
  /** Warns, while the table is behind its buckets, that the other routes give old data. Otherwise the list is empty. */
  listNotices: { request: Nothing; response: { readonly notices: readonly string[] } };
  /** Describes every route, in OpenAPI 3.1. */
  getOpenApi: { request: Nothing; response: Readonly<Record<string, unknown>> };

  replayBatch: { request: BatchAddress; response: { readonly batch: Batch } };
  /** Takes in lost uploads, reruns what failed or was interrupted, and returns the batches to wait for. */
  replayAll: {
    request: Nothing;
    response: {
      readonly batches: readonly Batch[];
      /** How many uploads it could not take in, if any. The sweep goes on with them. */
      readonly waitingUploads?: number;
    };
  };
  /** Brings a table that was put back in time up to date. Call `replayAll` when it is done. */
  startRestore: { request: Nothing; response: Task };
  abandonBatch: { request: BatchAddress & { readonly reason: string }; response: { readonly batch: Batch } };
  suspend: { request: { readonly type: string }; response: Suspensions };
  resume: { request: { readonly type: string }; response: Suspensions };
  /** Gives a target for each file, in the order asked. Upload them all, then `startReferenceLoad`. */
  createReferenceLoad: {
    request: {
      readonly files: readonly { readonly name: string; readonly length: number }[];
      /** A load of the same files that has not been started, for which fresh URLs are wanted. */
      readonly taskId?: string | undefined;
    };
    response: { readonly taskId: string; readonly uploads: readonly UploadTarget[] };
  };
  startReferenceLoad: { request: { readonly taskId: string }; response: Task };
  /** The newest first. */
  listReferenceHistory: { request: Nothing; response: { readonly history: readonly ReferenceChange[] } };
  /** Puts an earlier snapshot in force again. */
  useReference: { request: { readonly snapshot: string }; response: ReferenceOutcome };
  /** Makes a snapshot without a table, such as A00420, or without a layout file. With no year, every year's table goes. */
  removeReference: {
    request: { readonly name: string; readonly year?: number | undefined };
    response: ReferenceOutcome;
  };
  startAudit: { request: LaneFilter; response: Task };
  getTask: { request: { readonly taskId: string }; response: Task };
  /** Starts, or goes on from where it got to unless told to `restart`. Poll `getReprocessing` until no lane is `running`. */
  reprocess: { request: YearFilter & { readonly restart?: boolean | undefined }; response: Reprocessing };
  getReprocessing: { request: YearFilter; response: Reprocessing };
  startReprocessingReport: { request: YearFilter; response: Task };
  /** Poll `getReprocessing` until no lane is `promoting`. */
  promote: { request: YearFilter; response: Reprocessing };
  /** Poll `getReprocessing` until no lane is `undoing`. */
  undoPromotion: { request: YearFilter; response: Reprocessing };
  /** The newest first. */
  listActions: { request: Paging; response: { readonly actions: readonly Action[]; readonly cursor?: string } };
  listPeople: { request: Nothing; response: People };
  /** Adds a person, or changes a person's role. */
  savePerson: { request: PersonRequest; response: People };
  removePerson: { request: { readonly email: string }; response: People };

  /** The task's result names the export, and `getExport` gives its files. */
  startSrfExport: { request: SrfRequest & Once; response: Task };
  startTrsExport: { request: { readonly selection: ExtractSelection } & Once; response: Task };
  /** The newest first. */
  listExports: {
    request: Paging & { readonly kind: ExportKind };
    response: {
      readonly exports: readonly ExportSummary[];
      readonly cursor?: string;
      /** Set while the table is behind its buckets, when the list may lack exports and voids. */
      readonly notices?: readonly string[];
    };
  };
  /** It is refused with `table-behind` while the table is behind its buckets, when a void may be missing. */
  getExport: { request: ExportAddress; response: { readonly export: Export; readonly files: readonly FileLink[] } };
  /** Lets the next SRF export that covers its date pay a check that is held back. */
  releaseCheck: { request: { readonly hold: string; readonly reason: string }; response: ReleaseOutcome };
  /** The same as `startSrfExport`, but it takes no number, writes no file for Treasury and marks nothing as paid. */
  startSrfDryRun: { request: SrfRequest; response: Task };
  /** Says that an export's file was not paid. The next export finds its dollars due again. */
  voidExport: {
    request: { readonly number: number; readonly reason: string };
    response: { readonly void: ExportVoid; readonly alreadyVoid: boolean };
  };
  /** Adds a payee, or changes the fields that are given. The other payees stay as they are. */
  savePayee: { request: { readonly code: string } & Partial<Payee>; response: { readonly settings: SrfSettings } };
  /** Both give the settings with account numbers and TINs masked. */
  saveSrfSettings: {
    request: { readonly settings: SrfSettings };
    response: {
      readonly settings: SrfSettings;
      /** The settings are replaced whole. Each sentence names a payee that this removed or changed. */
      readonly notices?: readonly string[];
    };
  };
  getSrfSettings: { request: Nothing; response: { readonly settings: SrfSettings | null } };
  saveDefinition: { request: { readonly definition: ExtractDefinition }; response: Definitions };
  removeDefinition: { request: { readonly name: string }; response: Definitions };
  listDefinitions: { request: Nothing; response: Definitions };
}

/** A request that is sent again with the same `requestId` gives the same task, and makes no second export. */
interface Once {
  readonly requestId?: string | undefined;
}

export interface ReferenceOutcome {
  readonly snapshot: ReferenceSnapshot;
  /** Each sentence names a table or a layout file that was added, changed or removed. */
  readonly changes: readonly string[];
}

export interface Definitions {
  readonly definitions: readonly ExtractDefinition[];
}

export interface Suspensions {
  readonly suspended: readonly string[];
}

export type RouteName = keyof Operations;
export type RequestOf<N extends RouteName> = Operations[N]["request"];
export type ResponseOf<N extends RouteName> = Operations[N]["response"];

export interface Route {
  readonly method: "GET" | "POST" | "PUT" | "DELETE";
  readonly path: string;
  /** Operators may call every route. */
  readonly access: "aip" | "operator";
}

export const ROUTES: Readonly<Record<RouteName, Route>> = {
  createUpload: { method: "POST", path: "/uploads", access: "aip" },
  getUpload: { method: "GET", path: "/uploads/{uploadId}", access: "aip" },
  listBatches: { method: "GET", path: "/batches", access: "aip" },
  getBatch: { method: "GET", path: "/batches/{aip}/{year}/{number}", access: "aip" },
  listLanes: { method: "GET", path: "/lanes", access: "aip" },
  getPolicy: { method: "GET", path: "/policies", access: "aip" },
  createDryRun: { method: "POST", path: "/dry-runs", access: "aip" },
  getDryRun: { method: "GET", path: "/dry-runs/{uploadId}", access: "aip" },
  getBatchUpload: { method: "GET", path: "/batches/{aip}/{year}/{number}/upload", access: "aip" },
  listFindings: { method: "GET", path: "/batches/{aip}/{year}/{number}/findings", access: "aip" },
  getStatus: { method: "GET", path: "/status", access: "aip" },
  listOutstanding: { method: "GET", path: "/outstanding", access: "aip" },
  dismiss: { method: "POST", path: "/dismissals", access: "aip" },
  startStatement: { method: "POST", path: "/statements", access: "aip" },
  getStatement: { method: "GET", path: "/statements/{taskId}", access: "aip" },
  listSuspensions: { method: "GET", path: "/suspensions", access: "aip" },
  getReference: { method: "GET", path: "/reference", access: "aip" },
  listNotices: { method: "GET", path: "/notices", access: "aip" },
  getOpenApi: { method: "GET", path: "/openapi.json", access: "aip" },
  replayBatch: { method: "POST", path: "/batches/{aip}/{year}/{number}/replay", access: "operator" },
  replayAll: { method: "POST", path: "/replays", access: "operator" },
  startRestore: { method: "POST", path: "/restores", access: "operator" },
  abandonBatch: { method: "POST", path: "/batches/{aip}/{year}/{number}/abandon", access: "operator" },
  suspend: { method: "PUT", path: "/suspensions/{type}", access: "operator" },
  resume: { method: "DELETE", path: "/suspensions/{type}", access: "operator" },
  createReferenceLoad: { method: "POST", path: "/reference/loads", access: "operator" },
  startReferenceLoad: { method: "POST", path: "/reference/loads/{taskId}/start", access: "operator" },
  listReferenceHistory: { method: "GET", path: "/reference/history", access: "operator" },
  useReference: { method: "POST", path: "/reference/uses", access: "operator" },
  removeReference: { method: "POST", path: "/reference/removals", access: "operator" },
  startAudit: { method: "POST", path: "/audits", access: "operator" },
  getTask: { method: "GET", path: "/tasks/{taskId}", access: "operator" },
  reprocess: { method: "POST", path: "/reprocessing/{year}", access: "operator" },
  getReprocessing: { method: "GET", path: "/reprocessing/{year}", access: "operator" },
  startReprocessingReport: { method: "POST", path: "/reprocessing/{year}/report", access: "operator" },
  promote: { method: "POST", path: "/reprocessing/{year}/promote", access: "operator" },
  undoPromotion: { method: "POST", path: "/reprocessing/{year}/undo", access: "operator" },
  listActions: { method: "GET", path: "/actions", access: "operator" },
  listPeople: { method: "GET", path: "/people", access: "operator" },
  savePerson: { method: "PUT", path: "/people", access: "operator" },
  removePerson: { method: "DELETE", path: "/people", access: "operator" },
  startSrfExport: { method: "POST", path: "/exports/srf", access: "operator" },
  startTrsExport: { method: "POST", path: "/exports/trs", access: "operator" },
  listExports: { method: "GET", path: "/exports", access: "operator" },
  getExport: { method: "GET", path: "/exports/{kind}/{number}", access: "operator" },
  releaseCheck: { method: "POST", path: "/held-checks/{hold}/release", access: "operator" },
  startSrfDryRun: { method: "POST", path: "/export-dry-runs", access: "operator" },
  voidExport: { method: "POST", path: "/export-voids", access: "operator" },
  savePayee: { method: "PUT", path: "/export-settings/payees/{code}", access: "operator" },
  saveSrfSettings: { method: "PUT", path: "/export-settings", access: "operator" },
  getSrfSettings: { method: "GET", path: "/export-settings", access: "operator" },
  saveDefinition: { method: "POST", path: "/extract-definitions", access: "operator" },
  removeDefinition: { method: "DELETE", path: "/extract-definitions/{name}", access: "operator" },
  listDefinitions: { method: "GET", path: "/extract-definitions", access: "operator" },
};

/** 400, 403, 404 and 409 are the caller's to mend. 500 and 503 are ours, and may be tried again. */
export interface ErrorBody {
  readonly code: string;
  readonly message: string;
}
