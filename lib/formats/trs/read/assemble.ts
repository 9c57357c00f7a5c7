import { Refusal } from "../../../core/refusal.ts";
import { SETTING_VARIABLES, type Settings } from "../../../core/settings.ts";
import type { XmlHandler, XmlTag } from "../../../input/xml.ts";
import type { Rule } from "../../../rules/rule.ts";
import { runRules } from "../../../rules/runner.ts";
import { grouped } from "../../../values/words.ts";
import { type ChildSlot, EDA, type Element, sortChildren, TPA } from "../layouts/element.ts";
import type { Node } from "../layouts/node.ts";
import { Transmission } from "../layouts/transmission.ts";
import { ELEMENT_EDITS } from "../rules/element-edits.ts";
import { RULES } from "../rules/index.ts";
import { type AttributeEvidence, type ElementContext, type Located, shown } from "./element-context.ts";
import { readAttributes, readChildAttributes, readValue, sameButForCase } from "./read-values.ts";

/** A listener is told of each element that the schema knows. */
export interface Listener {
  /** The year in which the extract came decides which rules apply. */
  readonly year: number;
  /** The element's attributes are read after this call, so that their findings belong to the element. */
  opened(located: Located): void;
  closed(located: Located, context: ElementContext): void;
  found(rule: Rule, evidence: AttributeEvidence, at: Located, line: number): void;
  notChecked(rule: Rule, reason: string): void;
}

interface Open extends Located {
  /** This counts the element's children so far, by the rank of their slot. */
  readonly held: number[];
  /** All the elements that are kept in memory together share this object. */
  readonly kept: { size: number; readonly root: string; readonly line: number };
  /** These are the element's attributes as they were sent. */
  readonly sent: XmlTag["attributes"];
  last: ChildSlot | undefined;
  disordered: boolean;
  strayText: boolean;
}

/** One voucher without its details, or one business transaction, may be this many times the limit on a line. */
const LINES_A_RECORD = 256;
/** A short element costs more memory than its length. */
const LEAST_ELEMENT_SIZE = 64;

/** Turns XML events into nodes, checking each against the schema. */
export class Assembler implements XmlHandler, ElementContext {
  private readonly stack: Open[] = [];
  private readonly listener: Listener;
  private readonly mostKept: number;
  private position = 0;
  /** This is the current depth within an element that is being skipped. */
  private skipping = 0;

  constructor(listener: Listener, settings: Settings) {
    this.listener = listener;
    this.mostKept = settings.maxLineBytes * LINES_A_RECORD;
  }

  open(tag: XmlTag): void {
    const parent = this.stack.at(-1);
    const element = this.skipping > 0 ? undefined : parent === undefined ? rootOf(tag) : this.admit(tag, parent);
    if (element === undefined) {
      this.skipping++;
      return;
    }
    const open: Open = {
      element,
      node: { name: element.name, attributes: {} },
      position: ++this.position,
      line: tag.line,
      held: [],
      kept: parent === undefined || element.streamed ? { size: 0, root: element.name, line: tag.line } : parent.kept,
      sent: tag.attributes,
      last: undefined,
      disordered: false,
      strayText: false,
    };
    this.keep(open, Math.max(tag.end - tag.start, LEAST_ELEMENT_SIZE));
    this.stack.push(open);
    this.listener.opened(open);
    readAttributes(open, tag.attributes, this);
  }

  text(text: string): void {
    if (this.skipping > 0) return;
    const open = this.current;
    if (open.element.content !== undefined) {
      this.keep(open, text.length);
      open.node.text = (open.node.text ?? "") + text;
    } else if (!open.strayText && text.trim() !== "") {
      open.strayText = true;
      this.report(RULES.noStrayText, { detail: `${open.element.name} has text between its tags.` });
    }
  }

  close(): void {
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const open = this.current;
    const { element, node } = open;
    if (element.content !== undefined) {
      const text = readValue(element.content, node.text ?? "", element.name, undefined, this);
      node.text = text || undefined;
    }
    if (element.slots.length > 0) readChildAttributes(open, open.sent, this);
    for (const slot of element.slots) {
      if (slot.least === 0 || open.held[slot.rank] !== undefined || slot.element.name in open.sent) continue;
      const expected = slot.element.name;
      this.report(RULES.requiredElement, { detail: `${element.name} has no ${expected}.`, expected });
    }
    if (open.disordered) sortChildren(node, element);
    for (const edit of ELEMENT_EDITS.get(element.name) ?? []) edit(node, this);
    this.listener.closed(open, this);
    this.stack.pop();
    if (element.streamed || this.stack.length === 0) return;
    const parent = this.current.node;
    parent.children ??= [];
    parent.children.push(node);
  }

