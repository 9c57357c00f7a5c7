import type { Evidence } from "../../edits/finding.ts";
import { mask } from "../../edits/mask.ts";
import type { Rule } from "../../edits/rule.ts";
import { clip } from "../../edits/words.ts";
import type { Place } from "../format.ts";
import type { Node } from "./node.ts";
import type { Element } from "./schema/element.ts";

/** An element of the file, with its declaration. */
export interface Located extends Place {
  readonly element: Element;
  readonly node: Node;
}

export interface Sighting extends Evidence {
  readonly attribute?: string;
}

/** What an edit of one element can see and do. */
export interface Scene {
  report(rule: Rule, sighting: Sighting): void;
  notChecked(rule: Rule, reason: string): void;
  /** The nearest element of that name around this one. It has its attributes, but only its earlier children. */
  enclosing(name: string): Node | undefined;
}

export type Edit = (node: Node, scene: Scene) => void;

const MOST_SHOWN = 80;
const LONG_NUMBER = /\d(?:[ -]?\d){7,}/g;
const DATE_LIKE = /^(?:19|20)\d\d-?[01]\d-?[0-3]\d(?: \d\d)?$|^\d{4}-\d\d-\d\d$/;

/** A user's value, fit for a finding. An account number may have slipped into any attribute. */
export function shown(value: string): string {
  return clip(value, MOST_SHOWN).replace(LONG_NUMBER, (number) => (DATE_LIKE.test(number) ? number : mask(number)));
}
