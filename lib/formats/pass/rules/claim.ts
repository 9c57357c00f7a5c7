import { indexBy } from "../../../collections/index-by.ts";
import type { Cents } from "../../../values/money.ts";
import type { P21 } from "../layouts/indemnities.ts";
import type { P20 } from "../layouts/p20.ts";
import type { P20A } from "../layouts/p20a.ts";
import type { PassRecord, RecordOf } from "../read/record.ts";
import type { PolicyRecords } from "./policy.ts";

export type LossTotal = RecordOf<typeof P20>;
export type Disbursement = RecordOf<typeof P20A>;
/** Every indemnity type has a P21's keys, Claim Number and amount. Its other fields read as empty. */
export type Indemnity = RecordOf<typeof P21>;

export const INDEMNITY_TYPES: readonly string[] = ["P21", "P22", "P23", "P24", "P25", "P28"];

/** The P20s of one policy with one Claim Number, their P20As, and the indemnities with that number. */
export class Claim {
  readonly policy: PolicyRecords;
  /** Undefined where the Claim Number is malformed, or for a P20A that has no P20. */
  readonly number: number | undefined;
  readonly lossTotals: LossTotal[] = [];
  readonly disbursements: Disbursement[] = [];
  readonly indemnities: Indemnity[] = [];
  /** The claims that it passes a key to or takes one from. */
  tied: Set<Claim> | undefined = undefined;
  private keys: readonly number[] | undefined = undefined;
  private memos: Map<unknown, unknown> | undefined = undefined;
  private sums: { readonly disbursed: Cents | undefined; readonly indemnified: Cents | undefined } | undefined =
    undefined;

  constructor(policy: PolicyRecords, number: number | undefined) {
    this.policy = policy;
    this.number = number;
  }

  /** Parents before children. */
  get members(): PassRecord[] {
    const members: PassRecord[] = this.lossTotals.slice();
    for (const disbursement of this.disbursements) members.push(disbursement);
    for (const indemnity of this.indemnities) members.push(indemnity);
    return members;
  }

  /** Meaningful once the claim has been made to stand or fall whole. */
  get rejected(): boolean {
    return this.lossTotals[0]?.rejected ?? true;
  }

  /** Undefined if an amount is malformed. */
  get disbursed(): Cents | undefined {
    return this.summed().disbursed;
  }

  /** Undefined if an amount is malformed. */
  get indemnified(): Cents | undefined {
    return this.summed().indemnified;
  }

  /** The MC Claim Keys that its members name; zero names none. A claim that is accepted has at most one. */
  get mcKeys(): readonly number[] {
    if (this.keys === undefined) {
      const named: number[] = [];
      for (const members of [this.lossTotals, this.indemnities])
        for (const { mcClaimKey } of members) if (mcClaimKey) named.push(mcClaimKey);
      this.keys = named.length > 1 ? [...new Set(named)] : named;
    }
    return this.keys;
  }

  /** The sum of its P21s' Total Production Loss Amounts; undefined if one is malformed, or missing beside an MC Claim Key. */
  get productionLoss(): Cents | undefined {
    const lacking = this.indemnities.some((each) => each.mcClaimKey && each.totalProductionLossAmount === undefined);
    return lacking ? undefined : sum(this.indemnities, "totalProductionLossAmount");
  }

  tie(other: Claim): void {
    this.tied = (this.tied ?? new Set()).add(other);
    other.tied = (other.tied ?? new Set()).add(this);
  }

  disbursementsOf(lossTotal: LossTotal): readonly Disbursement[] {
    if (this.lossTotals.length === 1 && this.disbursements.length > 0) return this.disbursements;
    return lossTotal.key === "" ? [] : (this.policy.once(disbursementsByLossTotal).get(lossTotal.key) ?? []);
  }

  /** A P20's own part of `disbursed`. Field 9 is the claim's total, which two P20s would count twice. */
  shareOf(lossTotal: LossTotal): Cents | undefined {
    if (this.lossTotals.length === 1) return this.disbursed;
    const isParent = this.policy.find("P20", lossTotal.key) === lossTotal;
    return sum(isParent ? this.disbursementsOf(lossTotal) : [], "disbursementAmount");
  }

  /** Works something out once for the claim, however many of its P20s ask. */
  once<T>(compute: (claim: Claim) => T): T {
    if (this.lossTotals.length === 1) return compute(this);
    this.memos ??= new Map();
    if (!this.memos.has(compute)) this.memos.set(compute, compute(this));
    return this.memos.get(compute) as T;
  }

  private summed(): NonNullable<Claim["sums"]> {
    this.sums ??= {
      disbursed: sum(this.disbursements, "disbursementAmount"),
      indemnified: sum(this.indemnities, "indemnityAmount"),
    };
    return this.sums;
  }
}

function disbursementsByLossTotal(policy: PolicyRecords): Map<string, Disbursement[]> {
  return indexBy(policy.ofType("P20A") as Disbursement[], (each) => each.text("lossTotalKey"));
}

/** The sum of an amount field over records; undefined if one of them is malformed. */
function sum(records: readonly PassRecord[], fieldId: string): Cents | undefined {
  let total = 0n;
  for (const record of records) {
    const field = record.field(fieldId);
    if (record.isFaulty(field)) return undefined;
    total += (record.value(field) as Cents | undefined) ?? 0n;
  }
  return total;
}

export function claimsOf(policy: PolicyRecords): Claim[] {
  const claims: Claim[] = [];
  const byNumber = new Map<number | undefined, Claim>();
  const byLossTotal = new Map<PassRecord | undefined, Claim>();
  const claimFor = (number: number | undefined): Claim => {
    let claim = byNumber.get(number);
    if (claim === undefined) {
      claim = new Claim(policy, number);
      claims.push(claim);
      if (number !== undefined) byNumber.set(number, claim);
    }
    return claim;
  };

  for (const lossTotal of policy.ofType("P20") as LossTotal[]) {
    const claim = claimFor(lossTotal.claimNumber);
    claim.lossTotals.push(lossTotal);
    byLossTotal.set(lossTotal, claim);
  }
  for (const disbursement of policy.ofType("P20A") as Disbursement[])
    (byLossTotal.get(policy.find("P20", disbursement.text("lossTotalKey"))) ?? claimFor(undefined)).disbursements.push(
      disbursement,
    );
  for (const records of policy.byType)
    if (INDEMNITY_TYPES.includes((records[0] as PassRecord).type.code))
      for (const indemnity of records as Indemnity[]) claimFor(indemnity.claimNumber).indemnities.push(indemnity);
  return claims;
}
