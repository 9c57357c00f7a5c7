import { RULES } from "./rules.ts";
import { type Located, type Scene, shown } from "./scene.ts";
import type { Value } from "./schema/element.ts";

/** Patterns that guess at a cause are not written for long texts. */
const LONGEST_HINTED = 64;

/** Fills a node's attributes from those sent, in the order of their declaration. */
export function readAttributes({ element, node }: Located, sent: Readonly<Record<string, string>>, scene: Scene): void {
  let found = 0;
  for (const attribute of element.attributes) {
    const { name, variant } = attribute;
    const given = sent[name] ?? (variant === undefined ? undefined : sent[variant]);
    if (given !== undefined) found++;
    if (attribute.required && !given?.trim()) {
      scene.report(RULES.requiredAttribute, { attribute: name, detail: `${element.name} has no ${name}.` });
    } else if (given !== undefined) {
      const value = readValue(attribute, given, element.name, name, scene);
      if (value !== undefined) node.attributes[name] = value;
    }
  }
  const names = Object.keys(sent);
  if (names.length === found) return;
  for (const name of names) {
    if (element.attribute(name) !== undefined || /^xmlns(?::|$)|:(?:schemaLocation|type|nil)$/.test(name)) continue;
    const expected = sameButForCase(name, element.attributes);
    const detail = `${element.name} has no attribute ${shown(name)}.${expected ? ` Write ${expected}.` : ""}`;
    scene.report(RULES.knownAttribute, { detail, received: shown(name), expected });
  }
}

/** Undefined for a blank, which is as good as absent; the empty string for a value that is rejected. */
export function readValue(
  { check }: Value,
  given: string,
  element: string,
  attribute: string | undefined,
  scene: Scene,
): string | undefined {
  if (check === undefined) return given;
  const trimmed = given.trim();
  if (trimmed === "") return undefined;
  const value = check.read(trimmed);
  if (value !== undefined) return value;
  const hint = trimmed.length > LONGEST_HINTED ? undefined : check.hint?.(trimmed);
  const received = shown(trimmed);
  const where = attribute === undefined ? element : `${element}/@${attribute}`;
  scene.report(check.rule, {
    attribute,
    detail: `${where} is "${received}".${hint ? ` ${hint.cause}` : ""}`,
    received,
    // What was probably meant would give away what is masked.
    expected: received === trimmed ? hint?.expected : undefined,
  });
  return check.rule.severity === "error" ? "" : trimmed;
}

export function sameButForCase(name: string, known: readonly { readonly name: string }[]): string | undefined {
  return known.find((each) => each.name.toLowerCase() === name.toLowerCase())?.name;
}
