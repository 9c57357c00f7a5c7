import type { Settings } from "../core/settings.ts";
import type { Input } from "../input/input.ts";
import type { LayoutDocument, Tables } from "../lookups/tables.ts";
import type { Catalogue } from "../rules/catalogue.ts";
import type { Excerpt, Finding } from "../rules/finding.ts";
import type { Rule } from "../rules/rule.ts";
import type { LocalTime } from "../values/dates.ts";
import type { Cents } from "../values/money.ts";

/** A recognition holds what the start of a file shows about its format and lane. */
export interface Recognition {
  readonly format: string;
  /** The submitter and year name the lane that the file suggests. They are set if its first records are well formed. */
  readonly submitter?: string;
  readonly year?: number;
  /** The file is the agency's: it goes in the lane given here whatever the request says, and only operators may send it. */
  readonly agency?: boolean;
}

/**
 * Returns undefined for a file of another format. Throws a `Refusal` for a version that Winnow knows and cannot read.
 */
export type Recogniser = (input: Input) => Recognition | undefined;

/** The stages know a file format only through this interface. A format is pure: it uses no AWS service, clock or file. */
export interface Format {
  readonly name: string;
  readonly title: string;
  /** The format returns these files beside findings.csv, summary.json and report.html. Each is written, even if empty. */
  readonly files: readonly string[];
  /** A file with no records is a valid one of this format. In any other format, such a file is never accepted. */
  readonly mayBeEmpty?: boolean;
  open(context: BatchContext): Promise<BatchValidator<unknown>>;
  catalogue(year: number, tables: Tables): Promise<Catalogue>;
  /** Throws a `Refusal` unless these layout files, taken together, are sound. */
  checkLayouts?(layouts: readonly LayoutDocument[]): Promise<void>;
  /**
   * Reads one of this format's ledger entries, for `winnow policy` and `winnow audit`. Returns undefined for an entry
   * that is only an index.
   */
  inspect(key: string, value: string): Holding | undefined;
  /** Returns the ledger keys under which a policy that a user names may be stored. */
  policyKeys(policy: string): readonly string[];
}

export interface BatchContext {
  readonly submitter: string;
  readonly year: number;
  readonly number: number;
  readonly received: LocalTime;
  /** These record types were suspended when the batch was received. */
  readonly suspended: readonly string[];
  readonly settings: Settings;
  readonly tables: Tables;
  /** This is what `BatchValidator.read` returned, and is undefined until it has returned. */
  readonly reading: unknown;
  /** Says that a rule could not run. Saying it again changes nothing. */
  notChecked(rule: Rule, reason: string): void;
  /** Adds a sentence to the summary's notices. Saying it again changes nothing. */
  notice(text: string): void;
}

/**
 * Judges one batch. `read` runs once over the file. Then, for each group and perhaps in separate processes, validate
 * calls `parse`, `edit` and `dependenciesOf`, and balance calls `parse`, `edit` and `settle`. Any of those may be cut short by
 * a table's `NotFetched` and start again from `parse`, so they keep nothing but in the records and what they return.
 */
export interface BatchValidator<R> {
  /**
   * Hands every record to the sink. It may return a little JSON about the whole file, which later stages get as
   * `context.reading`.
   */
  read(input: Input, sink: Sink): Promise<unknown>;
  /**
   * Returns a group's key in the ledger, which starts with the format's name and a slash, or undefined if the group has
   * no history.
   */
  ledgerKey(group: string): string | undefined;
  parse(entry: Entry): R;
  /**
   * Runs the edits that need only the record, and notes their findings on it. Returns true if there were none;
   * balance then skips this call for the record, so it must leave nothing else that `settle` needs.
   */
  edit(record: R): boolean;
  dependenciesOf(group: Group<R>): GroupDependencies;
  /** Gives every record its verdict. There is more than one group only where their dependencies joined them. */
  settle(groups: readonly Group<R>[], facts: BatchFacts): Settlement;
  close(totals: Totals, listed: Listed, findings: FindingCounts): Closing;
}

export interface Place {
  /** Positions rise through the file. The returned files are in this order. */
  readonly position: number;
  /** This is the line number that the user sees in an editor. */
  readonly line: number;
}

