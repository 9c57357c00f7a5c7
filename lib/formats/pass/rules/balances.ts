import type { BalanceSide, Evidence } from "../../../rules/evidence.ts";
import { type Cents, formatCents } from "../../../values/money.ts";
import type { PassRecord } from "../read/record.ts";
import type { Claim } from "./claim.ts";

const ITEMS_SHOWN = 25;

export interface BalanceItem {
  readonly label: string;
  readonly amount: Cents;
  readonly line?: number | undefined;
}

/** Builds the evidence that disbursements differ from what they should equal: both sums, and the items in each. */
export function imbalance(
  lead: string,
  disbursements: readonly BalanceItem[],
  title: string,
  others: readonly BalanceItem[],
): Evidence {
  const disbursed = sumOf(disbursements);
  const expected = sumOf(others);
  return {
    detail: `${lead} disbursements add up to ${formatCents(disbursed)}, and its ${title} to ${formatCents(expected)}.`,
    received: formatCents(disbursed),
    expected: formatCents(expected),
    difference: formatCents(disbursed - expected),
    working: { kind: "balance", left: side("disbursements", disbursements), right: side(title, others) },
  };
}

export function claimBalance({ number, disbursements, indemnities }: Claim): Evidence {
  const item = (record: PassRecord, amount: Cents = 0n, note = ""): BalanceItem => ({
    label: `${record.type.code} ${record.key}${note}`,
    amount,
    line: record.line,
  });
  return imbalance(
    `Claim ${number}'s`,
    disbursements.map((each) => item(each, each.disbursementAmount, each.lossCode && `, code ${each.lossCode}`)),
    "indemnities",
    indemnities.map((each) => item(each, each.indemnityAmount)),
  );
}

function sumOf(items: readonly BalanceItem[]): Cents {
  return items.reduce((sum, { amount }) => sum + amount, 0n);
}

function side(title: string, items: readonly BalanceItem[]): BalanceSide {
  return {
    title: title.replace(/^./, (first) => first.toUpperCase()),
    total: formatCents(sumOf(items)),
    items: items.slice(0, ITEMS_SHOWN).map((item) => ({ ...item, amount: formatCents(item.amount) })),
    omitted: Math.max(0, items.length - ITEMS_SHOWN),
  };
}
