import { indexBy } from "../../collections/index-by.ts";
import type { ChangedClaim } from "../../contract/exports.ts";
import type { Day } from "../../values/dates.ts";
import { type Cents, formatCents, toCents } from "../../values/money.ts";
import { claimOf, type Funding, identityOf, merged, totalOf, withAmount } from "./escrow.ts";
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
  /** This is called once for each funding. Of two that repeat each other, the one asked about later is the repeat. */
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
  const credits = indexBy(unsettled(paid), ({ funding }) => keyOf(funding));
  if (credits.size === 0) return;
  for (const debt of unsettled(owed)) {
    const available = credits.get(keyOf(debt.funding)) ?? [];
    for (let credit = available.at(-1); credit !== undefined && debt.left > 0n; credit = available.at(-1)) {
      const balance = debt.left - credit.left;
      [debt.left, credit.left] = balance > 0n ? [balance, 0n] : [0n, -balance];
      if (credit.left === 0n) available.pop();
    }
  }
}

/** A funding that has been paid comes before one that has not, and an older one before a newer. */
function bySeniority(a: Open, b: Open): number {
  const rank = ({ funding, left }: Open): number => (left === 0n ? 0 : left < toCents(funding.amount) ? 1 : 2);
  return rank(a) - rank(b) || (a.funding.firstBatch ?? 0) - (b.funding.firstBatch ?? 0);
}

/** Sets what was paid under checks, dates, claim numbers or policy keys that have changed against what bears it now. */
function offsetChanged(owed: readonly Open[], paid: readonly Open[], standing: ReadonlyMap<string, unknown>): void {
  offset(owed, paid, (funding) => `${funding.check}|${claimOf(funding)}`);
  offset(owed, paid, claimOf);

  // A deleted policy may come back under a new key, or its claim under a new number. Its check identifies it.
  const withdrawn = paid.filter(({ funding }) => !standing.has(claimOf(funding)));
  offset(owed, withdrawn, ({ check, date, amount, policy }) => `${check}|${date}|${amount}|${policy}`);
  offset(owed, withdrawn, ({ check, claim }) => `${check}|${claim}`);
  offset(owed, withdrawn, ({ check, date, amount }) => `${check}|${date}|${amount}`);
  offset(owed, withdrawn, ({ check, policy }) => `${check}|${policy}`);
}

/**
 * Works out what a lane is still owed. Every dollar exported for a claim counts against that claim, whatever has become
 * of its checks and dates since, so a claim is never paid more than the most that it has stood at. Unpaid dollars that
 * repeat another claim's check are held back until they are released.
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
  const standing = indexBy(accepted, claimOf);
  offset(owed, paid, identityOf);
  const repeats = new Map<Open, Repeat>();
  for (const debt of owed.toSorted(bySeniority)) {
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
  const borne = funded.map(({ funding, left }) => withAmount(funding, toCents(funding.amount) - left));
  return {
    due,
    ledger: totalOf(accepted.filter(isAsked)),
    outsideDates: totalOf(remainders(owed).filter((funding) => !isAsked(funding))),
    exported: merged([...borne, ...remainders(paid)]),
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
  offsetChanged(kept, taken, new Map());
  return remainders(kept);
}

function holdOn({ funding, left }: Open, repeat: Repeat | undefined): Hold | undefined {
  return repeat && { funding: withAmount(funding, repeat.amount < left ? repeat.amount : left), repeats: repeat.of };
}

function changesOf(paid: readonly Open[], standing: ReadonlyMap<string, readonly Funding[]>): Reconciled["changed"] {
  return [...indexBy(paid, ({ funding }) => claimOf(funding))].flatMap(([key, parts]) => {
    const excess = parts.reduce((sum, { left }) => sum + left, 0n);
    const now = standing.get(key);
    if (now !== undefined && excess === 0n) return [];
    const { policy, claim } = (parts[0] as Open).funding;
    return {
      policy,
      claim,
      change: now !== undefined ? "lowered" : excess > 0n ? "withdrawn" : "moved",
      exported: formatCents(totalOf(parts.map(({ funding }) => funding))),
      accepted: formatCents(totalOf(now ?? [])),
      difference: formatCents(-excess),
    };
  });
}
