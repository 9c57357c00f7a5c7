import type { Day } from "../../edits/dates.ts";
import { indexBy } from "../../edits/index-by.ts";
import { type Cents, formatCents, toCents } from "../../edits/money.ts";
import { readStored } from "../../edits/stored.ts";
import { ledgerKey, policyGroup } from "../../formats/pass/keys.ts";
import type { StoredPolicy, StoredRecord } from "../../formats/pass/stored.ts";
import type { Head } from "../../ledger/head.ts";
import { ledger } from "../ports.ts";
import type { AwaitingClaim } from "./resources.ts";

/** What one escrow check pays on one claim. Disbursement keys play no part, since a claim sent again may have new ones. */
export interface Funding {
  readonly policy: string;
  readonly claim: number;
  readonly check: number;
  readonly date: Day;
  readonly amount: string;
}

/** A lane's escrow at one moment. */
export interface LaneEscrow {
  /** Together these only rise: a promotion or its undoing starts an epoch. */
  readonly epoch: number;
  readonly committed: number;
  readonly accepted: readonly Funding[];
  readonly awaiting: readonly AwaitingClaim[];
}

const POLICIES = ledgerKey(policyGroup(""));

export const totalOf = (amounts: readonly { readonly amount: string }[]): Cents =>
  amounts.reduce((sum, { amount }) => sum + toCents(amount), 0n);

const isEscrowFunded = ({ type, values }: StoredRecord): boolean =>
  type === "P20A" && (values?.lossCode === "E" || values?.lossCode === "L");

export async function readEscrow({ aip, year, epoch, live }: Head): Promise<LaneEscrow> {
  const accepted: Funding[] = [];
  const awaiting: AwaitingClaim[] = [];
  for await (const { key, value } of ledger().entries(live, POLICIES)) {
    const policy = key.slice(POLICIES.length);
    const { records, escrow = [] } = readStored<StoredPolicy>(value) as StoredPolicy;
    const disbursed = records.filter(isEscrowFunded).map(({ claim = 0, values, amount = "0" }) => ({
      policy,
      claim,
      check: Number(values?.escrowCheckNumber ?? 0),
      date: values?.checkIssuedDate ?? "",
      amount,
    }));
    for (const funding of merged(disbursed)) accepted.push(funding);
    for (const { claim, batch, disbursements } of escrow)
      awaiting.push({ aip, year, policy, claim, batch, amount: formatCents(totalOf(disbursements)) });
  }
  return { epoch, committed: live.committed, accepted, awaiting };
}

export const claimOf = ({ policy, claim }: Funding): string => `${claim}|${policy}`;
export const identityOf = (funding: Funding): string => `${funding.date}|${funding.check}|${claimOf(funding)}`;

/** One for each check and claim, and none of zero. */
export function merged(fundings: readonly Funding[]): Funding[] {
  return [...indexBy(fundings, identityOf).values()]
    .map((parts) => ({ ...(parts[0] as Funding), amount: formatCents(totalOf(parts)) }))
    .filter(({ amount }) => toCents(amount) > 0n);
}
