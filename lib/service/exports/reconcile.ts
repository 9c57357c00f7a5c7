import type { ChangedClaim } from "../../contract/exports.ts";
import type { Day } from "../../values/dates.ts";
import { type Cents, formatCents, toCents } from "../../values/money.ts";
import { CompactIndex } from "./compact-index.ts";
import { claimOf, type Funding, identityOf, totalOf, withAmount } from "./escrow.ts";
import type { Bearer, Repeat } from "./repeats.ts";

export interface Reconciled {
  /** These fundings are to be exported now. */
  readonly due: readonly Funding[];
  /** This is the ledger's total for the dates that were asked for. */
  readonly ledger: Cents;
  readonly outsideDates: Cents;
  /** This is all that has been exported, `due` included, under the checks and claims that now bear it. */
  readonly exported: readonly Funding[];
  /** These are the accepted fundings that bear any of `exported`. */
  readonly funded: readonly Funding[];
  readonly changed: readonly Omit<ChangedClaim, "aip" | "year">[];
  /** These are the repeats of every date that are still unpaid, and those that a release has made part of `due`. */
  readonly held: readonly Hold[];
  readonly released: readonly Hold[];
  /** These are the repeats that earlier exports paid in full. */
  readonly paidRepeats: readonly Hold[];
}

/** In a hold, the funding's amount is the part of it that repeats another claim's check. */
export interface Hold {
  readonly funding: Funding;
  readonly repeats: Bearer;
}

/** Decides which checks are held back. */
export interface RepeatGuard {
  /** Says whether a funding may repeat another or be repeated. */
  isSuspect(funding: Funding): boolean;
  /** This is called once for each suspect. Of two that repeat each other, the one asked about later is the repeat. */
  repeatIn(funding: Funding): Repeat | undefined;
  isReleased(held: Funding): boolean;
}

/** This is a funding, with the amount that is not yet offset against the other side. */
interface Open {
  readonly funding: Funding;
  left: Cents;
}

const opened = (fundings: readonly Funding[]): Open[] =>
  fundings.map((funding) => ({ funding, left: toCents(funding.amount) }));
const unsettled = (side: readonly Open[]): Open[] => side.filter(({ left }) => left > 0n);
const remainders = (side: readonly Open[]): Funding[] =>
  unsettled(side).map(({ funding, left }) => withAmount(funding, left));

/** Sets what was paid against what is owed, wherever the two have the same key. */
function offset(owed: readonly Open[], paid: readonly Open[], keyOf: (funding: Funding) => string): void {
  const available = unsettled(paid);
  if (available.length === 0) return;
  const credits = new CompactIndex(available, ({ funding }) => keyOf(funding));
  for (const debt of unsettled(owed)) {
    const key = keyOf(debt.funding);
    for (let credit = credits.peek(key); credit !== undefined && debt.left > 0n; credit = credits.peek(key)) {
      const balance = debt.left - credit.left;
      debt.left = balance > 0n ? balance : 0n;
      credit.left = balance > 0n ? 0n : -balance;
      if (credit.left === 0n) credits.pop(key);
    }
  }
}

/** A funding that has been paid comes before one that has not, and an older one before a newer. */
function bySeniority(a: Open, b: Open): number {
  const rank = ({ funding, left }: Open): number => (left === 0n ? 0 : left < toCents(funding.amount) ? 1 : 2);
  return rank(a) - rank(b) || (a.funding.firstBatch ?? 0) - (b.funding.firstBatch ?? 0);
}

/** Sets what was paid under checks, dates, claim numbers or policy keys that have changed against what bears it now. */
function offsetChanged(owed: readonly Open[], paid: readonly Open[], standing: CompactIndex<Funding>): void {
  offset(owed, paid, (funding) => `${funding.check}|${claimOf(funding)}`);
  offset(owed, paid, claimOf);

  // A deleted policy may come back under a new key, or its claim under a new number. Its check identifies it.
  const withdrawn = paid.filter(({ funding }) => standing.peek(claimOf(funding)) === undefined);
  offset(owed, withdrawn, ({ check, date, amount, policy }) => `${check}|${date}|${amount}|${policy}`);
  offset(owed, withdrawn, ({ check, claim }) => `${check}|${claim}`);
  offset(owed, withdrawn, ({ check, date, amount }) => `${check}|${date}|${amount}`);
  offset(owed, withdrawn, ({ check, policy }) => `${check}|${policy}`);
}

/**
 * Works out what a lane is still owed. Every dollar exported for a claim counts against that claim, whatever has become
 * of its checks and dates since, so a claim is never paid more than the most that it has stood at. Unpaid dollars that
 * repeat another claim's check are held back until they are released. Neither list may have one identity twice.
 */
