import type { Excerpt, Finding } from "../../../rules/finding.ts";
import type { Rule } from "../../../rules/rule.ts";
import type { Fragment, Outcome, Place } from "../../format.ts";
import type { Element } from "../layouts/element.ts";
import { controlAmount } from "../layouts/money.ts";
import type { Node } from "../layouts/node.ts";
import { type AttributeEvidence, type Located, shown } from "../read/element-context.ts";

/** Returns the name by which findings refer to a voucher or a transaction. */
function nameOf({ attributes }: Node): string {
  return attributes.SummaryNumber || attributes.ID || "";
}

/** Builds the outcome that gives the verdict on a voucher or a financial transaction. */
export function recordOutcome(
  { position, line }: Place,
  record: Node,
  rejected: boolean,
  findings: readonly Finding[],
  fragments: readonly Fragment[] = [],
): Outcome {
  const verdict = rejected ? "R" : findings.length > 0 ? "W" : "A";
  const amount = controlAmount(record);
  return { position, line, type: record.name, policy: nameOf(record), verdict, amount, findings, fragments };
}

/** The report keeps samples of findings, and a slice of the file's text would keep all that text alive. */
const copied = (text: string): string => Buffer.from(text).toString();

/** A finding is reported at the line of its own element, separately from the verdict on the record around it. */
export function findingOutcome(
  rule: Rule,
  evidence: AttributeEvidence,
  at: Located,
  line: number,
  record: Node,
): Outcome {
  const { attribute, detail, received, expected, difference } = evidence;
  const field = attribute === undefined ? undefined : at.element.attribute(attribute);
  const finding: Finding = {
    rule,
    field: field && { number: field.number, name: field.name },
    detail: detail && copied(detail),
    received: received && copied(received),
    expected: expected && copied(expected),
    difference,
  };
  return {
    position: at.position,
    line,
    type: record.name,
    policy: copied(nameOf(record)),
    verdict: undefined,
    amount: undefined,
    findings: [finding],
    fragments: [],
    excerpt: line === at.line ? () => excerptOf(at.element, at.node, attribute, received) : undefined,
  };
}

/** Shows the start tag with the attribute at fault. Other free-text attributes are left out, since they could hold anything. */
function excerptOf(element: Element, node: Node, faulty: string | undefined, received: string | undefined): Excerpt {
  let text = `<${element.name}`;
  let marked = {};
  for (const { name, check } of element.attributes) {
    const value = node.attributes[name];
    if (name === faulty && received !== undefined) {
      const start = text.length + name.length + 3;
      marked = { start, end: start + received.length };
      text += ` ${name}="${received}"`;
    } else if (value && check !== undefined)
      text += ` ${name}="${check.rule.severity === "error" ? value : shown(value)}"`;
  }
  return { text: copied(`${text} …>`), ...marked };
}
