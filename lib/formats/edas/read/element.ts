import type { XmlTag } from "../../../input/xml.ts";
import { CHANGE_FLAG, COUNTY, CROP, POLICY, POLICY_SECTION, PROCESS_FLAG, type Tag } from "../layouts/tags.ts";
import { canonical } from "../layouts/values.ts";

/** Returns the name in capitals, without its prefix. */
export function nameOf(written: string): string {
  return written.slice(written.indexOf(":") + 1).toUpperCase();
}

/** A flag that went unread would store what was only to be validated, so `processFlag` and `process-flag` count too. */
const spelling = (name: string): string => name.replace(/[_-]/g, "");
const INHERITED = new Map([
  ...[...POLICY_SECTION.tags, PROCESS_FLAG, CHANGE_FLAG, CROP, COUNTY].map((tag) => [spelling(tag.name), tag] as const),
  ...["CROPCODE", "COMMODITYCD", "COMMODITYCODE"].map((name) => [name, CROP] as const),
]);
const REPEATED = ", ";

/** Returns the flag, POLICY tag or crop tag with this name, if there is one. */
export function inheritedTag(name: string): Tag | undefined {
  return INHERITED.get(spelling(name));
}

/** This holds an open element and the values that sections inside it inherit from its attributes and children. */
export class OpenElement {
  readonly name: string;
  readonly parent: OpenElement | undefined;
  /** This is the nearest POLICY, which is either this element or one around it. */
  readonly policy: OpenElement | undefined;
  readonly line: number;
  hasChildren = false;
  /** Some element within it has children of its own, or is a PAYMENT or DISBURSEMENT. */
  hasSections = false;
  text = "";
  private given: Map<Tag, string> | undefined;

  constructor(
    { name, attributes, line }: Pick<XmlTag, "name" | "attributes" | "line">,
    parent: OpenElement | undefined,
  ) {
    this.name = nameOf(name);
    this.parent = parent;
    this.line = line;
    this.policy = this.name === POLICY_SECTION.code ? this : parent?.policy;
    for (const attribute in attributes) {
      const tag = inheritedTag(nameOf(attribute));
      if (tag !== undefined) this.give(tag, attributes[attribute] as string);
    }
  }

  /** Records a value for a tag. Two values that differ are joined, which no edit accepts. */
  give(tag: Tag, text: string): void {
    this.given ??= new Map();
    const [earlier, value] = [this.given.get(tag), text.trim()];
    if (earlier === undefined) this.given.set(tag, value);
    else if (earlier !== value && !earlier.includes(REPEATED)) this.given.set(tag, earlier + REPEATED + value);
  }

  /** Returns the element's own value, or else that of the nearest element around it. */
  inherited(tag: Tag): string | undefined {
    return this.given?.get(tag) ?? this.parent?.inherited(tag);
  }

  /** Says whether the element itself has this tag or attribute. */
  has(tag: Tag): boolean {
    return this.given?.has(tag) === true;
  }

  /** Returns the nearest crop or county code, normalised. It returns undefined if the code is empty or has conflicting values. */
  code(tag: Tag): string | undefined {
    const text = this.inherited(tag) ?? "";
    const code = text.toUpperCase().replace(/[^A-Z0-9]/g, "");
    return text.includes(REPEATED) || /^(?:0*|NULL|N)$/.test(code) ? undefined : canonical(tag, code);
  }

  /** Returns the values of the POLICY's tags. The plan may instead come from a section in between, such as a crop. */
  policyValues(): string[] | undefined {
    const { policy } = this;
    return policy && POLICY_SECTION.tags.map((tag) => (tag === POLICY.plan ? this : policy).inherited(tag) ?? "");
  }
}
