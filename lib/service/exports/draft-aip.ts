import type { SrfRequest } from "../../contract/exports.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { undashed } from "../../values/dates.ts";
import { formatCents, toCents } from "../../values/money.ts";
import { Draft } from "./draft.ts";
import { claimOf, type Funding, type LaneEscrow, totalOf } from "./escrow.ts";
import type { Holds } from "./holds.ts";
import { readKnownChecks } from "./known-checks.ts";
import type { Logged } from "./log.ts";
import { reconcile } from "./reconcile.ts";
import { type LaneBooks, nextRegister, readRegister } from "./register.ts";
import type { KnownChecks } from "./repeats.ts";
import { blocksOf, readList, shelve, storeList, unshelve } from "./shelf.ts";
import { sixDigits } from "./srf-file.ts";
import { isTrouble, type Trouble } from "./trouble.ts";
import type { PendingVoids } from "./voids.ts";

/** This is what an export works from. It is the same for every AIP. */
export interface DraftBasis {
  readonly number: number;
  readonly request: SrfRequest & { readonly dryRun?: true };
  readonly last: Logged | undefined;
  /** This gives, by the lane's name, the key of its escrow, or null if it has not changed since the last export. */
  readonly scanned: ReadonlyMap<string, string | Trouble | null>;
  readonly holds: Holds;
  readonly voids: PendingVoids;
}

/**
 * Works out what an AIP is due in each of its years. It throws if a register cannot be read, since no year of the AIP can
 * then be told from a repeat of what was paid.
 */
export async function draftAip(lanes: readonly LaneId[], basis: DraftBasis): Promise<Draft> {
  const known = await readKnownChecks(async function* () {
    for (const lane of lanes) {
      const books = await readBooks(lane, basis);
      if (books !== undefined) yield { lane, ...books };
    }
  });
  const draft = new Draft();
  for (const lane of lanes) {
    const found = basis.scanned.get(laneName(lane));
    if (isTrouble(found)) draft.leftOut.push({ aip: lane.aip, year: lane.year, reason: found.trouble });
    else await addLane(draft, lane, known, basis);
  }
  return draft;
}

async function readBooks(lane: LaneId, { scanned, last }: DraftBasis): Promise<LaneBooks | undefined> {
  const found = scanned.get(laneName(lane));
  const register = await readRegister(lane, last);
  const fresh = typeof found === "string" ? await unshelve<LaneEscrow>("work", found) : undefined;
  const escrow = fresh && register ? newer(fresh, register.escrow) : (fresh ?? register?.escrow);
  return escrow && { escrow, register };
}

/** Returns the first of two that are as new. Another export may have read the lane later than this one. */
function newer(a: LaneEscrow, b: LaneEscrow): LaneEscrow {
  return (a.epoch - b.epoch || a.committed - b.committed) >= 0 ? a : b;
}

async function addLane(draft: Draft, lane: LaneId, known: KnownChecks, basis: DraftBasis): Promise<void> {
  const books = await readBooks(lane, basis);
  if (books === undefined) return;
  const { escrow, register } = books;
  const { number, request, holds, voids, last } = basis;
  const exported = register === undefined ? [] : await voids.stillExported(lane, register, draft);
  const found = reconcile(await readList(escrow.accepted), exported, undashed(request.from), undashed(request.to), {
    isSuspect: known.isSuspect,
    repeatIn: (funding) => known.addStanding({ year: lane.year, funding }),
    isReleased: (funding) => holds.isReleased(lane, funding),
  });
  draft.ledger += found.ledger;
  draft.outsideDates += found.outsideDates;
  for (const claim of found.changed) draft.changed.add({ ...lane, ...claim });
  for await (const block of blocksOf(escrow.awaiting)) for (const claim of block) draft.awaiting.add(claim);
  for (const hold of found.held) draft.held.push({ lane, ...hold });
  for (const hold of found.released) draft.released.push({ lane, ...hold });
  // Nothing was held back or released while an old register was written, so its repeats were paid unseen.
  if (register !== undefined && register.funded === undefined)
    for (const repeat of found.paidRepeats) draft.paidTwice.add({ ...lane, ...repeat });
  if (found.due.length > 0)
    await addPayment(draft, `${sixDigits(number)}-${lane.aip}-${lane.year}`, lane, found.due, escrow);
  if (request.dryRun) return;

  const name = laneName(lane);
  if (found.due.length > 0) draft.paid[name] = await storeList("exports", found.due);
  const earlier = last?.registers?.[name];
  draft.registers[name] = await shelve(
    "exports",
    await nextRegister(books, found),
    earlier === undefined ? [] : [earlier],
  );
}

async function addPayment(
  draft: Draft,
  paymentId: string,
  lane: LaneId,
  due: readonly Funding[],
  escrow: LaneEscrow,
): Promise<void> {
  const payment = { paymentId, ...lane, checks: due.length, amount: formatCents(totalOf(due)) };
  draft.payments.push(payment);
  const unchecked = new Set(await readList(escrow.unchecked ?? []));
  for (const funding of due) {
    draft.disbursements.add({ payment, funding });
    if (unchecked.size === 0 || !unchecked.has(claimOf(funding))) continue;
    draft.paidUnchecked.add({ ...lane, ...funding });
    draft.uncheckedAmount += toCents(funding.amount);
  }
}
