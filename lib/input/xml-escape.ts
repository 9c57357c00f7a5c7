const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
/** XML 1.0 cannot carry these in any form: most control characters, lone surrogates, U+FFFE and U+FFFF. */
const FORBIDDEN = "[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\u{10000}-\\u{10FFFF}]";
const IN_TEXT = new RegExp(`[&<>\\r]|${FORBIDDEN}`, "gu");
const IN_ATTRIBUTE = new RegExp(`[&<>"\\t\\n\\r]|${FORBIDDEN}`, "gu");

const entityFor = (character: string): string => ENTITIES[character] ?? "\uFFFD";

/** Escapes an element's text, so that a reader gets it back unchanged. */
export function escapeXmlText(text: string): string {
  return text.replace(IN_TEXT, entityFor);
}

/** Escapes a value that goes between double quotes. A reader would turn a bare tab or line end into a space. */
export function escapeXmlAttribute(value: string): string {
  return value.replace(IN_ATTRIBUTE, entityFor);
}
