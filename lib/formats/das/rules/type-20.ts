import { choiceHint, evidenceOf } from "../../../edits/likely-cause.ts";
import type { Rule } from "../../../edits/rule.ts";
import { isCompany, isState } from "../../legacy/batch.ts";
import { type Check, check, rule } from "../../legacy/check.ts";
import { dateEvidence } from "../../legacy/dates.ts";
import { isYear, LOSS_CODES, MEMO_OTHER_POLICY, needsCheckNumber, RECOVERY } from "../../legacy/losses.ts";
import type { Account } from "../account.ts";
import { creditedContract, memoPolicy } from "../credits.ts";
import { FIRST_TOTAL, type Field, HEADER, LOSS_TOTAL, TOTALS, type Total, TYPE_20 } from "../layout.ts";
import type { DasRecord } from "../record.ts";
import {
  aboveZero,
  type DasCheck,
  headerChecks,
  on,
  oneRecordALine,
  pictureChecks,
  realDate,
  spaces,
  unenforceableCropYear,
  uniqueRecordNumber,
} from "./every-record.ts";

const { claimNumber, reinsuranceYear, recordNumber } = LOSS_TOTAL;
const isLossCode = (text: string): boolean => LOSS_CODES.includes(text);

/** The four totals are edited alike, though the exhibit words them a little differently. */
function totalChecks(total: Total, index: number): DasCheck[] {
  const { year, company, code, number, date, amount } = total;
  const isOtherPolicy = (r: DasRecord): boolean => r.text(code) === MEMO_OTHER_POLICY;
  const zerosWhenBlank = (field: Field, source: Rule["source"] = "exhibit"): DasCheck =>
    check({
      ...on(TYPE_20, field, 2),
      source,
      message: `${field.name} must be zeros when ${code.name} is blank.`,
      holds: (r) => !r.isBlank(code) || (field === amount ? r.cents(field) === 0n : r.isZero(field)),
      evidence: () => ({ expected: "0".repeat(field.size) }),
    });
  return [
    check({
      ...on(TYPE_20, code, 2),
      message: `${code.name} must be D, E, F, M, O, P, R or blank.`,
      holds: (r) => r.isBlank(code) || isLossCode(r.text(code)),
      evidence: (r) => evidenceOf(choiceHint(r.text(code), isLossCode)),
    }),
    check({
      ...on(TYPE_20, year, 2),
      message: `${year.name} must be zeros unless ${code.name} is R.`,
      reads: [code],
      holds: (r) => r.text(code) === RECOVERY || r.isZero(year),
      evidence: () => ({ expected: "0000" }),
    }),
    check({
      ...on(TYPE_20, year, 3),
      message: `${year.name} must be the Recovery Year when ${code.name} is R.`,
      note: "Only the submitter knows which year is recovered, so any year from 1900 to 2099 passes.",
      holds: (r) => r.text(code) !== RECOVERY || isYear(r.text(year)),
    }),
    zerosWhenBlank(company, index < 2 ? "exhibit" : "reading"),
    check({
      ...on(TYPE_20, company, 3),
      message: `${company.name} must be a valid company when ${code.name} is not blank.`,
      note: "It is edited as Company is. For code P it is the company of the policy credited.",
      reads: [code, HEADER.reportingOrganization, HEADER.locationState],
      holds: (r, batch) => {
        const state = isOtherPolicy(r) ? memoPolicy(r, total).state : r.text(HEADER.locationState);
        return r.isBlank(code) || isCompany(r.text(company), state, batch);
      },
    }),
    check({
      ...on(TYPE_20, number, 2),
      source: index < 2 ? "reading" : "exhibit",
      message: `${number.name} must be zeros unless ${code.name} is D, E or P.`,
      reads: [code],
      holds: (r) => r.isZero(number) || needsCheckNumber(r.text(code)) || isOtherPolicy(r),
      evidence: () => ({ expected: "000000000" }),
    }),
    check({
      ...on(TYPE_20, number, 3),
      message: `${number.name} must be greater than zero when ${code.name} is D or E.`,
      holds: (r) => !needsCheckNumber(r.text(code)) || !r.isZero(number),
    }),
    check({
      ...on(TYPE_20, number, 4),
      source: "reading",
      message: `${number.name} must be the state (2 digits) and number (7) of the policy credited when ${code.name} is P.`,
      holds: (r, batch) => {
        if (!isOtherPolicy(r)) return true;
        const { state, policyNumber } = memoPolicy(r, total);
        return Number(policyNumber) > 0 && isState(state, batch);
      },
    }),
    check({
      ...on(TYPE_20, number, 5),
      source: "reading",
      severity: "warning",
      message: `${number.name} should name another policy when ${code.name} is P. A credit to this policy has code M.`,
      holds: (r) => !isOtherPolicy(r) || creditedContract(r, total) !== r.contract,
    }),
    zerosWhenBlank(date),
    check({
      ...on(TYPE_20, date, 3),
      message: `${date.name} must be a valid date as MMDDCCYY, or zeros.`,
      holds: (r) => r.isZero(date) || r.day(date) !== undefined,
      evidence: (r) => dateEvidence(r.text(date), ""),
    }),
    realDate(TYPE_20, date, 4),
    zerosWhenBlank(amount),
    check({
      ...on(TYPE_20, amount, 3),
      message: `${amount.name} must be above or below zero when ${code.name} is not blank.`,
      holds: (r) => r.isBlank(code) || r.cents(amount) !== 0n,
    }),
  ];
}

