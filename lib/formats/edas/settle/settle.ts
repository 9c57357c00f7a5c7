import { shortfall } from "../../../rules/payments.ts";
import type { Group, Movement, Outcome, Settlement } from "../../format.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { applyRules, isRejected, isSound, report } from "../../legacy/findings.ts";
import { lossShortfall } from "../../legacy/losses.ts";
import { maskReceived } from "../../legacy/privacy.ts";
import { changeOf, countGrowth, readPolicy } from "../../legacy/stored.ts";
import { CHANGE_FLAG, PAYMENT_SECTION, POLICY, RECORD_NUMBER, type SectionLayout } from "../layouts/tags.ts";
import { canonical, type TagValues } from "../layouts/values.ts";
import { PREMIUM, policyName, type Section } from "../read/section.ts";
import { rulesOf } from "../rules/index.ts";
import { planOf } from "../rules/payment.ts";
import { POLICY_EDITS, POLICY_KEYS, WITHIN_POLICY } from "../rules/policy.ts";
import type { SectionContext } from "../rules/tag-rules.ts";
import { outcomeOf } from "../write/response.ts";
import { amountOf, Book, fullKeyOf, type StoredSection } from "./book.ts";
import { rejectWholePolicy, warnOfPlan, warnOfRemoval, warnOfRepeatedCheck } from "./warnings.ts";

export const ledgerKey = (policy: string): string => `edas/${policy}`;

/** Runs the edits that need only the section and what it inherits. */
export function editSection(section: Section, batch: LegacyBatch): void {
  if (section.sent.policy === undefined) report(section, WITHIN_POLICY);
  else applyRules(section, POLICY_EDITS, batch, batch);
  if (section.layout !== undefined) applyRules(section, rulesOf(section.layout).sent, batch, batch);
}

function checkLevels(section: Section, layout: SectionLayout): void {
  for (const tag of layout.tags) {
    if (Number(section.sent.change) >= (tag.level ?? 0) || tag === layout.authorization) continue;
    const before = section.base[tag.name];
    if (canonical(tag, section.text(tag)) === canonical(tag, before)) continue;
    const detail = `${tag.name} has level ${tag.level}, and would change from ${before ?? "nothing"}.`;
    section.findings.push({
      rule: rulesOf(layout).levelOfChange,
      field: tag,
      detail,
      received: section.sent.change,
      expected: `${tag.level} or more`,
    });
  }
}

/** Runs all the edits but the sums, and returns what the section would leave stored. */
function judge(section: Section, layout: SectionLayout, turn: SectionContext): StoredSection | undefined {
  const { batch, stored } = turn;
  const rules = rulesOf(layout);
  applyRules(section, rules.key, turn, batch);
  if (!section.bringsValues) return undefined;
  if (section.action === "modify") {
    if (stored === undefined || ![RECORD_NUMBER, ...POLICY_KEYS].every((tag) => isSound(section, tag)))
      return undefined;
    section.base = stored.values;
    if (isSound(section, CHANGE_FLAG)) checkLevels(section, layout);
  }
  applyRules(section, rules.result, turn, batch);
  const { key, values } = section;
  const firstBatch = stored?.firstBatch ?? batch.number;
  const { crop = stored?.crop, county = stored?.county } = section.sent;
  return { type: layout.code, key, crop, county, batch: batch.number, firstBatch, values, plan: planOf(section, turn) };
}

/** This applies one policy's sections in order. Trials use a separate book, so they get the answers that a real run would. */
class PolicyRun {
  readonly book: Book;
  readonly movements: Movement[] = [];
  /** This holds the first section accepted under each plan that the document gives the policy. */
  private readonly plans = new Map<string, Section>();
  private readonly trialBook: Book | undefined;
  /** This says whether the document has a premium to be stored, and whether it has any: a trial sees both kinds. */
  private readonly premiumSent: { readonly real: boolean; readonly any: boolean };
  private readonly batch: LegacyBatch;

  constructor({ records, stored }: Group<Section>, batch: LegacyBatch) {
    this.book = new Book(readPolicy(stored));
    this.trialBook = records.some(({ isTrial }) => isTrial) ? new Book(readPolicy(stored)) : undefined;
    const premiums = records.filter(isPremiumSubmitted);
    this.premiumSent = { real: premiums.some(({ isTrial }) => !isTrial), any: premiums.length > 0 };
    this.batch = batch;
  }

