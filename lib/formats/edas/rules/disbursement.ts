import { choiceHint, evidenceOf } from "../../../rules/likely-cause.ts";
import { rule } from "../../../rules/rule.ts";
import { isCompany } from "../../legacy/batch.ts";
import { isYear, LOSS_CODES, MEMO_OTHER_POLICY, needsCheckNumber, RECOVERY } from "../../legacy/losses.ts";
import { DISBURSEMENT, DISBURSEMENT_SECTION, POLICY } from "../layouts/tags.ts";
import { canonical } from "../layouts/values.ts";
import { sectionRules } from "./every-section.ts";
import { realDate } from "./tag-rules.ts";

const { reinsuranceYear, memoCompany, lossCode, draftNumber, issuedDate, totalAmount } = DISBURSEMENT;
const isLossCode = (text: string): boolean => LOSS_CODES.includes(text);

export const REPEATS_CHECK = rule({
  id: 25006004,
  record: DISBURSEMENT_SECTION,
  field: draftNumber,
  source: "reading",
  cite: "eDAS Exhibit 150 (undated), field 6",
  severity: "warning",
  message: "A check or draft should stand only once on a policy with the same number, date and amount.",
  note: "It applies to codes D and E, but not to two crops in one batch. Both sections stand, and both are counted. To correct a stored one, send PROCESS_FLAG 2 under its own RECORD_NUMBER.",
});

export const REPEATS_MEMO = rule({
  id: 25005004,
  record: DISBURSEMENT_SECTION,
  field: lossCode,
  source: "reading",
  cite: "eDAS Exhibit 150 (undated), field 5",
  severity: "warning",
  message: "A credit memo should stand only once on a policy with the same policy credited, date and amount.",
  note: "It applies to codes M and P, but not to two crops in one batch. Both sections stand, and both are counted. To correct a stored one, send PROCESS_FLAG 2 under its own RECORD_NUMBER.",
});

export const DISBURSEMENT_RULES = sectionRules(DISBURSEMENT_SECTION, {
  result: [
    rule({
      id: 25005003,
      record: DISBURSEMENT_SECTION,
      field: lossCode,
      source: "exhibit",
      cite: "eDAS Exhibit 150 (undated), field 5",
      message: "TOTAL_LOSS_CODE must be D, E, F, M, O, P or R.",
      holds: (d) => isLossCode(d.text(lossCode)),
      evidence: (d) => evidenceOf(choiceHint(d.text(lossCode), isLossCode)),
    }),
    rule({
      id: 25003003,
      record: DISBURSEMENT_SECTION,
      field: reinsuranceYear,
      source: "exhibit",
      cite: "eDAS Exhibit 150 (undated), field 3",
      message:
        "TOTAL_REINSURANCE_YEAR must be a year as YYYY: the Recovery Year or a later one when TOTAL_LOSS_CODE is R.",
      note: "Only the submitter knows which year is recovered, so any from 1900 to 2099 passes. With another code, so does the 0000 of DAS.",
      holds: (d) =>
        isYear(d.text(reinsuranceYear)) || (d.text(reinsuranceYear) === "0000" && d.text(lossCode) !== RECOVERY),
    }),
    rule({
      id: 25004003,
      record: DISBURSEMENT_SECTION,
      field: memoCompany,
      source: "exhibit",
      cite: "eDAS Exhibit 150 (undated), field 4",
      message: "MEMO_COMPANY must be a valid company.",
      note: "It is one of the provider's PIC Codes in the AIP State table (W00001).",
      reads: [POLICY.provider, POLICY.locationState],
      holds: (d, { batch }) =>
        isCompany(canonical(memoCompany, d.text(memoCompany)), d.text(POLICY.locationState), batch),
    }),
    rule({
      id: 25006003,
      record: DISBURSEMENT_SECTION,
      field: draftNumber,
      source: "exhibit",
      cite: "eDAS Exhibit 150 (undated), field 6",
      message: "ESCROW_DRAFT_NUM is required, and must be greater than zero, when TOTAL_LOSS_CODE is D, E or P.",
      note: "For D and E it is the check or draft number, and for P the credit memo number.",
      holds: (d) =>
        Number(d.text(draftNumber)) > 0 ||
        !(needsCheckNumber(d.text(lossCode)) || d.text(lossCode) === MEMO_OTHER_POLICY),
    }),
    rule({
      id: 25008003,
      record: DISBURSEMENT_SECTION,
      field: totalAmount,
      source: "exhibit",
      cite: "eDAS Exhibit 150 (undated), field 8",
      message: "TOTAL_AMOUNT must be above or below zero.",
      holds: (d) => d.amount !== 0n,
    }),
    realDate(25007003, DISBURSEMENT_SECTION, issuedDate),
  ],
  sum: rule({
    id: 25008004,
    record: DISBURSEMENT_SECTION,
    field: totalAmount,
    source: "exhibit",
    cite: "eDAS Exhibit 150 (undated), field 8",
    message: "A claim's total amounts of each loss code must add up to more than zero.",
    note: "It holds after each section, in document order, and for deletions too. The last section of a claim and code may be deleted.",
  }),
  unenforceable: [],
});
