import { escapeXmlAttribute, escapeXmlText } from "../../../input/xml-escape.ts";
import type { TagValues } from "../layouts/values.ts";

/** Writes an element. `content` is markup, so it is not escaped. */
export function writeElement(name: string, content: string, attributes: TagValues = {}): string {
  const written = Object.entries(attributes).map(
    ([attribute, value]) => ` ${attribute}="${escapeXmlAttribute(value)}"`,
  );
  return `<${name}${written.join("")}>${content}</${name}>`;
}

/** Writes each value as a tag, with `indent` before it. */
export function writeTags(values: TagValues, indent = ""): string {
  return Object.entries(values)
    .map(([name, text]) => indent + writeElement(name, escapeXmlText(text)))
    .join("");
}

/** Writes a PAYMENT, a DISBURSEMENT, or a POLICY with the sections that are in it. */
export function writeSection(
  type: string,
  values: TagValues,
  flags: TagValues = {},
  sections: readonly string[] = [],
): string {
  return writeElement(type, writeTags(values) + sections.map((section) => `\n  ${section}`).join(""), flags);
}
