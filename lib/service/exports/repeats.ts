import { type Cents, toCents } from "../../values/money.ts";
import { claimOf, type Funding, type FundingPart, totalOf } from "./escrow.ts";

/** A bearer is a check on a claim of one of the AIP's reinsurance years. */
export interface Bearer {
  readonly year: number;
  readonly funding: Funding;
}

/** This says how much of a funding repeats a check that another claim has, and which claim that is. */
export interface Repeat {
  readonly amount: Cents;
  readonly of: Bearer;
}

const isSameClaim = (a: Bearer, b: Bearer): boolean => a.year === b.year && claimOf(a.funding) === claimOf(b.funding);
const paidParts = ({ parts = [] }: Funding): FundingPart[] => parts.filter(({ amount }) => toCents(amount) > 0n);

// Two claims have the same check when they share one of these marks.
const policyMark = ({ policy, check, date }: Funding, amount: string): string =>
  `P|${check}|${date}|${amount}|${policy}`;
const keyMark = ({ check, date }: Funding, { key, amount }: FundingPart): string =>
  `K|${check}|${date}|${amount}|${key}`;
const redatedMark = ({ policy, check }: Funding, { key, amount }: FundingPart): string =>
  `R|${check}|${amount}|${key}|${policy}`;
/** Only an old ledger can hold one disbursement under two claims of a policy. Its date or amount may differ there. */
const standingMark = ({ policy, check }: Funding, { key }: FundingPart): string => `S|${check}|${key}|${policy}`;

/** Two fundings that share any mark share one of these, since a `redatedMark` in common means a `standingMark` in common. */
export function marksOf(funding: Funding): string[] {
  const marks = [policyMark(funding, funding.amount)];
  for (const part of funding.parts ?? []) {
    if (part.amount !== funding.amount) marks.push(policyMark(funding, part.amount));
    marks.push(keyMark(funding, part), standingMark(funding, part));
  }
  return marks;
}

/**
 * This class tracks the checks of one AIP that have been paid or are about to be. One check may pay several claims, so its
 * number alone proves nothing. A repeat has the same check, date and amount, and also the same policy or Disbursement Key.
 * Where both the policy and the Disbursement Key are the same, its date may differ.
 */
export class KnownChecks {
  /** Two bearers are enough, since at least one of them is not the claim that asks. */
  private readonly bearers = new Map<string, Bearer[]>();
  /** Says whether a funding may share a mark with another claim's. Only those need to be noted. */
  readonly isSuspect: (funding: Funding) => boolean;

  constructor(isSuspect: (funding: Funding) => boolean) {
    this.isSuspect = isSuspect;
  }

  /** Notes a check that an earlier export paid, whether or not it still stands. */
  addPaid(bearer: Bearer): void {
    const { funding } = bearer;
    this.note(policyMark(funding, funding.amount), bearer);
    for (const part of paidParts(funding)) {
      this.note(policyMark(funding, part.amount), bearer);
      this.note(keyMark(funding, part), bearer);
      this.note(redatedMark(funding, part), bearer);
    }
  }

  /** Notes a check that stands accepted, and says whether it repeats one that was noted before it. */
  addStanding(bearer: Bearer): Repeat | undefined {
    const repeat = this.repeatIn(bearer);
    this.addPaid(bearer);
    for (const part of paidParts(bearer.funding)) this.note(standingMark(bearer.funding, part), bearer);
    return repeat;
  }

  private repeatIn(bearer: Bearer): Repeat | undefined {
    const { funding } = bearer;
    const other = (mark: string): Bearer | undefined =>
      this.bearers.get(mark)?.find((each) => !isSameClaim(each, bearer));
    const whole = other(policyMark(funding, funding.amount));
    if (whole !== undefined) return { amount: toCents(funding.amount), of: whole };
    const repeated = paidParts(funding).flatMap((part) => {
      const of =
        other(policyMark(funding, part.amount)) ??
        other(keyMark(funding, part)) ??
        other(redatedMark(funding, part)) ??
        other(standingMark(funding, part));
      return of === undefined ? [] : { amount: part.amount, of };
    });
    const [first] = repeated;
    return first && { amount: totalOf(repeated), of: first.of };
  }

  private note(mark: string, bearer: Bearer): void {
    const known = this.bearers.get(mark);
    if (known === undefined) this.bearers.set(mark, [bearer]);
    else if (known.length < 2 && !known.some((each) => isSameClaim(each, bearer))) known.push(bearer);
  }
}
