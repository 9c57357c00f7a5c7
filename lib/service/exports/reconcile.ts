import type { Day } from "../../edits/dates.ts";
import { indexBy } from "../../edits/index-by.ts";
import { type Cents, formatCents, toCents } from "../../edits/money.ts";
import { claimOf, type Funding, identityOf, merged, totalOf } from "./escrow.ts";
import type { ChangedClaim } from "./resources.ts";

export interface Reconciled {
  /** What is to be exported now. */
  readonly due: readonly Funding[];
  /** Of the dates asked for. */
  readonly ledger: Cents;
  readonly outsideDates: Cents;
  /** All that has been exported, `due` included, under the checks and claims that now bear it. */
  readonly exported: readonly Funding[];
  readonly changed: readonly Omit<ChangedClaim, "aip" | "year">[];
}

/** A funding, and how much of it is not yet set against the other side. */
interface Open {
  readonly funding: Funding;
  left: Cents;
}

const opened = (fundings: readonly Funding[]): Open[] =>
  fundings.map((funding) => ({ funding, left: toCents(funding.amount) }));
const unsettled = (side: readonly Open[]): Open[] => side.filter(({ left }) => left > 0n);
const withAmount = (funding: Funding, cents: Cents): Funding => ({ ...funding, amount: formatCents(cents) });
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

/**
 * Works out what a lane is still owed. Every dollar exported for a claim counts against that claim, whatever has become
 * of its checks and dates since, so a claim is never paid more than the most that it has stood at.
 */
export function reconcile(accepted: readonly Funding[], exported: readonly Funding[], from: Day, to: Day): Reconciled {
  const owed = opened(accepted.toSorted((a, b) => Number(a.date) - Number(b.date)));
  const paid = opened(exported);
  offset(owed, paid, identityOf);
  offset(owed, paid, (funding) => `${funding.check}|${claimOf(funding)}`);
  offset(owed, paid, claimOf);

  // A deleted policy may come back under a new key, or its claim under a new number. The check gives it away.
  const standing = indexBy(accepted, claimOf);
  const withdrawn = paid.filter(({ funding }) => !standing.has(claimOf(funding)));
  offset(owed, withdrawn, ({ check, claim }) => `${check}|${claim}`);
  offset(owed, withdrawn, ({ check, date, amount }) => `${check}|${date}|${amount}`);

  const isAsked = ({ date }: Funding): boolean => from <= date && date <= to;
  const unpaid = remainders(owed);
  const borne = owed.map(({ funding, left }) =>
    isAsked(funding) ? funding : withAmount(funding, toCents(funding.amount) - left),
  );
  return {
    due: unpaid.filter(isAsked),
    ledger: totalOf(accepted.filter(isAsked)),
    outsideDates: totalOf(unpaid.filter((funding) => !isAsked(funding))),
    exported: merged([...borne, ...remainders(paid)]),
    changed: changesOf(paid, standing),
  };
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
