import type { LaneId } from "../../ledger/lane.ts";
import { limitAip, limitLane, weightOf } from "./capacity.ts";
import { claimOf, type Funding } from "./escrow.ts";
import { MarkCensus } from "./mark-census.ts";
import { fundedIn, type LaneBooks } from "./register.ts";
import { KnownChecks, marksOf } from "./repeats.ts";
import { blocksOf } from "./shelf.ts";

/** Each call reads the books of an AIP's years again, one at a time. */
export type EachYear = () => AsyncIterable<LaneBooks & { readonly lane: LaneId }>;

/**
 * Reads what was paid in all of an AIP's years, and keeps only the suspects: the checks that share a mark with another
 * claim's. No other check can repeat one or be repeated. It throws if the AIP is too large to reconcile.
 */
export async function readKnownChecks(eachYear: EachYear): Promise<KnownChecks> {
  const { isShared, largestLane } = await takeCensus(eachYear);
  if (isShared === undefined) return new KnownChecks(() => false);
  const isSuspect = (funding: Funding): boolean => marksOf(funding).some(isShared);
  const known = new KnownChecks(isSuspect);
  let suspects = 0;
  for await (const books of eachYear()) {
    let [standing, paid] = [0, 0];
    for await (const block of blocksOf(books.escrow.accepted)) standing += weightOf(block.filter(isSuspect));
    for await (const block of fundedIn(books)) {
      const own = block.filter(isSuspect);
      paid += weightOf(own);
      limitLane(largestLane, suspects + paid);
      for (const funding of own) known.addPaid({ year: books.lane.year, funding });
    }
    suspects += Math.max(standing, paid);
    limitLane(largestLane, suspects);
  }
  return known;
}

async function takeCensus(
  eachYear: EachYear,
): Promise<{ isShared: ((mark: string) => boolean) | undefined; largestLane: number }> {
  const census = new MarkCensus();
  let [lastClaim, checks, largestLane] = [0, 0, 0];
  for await (const books of eachYear()) {
    const claims = new Map<string, number>();
    const count = async (blocks: AsyncIterable<readonly Funding[]>): Promise<number> => {
      let weight = 0;
      for await (const block of blocks) {
        weight += weightOf(block);
        limitAip(checks + weight);
        for (const funding of block) {
          const name = claimOf(funding);
          const claim = claims.get(name) ?? ++lastClaim;
          claims.set(name, claim);
          for (const mark of marksOf(funding)) census.note(mark, claim);
        }
      }
      return weight;
    };
    const standing = await count(blocksOf(books.escrow.accepted));
    const standingClaims = claims.size;
    checks += Math.max(standing, await count(fundedIn(books)));
    // A claim that was paid and stands no more takes about as much memory as a check that stands.
    largestLane = Math.max(largestLane, standing + claims.size - standingClaims);
    limitLane(largestLane);
  }
  return { isShared: census.sharedCount === 0 ? undefined : census.sharedTest(), largestLane };
}