/** An entry carries an unparsed record from the reader to its group. */
export interface Entry extends Place {
  /** This names the policy, or other unit, that is settled as one. An entry with an empty name is a group by itself. */
  readonly group: string;
  /** Records are numbered from 1 within their type. A note from the reader to the group is not a record, and has 0. */
  readonly ordinal: number;
  readonly text: string;
  /**
   * Most entries come to `parse` with bytes too, which are quicker to scan. From `offset` on there is one for each unit of
   * the text: its ASCII code, or 0x7F if it has none.
   */
  readonly ascii?: Uint8Array | undefined;
  readonly offset?: number;
}

export interface Sink {
  add(entry: Entry): void;
  /**
   * Takes the outcome of what belongs to no group: an unknown line, a finding on the whole file, or text to be returned
   * untouched.
   */
  settle(outcome: Outcome): void;
  /** Await this after each block of input. It keeps memory bounded. */
  drain(): Promise<void>;
}

export interface Group<R> {
  readonly name: string;
  /** The records are in file order. */
  readonly records: readonly R[];
  /** This is what earlier batches stored under the group's ledger key. */
  readonly stored: string | undefined;
}

export interface Fact {
  readonly key: string;
  readonly at: Place;
}

/** A lookup names a ledger entry in this batch's lane, or in the same submitter's lane of another year. */
export interface Lookup {
  readonly key: string;
  readonly year?: number;
}

/** A group declares here what it tells the rest of the batch, and what it needs before it can be settled. */
export interface GroupDependencies {
  /** The batch may hold each of these keys only once. `BatchFacts.holders` knows those that it holds more often. */
  readonly unique?: readonly Fact[];
  /** Other groups may ask about these facts. */
  readonly states?: readonly Fact[];
  /** This group will look for these facts with `BatchFacts.holders`. */
  readonly asks?: readonly Fact[];
  /** Groups that name the same link are settled together. A link that is a group's name draws that group in. */
  readonly links?: readonly string[];
  /** This group will read these entries with `BatchFacts.stored`. */
  readonly lookups?: readonly Lookup[];
}

export interface Holders {
  readonly count: number;
  /** These are the first two holders, in file order. */
  readonly first: readonly Place[];
}

export interface BatchFacts {
  /**
   * Returns the records that state a fact that was asked about, or that repeat a unique key. Returns undefined if there
   * are none.
   */
  holders(key: string): Holders | undefined;
  stored(lookup: Lookup): string | undefined;
}

/** A means accepted, W accepted with a warning, R rejected, K rejected with escrow recorded, and ? not a known record. */
export type Verdict = "A" | "W" | "R" | "K" | "?";

export interface Fragment {
  readonly file: string;
  /** The content includes its line end, if it has one. */
  readonly content: string | Uint8Array;
}

export interface Outcome extends Place {
  readonly type: string;
  readonly policy: string;
  /** This is undefined for what is not a record, and so is not counted. */
  readonly verdict: Verdict | undefined;
  readonly amount: Cents | undefined;
  /**
   * The key tells the record from the policy's others of its type. Without one, accepting any of those later counts as
   * mending it.
   */
  readonly key?: string | undefined;
  /** This is the record's Claim Number. A claim is replaced whole, so a later acceptance of the claim mends the record too. */
  readonly claim?: number | undefined;
  /** If the verdict is K, this is the amount of escrow that was recorded. */
  readonly escrow?: Cents | undefined;
  /** The record deletes its policy if it is accepted. */
  readonly deletes?: boolean | undefined;
  /** `winnow status` breaks the record type down by this code, such as a Payment Type Code. */
  readonly code?: string | undefined;
  readonly findings: readonly Finding[];
  /** The record adds these fragments to the returned files. */
  readonly fragments: readonly Fragment[];
  /** This small JSON value is passed to `BatchValidator.close`. It may hold the verdict on a whole batch within the file. */
  readonly listed?: unknown;
  /** This is called only for the few findings that a report shows. */
  readonly excerpt?: ((finding: Finding) => Excerpt) | undefined;
}

