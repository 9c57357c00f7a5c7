import type { Finding } from "../../../rules/finding.ts";
import type { Cents } from "../../../values/money.ts";
import type { Place } from "../../format.ts";
import type { EditedRecord } from "../../legacy/findings.ts";
import {
  CHANGE_FLAG,
  DISBURSEMENT,
  layoutOf,
  POLICY,
  POLICY_SECTION,
  PROCESS_FLAG,
  RECORD_NUMBER,
  type SectionLayout,
  type Tag,
} from "../layouts/tags.ts";
import { canonical, readAmount, type TagValues } from "../layouts/values.ts";
import type { Address } from "../settle/book.ts";

/** This is a section's source text, without any TRANSACTION_FLAG and ERRORS of an earlier response. */
export type Markup = readonly [startTag: string, content: string, endTag: string];

/** The reader passes on each section in this form, as JSON, with all that it inherits. */
export interface SentSection {
  /** A PREMIUM is only a note to its policy. A POLICY asks to remove a whole policy or crop, which Winnow cannot do. */
  readonly type: string;
  /** These are the POLICY's values, in the order of its tags. A section outside any POLICY has none. */
  readonly policy: readonly string[] | undefined;
  /** These are the crop and county around a DISBURSEMENT, if the document names them. */
  readonly crop?: string | undefined;
  readonly county?: string | undefined;
  readonly process: string;
  readonly change: string;
  /** The tags are in document order, with their names in capitals. */
  readonly tags: readonly (readonly [name: string, value: string])[];
  readonly markup: Markup;
}

export const PREMIUM = "PREMIUM";
export const DEFAULT_PROCESS_FLAG = "1";
export const DEFAULT_CHANGE_FLAG = "2";
export const RMA_APPROVAL = "3";

export type SectionAction = "add" | "modify" | "delete" | "retrieve";

/** These Process Flags apply to payments and disbursements. */
const PROCESSES: ReadonlyMap<string, { readonly action: SectionAction; readonly isTrial: boolean }> = new Map([
  ["1", { action: "add", isTrial: false }],
  ["2", { action: "modify", isTrial: false }],
  ["3", { action: "delete", isTrial: false }],
  ["4", { action: "add", isTrial: true }],
  ["5", { action: "modify", isTrial: true }],
  ["7", { action: "retrieve", isTrial: false }],
]);

const POLICY_KEY = [POLICY.provider, POLICY.locationState, POLICY.company, POLICY.policyNumber];
const POLICY_NAME = /^[A-Z0-9]{2}\d{12}$/;

function policyValue(policy: SentSection["policy"], tag: Tag): string {
  return policy?.[POLICY_SECTION.tags.indexOf(tag)] ?? "";
}

export function isPolicyName(text: string): boolean {
  return POLICY_NAME.test(text);
}

/** Joins the provider, state, company and policy number. Returns the empty string if one of them is malformed. */
export function policyName(policy: SentSection["policy"]): string {
  const parts = POLICY_KEY.map((tag) => {
    const part = canonical(tag, policyValue(policy, tag));
    return part.length === tag.size ? part : "";
  });
  return isPolicyName(parts.join("")) ? parts.join("") : "";
}

/** This holds a section of the current batch, and its findings. */
export class Section implements EditedRecord<Tag> {
  readonly findings: Finding[] = [];
  readonly sent: SentSection;
  readonly place: Place;
  /** This is undefined for a PREMIUM or a POLICY. */
  readonly layout: SectionLayout | undefined;
  /** This is undefined for a Process Flag that does not apply. */
  readonly action: SectionAction | undefined;
  /** A trial section is validated but not stored. */
  readonly isTrial: boolean;
  /** This holds the tags that were sent. An empty tag has the empty string. */
  readonly sentValues: ReadonlyMap<string, string>;
  /** Settlement sets this to the stored values that a modification changes. */
  base: TagValues = {};

  constructor(sent: SentSection, place: Place) {
    this.sent = sent;
    this.place = place;
    this.layout = layoutOf(sent.type);
    this.action = PROCESSES.get(sent.process)?.action;
    this.isTrial = PROCESSES.get(sent.process)?.isTrial ?? false;
    this.sentValues = new Map(sent.tags);
  }

  /** A deletion or retrieval needs only the key, and its other tags are ignored. */
  get bringsValues(): boolean {
    return this.action === "add" || this.action === "modify";
  }

  get key(): string {
    return canonical(RECORD_NUMBER, this.text(RECORD_NUMBER));
  }

  get address(): Address {
    const { type, crop, county } = this.sent;
    const { claimNumber } = DISBURSEMENT;
    const claim = this.action === "add" ? canonical(claimNumber, this.text(claimNumber)) : undefined;
    return { type, key: this.key, crop, county, claim };
  }

  get amount(): Cents | undefined {
    return this.layout && readAmount(this.text(this.layout.amount));
  }

  /** Returns the values that would be stored: the sent tags, merged over the stored ones. */
  get values(): TagValues {
    const entries = (this.layout?.tags ?? []).map((tag) => [tag.name, this.text(tag)]);
    return Object.fromEntries(entries.filter(([, text]) => text !== ""));
  }

  text(tag: Tag): string {
    if (tag === PROCESS_FLAG) return this.sent.process;
    if (tag === CHANGE_FLAG) return this.sent.change;
    if (POLICY_SECTION.tags.includes(tag)) return policyValue(this.sent.policy, tag);
    return this.sentValues.get(tag.name) ?? this.base[tag.name] ?? "";
  }

  has(tag: Tag): boolean {
    return this.text(tag) !== "";
  }
}
