import type { LayoutPage } from "../../../rules/catalogue.ts";
import { type ChildSlot, type Element, TPA } from "./element.ts";
import { Transmission } from "./transmission.ts";

/** Returns a page for each element that has attributes or children. An element that varies by parent is named with the parent. */
export function layoutPages(): LayoutPage[] {
  const pages = new Map<string, LayoutPage>();
  const visit = (element: Element, path: readonly string[]): void => {
    const page = pageOf(element);
    const namesake = pages.get(element.name);
    const differs = namesake !== undefined && JSON.stringify(namesake) !== JSON.stringify(page);
    const owner = path.findLast((name) => !name.startsWith("TradingPartnerExtension"));
    const record = differs ? `${owner}/${element.name}` : element.name;
    if (element.attributes.length + element.slots.length > 0 && !pages.has(record))
      pages.set(record, { ...page, record });
    for (const slot of element.slots) visit(slot.element, [...path, element.name]);
  };
  visit(Transmission, []);
  return [...pages.values()];
}

function pageOf({ name, namespace, attributes, slots, content }: Element): LayoutPage {
  const holds = content ? "text" : slots.map(occurrence).join(", ");
  return {
    record: name,
    name: namespace === TPA ? "Element of the Trading Partner Agreement 2.3" : "Element of the EDA schema 4.3",
    origin: `Its fields are attributes.${holds && ` It holds ${holds}.`}`,
    fields: attributes.map(({ number, name, label, required, pii }) => ({
      number,
      name,
      type: pii ? `${label} (PII)` : label,
      use: required ? "required" : "optional",
    })),
  };
}

function occurrence({ element, least, most }: ChildSlot): string {
  return `${element.name} (${least} ${most === Infinity ? "or more" : `to ${most}`})`;
}