export function reconcile(
  accepted: readonly Funding[],
  exported: readonly Funding[],
  from: Day,
  to: Day,
  guard?: RepeatGuard,
): Reconciled {
  const owed = opened(accepted.toSorted((a, b) => Number(a.date) - Number(b.date)));
  const paid = opened(exported);
  offset(owed, paid, identityOf);
  const standing = new CompactIndex(accepted, claimOf);
  const repeats = new Map<Open, Repeat>();
  for (const debt of owed.filter(({ funding }) => guard?.isSuspect(funding)).sort(bySeniority)) {
    const repeat = guard?.repeatIn(debt.funding);
    if (repeat !== undefined) repeats.set(debt, repeat);
  }
  const paidRepeats = [...repeats]
    .filter(([{ left }]) => left === 0n)
    .map(([{ funding }, { amount, of }]) => ({ funding: withAmount(funding, amount), repeats: of }));
  // Repeats come last. One that used up a credit would leave the check that it repeats to be paid again.
  offsetChanged([...owed.filter((debt) => !repeats.has(debt)), ...repeats.keys()], paid, standing);

  const isAsked = ({ date }: Funding): boolean => from <= date && date <= to;
  const due: Funding[] = [];
  const held: Hold[] = [];
  const released: Hold[] = [];
  for (const debt of unsettled(owed)) {
    const { funding } = debt;
    const hold = holdOn(debt, repeats.get(debt));
    const isHeld = hold !== undefined && !(isAsked(funding) && guard?.isReleased(hold.funding));
    if (hold !== undefined) (isHeld ? held : released).push(hold);
    const payable = debt.left - (isHeld ? toCents(hold.funding.amount) : 0n);
    if (!isAsked(funding) || payable === 0n) continue;
    due.push(withAmount(funding, payable));
    debt.left -= payable;
  }

  const funded = owed.filter(({ funding, left }) => left < toCents(funding.amount));
  return {
    due,
    ledger: totalOf(accepted.filter(isAsked)),
    outsideDates: owed.reduce((sum, { funding, left }) => (isAsked(funding) ? sum : sum + left), 0n),
    exported: exportedOf(funded, paid),
    funded: funded.map(({ funding }) => funding),
    changed: changesOf(paid, standing),
    held,
    released,
    paidRepeats,
  };
}

/** Takes dollars that were paid out of a register's, following them to whichever check or claim bears them now. */
export function lessPaid(exported: readonly Funding[], paid: readonly Funding[]): Funding[] {
  const [kept, taken] = [opened(exported), opened(paid)];
  offset(kept, taken, identityOf);
  offsetChanged(kept, taken, new CompactIndex<Funding>([], claimOf));
  return remainders(kept);
}

/** Lists what each accepted funding bears, with any excess that was paid under it, and then what else was paid. */
function exportedOf(funded: readonly Open[], paid: readonly Open[]): Funding[] {
  const excesses = new CompactIndex(unsettled(paid), ({ funding }) => identityOf(funding));
  const borne = funded.map(({ funding, left }) => {
    const excess = excesses.pop(identityOf(funding))?.left ?? 0n;
    return withAmount(funding, toCents(funding.amount) - left + excess);
  });
  const others = unsettled(paid).filter(({ funding }) => excesses.peek(identityOf(funding)) !== undefined);
  return borne.concat(remainders(others));
}

function holdOn({ funding, left }: Open, repeat: Repeat | undefined): Hold | undefined {
  return repeat && { funding: withAmount(funding, repeat.amount < left ? repeat.amount : left), repeats: repeat.of };
}

/** This function uses up `standing`. */
function changesOf(paid: readonly Open[], standing: CompactIndex<Funding>): Reconciled["changed"] {
  const byClaim = new CompactIndex(paid, ({ funding }) => claimOf(funding));
  return paid.flatMap(({ funding }) => {
    const parts = byClaim.popAll(claimOf(funding));
    if (parts.length === 0) return [];
    const excess = parts.reduce((sum, { left }) => sum + left, 0n);
    const now = standing.popAll(claimOf(funding));
    if (now.length > 0 && excess === 0n) return [];
    const { policy, claim } = funding;
    return {
      policy,
      claim,
      change: now.length > 0 ? "lowered" : excess > 0n ? "withdrawn" : "moved",
      exported: formatCents(totalOf(parts.map((part) => part.funding))),
      accepted: formatCents(totalOf(now)),
      difference: formatCents(-excess),
    };
  });
}
