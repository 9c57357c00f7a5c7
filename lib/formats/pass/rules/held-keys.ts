import { indexBy } from "../../../collections/index-by.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import type { StoredRecord } from "../ledger/stored.ts";
import type { PassRecord } from "../read/record.ts";
import type { Claim, Disbursement, LossTotal } from "./claim.ts";
import type { PolicyRecords } from "./policy.ts";

/*
 * A stored claim holds its members' keys, and the premium of each of its P24s. Another claim may take one only in a batch
 * that also sends the holder again without it.
 */

/** A held key is either a record's own key or that of the LGM premium that a P24 indemnifies. */
export type HeldKind = "key" | "premium";

function holdersByName({ stored }: PolicyRecords): Map<string, (readonly [name: string, claim: number])[]> {
  const namesOf = ({ type, key, values }: StoredRecord): string[] =>
    type === "P24" ? [`${type}|${key}`, `premium|${values?.inForceKey}|${values?.premiumKey}`] : [`${type}|${key}`];
  const held = stored.records.flatMap((record) =>
    record.claim === undefined ? [] : namesOf(record).map((name) => [name, record.claim as number] as const),
  );
  return indexBy(held, ([name]) => name);
}

function claimNumberOf(member: PassRecord, policy: PolicyRecords): number | undefined {
  const numbered =
    member.type.code === "P20A" ? policy.find("P20", (member as Disbursement).text("lossTotalKey")) : member;
  return (numbered as LossTotal | undefined)?.claimNumber;
}

/** Returns the other stored claims that hold what this member of a claim uses. */
function otherHolders(member: PassRecord, policy: PolicyRecords, kind: HeldKind): number[] {
  if (policy.stored.records.length === 0) return [];
  const name =
    kind === "key"
      ? `${member.type.code}|${member.key}`
      : `premium|${member.text("inForceKey")}|${member.text("premiumKey")}`;
  const holders = (policy.once(holdersByName).get(name) ?? []).map(([, claim]) => claim);
  // An indemnity that is stored in no claim takes its key from whichever claim held it.
  if (member.unplaced("claimNumber")) return holders;
  const own = claimNumberOf(member, policy);
  return own === undefined ? [] : holders.filter((claim) => claim !== own);
}

function claimsSent(policy: PolicyRecords): Set<number | undefined> {
  return new Set((policy.ofType("P20") as LossTotal[]).map(({ claimNumber }) => claimNumber));
}

/** Returns a stored claim that holds what the member uses and is not sent again in this batch. */
export function keeperOf(member: PassRecord, policy: PolicyRecords, kind: HeldKind = "key"): number | undefined {
  if (policy.stored.records.length === 0) return undefined;
  return otherHolders(member, policy, kind).find((claim) => !policy.once(claimsSent).has(claim));
}

export function keeperEvidence(member: PassRecord, policy: PolicyRecords, kind: HeldKind = "key"): Evidence {
  const claim = keeperOf(member, policy, kind);
  return {
    detail:
      `Claim ${claim} holds it. To move it, add a withdrawal of claim ${claim} to the same batch: ` +
      "its P20, with one P20A of code N for 0.00 and no indemnities.",
  };
}

/** Ties each claim to the claims that it takes a key from, so that they stand or fall together. */
export function tieClaims(claims: readonly Claim[], policy: PolicyRecords): void {
  if (claims.length < 2 || policy.stored.records.length === 0) return;
  const byNumber = new Map(claims.map((claim) => [claim.number, claim]));
  for (const taker of claims) {
    for (const member of taker.members) {
      const kinds: readonly HeldKind[] = member.type.code === "P24" ? ["key", "premium"] : ["key"];
      for (const number of kinds.flatMap((kind) => otherHolders(member, policy, kind))) {
        const giver = byNumber.get(number);
        if (giver !== undefined && giver !== taker && giver.lossTotals.length > 0) taker.tie(giver);
      }
    }
  }
}
