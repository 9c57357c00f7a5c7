import { indexBy } from "../../../collections/index-by.ts";
import type { Unchecked } from "../../../rules/unchecked.ts";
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

/** These are the built-in indemnity types. A layout file may add others. */
export const INDEMNITY_TYPES: readonly string[] = ["P21", "P22", "P23", "P24", "P25", "P28"];

const NO_INDEMNITIES: readonly Indemnity[] = [];

/** A claim consists of a policy's P20s with one Claim Number, their P20As, and the indemnities with that number. */
export class Claim {
  readonly policy: PolicyRecords;
  /** This is undefined where the Claim Number is malformed, or for a P20A that has no P20. */
  readonly number: number | undefined;
  readonly lossTotals: LossTotal[] = [];
  readonly disbursements: Disbursement[] = [];
  readonly indemnities: Indemnity[] = [];
  /** This claim passes a key to, or takes a key from, each of these claims. */
  tied: Set<Claim> | undefined = undefined;
  /** This is set if the policy has indemnities whose Claim Number has no place, since any of them may be this claim's. */
  unsure: Unchecked | undefined = undefined;
  /** These are the indemnities whose Claim Number has no place. The policy's first claim carries them, and its other claims are tied to that one. */
  loose: readonly Indemnity[] = NO_INDEMNITIES;
  private keys: readonly number[] | undefined = undefined;
  private memos: Map<unknown, unknown> | undefined = undefined;
  private sums: { readonly disbursed: Cents | undefined; readonly indemnified: Cents | undefined } | undefined =
    undefined;

  constructor(policy: PolicyRecords, number: number | undefined) {
    this.policy = policy;
    this.number = number;
  }

  /** Returns the claim's records, with parents before their children. */
  get members(): PassRecord[] {
    const members: PassRecord[] = this.lossTotals.slice();
    for (const disbursement of this.disbursements) members.push(disbursement);
    for (const indemnity of this.indemnities) members.push(indemnity);
    for (const indemnity of this.loose) members.push(indemnity);
    return members;
  }

  /** The answer is valid only after the claim has been accepted or rejected as a whole. */
  get rejected(): boolean {
    return this.lossTotals[0]?.rejected ?? true;
  }

  /** Returns the sum of the disbursements, or undefined if an amount is malformed. */
  get disbursed(): Cents | undefined {
    return this.summed().disbursed;
  }

  /** Returns the sum of the indemnities, or undefined if an amount is malformed. */
  get indemnified(): Cents | undefined {
    return this.summed().indemnified;
  }

  /** Returns the MC Claim Keys that the members name, ignoring zero. An accepted claim has at most one. */
  get mcKeys(): readonly number[] {
    if (this.keys === undefined) {
      const named: number[] = [];
      for (const members of [this.lossTotals, this.indemnities])
        for (const { mcClaimKey } of members) if (mcClaimKey) named.push(mcClaimKey);
      this.keys = named.length > 1 ? [...new Set(named)] : named;
    }
    return this.keys;
  }

  /** Sums the P21s' Total Production Loss Amounts. Returns undefined if one is malformed, or missing beside an MC Claim Key. */
  get productionLoss(): Cents | undefined {
    const isMissing = (each: Indemnity): boolean =>
      Boolean(each.mcClaimKey) &&
      each.totalProductionLossAmount === undefined &&
      !each.unplaced("totalProductionLossAmount");
    return this.indemnities.some(isMissing) ? undefined : sum(this.indemnities, "totalProductionLossAmount");
  }

  /** Says why a rule cannot have this field of all the claim's indemnities, if a layout file keeps it from that. */
  unknown(fieldId: string): Unchecked | undefined {
    let reason = this.unsure;
    for (const indemnity of this.indemnities) reason ??= indemnity.unplaced(fieldId);
    return reason;
  }

  tie(other: Claim): void {
    this.tied = (this.tied ?? new Set()).add(other);
    other.tied = (other.tied ?? new Set()).add(this);
  }

  disbursementsOf(lossTotal: LossTotal): readonly Disbursement[] {
    if (this.lossTotals.length === 1 && this.disbursements.length > 0) return this.disbursements;
    return lossTotal.key === "" ? [] : (this.policy.once(disbursementsByLossTotal).get(lossTotal.key) ?? []);
  }

  /** Returns a P20's own part of `disbursed`. Field 9 is the claim's total, which two P20s would count twice. */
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

/** Sums an amount field over records. Returns undefined if one of the amounts is malformed. */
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
  let loose = NO_INDEMNITIES;
  for (const records of policy.byType as readonly Indemnity[][]) {
    const first = records[0] as Indemnity;
    if (!first.type.isIndemnity) continue;
    if (first.unplaced("claimNumber")) loose = loose.concat(records);
    else for (const indemnity of records) claimFor(indemnity.claimNumber).indemnities.push(indemnity);
  }
  if (loose.length > 0) carryLoose(loose, claims[0] ?? claimFor(undefined), claims);
  return claims;
}

/** Ties the claims together, since none may be accepted without an indemnity that could be its own. */
function carryLoose(loose: readonly Indemnity[], carrier: Claim, claims: readonly Claim[]): void {
  carrier.loose = loose;
  for (const claim of claims) {
    claim.unsure = loose[0]?.unplaced("claimNumber");
    if (claim !== carrier && claim.lossTotals.length > 0) claim.tie(carrier);
  }
}
