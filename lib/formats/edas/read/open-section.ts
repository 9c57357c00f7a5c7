import type { XmlSpan, XmlTag } from "../../../input/xml.ts";
import { CHANGE_FLAG, ERRORS, layoutOf, PROCESS_FLAG, TRANSACTION_FLAG } from "../layouts/tags.ts";
import { inheritedTag, nameOf, type OpenElement } from "./element.ts";
import type { Markup } from "./section.ts";

/** This holds a PAYMENT or DISBURSEMENT whose end tag has not yet been read. */
export class OpenSection {
  readonly element: OpenElement;
  readonly start: XmlTag;
  readonly tags: [name: string, value: string][] = [];
  /** These elements are open inside the section, outermost first. */
  private readonly inside: { name: string; start: number; text: string }[] = [];
  /** These ranges hold the answers of an earlier response, which are left out of this one. */
  private readonly answers: { start: number; end: number }[] = [];

  constructor(element: OpenElement, start: XmlTag) {
    this.element = element;
    this.start = start;
  }

  open({ name, start }: XmlTag): void {
    this.inside.push({ name: nameOf(name), start, text: "" });
  }

  text(text: string): void {
    const innermost = this.inside.at(-1);
    if (innermost !== undefined) innermost.text += text;
  }

  /** Returns true if this end tag is the section's own. */
  close({ end }: XmlSpan): boolean {
    const path = this.inside.map(({ name }) => name);
    const closed = this.inside.pop();
    if (closed === undefined) {
      this.takeAttributes();
      return true;
    }
    const flag = inheritedTag(closed.name);
    if (path[0] === TRANSACTION_FLAG || path[0] === ERRORS) {
      if (path.length === 1) this.answers.push({ start: closed.start, end });
      // A section within an earlier answer would vanish with it. As an unknown tag, it is named in a finding.
      else if (layoutOf(closed.name) !== undefined) this.tags.push([path.join("/"), ""]);
    } else if (path.length === 1 && (flag === PROCESS_FLAG || flag === CHANGE_FLAG))
      this.element.give(flag, closed.text);
    else this.tags.push([path.join("/"), closed.text.trim()]);
    return false;
  }

  /** A tag that was sent as an attribute counts too. Otherwise a modification would change nothing, and be accepted. */
  private takeAttributes(): void {
    const { attributes } = this.start;
    for (const attribute in attributes) {
      const [name, value] = [nameOf(attribute), (attributes[attribute] as string).trim()];
      const isTag = layoutOf(this.element.name)?.tags.some((tag) => tag.name === name && tag.use !== "output");
      if (isTag && !this.tags.some((sent) => sent[0] === name && sent[1] === value)) this.tags.push([name, value]);
    }
  }

  /** `source` gives the document's text between two offsets. */
  markup(end: XmlSpan, source: (start: number, end: number) => string): Markup {
    const startTag = source(this.start.start, this.start.end);
    if (this.start.selfClosing) return [`${startTag.slice(0, -2)}>`, "", `</${this.start.name}>`];
    let content = "";
    let from = this.start.end;
    for (const answer of this.answers) {
      content += source(from, answer.start).trimEnd();
      from = answer.end;
    }
    return [startTag, content + source(from, end.start), source(end.start, end.end)];
  }
}
