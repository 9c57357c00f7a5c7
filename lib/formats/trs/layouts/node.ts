/** A node is an element as it is stored, with the names and value forms that Winnow writes. */
export interface Node {
  readonly name: string;
  /** A value that broke its rule is the empty string. A node with one is never stored. */
  readonly attributes: Record<string, string>;
  children?: Node[];
  text?: string;
}

export function childrenOf(node: Node | undefined, name: string): Node[] {
  return node?.children?.filter((child) => child.name === name) ?? [];
}

/** Returns the first element at the end of a path of names. */
export function find(node: Node | undefined, ...path: string[]): Node | undefined {
  const [name, ...rest] = path;
  if (name === undefined) return node;
  for (const child of node?.children ?? []) {
    const found = child.name === name ? find(child, ...rest) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Returns the part of the Trading Partner Agreement that describes this voucher or transaction. */
function agreementOf(node: Node): Node | undefined {
  const path = ["TradingPartnerExtensions", "TradingPartnerExtension", "TRS_TradingPartner_Agreement"];
  return find(node, ...path, `TRS_${node.name}`);
}

export const alcOf = (node: Node): string | undefined => find(node, "Agency")?.attributes.AgencyLocationCode;

export const businessDateOf = (node: Node): string | undefined => agreementOf(node)?.attributes.BusinessDate;

export function inputSystemOf(node: Node): string | undefined {
  return find(node, "TransmissionSubmitterDetail")?.attributes.InputSystem;
}

/** Normalises the name of an input system, since Treasury itself writes both TGAnet and TGANet. */
export function systemKey(inputSystem: string): string {
  return inputSystem.toLowerCase().replace(/[\s._-]/g, "");
}
