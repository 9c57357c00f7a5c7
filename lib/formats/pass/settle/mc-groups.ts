import { readStored } from "../../../core/format-version.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import type { Rule } from "../../../rules/rule.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { type Cents, formatCents, toCents } from "../../../values/money.ts";
import type { BatchFacts, Change } from "../../format.ts";
import { ledgerKey, lookupOf, mcGroup } from "../ledger/keys.ts";
import type { StoredMcGroup } from "../ledger/stored.ts";
import type { PassRecord } from "../read/record.ts";
import { imbalance } from "../rules/balances.ts";
import type { PassBatch } from "../rules/batch.ts";
import type { Claim } from "../rules/claim.ts";
import { mcGroupBalances, mcGroupLeftBalances, mcGroupStandsTogether, mcKeyHasLoss } from "../rules/p20.ts";
import { deleteLeavesGroupsBalanced } from "../rules/p49.ts";
import { culpritOf, type JudgedPolicy, rejectClaim } from "./judge-policy.ts";

interface Share {
  readonly policy: string;
  readonly claim: number;
  readonly disbursed: Cents;
  readonly lost: Cents;
  /** This says why its production loss is not known, if it is not. */
  readonly unchecked: Unchecked | undefined;
  readonly line?: number | undefined;
}

interface StoredShare extends Share {
  /** This claim of the batch would replace the stored share. */
  readonly successor: Claim | undefined;
  /** This accepted P49 removes the stored share. */
  readonly deletedBy: PassRecord | undefined;
}

interface McGroup {
  readonly key: number;
  /** This batch's claims that name the key. */
  readonly members: Claim[];
  readonly stored: readonly StoredShare[];
}

const STORED_UNCHECKED = new Unchecked("A stored claim of the MC group was accepted with its production loss unknown.");

/** This class settles the MC groups that the policies' claims join or leave. */
export class McGroups {
  private readonly groups: readonly McGroup[];

  private constructor(groups: readonly McGroup[]) {
    this.groups = groups;
  }

  /** Returns undefined if the policies touch no MC group, as most do not. */
  static of(judged: readonly JudgedPolicy[], facts: BatchFacts): McGroups | undefined {
    if (
      judged.every(
        ({ policy, claims }) => policy.before.mcKeys === undefined && claims.every(({ mcKeys }) => mcKeys.length === 0),
      )
    )
      return undefined;
    const claims = new Map(
      judged.flatMap(({ policy, claims }) => claims.map((claim) => [`${claim.number}|${policy.key}`, claim] as const)),
    );
    const deletes = new Map(
      judged.map(({ policy }) => [policy.key, policy.ofType("P49").find(({ rejected }) => !rejected)]),
    );
    const groups = new Map<number, McGroup>();
    const groupOf = (key: number): McGroup => {
      if (!groups.has(key)) {
        const { members = [] } = readStored<StoredMcGroup>(facts.stored(lookupOf(mcGroup(key)))) ?? {};
        const stored = members.map(({ policy, claim, disbursed, lost, unchecked }) => ({
          policy,
          claim,
          disbursed: toCents(disbursed),
          lost: toCents(lost),
          unchecked: unchecked && STORED_UNCHECKED,
          successor: claims.get(`${claim}|${policy}`),
          deletedBy: deletes.get(policy),
        }));
        groups.set(key, { key, members: [], stored });
      }
      return groups.get(key) as McGroup;
    };
    for (const { policy, claims } of judged) {
      for (const [, key] of policy.before.mcKeys ?? []) groupOf(key);
      for (const claim of claims) for (const key of claim.mcKeys) groupOf(key).members.push(claim);
    }
    return new McGroups([...groups.values()].sort((a, b) => a.key - b.key));
  }

  /**
   * Rejects claims until every group balances. Each round decides from one state and only then acts, so the order of
   * the groups cannot change a verdict. Returns the P49s that would leave a group out of balance.
   */
  settle(batch: PassBatch): (readonly [p49: PassRecord, evidence: Evidence])[] {
    const fallen = new Set<McGroup>();
    // The first pass judges the groups as sent, so that their sums are reported even if a member has some other fault.
    for (let asSent = true; ; asSent = false) {
      const acts = this.groups.flatMap((group) => (fallen.has(group) ? [] : this.judgeMembers(group, asSent, fallen)));
      if (acts.length === 0) acts.push(...this.groups.flatMap((group) => this.judgeLeavers(group)));
      if (acts.length === 0) break;
      for (const act of acts) act();
    }
    for (const group of this.groups) reportUnchecked(group, batch);
    return this.groups.flatMap((group) => {
      const evidence = imbalanceOf(group, standing(group));
      const deletes = new Set(group.stored.flatMap(({ deletedBy }) => deletedBy ?? []));
      return evidence === undefined ? [] : [...deletes].map((p49) => [p49, evidence] as const);
    });
  }

  changes(): Change[] {
    return this.groups.flatMap((group) => {
      const members = standing(group);
      if (members.length === 0 && group.stored.every((share) => stays(share, members))) return [];
      const summed = sharesOf(group, members);
      if (summed === undefined) throw new Error(`MC group ${group.key} has an accepted claim that cannot be added up.`);
      const shares = summed.map(({ policy, claim, disbursed, lost, unchecked }) => ({
        policy,
        claim,
        disbursed: formatCents(disbursed),
        lost: formatCents(lost),
        unchecked: unchecked !== undefined || undefined,
      }));
      const value =
        shares.length === 0 ? undefined : JSON.stringify({ version: 1, members: shares } satisfies StoredMcGroup);
      return [{ key: ledgerKey(mcGroup(group.key)), value }];
    });
  }

