import type { Rule } from "../../../rules/rule.ts";
import { runRules } from "../../../rules/runner.ts";
import type { RecordType } from "../layouts/record-type.ts";
import { NO_POLICY } from "../ledger/stored.ts";
import type { PassRecord } from "../read/record.ts";
import { type Claim, claimsOf } from "../rules/claim.ts";
import { tieClaims } from "../rules/held-keys.ts";
import { tiedClaimsStandTogether } from "../rules/p20.ts";
import type { PolicyRecords } from "../rules/policy.ts";

export interface JudgedPolicy {
  readonly policy: PolicyRecords;
  readonly claims: readonly Claim[];
}

const typeOf = (records: readonly PassRecord[]): RecordType => (records[0] as PassRecord).type;

/** Runs every rule that needs no other policy: parents before children, then each claim as a whole. */
export function judgePolicy(policy: PolicyRecords): JudgedPolicy {
  const { batch } = policy;
  for (const record of policy.records) {
    runRules(record.type.byScope.key, record, policy, batch);
    record.sound = !record.rejected;
  }
  const isProducer = typeOf(policy.records).family === "producer";
  for (const records of policy.byType) {
    if (typeOf(records).followsClaims) continue;
    judgeType(records, policy);
    if (typeOf(records).deletes && policy.deletion !== undefined) policy.stored = NO_POLICY;
  }
  if (isProducer) {
    standOrFall(policy.byType.flat(), policy);
    return { policy, claims: [] };
  }

  const claims = claimsOf(policy);
  for (const claim of claims) {
    const { members } = claim;
    for (const member of members) runRules(member.type.byScope.claim, member, claim, batch);
    standOrFall(members, policy);
  }
  tieClaims(claims, policy);
  for (const claim of claims) if (claim.tied !== undefined && claim.rejected) rejectClaim(claim);
  return { policy, claims };
}

/** Rejects the rest of a claim that has a rejected member, and every claim that is tied to it. */
export function rejectClaim(first: Claim): void {
  const fallen = [first];
  for (const claim of fallen) {
    standOrFall(claim.members, claim.policy);
    const culprit = culpritOf(claim.members) as PassRecord;
    for (const other of claim.tied ?? []) {
      if (other.rejected) continue;
      for (const lossTotal of other.lossTotals)
        lossTotal.fallWith(lossTotal.type.rules.get(tiedClaimsStandTogether.id) as Rule, culprit);
      fallen.push(other);
    }
  }
}

/** A type that a layout file added may hang from a member of a claim. It then waits until the claims have their verdicts. */
export function judgeAddedTypes(policy: PolicyRecords): void {
  for (const records of policy.byType) if (typeOf(records).followsClaims) judgeType(records, policy);
}

function judgeType(records: readonly PassRecord[], policy: PolicyRecords): void {
  const { byScope } = typeOf(records);
  for (const record of records) runRules(byScope.policy, record, policy, policy.batch);
  if (byScope.total.length > 0) for (const record of records) runRules(byScope.total, record, policy, policy.batch);
  for (const record of records) runRules(byScope.parent, record, policy, policy.batch);
}

/** Returns the member to blame: the first with a fault of its own, or else the first that was rejected at all. */
export function culpritOf(members: readonly PassRecord[]): PassRecord | undefined {
  let fallen: PassRecord | undefined;
  for (const member of members) {
    if (member.rejected && member.cause === undefined) return member;
    if (member.rejected) fallen ??= member;
  }
  return fallen;
}

/** Rejects all the members if any is rejected. Parents come first among them. */
export function standOrFall(members: readonly PassRecord[], policy: PolicyRecords): void {
  const culprit = culpritOf(members);
  if (culprit === undefined) return;
  for (const member of members) runRules(member.type.byScope.fall, member, { policy, culprit }, policy.batch);
}
