import type { PremiumArrival } from "../../../rules/payments.ts";
import type { Rule, RuleSource } from "../../../rules/rule.ts";
import { citeOf, rule } from "../../../rules/rule.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { isRealDate, placeholderEvidence } from "../../legacy/dates.ts";
import type { Layout, Tag } from "../layouts/tags.ts";
import { POLICY_SECTION } from "../layouts/tags.ts";
import { fitsPicture, pictureEvidence, pictureInWords } from "../layouts/values.ts";
import type { Section } from "../read/section.ts";
import type { StoredSection } from "../settle/book.ts";

/** This holds what the rules know of a section's policy when the section is settled. */
export interface SectionContext {
  readonly batch: LegacyBatch;
  /** The section's Record Number and crop may refer to any of these stored sections. */
  readonly candidates: readonly StoredSection[];
  /** This is the first of the candidates. */
  readonly stored: StoredSection | undefined;
  /** `in this batch` means further on in the document. */
  readonly premium: PremiumArrival;
}

/** These are the rules of one type of section, in the order in which they run. */
export interface SectionRules {
  /** These rules check the section as it was sent. */
  readonly sent: readonly Rule<Section, LegacyBatch>[];
  /** These rules check the section's key against what is stored. */
  readonly key: readonly Rule<Section, SectionContext>[];
  /** These rules check an addition, or a modification once it is merged into what is stored. */
  readonly result: readonly Rule<Section, SectionContext>[];
  readonly levelOfChange: Rule;
  readonly sum: Rule;
  /** An accepted deletion gets this warning. */
  readonly removal: Rule;
  readonly unenforceable: readonly Rule[];
}

/** A Rule ID is 2, two digits for the section, two for the tag and three that tell its rules apart. */
function fieldRuleId(layout: Layout, tag: Tag, sequence: number): number {
  return 20_000_000 + layout.ruleBase * 100_000 + tag.number * 1000 + sequence;
}

/** Nothing is known of the POLICY section from an exhibit, so the rules of its tags are readings. */
const sourceOf = (layout: Layout): RuleSource => (layout === POLICY_SECTION ? "reading" : "exhibit");

export function required<Scope>(layout: Layout, tag: Tag): Rule<Section, Scope> {
  return rule({
    id: fieldRuleId(layout, tag, 1),
    record: layout,
    field: tag,
    source: sourceOf(layout),
    cite: citeOf(layout.exhibit, tag),
    message: `${tag.name} is required.`,
    holds: (s) => s.has(tag),
  });
}

export function realDate(id: number, layout: Layout, tag: Tag): Rule<Section, SectionContext> {
  return rule({
    id,
    record: layout,
    field: tag,
    source: "reading",
    cite: citeOf(layout.exhibit, tag),
    severity: "warning",
    message: `${tag.name} should be a real date, not a placeholder.`,
    holds: (s) => isRealDate(s.text(tag), "/"),
    evidence: (s) => placeholderEvidence(s.text(tag)),
  });
}

/** This applies to every tag but a code, which has a list of values instead. */
export function picture(
  layout: Layout,
  tag: Tag,
  applies: (section: Section) => boolean = () => true,
): Rule<Section, LegacyBatch> {
  return rule({
    id: fieldRuleId(layout, tag, 2),
    record: layout,
    field: tag,
    source: sourceOf(layout),
    cite: citeOf(layout.exhibit, tag),
    message: `${tag.name} must be ${pictureInWords(tag)}.`,
    holds: (s) => !s.has(tag) || !applies(s) || fitsPicture(tag, s.text(tag)),
    evidence: (s) => pictureEvidence(tag, s.text(tag)),
  });
}
