import { type Cents, toCents } from "../../../values/money.ts";

/* What PASS keeps in the ledger, as JSON. Values are kept by field ID, so a layout file that moves a field changes nothing here. */

export interface StoredRecord {
  readonly type: string;
  readonly key: string;
  /** The batch that brought this version. */
  readonly batch: number;
  /** Its Initial Accepted Batch Number and Date. */
  readonly first: readonly [batch: number, date: string];
  /** The record as sent, with sensitive values masked. */
  readonly text: string;
  /**
   * The runs of fields in `text` that no layout described, each as its first index and the index after its last. Where it
   * is absent, they are the fields past those of the built-in layout.
   */
  readonly carried?: readonly (readonly [start: number, end: number])[] | undefined;
  readonly amount?: string | undefined;
  /** The Claim Number, for a member of a claim. */
  readonly claim?: number | undefined;
  /** If an indemnity's Claim Number had no place, these are the claims that came with it. It is removed once one batch replaces them all. */
  readonly among?: readonly number[] | undefined;
  /** This is set on a P20 if its claim's balance could not be checked, because its indemnities' Claim Number or amount had no place. */
  readonly unchecked?: true | undefined;
  /** The fields that are `kept`, where not empty. */
  readonly values?: Readonly<Record<string, string>> | undefined;
}

/** Escrow that a K result recorded. It stays until its Claim Number or one of its keys is accepted, or its policy is deleted. */
export interface AwaitingEscrow {
  readonly claim: number;
  readonly batch: number;
  /** Entries of rule set 1 lack these. */
  readonly lossTotalKeys?: readonly string[] | undefined;
  readonly disbursements: readonly {
    readonly key: string;
    readonly code: string;
    readonly check: string;
    readonly date: string;
    readonly amount: string;
  }[];
}

/** Under `pass/P/<policy key>`, `pass/I/<producer key>` for an ineligible producer, and `pass/S/<holder>` for standalone records. */
export interface StoredPolicy {
  readonly version: 1;
  readonly records: readonly StoredRecord[];
  /** The MC Claim Key of each stored claim that has one. */
  readonly mcKeys?: readonly (readonly [claim: number, mcClaimKey: number])[] | undefined;
  readonly escrow?: readonly AwaitingEscrow[] | undefined;
}

/** Under `pass/MC/<MC Claim Key>`. */
export interface StoredMcGroup {
  readonly version: 1;
  readonly members: readonly {
    readonly policy: string;
    readonly claim: number;
    readonly disbursed: string;
    readonly lost: string;
    /** A layout file left its production loss unknown, so the group's balance could not be checked. */
    readonly unchecked?: true | undefined;
  }[];
}

/** Under `pass/debt/<state>/<PIC>/<policy number>`: the I65 debts that name a policy by number, for DAS to find. */
export interface StoredDebts {
  readonly version: 1;
  readonly debts: readonly {
    readonly producer: string;
    readonly year: number;
    readonly amount: string;
    readonly delinquencyDate: string;
  }[];
}

/** Under `pass/named/<year>/<policy key>`: the credit memos or debts of this lane that name that policy of that year. */
export interface StoredReferrers {
  readonly version: 1;
  readonly referrers: readonly { readonly holder: string; readonly type: string; readonly key: string }[];
}

export function isStoredIndemnity({ type, claim }: StoredRecord): boolean {
  return claim !== undefined && type !== "P20" && type !== "P20A";
}

export const NO_POLICY: StoredPolicy = { version: 1, records: [] };

export function sumOf(records: readonly StoredRecord[]): Cents {
  return records.reduce((sum, { amount }) => sum + toCents(amount ?? "0"), 0n);
}