/** While this fails, the fields are not where the layout has them. */
export const LOSS_TOTAL_SHAPE_CHECKS: readonly DasCheck[] = [oneRecordALine(TYPE_20)];

/** A record that passes these is valid for escrow. */
export const NUMERIC_CHECKS: readonly DasCheck[] = pictureChecks(TYPE_20);

/** The edits that need only the record. */
export const LOSS_TOTAL_CHECKS: readonly DasCheck[] = [
  ...NUMERIC_CHECKS,
  ...headerChecks(TYPE_20),
  aboveZero(TYPE_20, claimNumber),
  check({
    ...on(TYPE_20, reinsuranceYear, 2),
    message: "Reinsurance Year must be the batch's year.",
    note: "The exhibit, written for 1998, says 1998.",
    holds: (r, { year }) => Number(r.text(reinsuranceYear)) === year,
    evidence: (_, { year }) => ({
      detail: "A batch has one year. If this record's is the right one, give it with --year.",
      expected: `${year}`,
    }),
  }),
  aboveZero(TYPE_20, recordNumber),
  ...TOTALS.flatMap(totalChecks),
  spaces(TYPE_20, LOSS_TOTAL.filler),
];

export const LOSS_TOTAL_POLICY_CHECKS: readonly Check<DasRecord, Account>[] = [
  uniqueRecordNumber(
    TYPE_20,
    recordNumber,
    "The exhibit says within a crop policy, but the record names no county or crop. Every holder is rejected. In a later batch, the number replaces the stored record.",
  ),
];

export const CLAIM_SUM = rule({
  ...on(TYPE_20, FIRST_TOTAL.amount, 4),
  message: "A claim's Total Amounts must add up to more than zero.",
  note: "The sum is over all four totals of the policy's type 20s with that Claim Number, as this batch's valid ones would leave the stored ones. It holds too for a claim that a record leaves.",
});

export const CREDITED_SUM = rule({
  ...on(TYPE_20, FIRST_TOTAL.amount, 5),
  source: "reading",
  message: "A credit memo must leave the Paid Amounts of the policy credited at zero or more.",
  note: "This can stop a negative memo, or a type 20 sent again with less credit than before.",
});

export const DROPS_TOTAL = rule({
  ...on(TYPE_20, recordNumber, 4),
  source: "reading",
  severity: "warning",
  message:
    "This record takes the place of a stored one and leaves out some of its totals, whose money leaves the ledger.",
  note: "A total counts as kept if the record has one with its code and number, or with its amount and date. To add totals to a claim, give them a Record Number of their own.",
});

export const REPEATS_CHECK = rule({
  ...on(TYPE_20, FIRST_TOTAL.number, 6),
  source: "reading",
  severity: "warning",
  message: "A check or draft should stand only once on a policy with the same number, date and amount.",
  note: "It applies to all four totals, with code D or E. Both stand, and both are counted. To correct a stored total, send it under its own Record Number.",
});

export const TYPE_20_RULES: readonly Rule[] = [
  ...LOSS_TOTAL_SHAPE_CHECKS,
  DROPS_TOTAL,
  REPEATS_CHECK,
  ...LOSS_TOTAL_CHECKS,
  ...LOSS_TOTAL_POLICY_CHECKS,
  CLAIM_SUM,
  CREDITED_SUM,
  unenforceableCropYear(TYPE_20),
];