  report(rule: Rule, evidence: AttributeEvidence, line = this.current.line): void {
    this.listener.found(rule, evidence, this.current, line);
  }

  runRules<Context>(rules: readonly Rule<Node, Context>[], node: Node, context: Context): void {
    runRules(rules, node, context, {
      yearOf: () => this.listener.year,
      report: (_, { rule, ...evidence }) => this.report(rule, { attribute: rule.field?.name, ...evidence }),
      notChecked: (rule, reason) => this.listener.notChecked(rule, reason),
    });
  }

  enclosing(name: string): Node | undefined {
    return this.stack.findLast(({ element }) => element.name === name)?.node;
  }

  private get current(): Open {
    return this.stack.at(-1) as Open;
  }

  /** Returns the child's declaration, or undefined if the child is to be skipped. */
  private admit(tag: XmlTag, parent: Open): Element | undefined {
    const slot = parent.element.slot(tag.name);
    if (slot === undefined || slot.element.namespace !== tag.namespace) {
      this.report(...strangerIn(parent.element, tag), tag.line);
      return undefined;
    }
    const { name } = slot.element;
    const held = (parent.held[slot.rank] ?? 0) + 1;
    parent.held[slot.rank] = held;
    if (held > slot.most) {
      const detail = `${parent.element.name} may hold ${slot.most === 1 ? "only one" : `up to ${slot.most}`} ${name}.`;
      this.report(RULES.singleElement, { detail, received: name }, tag.line);
    }
    const { last } = parent;
    if (last === undefined || slot === last) parent.last = slot;
    else if (parent.element === Transmission) {
      const detail = `This ${name} follows a ${last.element.name}.`;
      if (held === 1) this.report(RULES.oneExtractType, { detail, received: name }, tag.line);
    } else if (slot.rank > last.rank) parent.last = slot;
    else if (held <= slot.most) {
      parent.disordered = true;
      const rule = parent.element.name === "Summary" ? RULES.summaryOrder : RULES.elementOrder;
      this.report(rule, { detail: `${name} belongs before ${last.element.name}.`, received: name }, tag.line);
    }
    return slot.element;
  }

  private keep({ kept }: Open, size: number): void {
    kept.size += size;
    if (kept.size <= this.mostKept) return;
    throw new Refusal(
      "record-too-large",
      `The ${kept.root} that starts on line ${kept.line} passes the limit of ${grouped(this.mostKept)} ` +
        `characters (${LINES_A_RECORD} times ${SETTING_VARIABLES.maxLineBytes}). A voucher's details do not count towards it.`,
    );
  }
}

function rootOf({ name, namespace }: XmlTag): Element {
  if (name === Transmission.name && namespace === EDA) return Transmission;
  const found = namespace === "" ? "in no namespace" : `in the namespace ${shown(namespace)}`;
  throw new Refusal(
    "unsupported-version",
    `The root element ${shown(name)} is ${found}. Winnow reads TRS extracts of schema 4.3: a Transmission in ${EDA}.`,
  );
}

function strangerIn(parent: Element, { name, namespace }: XmlTag): [Rule, AttributeEvidence] {
  const received = shown(name);
  const proper = parent.slot(name)?.element.namespace;
  if (proper !== undefined) {
    const detail = `${name} belongs in the namespace ${proper}.`;
    return [RULES.knownElement, { detail, received: shown(namespace), expected: proper }];
  }
  if (parent.name === "TradingPartnerExtension" && namespace !== EDA && namespace !== TPA)
    return [RULES.foreignExtension, { detail: `It is ${received}.`, received }];
  const children = parent.slots.map(({ element }) => element);
  const allowed = children.map((child) => child.name).join(", ") || "no elements";
  const detail = `${parent.name} holds ${allowed}; not ${received}.`;
  return [RULES.knownElement, { detail, received, expected: sameButForCase(name, children) }];
}
