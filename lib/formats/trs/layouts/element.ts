import type { FieldLabel } from "../../../rules/rule.ts";
import type { Node } from "./node.ts";
import type { ValueType } from "./value-types.ts";

export const EDA = "urn:us:gov:treas:fms:BusinessTransaction:v4.3";
export const TPA = "urn:us:gov:treas:fms:TRS:TradingPartner:v2.3";

/** This holds what the specification says of an attribute, or of an element's text. */
export interface Value extends ValueType {
  readonly required?: boolean;
  /** Table 5 leaves the value out of an extract without PII. */
  readonly pii?: boolean;
  /** The specification's text also uses this name for the attribute. */
  readonly variant?: string;
}

export interface Attribute extends Value, FieldLabel {}

export interface ChildSlot {
  readonly element: Element;
  readonly least: number;
  readonly most: number;
  /** This is the child's position in the order of its parent's children. */
  readonly rank: number;
}

export interface Element {
  readonly name: string;
  readonly namespace: string;
  readonly variant?: string;
  readonly attributes: readonly Attribute[];
  readonly slots: readonly ChildSlot[];
  /** This is set for an element that holds text instead of children. */
  readonly content?: Value;
  /** The element is passed on when it ends and is not kept in its parent, so that memory does not grow with the file. */
  readonly streamed?: boolean;
  /** Finds an attribute by its name or its variant name. */
  attribute(name: string): Attribute | undefined;
  slot(name: string): ChildSlot | undefined;
}

type Occurrence = Omit<ChildSlot, "rank">;
type Traits = Pick<Element, "variant" | "content" | "streamed">;

export const required = (type: Value): Value => ({ ...type, required: true });
export const pii = (type: Value): Value => ({ ...type, pii: true });
export const alsoCalled = (variant: string, type: Value): Value => ({ ...type, variant });

export const optional = (element: Element): Occurrence => ({ element, least: 0, most: 1 });
export const many = (element: Element, most = Infinity): Occurrence => ({ element, least: 0, most });
export const oneOrMore = (element: Element): Occurrence => ({ element, least: 1, most: Infinity });

const elementIn =
  (namespace: string) =>
  (name: string, values: Record<string, Value>, children: readonly Occurrence[] = [], traits?: Traits): Element => {
    const attributes = Object.entries(values).map(([name, value], at) => ({ ...value, name, number: at + 1 }));
    const slots = children.map((occurrence, rank) => ({ ...occurrence, rank }));
    const attribute = finder(attributes, (each) => each);
    return { name, namespace, attributes, slots, ...traits, attribute, slot: finder(slots, ({ element }) => element) };
  };

function finder<T>(
  items: readonly T[],
  namesOf: (item: T) => { readonly name: string; readonly variant?: string },
): (name: string) => T | undefined {
  const byName = new Map<string, T>();
  for (const item of items) {
    const { name, variant = name } = namesOf(item);
    byName.set(name, item).set(variant, item);
  }
  return (name) => byName.get(name);
}

/** Declares an element of the Enterprise Data Architecture's schema. */
export const eda = elementIn(EDA);
/** Declares an element of TRS's Trading Partner Agreement. */
export const tpa = elementIn(TPA);

/** Returns the declaration of a child that the reader has accepted. Throws if the parent has no such child. */
export function elementOf(parent: Element, name: string): Element {
  const slot = parent.slot(name);
  if (slot === undefined) throw new RangeError(`${parent.name} has no element named ${name}.`);
  return slot.element;
}

export function sortChildren(node: Node, element: Element): void {
  const rank = ({ name }: Node): number => element.slot(name)?.rank ?? 0;
  node.children?.sort((a, b) => rank(a) - rank(b));
}
