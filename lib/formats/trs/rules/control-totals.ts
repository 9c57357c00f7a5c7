import type { Evidence } from "../../../rules/evidence.ts";
import { amountsDiffer } from "../../../rules/finding.ts";
import { type Rule, rule } from "../../../rules/rule.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import type { Cents } from "../../../values/money.ts";
import { formatCents } from "../../../values/money.ts";
import { centsIn, magnitude, type Sum } from "../layouts/money.ts";
import { childrenOf, find, type Node } from "../layouts/node.ts";

/** A rule of control totals judges an element against the count and sums of the records within it. */
export type TotalRule = Rule<Node, Sum>;

const UNREADABLE = new Unchecked("An amount could not be read.");
const NO_CLASSIFIED_AMOUNT = new Unchecked("A classification has no amount.");

const classificationSum: TotalRule = rule({
  id: 40000408,
  record: "AccountClassification",
  source: "reading",
  cite: "TRS 3.00 (2010), Table 12",
  severity: "warning",
  message: "Classification amounts should net to the amount that they classify, on the same side.",
  holds: (owner, held) => {
    if (owner.name === "BusinessTransaction" && !(held.known && held.gross > 0n)) return true;
    const [amount, net] = [ownAmount(owner, held), classifiedNet(owner, held)];
    if (net === undefined) return NO_CLASSIFIED_AMOUNT;
    return amount === undefined || find(owner, "AccountClassification") === undefined || net === amount;
  },
  evidence: (owner, held) => {
    const [amount = 0n, net = 0n] = [ownAmount(owner, held), classifiedNet(owner, held)];
    const detail = `On its side they net to ${formatCents(net)}, but the ${owner.name} is for ${formatCents(amount)}.`;
    return { detail, ...amountsDiffer(net, amount) };
  },
});

