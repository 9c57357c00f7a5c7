import { type Element, elementOf, sortChildren } from "../layouts/element.ts";
import { childrenOf, type Node } from "../layouts/node.ts";
import { ACH_RECORD_LENGTH } from "../rules/element-edits.ts";

const BLANK_RECORD = " ".repeat(ACH_RECORD_LENGTH);

/** These attributes say nothing of a collection: TRS makes them up for each extract, or they follow from the rest. */
const BOOKKEEPING = new Set([
  "ID",
  "UserDataCount",
  // A transaction may leave this to its voucher.
  "TransmissionSubmitterDetail/InputSystem",
  "BusinessTransaction/TotalAmount",
  "BusinessTransaction/TotalCount",
]);

const isPrivate = ({ name, attributes }: Node): boolean => name === "UserData" && attributes.HasPrivacyData === "1";

const isBare = ({ attributes, children, text }: Node): boolean =>
  Object.keys(attributes).length === 0 && !children?.length && text === undefined;

/** Removes the PII that Table 5 lists. A container that held nothing else is removed too. */
export function withoutPii(node: Node, element: Element): Node {
  if (element.content?.pii) return { ...node, text: BLANK_RECORD };
  const attributes = Object.fromEntries(
    Object.entries(node.attributes).filter(([name]) => !element.attribute(name)?.pii),
  );
  const children = node.children?.flatMap((child) => {
    if (isPrivate(child)) return [];
    const stripped = withoutPii(child, elementOf(element, child.name));
    return isBare(stripped) && !isBare(child) ? [] : [stripped];
  });
  return recounted({ ...node, attributes, children });
}

function recounted(node: Node): Node {
  if (node.attributes.UserDataCount !== undefined)
    node.attributes.UserDataCount = `${childrenOf(node, "UserData").length}`;
  return node;
}

function hasPii(node: Node, element: Element): boolean {
  if (isPrivate(node) || (element.content?.pii && node.text?.trim())) return true;
  if (element.attributes.some(({ name, pii }) => pii && node.attributes[name]?.trim())) return true;
  return node.children?.some((child) => hasPii(child, elementOf(element, child.name))) ?? false;
}

/** Yields each value that all extracts of a record would share, with or without PII, together with its location. */
export function* publicValues(node: Node, element: Element): Generator<readonly [where: string, value: string]> {
  // The hierarchy of a Summary and Detail extract says what SummaryReference does.
  if (isPrivate(node) || element.content?.pii || node.name === "SummaryReference") return;
  for (const { name, pii } of element.attributes) {
    const value = node.attributes[name];
    if (value === undefined || pii || BOOKKEEPING.has(name) || BOOKKEEPING.has(`${node.name}/${name}`)) continue;
    yield [`${node.name}/@${name}`, value];
  }
  if (node.text !== undefined) yield [node.name, node.text];
  for (const child of node.children ?? []) yield* publicValues(child, elementOf(element, child.name));
}

/** Returns the copy that is kept. If that copy came without PII, it takes the PII of the other copy. */
export function keepingPii(standing: Node, other: Node, element: Element): Node {
  return standing === other || hasPii(standing, element) || !hasPii(other, element)
    ? standing
    : graft(standing, other, element);
}

function graft(node: Node, donor: Node, element: Element): Node {
  if (element.content?.pii) return donor;
  const attributes: Record<string, string> = {};
  for (const { name, pii } of element.attributes) {
    const value = (pii ? donor.attributes[name] : undefined) ?? node.attributes[name];
    if (value !== undefined) attributes[name] = value;
  }
  const own = byPlace(node);
  const children: Node[] = [];
  for (const [place, given] of byPlace(donor)) {
    const declared = elementOf(element, given.name);
    const partner = own.get(place);
    own.delete(place);
    if (partner !== undefined) children.push(graft(partner, given, declared));
    else if (lostWithPii(given, declared)) children.push(given);
  }
  const grafted = { ...node, attributes, children: [...children, ...own.values()] };
  sortChildren(grafted, element);
  return recounted(grafted);
}

/** An element that the standing copy lacks comes back only if leaving out PII explains its absence. */
function lostWithPii(node: Node, element: Element): boolean {
  return hasPii(node, element) && publicValues(node, element).next().done === true;
}

/** Returns a node's children under keys that pair them with the children of another copy. */
function byPlace({ children = [] }: Node): Map<string, Node> {
  const seen = new Map<string, number>();
  return new Map(
    children.map((child) => {
      const { ID, FedwireTagLabel, FedwireDataElementName, ACHContentElementName } = child.attributes;
      const programId = child.name === "UserData" || child.name === "Program_Data" ? ID : undefined;
      const label = FedwireTagLabel ?? FedwireDataElementName ?? ACHContentElementName ?? programId;
      const kind = `${child.name}/${isPrivate(child)}/${label}`;
      const turn = (seen.get(kind) ?? 0) + 1;
      seen.set(kind, turn);
      return [`${turn}/${kind}`, child];
    }),
  );
}
