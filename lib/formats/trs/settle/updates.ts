import { indexBy } from "../../../collections/index-by.ts";
import type { ChildSlot, Element } from "../layouts/element.ts";
import { childrenOf, type Node } from "../layouts/node.ts";

/** An update adds to these lists, and replaces only the members that it names. It replaces any other list whole. */
const LISTS_BY_ID = ["TradingPartnerExtension", "Program_Data", "UserData"];

/** Lays a later copy over an earlier one. What the later one leaves out stays. */
export function merged(earlier: Node, later: Node, element: Element): Node {
  const given = { ...earlier.attributes, ...later.attributes };
  // The later copy alone says whether the transaction moves money.
  if (later.attributes.Status === undefined) delete given.Status;
  const names = element.attributes.map(({ name }) => name).filter((name) => given[name] !== undefined);
  const attributes = Object.fromEntries(names.map((name) => [name, given[name] as string]));
  const children = element.slots.flatMap((slot) =>
    mergedList(childrenOf(earlier, slot.element.name), childrenOf(later, slot.element.name), slot),
  );
  const node = {
    name: later.name,
    attributes,
    children: children.length > 0 ? children : undefined,
    text: later.text ?? earlier.text,
  };
  if (attributes.UserDataCount !== undefined) attributes.UserDataCount = `${childrenOf(node, "UserData").length}`;
  return node;
}

function mergedList(earlier: readonly Node[], later: readonly Node[], { element, most }: ChildSlot): readonly Node[] {
  if (earlier.length === 0 || later.length === 0) return [...earlier, ...later];
  if (most === 1) return [merged(earlier[0] as Node, later[0] as Node, element)];
  if (!LISTS_BY_ID.includes(element.name)) return later;
  const unpaired = indexBy(later, ({ attributes }) => attributes.ID);
  const kept = earlier.map((each) => {
    const partner = unpaired.get(each.attributes.ID)?.shift();
    return partner === undefined ? each : merged(each, partner, element);
  });
  return [...kept, ...[...unpaired.values()].flat()];
}
