import { Refusal } from "../../../core/refusal.ts";
import { SETTING_VARIABLES } from "../../../core/settings.ts";
import type { Input } from "../../../input/input.ts";
import { describeBytes } from "../../../input/limits.ts";
import { readXml, type XmlHandler, type XmlSpan, type XmlTag } from "../../../input/xml.ts";
import { grouped } from "../../../values/words.ts";
import type { Place, Sink } from "../../format.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { maskUndescribed } from "../../legacy/privacy.ts";
import {
  CHANGE_FLAG,
  COUNTY,
  CROP,
  DISBURSEMENT_SECTION,
  layoutOf,
  POLICY_SECTION,
  PROCESS_FLAG,
} from "../layouts/tags.ts";
import { OTHER_SECTIONS } from "../rules/policy.ts";
import { declareUtf8, untouched } from "../write/response.ts";
import { inheritedTag, OpenElement } from "./element.ts";
import { OpenSection } from "./open-section.ts";
import { DEFAULT_CHANGE_FLAG, DEFAULT_PROCESS_FLAG, PREMIUM, policyName, type SentSection } from "./section.ts";

/** A document of noise could hold millions of different names. */
const MOST_NAMES = 50;
const NAME_LENGTH = 60;
const DELETE = "3";
/** These Process Flags ask for a whole POLICY to be deleted, cancelled or re-instated. */
const WHOLE_POLICY_FLAGS = [DELETE, "8", "9"];

/** A section waits for the end of its POLICY, whose tags may come after it. */
interface Waiting extends Place, Pick<SentSection, "type" | "tags" | "markup"> {
  readonly element: OpenElement;
  readonly ordinal: number;
}

export async function readDocument(input: Input, sink: Sink, batch: LegacyBatch): Promise<void> {
  const reader = new DocumentReader(sink, batch);
  await readXml(input, { namespaces: false, settings: batch.settings }, reader);
  reader.finish();
}

/** Hands on each section, and returns the text between them untouched. Sections have the odd positions. */
class DocumentReader implements XmlHandler {
  private readonly sink: Sink;
  private readonly batch: LegacyBatch;
  private element: OpenElement | undefined;
  private section: OpenSection | undefined;
  private readonly waiting = new Map<OpenElement, Waiting[]>();
  private readonly otherNames = new Set<string>();
  private sections = 0;
  /** The reader holds the text that it has not yet passed on, and that text's offset. */
  private held = "";
  private heldFrom = 0;
  private lastTagEnd = 0;

  constructor(sink: Sink, batch: LegacyBatch) {
    this.sink = sink;
    this.batch = batch;
  }

  source(piece: string): void {
    this.held += piece;
  }

  open(tag: XmlTag): void {
    if (this.section !== undefined) {
      this.section.open(tag);
      return;
    }
    if (this.element !== undefined) this.element.hasChildren = true;
    const element = new OpenElement(tag, this.element);
    if (layoutOf(element.name) === undefined) {
      this.element = element;
      this.lastTagEnd = tag.end;
      return;
    }
    if (this.element !== undefined) this.element.hasSections = true;
    this.passOn(tag.start);
    this.section = new OpenSection(element, tag);
  }

  text(text: string): void {
    if (this.section !== undefined) this.section.text(text);
    else if (this.element?.hasChildren === false) this.element.text += text;
  }

  close(span: XmlSpan): void {
    this.lastTagEnd = span.end;
    if (this.section !== undefined) this.closeWithin(this.section, span);
    else if (this.element !== undefined) this.closeElement(this.element, span);
  }

  drain(): Promise<void> {
    if (this.section === undefined) this.passOn(this.lastTagEnd);
    return this.sink.drain();
  }

  finish(): void {
    this.passOn(this.heldFrom + this.held.length);
  }

  private closeWithin(section: OpenSection, span: XmlSpan): void {
    const { element, start, tags } = section;
    const { maxLineBytes } = this.batch.settings;
    if (span.end - start.start > maxLineBytes) {
      const limit = `${describeBytes(maxLineBytes)} (${SETTING_VARIABLES.maxLineBytes})`;
      throw new Refusal("section-too-long", `The ${element.name} on line ${start.line} passes the limit of ${limit}.`);
    }
    if (!section.close(span)) return;
    const markup = section.markup(span, (from, to) => this.held.slice(from - this.heldFrom, to - this.heldFrom));
    this.take(span.end);
    this.section = undefined;
    const ordinal = ++this.sections;
    this.add({ element, type: element.name, tags, markup, ordinal, position: ordinal * 2 - 1, line: start.line });
  }