  /** Applies the sections in turn, and answers all but the premium ones, which the reader has already returned. */
  run(sections: readonly Section[]): Outcome[] {
    const retrieved = sections.map((section) => this.apply(section));
    for (const section of this.plans.values()) warnOfPlan(section, this.book);
    return sections.flatMap((section, index) =>
      section.sent.type === PREMIUM ? [] : outcomeOf(section, retrieved[index]),
    );
  }

  /** Returns the stored values that a retrieval asks for. */
  private apply(section: Section): TagValues | undefined {
    const { layout, address, action, isTrial } = section;
    const books = [isTrial ? undefined : this.book, this.trialBook].filter((book) => book !== undefined);
    const [book = this.book] = books;
    if (layout === undefined) {
      if (section.sent.type !== PREMIUM) rejectWholePolicy(section, book);
      else if (isPremiumSubmitted(section)) for (const each of books) each.hasPremium = true;
      return undefined;
    }
    if (section.sent.policy === undefined) return undefined;

    const candidates = book.find(address);
    const [stored] = candidates;
    const premiumComes = isTrial ? this.premiumSent.any : this.premiumSent.real;
    const premium = book.hasPremium ? "earlier" : premiumComes ? "in this batch" : "never";
    const after = judge(section, layout, { batch: this.batch, candidates, stored, premium });
    if (isRejected(section)) return undefined;
    if (action === "retrieve") {
      this.move("notStored", section, undefined);
      return stored?.values;
    }

    for (const { name, amount } of book.wouldBreak(stored, after)) {
      const evidence =
        layout === PAYMENT_SECTION ? shortfall("They would add up to", amount) : lossShortfall(name, amount);
      report(section, rulesOf(layout).sum, evidence);
    }
    if (!isRejected(section)) {
      for (const each of books) each.replace(each.find(address)[0], after);
      if (after !== undefined) warnOfRepeatedCheck(section, after, book);
      else if (stored !== undefined) warnOfRemoval(section, layout, stored);
      this.record(section, stored);
    }
    if (isTrial)
      this.batch.notice(
        "Sections with PROCESS_FLAG 4 or 5 were only validated. They are not stored, and their dollars are not counted.",
      );
    return undefined;
  }

  /** Notes what an accepted addition, modification or deletion did. */
  private record(section: Section, stored: StoredSection | undefined): void {
    const { isTrial, bringsValues, sent } = section;
    if (isTrial || !bringsValues) this.move("notStored", section, undefined);
    if (isTrial) return;
    if (stored !== undefined) this.move(bringsValues ? "replaced" : "removed", section, stored);
    const plan = section.text(POLICY.plan);
    if (plan !== "" && sent.crop === undefined && !this.plans.has(plan)) this.plans.set(plan, section);
  }

  /** If no section is stored, the movement describes the section that was sent, and its dollars are in no count. */
  private move(kind: Movement["kind"], section: Section, stored: StoredSection | undefined): void {
    const { sent, address, place: cause } = section;
    const key = maskReceived(fullKeyOf(stored ?? address));
    this.movements.push({
      kind,
      type: sent.type,
      policy: policyName(sent.policy),
      key,
      amount: stored && amountOf(stored),
      cause,
    });
  }
}

/** A quote, a retrieval or a deletion submits no premium. */
function isPremiumSubmitted(section: Section): boolean {
  return section.sent.type === PREMIUM && section.bringsValues && !isRejected(section);
}

/** Applies a policy's sections in document order. No policy depends on another, so there is only one group. */
export function settlePolicies(groups: readonly Group<Section>[], batch: LegacyBatch): Settlement {
  const growth = new Map<string, number>();
  const runs = groups.map((group) => {
    const run = new PolicyRun(group, batch);
    const inOrder = group.records.toSorted((a, b) => a.place.position - b.place.position);
    const outcomes = run.run(inOrder);
    const [before, after] = [readPolicy<StoredSection>(group.stored), run.book.policy];
    countGrowth(growth, before.records, after.records);
    return { name: group.name, before, after, outcomes, movements: run.movements };
  });
  return {
    outcomes: runs.flatMap(({ outcomes }) => outcomes),
    movements: runs.flatMap(({ movements }) => movements),
    growth,
    changes: () => runs.flatMap(({ name, before, after }) => changeOf(ledgerKey(name), before, after)),
  };
}
