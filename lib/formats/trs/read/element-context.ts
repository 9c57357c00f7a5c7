import type { Evidence } from "../../../rules/evidence.ts";
import type { Rule } from "../../../rules/rule.ts";
import { mask } from "../../../values/mask.ts";
import { clip } from "../../../values/words.ts";
import type { Place } from "../../format.ts";
import type { Element } from "../layouts/element.ts";
import type { Node } from "../layouts/node.ts";

/** This pairs an element of the file with its declaration. */
export interface Located extends Place {
  readonly element: Element;
  readonly node: Node;
}

export interface AttributeEvidence extends Evidence {
  readonly attribute?: string;
}

/** An edit of one element uses this to look around and to report findings. */
export interface ElementContext {
  report(rule: Rule, evidence: AttributeEvidence): void;
  /** Runs rules that have a check of their own on this element. */
  runRules<Context>(rules: readonly Rule<Node, Context>[], node: Node, context: Context): void;
  /** Returns the nearest ancestor with this name. It has all its attributes, but only the children read so far. */
  enclosing(name: string): Node | undefined;
}

export type ElementEdit = (node: Node, context: ElementContext) => void;

const MOST_SHOWN = 80;
const LONG_NUMBER = /\d(?:[ -]?\d){7,}/g;
const DATE_LIKE = /^(?:19|20)\d\d-?[01]\d-?[0-3]\d(?: \d\d)?$|^\d{4}-\d\d-\d\d$/;

/** Shortens and masks a value for a finding, since an account number may have slipped into any attribute. */
export function shown(value: string): string {
  return clip(value, MOST_SHOWN).replace(LONG_NUMBER, (number) => (DATE_LIKE.test(number) ? number : mask(number)));
}
