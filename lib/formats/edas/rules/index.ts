import type { Rule } from "../../../rules/rule.ts";
import { PAYMENT_SECTION, type SectionLayout } from "../layouts/tags.ts";
import { DISBURSEMENT_RULES, REPEATS_CHECK, REPEATS_MEMO } from "./disbursement.ts";
import { PAYMENT_RULES } from "./payment.ts";
import { OTHER_SECTIONS, PLAN_UNDER_PAYMENT, POLICY_EDITS, WHOLE_POLICY, WITHIN_POLICY } from "./policy.ts";
import type { SectionRules } from "./tag-rules.ts";

export function rulesOf(layout: SectionLayout): SectionRules {
  return layout === PAYMENT_SECTION ? PAYMENT_RULES : DISBURSEMENT_RULES;
}

export const ALL_RULES: readonly Rule[] = [
  WITHIN_POLICY,
  OTHER_SECTIONS,
  WHOLE_POLICY,
  PLAN_UNDER_PAYMENT,
  REPEATS_CHECK,
  REPEATS_MEMO,
  ...POLICY_EDITS,
  ...[PAYMENT_RULES, DISBURSEMENT_RULES].flatMap((rules) => Object.values(rules).flat()),
];
