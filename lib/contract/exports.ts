// The JSON of the export routes. Dates are YYYY-MM-DD, and amounts are texts with two decimals.

export type ExportKind = "srf" | "trs";

/** People write it `srf/12`. Each kind is numbered from 1, without gaps. */
export interface ExportAddress {
  readonly kind: ExportKind;
  readonly number: number;
}

export interface ExportSummary extends ExportAddress {
  readonly taskId: string;
  readonly createdAt: string;
  readonly by: string;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** The file for Treasury's format. Null for an SRF export that had nothing to report. */
  readonly fileName: string | null;
  readonly totalAmount: string;
  /** The file's control count. */
  readonly totalCount: number;
  /** Set once an operator has voided it. */
  readonly void?: ExportVoid | undefined;
  /** In an SRF export, these are the lanes that could not be read, or whose AIP has no payee. They are in none of its sums, and a later export pays what they are due. */
  readonly leftOut?: readonly LeftOutLane[];
}

/** An operator's word that an SRF export's file was not paid. */
export interface ExportVoid {
  readonly number: number;
  readonly amount: string;
  readonly by: string;
  readonly at: string;
  readonly reason: string;
}

export interface SrfExport extends ExportSummary {
  readonly kind: "srf";
  /** Nothing was exported, and `number` is the one that the export would have had. */
  readonly dryRun?: true;
  /** The E and L disbursements of these dates that stand accepted: `alreadyExported`, `totalAmount` and `heldAmount`. */
  readonly ledgerAmount: string;
  readonly alreadyExported: string;
  /** What is held back of these dates. An export made before Winnow held checks back has no `heldAmount`, `held` or `released`. */
  readonly heldAmount?: string;
  /** Accepted and never exported, but dated outside the range. */
  readonly outsideDates: string;
  /** The last export before this one that has a file. */
  readonly previousFile: number | null;
  readonly payments: readonly EscrowPayment[];
  /** The first hundred of each. The attention file has all, and `attentionCount` says how many. */
  readonly changed: readonly ChangedClaim[];
  readonly awaitingCorrection: readonly AwaitingClaim[];
  readonly held?: readonly HeldCheck[];
  readonly attentionCount: number;
  /** The first hundred of the checks that this export pays because an operator released them. */
  readonly released?: readonly HeldCheck[];
  readonly notices: readonly string[];
}

export interface LeftOutLane {
  readonly aip: string;
  readonly year: number;
  readonly reason: string;
}

export interface EscrowPayment {
  readonly paymentId: string;
  readonly aip: string;
  readonly year: number;
  readonly checks: number;
  readonly amount: string;
}

export interface ClaimAddress {
  readonly aip: string;
  readonly year: number;
  readonly policy: string;
  readonly claim: number;
}

/** More was exported for the claim than now stands accepted. What has `moved` is counted under another claim. */
export interface ChangedClaim extends ClaimAddress {
  readonly change: "lowered" | "withdrawn" | "moved";
  readonly exported: string;
  readonly accepted: string;
  readonly difference: string;
}

/** Escrow that a K result recorded. It is not exported until its claim is accepted. */
export interface AwaitingClaim extends ClaimAddress {
  readonly batch: number;
  readonly amount: string;
}

/** A check that repeats one of another claim. It is not exported until an operator releases it. */
export interface HeldCheck extends ClaimAddress {
  /** Its ID, such as `3-1` for the first check that export 3 added to the list. */
  readonly hold: string;
  readonly check: number;
  readonly date: string;
  readonly amount: string;
  readonly repeats: ClaimAddress;
  /** The command that releases it. */
  readonly command: string;
  /** A released check stays on the list until an export covers its date. */
  readonly release?: Release | undefined;
}

export interface Release {
  readonly by: string;
  readonly at: string;
  readonly reason: string;
}

export interface ReleaseOutcome {
  readonly hold: string;
  /** The first release of the hold. A later one changes nothing. */
  readonly release: Release;
  readonly alreadyReleased: boolean;
  /** Null once the check has left the list, because it was paid or its claim changed. */
  readonly check: HeldCheck | null;
}

export interface TrsExport extends ExportSummary {
  readonly kind: "trs";
  readonly selection: ExtractSelection;
  readonly vouchers: number;
  readonly transactions: number;
  readonly notices: readonly string[];
}

export type Export = SrfExport | TrsExport;

interface ExtractCriteria {
  readonly type?: "summary" | "detail" | "summary-and-detail" | undefined;
  readonly alcs?: readonly string[] | undefined;
  readonly inputSystems?: readonly string[] | undefined;
  readonly pii?: boolean | undefined;
  readonly accessGroup?: string | undefined;
}

export interface ExtractSelection extends ExtractCriteria {
  readonly name?: string | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  readonly fileDate?: string | undefined;
}

export interface ExtractDefinition extends ExtractCriteria {
  readonly name: string;
  readonly frequency: "daily" | "weekly" | "monthly";
}

/** Check Issued Dates from `from` to `to`, both included. `date` is the voucher's, and is today unless given. */
export interface SrfRequest {
  readonly from: string;
  readonly to: string;
  readonly date?: string | undefined;
}

/** What an SRF file needs and the ledger does not hold. */
export interface SrfSettings {
  readonly inputSystem: string;
  readonly agencyLocationCode: string;
  readonly originatingRoutingNumber: string;
  readonly method: "ach" | "wire";
  readonly schedulePrefix: string;
  readonly paymentTypeCode: string;
  readonly tas: {
    readonly subLevelPrefixCode?: string | undefined;
    readonly allocationTransferAgencyIdentifier?: string | undefined;
    readonly agencyIdentifier: string;
    readonly beginningPeriodOfAvailability?: string | undefined;
    readonly endingPeriodOfAvailability?: string | undefined;
    readonly availabilityTypeCode?: string | undefined;
    readonly mainAccountCode: string;
    readonly subAccountCode: string;
  };
  readonly betc: string;
  /** By AIP Code. */
  readonly payees: Readonly<Record<string, Payee>>;
}

export interface Payee {
  readonly name: string;
  readonly routingNumber: string;
  readonly accountNumber: string;
  readonly tin?: string | undefined;
}
