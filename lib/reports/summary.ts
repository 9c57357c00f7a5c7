import type { Working } from "../rules/evidence.ts";
import type { Excerpt } from "../rules/finding.ts";
import type { RuleSource, Severity } from "../rules/rule.ts";

export type BatchStatus = "accepted" | "partial" | "rejected" | "refused";

/** summary.json. Amounts are texts with two decimals. */
export interface Summary {
  readonly version: 1;
  /** Null when the file was refused before its format was known. */
  readonly format: string | null;
  readonly status: BatchStatus;
  /** Nothing was stored, and `batch.number` is the number that the batch would have had. */
  readonly dryRun?: true;
  readonly refusal?: { readonly code: string; readonly message: string };
  /** Most records of these provisional types failed, so the layout is probably not the sender's. It is also the first notice. */
  readonly layoutHint?: { readonly recordTypes: readonly string[]; readonly message: string };
  readonly batch: BatchIdentity;
  /** `sent` is the sum of the other four. */
  readonly records: {
    readonly sent: number;
    readonly accepted: number;
    readonly rejected: number;
    readonly escrow: number;
    readonly unknown: number;
  };
  readonly recordTypes: Readonly<Record<string, TypeSummary>>;
  /**
   * By record type, what the batch did to the ledger besides adding what it accepted. A type with nothing to tell is left
   * out. Summaries of rule set 1 lack this.
   */
  readonly movements?: Readonly<Record<string, TypeMovements>>;
  /** The first records that the batch removed, if it removed any. removals.csv has them all, and those replaced. */
  readonly firstRemoved?: readonly Removal[];
  /** What the batch did to the records that earlier batches had rejected. Summaries of rule set 1 lack this. */
  readonly outstanding?: Progress;
  readonly findings: {
    readonly errors: number;
    readonly warnings: number;
    /** The commonest first. */
    readonly rules: readonly RuleSummary[];
    /** These are the first few in the file, with root causes before their consequences. */
    readonly first: readonly ReportedFinding[];
    /** The first three of each rule that is a root cause. Summaries of rule set 1 lack this. */
    readonly examples?: readonly ReportedFinding[];
  };
  readonly notChecked: readonly NotChecked[];
  readonly notices: readonly string[];
  /** What only this format has to say. */
  readonly details?: unknown;
  /** Every result file, this one included. */
  readonly files: readonly string[];
  /** By name, each result file's length and CRC-32, which show whether it has been edited. Rule set 1 lacks this. */
  readonly checksums?: Readonly<Record<string, string>>;
}

/** `again` and `new` add up to the records that the batch rejected, escrow included. */
export interface Progress {
  /** These were outstanding, and the batch accepted or deleted them. */
  readonly mended: number;
  readonly again: number;
  readonly new: number;
  /** These were rejected earlier, and the batch did not hold them. Dismissed records are counted too. */
  readonly earlier: number;
}

/** The notices but for the layout hint, which is shown before everything else. */
export function otherNotices({ notices, layoutHint }: Summary): string[] {
  return notices.filter((notice) => notice !== layoutHint?.message);
}

/** A record that stood accepted until this batch replaced or removed it. */
export interface Removal {
  /** The line of this batch that caused the change. */
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  readonly key: string;
  readonly amount?: string;
}

export interface BatchIdentity {
  readonly aip: string;
  readonly year: number;
  readonly number: number;
  /** ISO 8601, in UTC. */
  readonly receivedAt: string;
  readonly ruleSet: string;
  /** The reference snapshot; null when no tables were loaded. */
  readonly reference: string | null;
}

export interface TypeSummary {
  /** The sum of the next three. */
  readonly submitted: number;
  readonly accepted: number;
  readonly rejected: number;
  readonly escrow: number;
  readonly yearToDate: number;
  /** `sent` is the sum of the other two: escrow (K) counts as rejected. Absent for a type with no amount. */
  readonly dollars?: { readonly sent: string; readonly accepted: string; readonly rejected: string };
}

/** `Movement` in lib/formats/format.ts says what each kind means. A kind with no records is left out. */
export type TypeMovements = Readonly<
  Partial<
    Record<"replaced" | "removed" | "notStored" | "generated", { readonly records: number; readonly dollars?: string }>
  >
>;

export interface RuleSummary {
  readonly rule: number;
  readonly recordType: string;
  readonly severity: Severity;
  readonly source: RuleSource;
  readonly message: string;
  /** Its records were rejected only because another was. */
  readonly consequence: boolean;
  readonly count: number;
}

export interface NotChecked {
  readonly rule: number;
  readonly recordType: string;
  readonly message: string;
  readonly reason: string;
}

/** A row of findings.csv, and what a report shows beside it. */
export interface ReportedFinding {
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  readonly rule: number;
  readonly severity: Severity;
  /** 0 for a record-level rule. */
  readonly field: number;
  readonly fieldName: string;
  readonly message: string;
  readonly received?: string | undefined;
  readonly expected?: string | undefined;
  readonly difference?: string | undefined;
  readonly causeLine?: number | undefined;
  readonly working?: Working | undefined;
  readonly excerpt?: Excerpt | undefined;
}

/** For each Rule ID, its first findings in file order: as many as a report shows. */
export type FindingSamples = ReadonlyMap<number, readonly ReportedFinding[]>;
