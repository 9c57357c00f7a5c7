import { type Cents, toCents } from "../../../values/money.ts";

/* What PASS keeps in the ledger, as JSON. Values are kept by field ID, so a layout file that moves a field changes nothing here. */

export interface StoredRecord {
  readonly type: string;
  readonly key: string;
  /** This batch brought this version of the record. */
  readonly batch: number;
  /** These are the record's Initial Accepted Batch Number and Date. */
  readonly first: readonly [batch: number, date: string];
  /** This is the record as sent, with sensitive values masked. */
  readonly text: string;
  /**
   * These are the ranges of fields in `text` that no layout described. Each is its first index and the index after its last.
   * If this is absent, they are the fields past those of the built-in layout.
   */
  readonly carried?: readonly (readonly [start: number, end: number])[] | undefined;
  readonly amount?: string | undefined;
  /** If the record is a member of a claim, this is the Claim Number. */
  readonly claim?: number | undefined;
  /** If an indemnity's Claim Number had no place, these are the claims that came with it. It is removed once one batch replaces them all. */
  readonly among?: readonly number[] | undefined;
  /** This is set on a P20 if its claim's balance could not be checked, because its indemnities' Claim Number or amount had no place. */
  readonly unchecked?: true | undefined;
  /** This holds the values of the `kept` fields that are not empty. */
  readonly values?: Readonly<Record<string, string>> | undefined;
}

/** A K result recorded this escrow. It stays until its Claim Number or one of its keys is accepted, or its policy is deleted. */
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

/**
 * This is stored under `pass/P/<policy key>`, under `pass/I/<producer key>` for an ineligible producer, and under
 * `pass/S/<holder>` for standalone records.
 */
export interface StoredPolicy {
  readonly version: 1;
  readonly records: readonly StoredRecord[];
  /** This gives the MC Claim Key of each stored claim that has one. */
  readonly mcKeys?: readonly (readonly [claim: number, mcClaimKey: number])[] | undefined;
  readonly escrow?: readonly AwaitingEscrow[] | undefined;
}

/** This is stored under `pass/MC/<MC Claim Key>`. */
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

/**
 * This lists the I65 debts that name a policy by number, for DAS. It is stored under `pass/debt/<state>/<PIC>/<policy
 * number>`.
 */
export interface StoredDebts {
  readonly version: 1;
  readonly debts: readonly {
    readonly producer: string;
    readonly year: number;
    readonly amount: string;
    readonly delinquencyDate: string;
  }[];
}

/** This lists the lane's credit memos or debts that name a policy. It is stored under `pass/named/<year>/<policy key>`. */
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
