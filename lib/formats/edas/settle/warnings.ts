import { formatCents } from "../../../values/money.ts";
import { counted } from "../../../values/words.ts";
import { report } from "../../legacy/findings.ts";
import { inDollars, isMemo } from "../../legacy/losses.ts";
import {
  DISBURSEMENT,
  DISBURSEMENT_SECTION,
  PAYMENT,
  PAYMENT_SECTION,
  POLICY,
  type SectionLayout,
} from "../layouts/tags.ts";
import type { Section } from "../read/section.ts";
import { REPEATS_CHECK, REPEATS_MEMO } from "../rules/disbursement.ts";
import { rulesOf } from "../rules/index.ts";
import { isAllowedUnder } from "../rules/payment.ts";
import { PLAN_UNDER_PAYMENT, WHOLE_POLICY } from "../rules/policy.ts";
import { amountOf, type Book, fullKeyOf, mayBeSameCrop, type StoredSection } from "./book.ts";

/* These findings say what a section does, or fails to do, to the others that its policy has stored. */

export function warnOfRemoval(section: Section, layout: SectionLayout, removed: StoredSection): void {
  const amount = amountOf(removed);
  if (amount === 0n) return;
  const isCropInDoubt = removed.crop === undefined && section.sent.crop !== undefined;
  const doubt = isCropInDoubt ? " It was stored with no crop, so make sure that it was this crop's." : "";
  report(section, rulesOf(layout).removal, {
    detail: `It removes ${inDollars(amount)}, which batch ${removed.batch} brought.${doubt}`,
    difference: formatCents(-amount),
  });
}

export function warnOfRepeatedCheck(section: Section, stored: StoredSection, book: Book): void {
  const other = book.sameCheck(stored);
  if (other === undefined) return;
  report(section, isMemo(stored.values[DISBURSEMENT.lossCode.name]) ? REPEATS_MEMO : REPEATS_CHECK, {
    detail: `Record ${fullKeyOf(other)} has this one too, so its ${inDollars(amountOf(stored))} counts twice.`,
  });
}

/** Warns if the plan that a section came under does not allow a payment that stands. */
export function warnOfPlan(section: Section, book: Book): void {
  const plan = section.text(POLICY.plan);
  const typeOf = ({ values }: StoredSection): string => values[PAYMENT.paymentType.name] ?? "";
  const stranded = book.policy.records.find(
    (stored) => stored.type === PAYMENT_SECTION.code && !isAllowedUnder(plan, typeOf(stored)),
  );
  if (stranded === undefined) return;
  report(section, PLAN_UNDER_PAYMENT, {
    detail: `PAYMENT ${stranded.key}, for ${inDollars(amountOf(stranded))}, has type ${typeOf(stranded)}.`,
  });
}

/** Rejects a request to remove a whole policy or crop, and says what still stands there. */
export function rejectWholePolicy(section: Section, book: Book): void {
  const { sent } = section;
  const standing = book.policy.records.filter(
    (stored) => sent.crop === undefined || (stored.type === DISBURSEMENT_SECTION.code && mayBeSameCrop(stored, sent)),
  );
  const amount = inDollars(standing.reduce((sum, stored) => sum + amountOf(stored), 0n));
  const stands = standing.length === 0 ? "" : `It still has ${counted(standing.length, "section")}, for ${amount}. `;
  report(section, WHOLE_POLICY, {
    received: sent.process,
    detail: `${stands}To delete a PAYMENT or DISBURSEMENT, list it with its RECORD_NUMBER and PROCESS_FLAG 3.`,
  });
}