  private judgeMembers(group: McGroup, asSent: boolean, fallen: Set<McGroup>): (() => void)[] {
    const { members } = group;
    if (members.length === 0) return [];
    const rejected = members.filter((claim) => claim.rejected);
    const culprit = culpritOf(
      rejected.flatMap(({ lossTotals, indemnities }) => (lossTotals[0] ?? indemnities[0])?.root ?? []),
    );
    const evidence = asSent || culprit === undefined ? imbalanceOf(group, members) : undefined;
    if (evidence === undefined && culprit === undefined) return [];
    fallen.add(group);
    const lacksLoss = evidence !== undefined && !hasProductionLoss(group);
    return members.map((claim) => () => {
      if (evidence === undefined && claim.rejected) return;
      for (const lossTotal of claim.lossTotals) {
        if (lacksLoss) lossTotal.breaks(mcKeyHasLoss, { received: `${group.key}`, expected: "empty" });
        else if (evidence !== undefined) lossTotal.breaks(mcGroupBalances, evidence);
        else if (!lossTotal.rejected)
          lossTotal.fallWith(lossTotal.type.rules.get(mcGroupStandsTogether.id) as Rule, culprit as PassRecord);
      }
      rejectClaim(claim);
    });
  }

  /** Once a group's members have their verdicts, the claims that leave it out of balance are rejected. */
  private judgeLeavers(group: McGroup): (() => void)[] {
    const leavers = group.stored.flatMap(({ successor, deletedBy }) =>
      successor && !successor.rejected && !deletedBy ? [successor] : [],
    );
    const evidence = leavers.length === 0 ? undefined : imbalanceOf(group, standing(group));
    if (evidence === undefined) return [];
    return leavers.map((claim) => () => {
      for (const lossTotal of claim.lossTotals) lossTotal.breaks(mcGroupLeftBalances, evidence);
      rejectClaim(claim);
    });
  }
}

function standing({ members }: McGroup): Claim[] {
  return members.filter(({ rejected }) => !rejected);
}

/** Says whether a stored claim is still in its group once these members, and every other claim not yet rejected, are stored. */
function stays({ successor, deletedBy }: StoredShare, members: readonly Claim[]): boolean {
  return deletedBy === undefined && (successor === undefined || (successor.rejected && !members.includes(successor)));
}

/** Says whether a P21 has the group's key, among this batch's members or the stored ones that stay. */
function hasProductionLoss({ key, members, stored }: McGroup): boolean {
  return (
    members.some(
      (claim) => claim.unknown("mcClaimKey") || claim.indemnities.some(({ mcClaimKey }) => mcClaimKey === key),
    ) || stored.some((share) => share.lost !== 0n && stays(share, members))
  );
}

/**
 * Returns the group's shares as these members would leave them. It returns undefined if a member cannot be added up, which
 * rejects that member and so all of them.
 */
function sharesOf(group: McGroup, members: readonly Claim[]): Share[] | undefined {
  const shares: Share[] = group.stored.filter((share) => stays(share, members));
  if (members.some(({ mcKeys }) => mcKeys.length > 1)) return undefined;
  for (const member of members) {
    const { policy, number, disbursed, productionLoss, lossTotals } = member;
    if (number === undefined || disbursed === undefined || productionLoss === undefined) return undefined;
    const unchecked = member.unknown("totalProductionLossAmount");
    shares.push({
      policy: policy.key,
      claim: number,
      disbursed,
      lost: productionLoss,
      unchecked,
      line: lossTotals[0]?.line,
    });
  }
  return shares;
}

/** Names the rules that could not run on a group, because the production loss of one of its claims is not known. */
function reportUnchecked(group: McGroup, batch: PassBatch): void {
  const reason = sharesOf(group, group.members)?.find(({ unchecked }) => unchecked)?.unchecked?.reason;
  if (reason === undefined) return;
  const report = (record: PassRecord | undefined, { id }: { readonly id: number }): void => {
    if (record !== undefined) batch.notChecked(record.type.rules.get(id) as Rule, reason);
  };
  for (const { lossTotals } of group.members)
    for (const rule of [mcGroupBalances, mcKeyHasLoss]) report(lossTotals[0], rule);
  for (const { successor, deletedBy } of group.stored) {
    if (successor && !group.members.includes(successor)) report(successor.lossTotals[0], mcGroupLeftBalances);
    report(deletedBy, deleteLeavesGroupsBalanced);
  }
}

function imbalanceOf(group: McGroup, members: readonly Claim[]): Evidence | undefined {
  const shares = sharesOf(group, members);
  if (shares === undefined || shares.some(({ unchecked }) => unchecked)) return undefined;
  if (shares.reduce((sum, { disbursed, lost }) => sum + disbursed - lost, 0n) === 0n) return undefined;
  const items = (side: "disbursed" | "lost") =>
    shares.map((share) => ({
      label: `Policy ${share.policy}, claim ${share.claim}${share.line === undefined ? " (stored)" : ""}`,
      amount: share[side],
      line: share.line,
    }));
  return imbalance(`MC group ${group.key}'s`, items("disbursed"), "production losses", items("lost"));
}
