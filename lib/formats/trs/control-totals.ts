import { amountsDiffer } from "../../edits/finding.ts";
import { type Cents, formatCents } from "../../edits/money.ts";
import type { Rule } from "../../edits/rule.ts";
import { centsIn, magnitude, Sum } from "./money.ts";
import { childrenOf, find, type Node } from "./node.ts";
import { RULES } from "./rules.ts";
import type { Scene } from "./scene.ts";

export function editTransmissionTotals(transmission: Node, held: Sum, scene: Scene): void {
  editCount(transmission, "TotalCount", held.count, RULES.transmissionCount, scene);
  editGross(transmission, held, scene);
}

export function editVoucherTotals(voucher: Node, details: Sum, scene: Scene): void {
  const stated = centsIn(voucher.attributes.TotalAmount);
  const side = voucher.attributes.IsCredit === "0" ? -1n : 1n;
  editClassifications(voucher, stated, side, scene);
  if (details.count === 0) return;
  editCount(voucher, "TotalCount", details.count, RULES.voucherCount, scene);
  editNet(voucher, details, details.net * side, [RULES.voucherAmount, RULES.voucherGross], scene);
}

export function editBusinessTotals(business: Node, scene: Scene): void {
  const held = Sum.of(childrenOf(business, "FinancialTransaction"));
  editCount(business, "TotalCount", held.count, RULES.businessCount, scene);
  if (business.attributes.TotalAmount !== undefined)
    editNet(business, held, magnitude(held.net), [RULES.businessAmount, RULES.businessGross], scene);
  if (held.known && held.gross > 0n)
    editClassifications(business, magnitude(held.net), held.net < 0n ? -1n : 1n, scene);
}

export function editCount(node: Node, attribute: string, found: number, rule: Rule, scene: Scene): void {
  const received = node.attributes[attribute];
  if (!received || Number(received) === found) return;
  scene.report(rule, {
    attribute,
    detail: `${node.name}/@${attribute} is ${received}, but it holds ${found}.`,
    received,
    expected: `${found}`,
    difference: `${Number(received) - found}`,
  });
}

function editGross(node: Node, held: Sum, scene: Scene): void {
  const rule = RULES.transmissionAmount;
  const stated = centsIn(node.attributes.TotalAmount);
  if (stated === undefined || !held.known) scene.notChecked(rule, "An amount could not be read.");
  else if (stated !== held.gross) {
    const cause = stated === magnitude(held.net) ? " It seems to net debits against credits." : "";
    const detail = `It is ${formatCents(stated)}, but they add up to ${formatCents(held.gross)}.${cause}`;
    scene.report(rule, { attribute: "TotalAmount", detail, ...amountsDiffer(stated, held.gross) });
  }
}

/** A total that is not the net is an error, or only a warning where it is the gross. */
function editNet(node: Node, held: Sum, net: Cents, [wrong, gross]: readonly [Rule, Rule], scene: Scene): void {
  const stated = centsIn(node.attributes.TotalAmount);
  if (stated === undefined || !held.known) scene.notChecked(wrong, "An amount could not be read.");
  else if (stated !== net) {
    const detail = `It is ${formatCents(stated)}, but they net to ${formatCents(net)}.`;
    scene.report(stated === held.gross ? gross : wrong, {
      attribute: "TotalAmount",
      detail,
      ...amountsDiffer(stated, net),
    });
  }
}

/** `side` is 1 for an owner that is a credit, and -1 for a debit. A classification with no IsCredit is on that side. */
function editClassifications(owner: Node, amount: Cents | undefined, side: bigint, scene: Scene): void {
  let net = 0n;
  const classifications = childrenOf(owner, "AccountClassification");
  for (const classification of classifications) {
    const cents = centsIn(find(classification, "Classification")?.attributes.Amount);
    if (cents === undefined) {
      scene.notChecked(RULES.classificationSum, "A classification has no amount.");
      return;
    }
    const { IsCredit } = classification.attributes;
    net += IsCredit === undefined ? cents : side * (IsCredit === "0" ? -magnitude(cents) : cents);
  }
  if (amount === undefined || classifications.length === 0 || net === amount) return;
  const detail = `On its side they net to ${formatCents(net)}, but the ${owner.name} is for ${formatCents(amount)}.`;
  scene.report(RULES.classificationSum, { detail, ...amountsDiffer(net, amount) });
}