  private closeElement(element: OpenElement, { line }: XmlSpan): void {
    const { name, parent, policy, hasChildren } = element;
    this.element = parent;
    if (parent !== undefined && (hasChildren || element.has(CROP))) parent.hasSections = true;
    this.noteRemoval(element);
    if (element === policy) {
      this.closePolicy(policy);
      return;
    }
    const tag = hasChildren ? undefined : inheritedTag(name);
    if (tag !== undefined) parent?.give(tag, element.text);
    else if (parent !== undefined && (hasChildren || parent === policy || parent.parent === undefined)) this.skip(name);
    // PREMIUM_AMOUNT, say, is only a tag of some other section.
    if (policy !== undefined && (name === PREMIUM || (hasChildren && name.includes(PREMIUM))))
      this.add({
        element,
        type: PREMIUM,
        tags: [],
        markup: ["", "", ""],
        ordinal: 0,
        position: this.sections * 2,
        line,
      });
  }

  /** Only the sections that a document lists can be deleted. A POLICY or crop that lists none asks for more than that. */
  private noteRemoval(element: OpenElement): void {
    const { policy, hasSections, line } = element;
    const isPolicy = element === policy;
    if (policy === undefined || !(isPolicy || element.has(CROP))) return;
    const process = element.inherited(PROCESS_FLAG) ?? DEFAULT_PROCESS_FLAG;
    if (!(isPolicy ? WHOLE_POLICY_FLAGS : [DELETE]).includes(process)) return;
    if (!hasSections && (isPolicy || !element.name.includes(PREMIUM))) {
      const ordinal = ++this.sections;
      const markup = ["", "", ""] as const;
      this.add({ element, type: POLICY_SECTION.code, tags: [], markup, ordinal, position: ordinal * 2 - 1, line });
    } else if (process === DELETE)
      this.batch.notice(
        "A POLICY or crop with PROCESS_FLAG 3 deletes only the PAYMENT and DISBURSEMENT sections that it lists. Any others still stand.",
      );
  }

  private closePolicy(policy: OpenElement): void {
    const sections = this.waiting.get(policy);
    this.waiting.delete(policy);
    for (const section of sections ?? []) this.send(section);
    if (sections === undefined)
      this.batch.notChecked(
        OTHER_SECTIONS,
        "A POLICY with no PAYMENT or DISBURSEMENT changes nothing, whatever its flags.",
      );
  }

  private skip(name: string): void {
    if (this.otherNames.has(name) || this.otherNames.size > MOST_NAMES) return;
    const named =
      this.otherNames.size < MOST_NAMES ? maskUndescribed(name).slice(0, NAME_LENGTH) : "Still other sections";
    this.otherNames.add(name);
    this.batch.notChecked(OTHER_SECTIONS, `${named}: returned untouched, as Winnow has no exhibit for it.`);
  }

  private add(section: Waiting): void {
    const { policy } = section.element;
    if (policy === undefined) {
      this.send(section);
      return;
    }
    const sections = this.waiting.get(policy) ?? [];
    this.waiting.set(policy, sections);
    const { maxPolicyRecords } = this.batch.settings;
    if (sections.push(section) <= maxPolicyRecords) return;
    const limit = `${grouped(maxPolicyRecords)} sections (${SETTING_VARIABLES.maxPolicyRecords})`;
    throw new Refusal("policy-too-large", `A POLICY passes the limit of ${limit} at line ${section.line}.`);
  }

  private send({ element, type, tags, markup, ordinal, position, line }: Waiting): void {
    const policy = element.policyValues();
    const process = element.inherited(PROCESS_FLAG) ?? DEFAULT_PROCESS_FLAG;
    const change = element.inherited(CHANGE_FLAG) ?? DEFAULT_CHANGE_FLAG;
    const hasCrop = type === DISBURSEMENT_SECTION.code || type === POLICY_SECTION.code;
    const [crop, county] = hasCrop ? [element.code(CROP), element.code(COUNTY)] : [];
    const text = JSON.stringify({ type, policy, crop, county, process, change, tags, markup } satisfies SentSection);
    this.sink.add({ position, line, ordinal, group: policyName(policy), text });
  }

  private passOn(end: number): void {
    if (end <= this.heldFrom) return;
    const text = this.heldFrom === 0 ? declareUtf8(this.take(end)) : this.take(end);
    this.sink.settle(untouched(this.sections * 2, text));
  }

  private take(end: number): string {
    const text = this.held.slice(0, end - this.heldFrom);
    this.held = this.held.slice(end - this.heldFrom);
    this.heldFrom = end;
    return text;
  }
}
