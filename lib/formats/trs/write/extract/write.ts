import { escapeXmlAttribute, escapeXmlText } from "../../../../input/xml-escape.ts";
import { type Element, elementOf, TPA } from "../../layouts/element.ts";
import type { Node } from "../../layouts/node.ts";

/** Treasury gives the Trading Partner Agreement this namespace prefix. */
export const TPA_PREFIX = "ns2";

/** Section 8.2 has these sent as CDATA. */
const AS_CDATA = new Set(["UserDataContent", "ContentString"]);

const indent = (depth: number): string => "  ".repeat(depth);
const tagName = ({ name, namespace }: Element): string => (namespace === TPA ? `${TPA_PREFIX}:${name}` : name);

/** Writes a start tag without its closing bracket. */
function tagStart({ attributes }: Node, element: Element, depth: number): string {
  let tag = `${indent(depth)}<${tagName(element)}`;
  for (const [name, value] of Object.entries(attributes)) tag += ` ${name}="${escapeXmlAttribute(value)}"`;
  return tag;
}

export const startTag = (node: Node, element: Element, depth: number): string => `${tagStart(node, element, depth)}>\n`;

export const endTag = (element: Element, depth: number): string => `${indent(depth)}</${tagName(element)}>\n`;

export function writeChildren({ children = [] }: Node, element: Element, depth: number): string {
  return children.map((child) => writeNode(child, elementOf(element, child.name), depth + 1)).join("");
}

export function writeNode(node: Node, element: Element, depth: number): string {
  const start = tagStart(node, element, depth);
  if (node.text !== undefined) return `${start}>${content(node.name, node.text)}${endTag(element, 0)}`;
  if (!node.children?.length) return `${start}/>\n`;
  return `${start}>\n${writeChildren(node, element, depth)}${endTag(element, depth)}`;
}

/** CDATA can carry neither its own end nor a carriage return. */
function content(name: string, text: string): string {
  return AS_CDATA.has(name) && !/]]>|\r/.test(text) ? `<![CDATA[${text}]]>` : escapeXmlText(text);
}