/** A change sets a ledger entry, or removes it if the value is undefined. In one batch, only one settlement may write a key. */
export interface Change {
  readonly key: string;
  readonly value: string | undefined;
}

/**
 * A change to the ledger that the verdicts alone do not show. For each record type, what stands after a batch is what
 * stood before it, plus the accepted and `generated`, less the `replaced`, `removed` and `notStored`. That holds for
 * the count of records and for their dollars.
 *
 * - `replaced`: an accepted record took the place of this one, which stood until then.
 * - `removed`: this record stood until then, and nothing took its place.
 * - `notStored`: this record of the batch was accepted and is not stored, such as a delete, a trial or an outdated copy.
 * - `generated`: Winnow stored this record, though the batch did not hold it.
 */
export interface Movement {
  readonly kind: "replaced" | "removed" | "notStored" | "generated";
  readonly type: string;
  readonly policy: string;
  /** This is the same key that `HeldRecord` gives the record. */
  readonly key: string;
  readonly amount: Cents | undefined;
  /** This has the same meaning as `Outcome.code`. */
  readonly code?: string | undefined;
  /** This record of the batch caused the change. */
  readonly cause: Place;
}

export interface Settlement {
  readonly outcomes: readonly Outcome[];
  /** This is absent if the verdicts tell all that happened to the ledger. */
  readonly movements?: readonly Movement[];
  /** This gives the change in the number of accepted records of each type. It is negative if fewer remain. */
  readonly growth: Iterable<readonly [type: string, records: number]>;
  /** `winnow check` stores nothing, and so does not call this. */
  changes(): readonly Change[];
}

export interface TypeCounts {
  readonly submitted: number;
  readonly accepted: number;
  readonly rejected: number;
  readonly escrow: number;
  readonly yearToDate: number;
}

/** The totals hold the counts of each record type that was submitted, in the order of the type codes. */
export type Totals = ReadonlyMap<string, TypeCounts>;

/** This collects the `listed` values of the outcomes. */
export interface Listed {
  /** These are the first 10,000, in file order. */
  readonly items: readonly unknown[];
  readonly count: number;
}

/** This maps each Rule ID to the number of its findings in the batch. */
export type FindingCounts = ReadonlyMap<number, number>;

/** Says that these record types probably failed because Winnow's layouts for them are not the sender's. */
export interface LayoutHint {
  readonly recordTypes: readonly string[];
  readonly message: string;
}

export interface Closing {
  /** This text goes before the records of a returned file, as a header row does. */
  readonly before?: readonly Fragment[];
  readonly after?: readonly Fragment[];
  /** This JSON becomes `details` in summary.json. The report and the terminal show its `tables`: `{ title, columns, rows }[]`. */
  readonly details?: unknown;
  readonly layoutHint?: LayoutHint | undefined;
}

/** A holding describes the contents of one ledger entry. */
export interface Holding {
  /** These records are currently accepted. The lane's year-to-date counts are the counts of these. */
  readonly records: readonly HeldRecord[];
  /** The notes say what else a person should know, such as that escrow awaits correction. */
  readonly notes: readonly string[];
  /** These are the invariants that the entry breaks. A sound ledger has none. */
  readonly faults: readonly string[];
  /** The service sets this on an entry that its format could not read. */
  readonly isUnreadable?: true;
  /** These are the entry's parts in sums that span entries. Over the lane, the parts with one name add up to zero. */
  readonly shares?: readonly { readonly name: string; readonly amount: Cents }[];
}

export interface HeldRecord {
  readonly type: string;
  readonly key: string;
  /** `batch` brought this version of the record, and `firstBatch` brought its first version. */
  readonly batch: number;
  readonly firstBatch: number;
  readonly amount?: string;
  /** This is the record's Payment Type Code or Disbursement Loss Code. */
  readonly code?: string | undefined;
  /** If the record is a member of a claim, this is the Claim Number. */
  readonly claim?: number | undefined;
  /** This names the record's parent within the policy, unless the parent is the P10 or I60. */
  readonly parent?: { readonly type: string; readonly key: string } | undefined;
  /** This is the record's text, with sensitive values masked. */
  readonly text: string;
}
