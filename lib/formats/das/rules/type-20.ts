import { choiceHint, evidenceOf } from "../../../rules/likely-cause.ts";
import type { Rule, RuleSource } from "../../../rules/rule.ts";
import { citeOf, rule } from "../../../rules/rule.ts";
import { isCompany, isState } from "../../legacy/batch.ts";
import { dateEvidence } from "../../legacy/dates.ts";
import { isYear, LOSS_CODES, MEMO_OTHER_POLICY, needsCheckNumber, RECOVERY } from "../../legacy/losses.ts";
import { FIRST_TOTAL, type Field, HEADER, LOSS_TOTAL, TOTALS, type Total, TYPE_20 } from "../layouts/layout.ts";
import type { DasRecord } from "../read/record.ts";
import type { Account } from "../settle/account.ts";
import { creditedContract, memoPolicy } from "../settle/credits.ts";
import {
  aboveZero,
  type DasRule,
  headerEdits,
  oneRecordALine,
  pictureEdits,
  realDate,
  spaces,
  unenforceableCropYear,
  uniqueRecordNumber,
} from "./every-record.ts";

const { claimNumber, reinsuranceYear, recordNumber } = LOSS_TOTAL;
const isLossCode = (text: string): boolean => LOSS_CODES.includes(text);

/** The four totals are edited alike, though the exhibit words them a little differently. Each rule has an ID for each total. */
function totalEdits(total: Total, index: number): DasRule[] {
  const { year, company, code, number, date, amount } = total;
  const isOtherPolicy = (r: DasRecord): boolean => r.text(code) === MEMO_OTHER_POLICY;
  const ofTotal = (...ids: readonly number[]): number => ids[index] as number;
  const zerosWhenBlank = (id: number, field: Field, source: RuleSource): DasRule =>
    rule({
      id,
      record: TYPE_20,
      field,
      source,
      cite: citeOf(TYPE_20.exhibit, field),
      message: `${field.name} must be zeros when ${code.name} is blank.`,
      holds: (r) => !r.isBlank(code) || (field === amount ? r.cents(field) === 0n : r.isZero(field)),
      evidence: () => ({ expected: "0".repeat(field.size) }),
    });
  return [
    rule({
      id: ofTotal(12014002, 12020002, 12026002, 12032002),
      record: TYPE_20,
      field: code,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, code),
      message: `${code.name} must be D, E, F, M, O, P, R or blank.`,
      holds: (r) => r.isBlank(code) || isLossCode(r.text(code)),
      evidence: (r) => evidenceOf(choiceHint(r.text(code), isLossCode)),
    }),
    rule({
      id: ofTotal(12012002, 12018002, 12024002, 12030002),
      record: TYPE_20,
      field: year,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, year),
      message: `${year.name} must be zeros unless ${code.name} is R.`,
      reads: [code],
      holds: (r) => r.text(code) === RECOVERY || r.isZero(year),
      evidence: () => ({ expected: "0000" }),
    }),
    rule({
      id: ofTotal(12012003, 12018003, 12024003, 12030003),
      record: TYPE_20,
      field: year,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, year),
      message: `${year.name} must be the Recovery Year when ${code.name} is R.`,
      note: "Only the submitter knows which year is recovered, so any year from 1900 to 2099 passes.",
      holds: (r) => r.text(code) !== RECOVERY || isYear(r.text(year)),
    }),
    zerosWhenBlank(ofTotal(12013002, 12019002, 12025002, 12031002), company, index < 2 ? "exhibit" : "reading"),
    rule({
      id: ofTotal(12013003, 12019003, 12025003, 12031003),
      record: TYPE_20,
      field: company,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, company),
      message: `${company.name} must be a valid company when ${code.name} is not blank.`,
      note: "It is edited as Company is. For code P it is the company of the policy credited.",
      reads: [code, HEADER.reportingOrganization, HEADER.locationState],
      holds: (r, batch) => {
        const state = isOtherPolicy(r) ? memoPolicy(r, total).state : r.text(HEADER.locationState);
        return r.isBlank(code) || isCompany(r.text(company), state, batch);
      },
    }),
    rule({
      id: ofTotal(12015002, 12021002, 12027002, 12033002),
      record: TYPE_20,
      field: number,
      source: index < 2 ? "reading" : "exhibit",
      cite: citeOf(TYPE_20.exhibit, number),
      message: `${number.name} must be zeros unless ${code.name} is D, E or P.`,
      reads: [code],
      holds: (r) => r.isZero(number) || needsCheckNumber(r.text(code)) || isOtherPolicy(r),
      evidence: () => ({ expected: "000000000" }),
    }),
    rule({
      id: ofTotal(12015003, 12021003, 12027003, 12033003),
      record: TYPE_20,
      field: number,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, number),
      message: `${number.name} must be greater than zero when ${code.name} is D or E.`,
      holds: (r) => !needsCheckNumber(r.text(code)) || !r.isZero(number),
    }),
    rule({
      id: ofTotal(12015004, 12021004, 12027004, 12033004),
      record: TYPE_20,
      field: number,
      source: "reading",
      cite: citeOf(TYPE_20.exhibit, number),
      message: `${number.name} must be the state (2 digits) and number (7) of the policy credited when ${code.name} is P.`,
      holds: (r, batch) => {
        if (!isOtherPolicy(r)) return true;
        const { state, policyNumber } = memoPolicy(r, total);
        return Number(policyNumber) > 0 && isState(state, batch);
      },
    }),
    rule({
      id: ofTotal(12015005, 12021005, 12027005, 12033005),
      record: TYPE_20,
      field: number,
      source: "reading",
      cite: citeOf(TYPE_20.exhibit, number),
      severity: "warning",
      message: `${number.name} should name another policy when ${code.name} is P. A credit to this policy has code M.`,
      holds: (r) => !isOtherPolicy(r) || creditedContract(r, total) !== r.contract,
    }),
    zerosWhenBlank(ofTotal(12016002, 12022002, 12028002, 12034002), date, "exhibit"),
    rule({
      id: ofTotal(12016003, 12022003, 12028003, 12034003),
      record: TYPE_20,
      field: date,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, date),
      message: `${date.name} must be a valid date as MMDDCCYY, or zeros.`,
      holds: (r) => r.isZero(date) || r.day(date) !== undefined,
      evidence: (r) => dateEvidence(r.text(date), ""),
    }),
    realDate(ofTotal(12016004, 12022004, 12028004, 12034004), TYPE_20, date),
    zerosWhenBlank(ofTotal(12017002, 12023002, 12029002, 12035002), amount, "exhibit"),
    rule({
      id: ofTotal(12017003, 12023003, 12029003, 12035003),
      record: TYPE_20,
      field: amount,
      source: "exhibit",
      cite: citeOf(TYPE_20.exhibit, amount),
      message: `${amount.name} must be above or below zero when ${code.name} is not blank.`,
      holds: (r) => r.isBlank(code) || r.cents(amount) !== 0n,
    }),
  ];
}

