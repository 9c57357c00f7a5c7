import { commonest } from "../../../collections/commonest.ts";
import { sniffXmlRoot } from "../../../input/xml-head.ts";
import type { Recogniser } from "../../format.ts";
import { layoutOf, POLICY, type Tag } from "../layouts/tags.ts";
import { inheritedTag, OpenElement } from "./element.ts";

/** This matches a comment, a CDATA section, a tag or text. A tag may be cut short, so a damaged document is still recognised. */
const TOKEN =
  /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[([\s\S]*?)(?:\]\]>|$)|<(\/?)([^\s<>/]+)((?:"[^"<]*"|'[^'<]*'|[^<>])*)>?|([^<]+)/g;
const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const MOST_POLICIES = 200;
const MOST_DEPTH = 1000;

function resolve(text: string): string {
  return text.replace(/&#(x[\da-f]{1,4}|\d{1,5});/gi, (_, code) => String.fromCharCode(Number(`0${code}`)));
}

function attributesOf(markup: string): Record<string, string> {
  const written = [...markup.matchAll(ATTRIBUTE)];
  return Object.fromEntries(written.map(([, name, double, single]) => [name, resolve(double ?? single ?? "")]));
}

/** Returns the first POLICY elements, with their keys read as the reader reads them, or undefined if there is no section. */
function openingPolicies(head: string): OpenElement[] | undefined {
  const policies: OpenElement[] = [];
  let hasSections = false;
  let element: OpenElement | undefined;
  let depth = 0;
  for (const [, data, isEnd, name, attributes = "", text] of head.matchAll(TOKEN)) {
    if (name === undefined) {
      if (element !== undefined) element.text += data ?? resolve(text ?? "");
      continue;
    }
    if (/^[!?]/.test(name)) continue;
    if (!isEnd) {
      if (element !== undefined) element.hasChildren = true;
      element = new OpenElement({ name, attributes: attributesOf(attributes), line: 0 }, element);
      if (element === element.policy) policies.push(element);
      hasSections ||= layoutOf(element.name) !== undefined;
      if (++depth > MOST_DEPTH || policies.length > MOST_POLICIES) break;
    }
    if (element !== undefined && (isEnd || attributes.endsWith("/"))) {
      const tag = element.hasChildren ? undefined : inheritedTag(element.name);
      if (tag !== undefined) element.parent?.give(tag, element.text);
      element = element.parent;
      depth--;
    }
  }
  return hasSections || policies.length > 0 ? policies : undefined;
}

/** Recognises eDAS XML under any root. The submitter and year are the commonest well-formed ones among the first policies. */
export const recogniseEdas: Recogniser = ({ headText }) => {
  const policies = sniffXmlRoot(headText) && openingPolicies(headText);
  if (policies === undefined) return undefined;
  const commonestOf = (tag: Tag, form: RegExp): string | undefined =>
    commonest(policies.map((policy) => form.exec(policy.inherited(tag) ?? "")?.[0].toUpperCase()));
  const year = commonestOf(POLICY.reinsuranceYear, /^(?:19|20)\d\d$/);
  return {
    format: "edas",
    submitter: commonestOf(POLICY.provider, /^[A-Z0-9]{2}$/i),
    year: year === undefined ? undefined : Number(year),
  };
};
