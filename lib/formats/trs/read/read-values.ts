import type { Hint } from "../../../rules/likely-cause.ts";
import { isPlaceholderDay, undashed } from "../../../values/dates.ts";
import { findInvisible } from "../../../values/invisible.ts";
import { isNullMark } from "../../../values/null-mark.ts";
import { sortChildren, type Value } from "../layouts/element.ts";
import { childrenOf } from "../layouts/node.ts";
import { RULES } from "../rules/index.ts";
import { type ElementContext, type Located, shown } from "./element-context.ts";

/** Patterns that guess at a cause are not written for long texts. */
const LONGEST_HINTED = 64;

/** Fills a node's attributes from those sent, in the order of their declaration. */
export function readAttributes(
  { element, node }: Located,
  sent: Readonly<Record<string, string>>,
  context: ElementContext,
): void {
  let found = 0;
  for (const attribute of element.attributes) {
    const { name, variant } = attribute;
    const given = sent[name] ?? (variant === undefined ? undefined : sent[variant]);
    if (given !== undefined) found++;
    if (attribute.required && !given?.trim()) {
      context.report(RULES.requiredAttribute, { attribute: name, detail: `${element.name} has no ${name}.` });
    } else if (given !== undefined) {
      const value = readValue(attribute, given, element.name, name, context);
      if (value !== undefined) node.attributes[name] = value;
    }
  }
  const names = Object.keys(sent);
  if (names.length === found) return;
  for (const name of names) {
    if (element.slot(name)?.element.content !== undefined) continue;
    if (element.attribute(name) !== undefined || /^xmlns(?::|$)|:(?:schemaLocation|type|nil)$/.test(name)) continue;
    const expected = sameButForCase(name, element.attributes);
    const detail = `${element.name} has no attribute ${shown(name)}.${expected ? ` Write ${expected}.` : ""}`;
    context.report(RULES.knownAttribute, { detail, received: shown(name), expected });
  }
}

/** Returns undefined for a blank, which is as good as absent; the empty string for a value that is rejected. */
export function readValue(
  { check }: Value,
  given: string,
  element: string,
  attribute: string | undefined,
  context: ElementContext,
): string | undefined {
  const trimmed = given.trim();
  const where = (): string => (attribute === undefined ? element : `${element}/@${attribute}`);
  if (check === undefined && isNullMark(trimmed))
    context.report(RULES.nullMark, {
      attribute,
      detail: `${where()} is ${trimmed}. ${NULL_HINT.cause}`,
      received: trimmed,
      expected: "empty",
    });
  if (check === undefined) return given;
  if (trimmed === "") return undefined;
  const value = check.read(trimmed);
  if (value !== undefined && check.rule === RULES.date && isPlaceholderDay(undashed(value)))
    context.report(RULES.placeholderDate, { attribute, detail: `${where()} is ${value}.`, received: value });
  if (value !== undefined) return value;
  const hint = trimmed.length > LONGEST_HINTED ? undefined : (unseenHint(trimmed) ?? check.hint?.(trimmed));
  const received = shown(trimmed);
  context.report(check.rule, {
    attribute,
    detail: `${where()} is "${received}".${hint ? ` ${hint.cause}` : ""}`,
    received,
    // A hint at the intended value would reveal a masked one.
    expected: received === trimmed ? hint?.expected : undefined,
  });
  return check.rule.severity === "error" ? "" : trimmed;
}

const NULL_HINT: Hint = { cause: "That is a database's mark for no value.", expected: "empty" };

function unseenHint(value: string): Hint | undefined {
  if (isNullMark(value)) return NULL_HINT;
  const invisible = findInvisible(value);
  return invisible && { cause: `Its character ${invisible.at + 1} is ${invisible.codePoint}, which cannot be seen.` };
}

/** Table 12 lists as attributes some values that Treasury's sample gives as elements, such as the parts of an address. */
export function readChildAttributes(
  { element, node }: Located,
  sent: Readonly<Record<string, string>>,
  context: ElementContext,
): void {
  for (const [name, given] of Object.entries(sent)) {
    const slot = element.slot(name);
    if (slot?.element.content === undefined) continue;
    const text = readValue(slot.element.content, given, element.name, name, context) || undefined;
    const siblings = childrenOf(node, name);
    if (siblings.length < slot.most) {
      node.children = [{ name, attributes: {}, text }, ...(node.children ?? [])];
      sortChildren(node, element);
    } else if (!siblings.some((each) => each.text === text))
      context.report(RULES.singleElement, {
        detail: `${element.name} gives ${name} both as an attribute and as an element.`,
        received: name,
      });
  }
}

export function sameButForCase(name: string, known: readonly { readonly name: string }[]): string | undefined {
  return known.find((each) => each.name.toLowerCase() === name.toLowerCase())?.name;
}