export const TRANSMISSION_TOTALS: readonly TotalRule[] = [
  rule({
    id: 40000402,
    record: "Transmission",
    field: { number: 7, name: "TotalCount" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message:
      "The Transmission's TotalCount must be the number of its vouchers, or in Detail Only of its financial transactions.",
    holds: (node, held) => isCountOf(node.attributes.TotalCount, held.count),
    evidence: (node, held) => countEvidence(node, "TotalCount", held.count),
  }),
  rule({
    id: 40000401,
    record: "Transmission",
    field: { number: 6, name: "TotalAmount" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message:
      "The Transmission's TotalAmount must be the sum of its vouchers, or in Detail Only of its accountable transactions.",
    note: "Credits and debits are added together, never netted.",
    holds: (node, held) => (stated(node) === undefined || !held.known ? UNREADABLE : stated(node) === held.gross),
    evidence: (node, held) => {
      const amount = stated(node) ?? 0n;
      const cause = amount === magnitude(held.net) ? " It seems to net debits against credits." : "";
      const detail = `It is ${formatCents(amount)}, but they add up to ${formatCents(held.gross)}.${cause}`;
      return { detail, ...amountsDiffer(amount, held.gross) };
    },
  }),
];

export const VOUCHER_TOTALS: readonly TotalRule[] = [
  classificationSum,
  rule({
    id: 40000404,
    record: "Summary",
    field: { number: 6, name: "TotalCount" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message: "A voucher's TotalCount must be the number of financial transactions within it.",
    note: "It is checked only where details are present.",
    holds: (node, held) => held.count === 0 || isCountOf(node.attributes.TotalCount, held.count),
    evidence: (node, held) => countEvidence(node, "TotalCount", held.count),
  }),
  rule({
    id: 40000403,
    record: "Summary",
    field: { number: 5, name: "TotalAmount" },
    source: "reading",
    cite: "TRS 3.00 (2010), Table 12",
    message:
      "A voucher's TotalAmount must be the net of the accountable transactions within it: credits less debits, or the reverse on a debit voucher.",
    note: "It is checked only where details are present.",
    holds: (node, held) => held.count === 0 || isNetOrGross(node, held),
    evidence: netEvidence,
  }),
  rule({
    id: 40000405,
    record: "Summary",
    field: { number: 5, name: "TotalAmount" },
    source: "reading",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "A voucher's TotalAmount should net the credits and debits within it, not add them.",
    holds: (node, held) => held.count === 0 || !isOnlyGross(node, held),
    evidence: netEvidence,
  }),
];

export const BUSINESS_TOTALS: readonly TotalRule[] = [
  rule({
    id: 40000407,
    record: "BusinessTransaction",
    field: { number: 3, name: "TotalCount" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message: "A business transaction's TotalCount must be the number of its financial transactions.",
    holds: (node, held) => isCountOf(node.attributes.TotalCount, held.count),
    evidence: (node, held) => countEvidence(node, "TotalCount", held.count),
  }),
  rule({
    id: 40000406,
    record: "BusinessTransaction",
    field: { number: 2, name: "TotalAmount" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message: "A business transaction's TotalAmount must be the net of its accountable financial transactions.",
    holds: (node, held) => node.attributes.TotalAmount === undefined || isNetOrGross(node, held),
    evidence: netEvidence,
  }),
  rule({
    id: 40000410,
    record: "BusinessTransaction",
    field: { number: 2, name: "TotalAmount" },
    source: "reading",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "A business transaction's TotalAmount should net its credits and debits, not add them.",
    holds: (node, held) => !isOnlyGross(node, held),
    evidence: netEvidence,
  }),
  classificationSum,
];

export const TOTAL_RULES: readonly Rule[] = [
  ...new Set([...TRANSMISSION_TOTALS, ...VOUCHER_TOTALS, ...BUSINESS_TOTALS]),
];

/** A count that is missing or malformed breaks the rule of its own attribute. */
export function isCountOf(stated: string | undefined, found: number): boolean {
  return !stated || Number(stated) === found;
}

export function countEvidence(node: Node, attribute: string, found: number): Evidence {
  const received = node.attributes[attribute];
  const detail = `${node.name}/@${attribute} is ${received}, but it holds ${found}.`;
  return { detail, received, expected: `${found}`, difference: `${Number(received) - found}` };
}

function stated(node: Node): Cents | undefined {
  return centsIn(node.attributes.TotalAmount);
}

/** Returns 1 for a credit and -1 for a debit. A business transaction has no IsCredit, and is on the side of its net. */
function sideOf(owner: Node, held: Sum): bigint {
  const isDebit = owner.name === "Summary" ? owner.attributes.IsCredit === "0" : held.net < 0n;
  return isDebit ? -1n : 1n;
}

function netOf(owner: Node, held: Sum): Cents {
  return held.net * sideOf(owner, held);
}

function ownAmount(owner: Node, held: Sum): Cents | undefined {
  return owner.name === "Summary" ? stated(owner) : netOf(owner, held);
}

function isNetOrGross(node: Node, held: Sum): boolean | Unchecked {
  const amount = stated(node);
  return amount === undefined || !held.known ? UNREADABLE : amount === netOf(node, held) || amount === held.gross;
}

function isOnlyGross(node: Node, held: Sum): boolean {
  return held.known && stated(node) === held.gross && held.gross !== netOf(node, held);
}

function netEvidence(node: Node, held: Sum): Evidence {
  const [amount = 0n, net] = [stated(node), netOf(node, held)];
  return {
    detail: `It is ${formatCents(amount)}, but they net to ${formatCents(net)}.`,
    ...amountsDiffer(amount, net),
  };
}

/**
 * Nets the classifications on their owner's side, which is also the side of one with no IsCredit. Returns undefined if one
 * has no amount.
 */
function classifiedNet(owner: Node, held: Sum): Cents | undefined {
  let net = 0n;
  for (const classification of childrenOf(owner, "AccountClassification")) {
    const cents = centsIn(find(classification, "Classification")?.attributes.Amount);
    if (cents === undefined) return undefined;
    const { IsCredit } = classification.attributes;
    net += IsCredit === undefined ? cents : sideOf(owner, held) * (IsCredit === "0" ? -magnitude(cents) : cents);
  }
  return net;
}