/** If this edit fails, the fields are not where the layout has them. */
export const LOSS_TOTAL_SHAPE_EDITS: readonly DasRule[] = [oneRecordALine(TYPE_20)];

/** A record that passes these is valid for escrow. */
export const NUMERIC_EDITS: readonly DasRule[] = pictureEdits(TYPE_20);

/** These edits need only the record. */
export const LOSS_TOTAL_EDITS: readonly DasRule[] = [
  ...NUMERIC_EDITS,
  ...headerEdits(TYPE_20),
  aboveZero(12008002, TYPE_20, claimNumber),
  rule({
    id: 12009002,
    record: TYPE_20,
    field: reinsuranceYear,
    source: "exhibit",
    cite: "DAS Exhibit 20 (1998), field 9",
    message: "Reinsurance Year must be the batch's year.",
    note: "The exhibit, written for 1998, says 1998.",
    holds: (r, { year }) => Number(r.text(reinsuranceYear)) === year,
    evidence: (_, { year }) => ({
      detail: "A batch has one year. If this record's is the right one, give it with --year.",
      expected: `${year}`,
    }),
  }),
  aboveZero(12011002, TYPE_20, recordNumber),
  ...TOTALS.flatMap(totalEdits),
  spaces(12036002, TYPE_20, LOSS_TOTAL.filler),
];

export const LOSS_TOTAL_POLICY_EDITS: readonly Rule<DasRecord, Account>[] = [
  uniqueRecordNumber(
    12011003,
    TYPE_20,
    recordNumber,
    "The exhibit says within a crop policy, but the record names no county or crop. Every holder is rejected. In a later batch, the number replaces the stored record.",
  ),
];

export const CLAIM_SUM = rule({
  id: 12017004,
  record: TYPE_20,
  field: FIRST_TOTAL.amount,
  source: "exhibit",
  cite: "DAS Exhibit 20 (1998), field 17",
  message: "A claim's Total Amounts must add up to more than zero.",
  note: "The sum is over all four totals of the policy's type 20s with that Claim Number, as this batch's valid ones would leave the stored ones. It holds too for a claim that a record leaves.",
});

export const CREDITED_SUM = rule({
  id: 12017005,
  record: TYPE_20,
  field: FIRST_TOTAL.amount,
  source: "reading",
  cite: "DAS Exhibit 20 (1998), field 17",
  message: "A credit memo must leave the Paid Amounts of the policy credited at zero or more.",
  note: "This can stop a negative memo, or a type 20 sent again with less credit than before.",
});

export const DROPS_TOTAL = rule({
  id: 12011004,
  record: TYPE_20,
  field: recordNumber,
  source: "reading",
  cite: "DAS Exhibit 20 (1998), field 11",
  severity: "warning",
  message:
    "This record takes the place of a stored one and leaves out some of its totals, whose money leaves the ledger.",
  note: "A total counts as kept if the record has one with its code and number, or with its amount and date. To add totals to a claim, give them a Record Number of their own.",
});

export const REPEATS_CHECK = rule({
  id: 12015006,
  record: TYPE_20,
  field: FIRST_TOTAL.number,
  source: "reading",
  cite: "DAS Exhibit 20 (1998), field 15",
  severity: "warning",
  message: "A check or draft should stand only once on a policy with the same number, date and amount.",
  note: "It applies to all four totals, with code D or E. Both stand, and both are counted. To correct a stored total, send it under its own Record Number.",
});

export const REPEATS_MEMO = rule({
  id: 12014003,
  record: TYPE_20,
  field: FIRST_TOTAL.code,
  source: "reading",
  cite: "DAS Exhibit 20 (1998), field 14",
  severity: "warning",
  message: "A credit memo should stand only once on a policy with the same policy credited, date and amount.",
  note: "It applies to all four totals, with code M or P. Both stand, and both are credited. To correct a stored total, send it under its own Record Number.",
});

export const TYPE_20_RULES: readonly Rule[] = [
  ...LOSS_TOTAL_SHAPE_EDITS,
  DROPS_TOTAL,
  REPEATS_CHECK,
  REPEATS_MEMO,
  ...LOSS_TOTAL_EDITS,
  ...LOSS_TOTAL_POLICY_EDITS,
  CLAIM_SUM,
  CREDITED_SUM,
  unenforceableCropYear(TYPE_20),
];
