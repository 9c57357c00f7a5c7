import { indexBy } from "../../collections/index-by.ts";
import type { AwaitingClaim } from "../../contract/exports.ts";
import { readStored } from "../../core/format-version.ts";
import { openEscrow } from "../../formats/pass/ledger/awaiting-escrow.ts";
import { ledgerKey, policyGroup } from "../../formats/pass/ledger/keys.ts";
import type { StoredPolicy, StoredRecord } from "../../formats/pass/ledger/stored.ts";
import type { Head } from "../../ledger/head.ts";
import type { LaneId } from "../../ledger/lane.ts";
import type { LedgerEntry } from "../../ledger/ledger.ts";
import type { Day } from "../../values/dates.ts";
import { maskKey } from "../../values/mask.ts";
import { type Cents, formatCents, toCents } from "../../values/money.ts";
import type { Scans } from "../tasks/scans.ts";
import { limitLane, weightOf } from "./capacity.ts";
import { ListWriter, type StoredList } from "./shelf.ts";
import { UnreadableEntry } from "./trouble.ts";

/** A part is one P20A of a funding. */
export interface FundingPart {
  readonly key: string;
  readonly amount: string;
}

/**
 * A funding is what one escrow check pays on one claim. Disbursement keys do not identify it: a claim sent again may have
 * new ones.
 */
export interface Funding {
  readonly policy: string;
  readonly claim: number;
  readonly check: number;
  readonly date: Day;
  readonly amount: string;
  /** These are the funding's disbursements, and the batch that brought the first of them. An old register has neither. */
  readonly parts?: readonly FundingPart[];
  readonly firstBatch?: number;
}

/** This is a lane's escrow at one moment. */
export interface LaneEscrow {
  /** The epoch and batch number, compared in that order, only rise: a promotion or its undoing starts an epoch. */
  readonly epoch: number;
  readonly committed: number;
  readonly accepted: StoredList<Funding>;
  readonly awaiting: StoredList<AwaitingClaim>;
  /**
   * These are the claims that were accepted with their balance not checked, as `claimOf` names them. An old register has no
   * such list.
   */
  readonly unchecked?: StoredList<string>;
}

interface EscrowPage {
  readonly accepted: readonly Funding[];
  readonly awaiting: readonly AwaitingClaim[];
  readonly unchecked: readonly string[];
}

const POLICIES = ledgerKey(policyGroup(""));

export const totalOf = (amounts: readonly { readonly amount: string }[]): Cents =>
  amounts.reduce((sum, { amount }) => sum + toCents(amount), 0n);

const isEscrowFunded = ({ type, values }: StoredRecord): boolean =>
  type === "P20A" && (values?.lossCode === "E" || values?.lossCode === "L");

/** Reads a lane's escrow, a page at a time, into lists in the work bucket. */
export async function readEscrow(head: Head, scans: Scans): Promise<LaneEscrow> {
  const { epoch, live } = head;
  const digest = (entries: AsyncIterable<LedgerEntry>): Promise<EscrowPage> => escrowIn(head, entries);
  const accepted = new ListWriter<Funding>("work");
  const awaiting = new ListWriter<AwaitingClaim>("work");
  const unchecked = new ListWriter<string>("work");
  let checks = 0;
  for await (const page of await scans.run({ name: "escrow", view: live, prefix: POLICIES, digest })) {
    checks += weightOf(page.accepted);
    limitLane(checks);
    await accepted.add(page.accepted);
    await awaiting.add(page.awaiting);
    await unchecked.add(page.unchecked);
  }
  return {
    epoch,
    committed: live.committed,
    accepted: await accepted.finish(),
    awaiting: await awaiting.finish(),
    unchecked: await unchecked.finish(),
  };
}

async function escrowIn({ aip, year }: LaneId, entries: AsyncIterable<LedgerEntry>): Promise<EscrowPage> {
  const accepted: Funding[] = [];
  const awaiting: AwaitingClaim[] = [];
  const unchecked: string[] = [];
  for await (const { key, value } of entries) {
    const policy = key.slice(POLICIES.length);
    try {
      const { records, escrow } = readStored<StoredPolicy>(value) as StoredPolicy;
      for (const funding of fundingsOf(policy, records)) accepted.push(funding);
      for (const record of records) if (record.unchecked) unchecked.push(claimOf({ policy, claim: record.claim ?? 0 }));
      for (const { claim, batch, disbursements, changes } of openEscrow({ records, escrow }))
        if (changes === undefined)
          awaiting.push({ aip, year, policy, claim, batch, amount: formatCents(totalOf(disbursements)) });
    } catch (error) {
      // Only the error's name is given, since its message may quote the value.
      throw new UnreadableEntry(`The entry of policy ${maskKey(policy)} cannot be read (${(error as Error).name}).`);
    }
  }
  return { accepted, awaiting, unchecked };
}

export function fundingsOf(policy: string, records: readonly StoredRecord[]): Funding[] {
  const disbursed = records.filter(isEscrowFunded).map(({ key, first, claim = 0, values, amount = "0" }) => ({
    policy,
    claim,
    check: Number(values?.escrowCheckNumber ?? 0),
    date: values?.checkIssuedDate ?? "",
    amount,
    key,
    firstBatch: first[0],
  }));
  const byIdentity = indexBy(disbursed, identityOf);
  return merged(disbursed).map((funding) => {
    const own = byIdentity.get(identityOf(funding)) ?? [];
    const parts = own.map(({ key, amount }) => ({ key, amount: formatCents(toCents(amount)) }));
    return { ...funding, parts, firstBatch: own.map(({ firstBatch }) => firstBatch).reduce((a, b) => Math.min(a, b)) };
  });
}

export const claimOf = ({ policy, claim }: Pick<Funding, "policy" | "claim">): string => `${claim}|${policy}`;
export const identityOf = (funding: Funding): string => `${funding.date}|${funding.check}|${claimOf(funding)}`;

export const withAmount = ({ policy, claim, check, date }: Funding, cents: Cents): Funding => ({
  policy,
  claim,
  check,
  date,
  amount: formatCents(cents),
});

/** Merges the fundings into one for each check and claim, and drops those that come to zero. */
export function merged(fundings: readonly Funding[]): Funding[] {
  return [...indexBy(fundings, identityOf).values()]
    .map((same) => withAmount(same[0] as Funding, totalOf(same)))
    .filter(({ amount }) => toCents(amount) > 0n);
}
