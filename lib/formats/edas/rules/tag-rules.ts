import type { PremiumArrival } from "../../../edits/payments.ts";
import type { Rule } from "../../../edits/rule.ts";
import type { Batch } from "../../legacy/batch.ts";
import { type Check, check } from "../../legacy/check.ts";
import { isRealDate, placeholderEvidence } from "../../legacy/dates.ts";
import type { StoredSection } from "../book.ts";
import type { Section } from "../section.ts";
import type { Layout, Tag } from "../tags.ts";
import { fitsPicture, pictureEvidence, pictureInWords } from "../values.ts";

/** What the rules know of a section's policy when its turn comes. */
export interface Turn {
  readonly batch: Batch;
  /** The stored sections that its Record Number and crop may mean. */
  readonly candidates: readonly StoredSection[];
  /** The first of those. */
  readonly stored: StoredSection | undefined;
  /** `in this batch` means further on in the document. */
  readonly premium: PremiumArrival;
}

/** The rules of one type of section, in the order in which they run. */
export interface SectionRules {
  /** Of the section as it was sent. */
  readonly sent: readonly Check<Section>[];
  /** Of its key, against what is stored. */
  readonly key: readonly Check<Section, Turn>[];
  /** Of an addition, or of a modification merged into what is stored. */
  readonly result: readonly Check<Section, Turn>[];
  readonly levelOfChange: Rule;
  readonly sum: Rule;
  /** The warning on an accepted deletion. */
  readonly removal: Rule;
  readonly unenforceable: readonly Rule[];
}

/** A Rule ID is 2, two digits for the section, two for the tag and three that tell its rules apart. */
export function on(layout: Layout, tag: Tag | undefined, sequence: number): Pick<Rule, "id" | "record" | "field"> {
  const id = 20_000_000 + layout.ruleBase * 100_000 + (tag?.number ?? 0) * 1000 + sequence;
  return { id, record: layout.type, field: tag };
}

export function required<Scope>(layout: Layout, tag: Tag): Check<Section, Scope> {
  return check({ ...on(layout, tag, 1), message: `${tag.name} is required.`, holds: (s) => s.has(tag) });
}

export function realDate(layout: Layout, tag: Tag, sequence: number): Check<Section, Turn> {
  return check({
    ...on(layout, tag, sequence),
    source: "reading",
    severity: "warning",
    message: `${tag.name} should be a real date, not a placeholder.`,
    holds: (s) => isRealDate(s.text(tag), "/"),
    evidence: (s) => placeholderEvidence(s.text(tag)),
  });
}

/** For any tag but a code, which has a list of values instead. */
export function picture(layout: Layout, tag: Tag, applies: (section: Section) => boolean = () => true): Check<Section> {
  return check({
    ...on(layout, tag, 2),
    message: `${tag.name} must be ${pictureInWords(tag)}.`,
    holds: (s) => !s.has(tag) || !applies(s) || fitsPicture(tag, s.text(tag)),
    evidence: (s) => pictureEvidence(tag, s.text(tag)),
  });
}
