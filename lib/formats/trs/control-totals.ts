import { amountsDiffer } from "../../edits/finding.ts";
import { type Cents, formatCents } from "../../edits/money.ts";
import type { Rule } from "../../edits/rule.ts";
import { centsIn, magnitude, Sum } from "./money.ts";
import { childrenOf, find, type Node } from "./node.ts";
import { RULES } from "./rules.ts";
import type { Scene } from "./scene.ts";

export function editTransmissionTotals(transmission: Node, held: Sum, scene: Scene): void {
  editCount(transmission, "TotalCount", held.count, RULES.transmissionCount, scene);
  editAmount(transmission, held, RULES.transmissionAmount, scene);
}

export function editVoucherTotals(voucher: Node, details: Sum, scene: Scene): void {
  const stated = centsIn(voucher.attributes.TotalAmount);
  editClassifications(voucher, stated, scene);
  if (details.count === 0) return;
  editCount(voucher, "TotalCount", details.count, RULES.voucherCount, scene);
  const netted = stated !== undefined && details.netsTo(stated, voucher.attributes.IsCredit);
  editAmount(voucher, details, netted && details.known ? RULES.voucherNetted : RULES.voucherAmount, scene);
}

export function editBusinessTotals(business: Node, scene: Scene): void {
  const held = Sum.of(childrenOf(business, "FinancialTransaction"));
  editCount(business, "TotalCount", held.count, RULES.businessCount, scene);
  if (business.attributes.TotalAmount !== undefined) editAmount(business, held, RULES.businessAmount, scene);
  if (held.known && held.gross > 0n) editClassifications(business, held.gross, scene, magnitude(held.net));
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

function editAmount(node: Node, held: Sum, rule: Rule, scene: Scene): void {
  const stated = centsIn(node.attributes.TotalAmount);
  if (stated === undefined || !held.known) scene.notChecked(rule, "An amount could not be read.");
  else if (stated !== held.gross) {
    const cause = stated === magnitude(held.net) ? " It seems to net debits against credits." : "";
    const detail = `It is ${formatCents(stated)}, but they add up to ${formatCents(held.gross)}.${cause}`;
    scene.report(rule, { attribute: "TotalAmount", detail, ...amountsDiffer(stated, held.gross) });
  }
}

function editClassifications(owner: Node, amount: Cents | undefined, scene: Scene, netAmount = amount): void {
  let gross = 0n;
  let net = 0n;
  const classifications = childrenOf(owner, "AccountClassification");
  for (const classification of classifications) {
    const cents = centsIn(find(classification, "Classification")?.attributes.Amount);
    if (cents === undefined) {
      scene.notChecked(RULES.classificationSum, "A classification has no amount.");
      return;
    }
    gross += magnitude(cents);
    net += classification.attributes.IsCredit === "0" ? -magnitude(cents) : cents;
  }
  if (amount === undefined || classifications.length === 0 || gross === amount || magnitude(net) === netAmount) return;
  const detail = `They add up to ${formatCents(gross)}, but the ${owner.name} is for ${formatCents(amount)}.`;
  scene.report(RULES.classificationSum, { detail, ...amountsDiffer(gross, amount) });
}
