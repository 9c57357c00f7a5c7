import { choiceHint } from "../../../rules/likely-cause.ts";
import { isPaidBy, isPositive, needsPaymentDate } from "../../../rules/payments.ts";
import type { Rule } from "../../../rules/rule.ts";
import { rule } from "../../../rules/rule.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { formatCents } from "../../../values/money.ts";
import { dateEvidence, writeDate } from "../../legacy/dates.ts";
import { PAYMENT, TYPE_12 } from "../layouts/layout.ts";
import { isLaterPayment } from "../read/recognise.ts";
import type { DasRecord } from "../read/record.ts";
import type { Account } from "../settle/account.ts";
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

const { recordNumber, paymentType, paidAmount, prepaymentFlag, paidDate } = PAYMENT;

export const CAT_FEE = "02";
export const CAT_FEE_REVERSAL = "03";
const isPaymentType = (text: string): boolean => ["00", CAT_FEE, CAT_FEE_REVERSAL, "04"].includes(text);

const NO_DEBT = new Unchecked("No accepted I65 debt names the policy's state, company and number.");

/** If one of these edits fails, the fields are not where the layout has them. */
export const PAYMENT_SHAPE_EDITS: readonly DasRule[] = [
  oneRecordALine(TYPE_12),
  rule({
    id: 11200005,
    record: TYPE_12,
    source: "reading",
    cite: "DAS Exhibit 12 (2000), record layout",
    message: "A type 12 must have the 400-byte layout, not RMA's later 600-byte one with a twelve-digit Paid Amount.",
    note: "No other edit runs, and its amount is not counted. A file that is mostly of such records is refused.",
    holds: (p) => !isLaterPayment(p.whole),
  }),
];

/** These edits need only the record. */
export const PAYMENT_EDITS: readonly DasRule[] = [
  ...pictureEdits(TYPE_12),
  ...headerEdits(TYPE_12),
  rule({
    id: 11200003,
    record: TYPE_12,
    source: "reading",
    cite: "DAS Exhibit 12 (2000), record layout",
    severity: "warning",
    message: "A generated type 12 that is sent back is not stored: its type 20 already stands for the credit.",
    note: "It is known by fields 15 and 16, filled as in accepted.txt, with a source flag that is G or blank.",
    holds: (p) => !p.isEcho,
  }),
  aboveZero(11208002, TYPE_12, recordNumber),
  rule({
    id: 11209002,
    record: TYPE_12,
    field: paymentType,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 9",
    message: "Payment Type must be 00, 02, 03 or 04.",
    holds: (p) => isPaymentType(p.text(paymentType)),
    evidence: (p) => {
      const hint = choiceHint(p.text(paymentType).trim(), isPaymentType);
      return hint && { detail: "Its leading zero seems lost.", expected: hint.expected };
    },
  }),
  rule({
    id: 11212002,
    record: TYPE_12,
    field: paidDate,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 12",
    message: "Paid Date must be a valid date as MMDDCCYY, or zeros.",
    holds: (p) => p.isZero(paidDate) || p.day(paidDate) !== undefined,
    evidence: (p) => dateEvidence(p.text(paidDate), ""),
  }),
  rule({
    id: 11212003,
    record: TYPE_12,
    field: paidDate,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 12",
    message: "Paid Date is required when Payment Type is 00, 02 or 03 and Paid Amount is greater than zero.",
    reads: [paymentType, paidAmount],
    holds: (p) => !p.isZero(paidDate) || !needsPaymentDate(p.text(paymentType), p.amount),
  }),
  rule({
    id: 11212004,
    record: TYPE_12,
    field: paidDate,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 12",
    message: "Paid Date must be on or before the day that the batch was received.",
    holds: (p, { received }) => isPaidBy(p.day(paidDate), received.day),
    evidence: (_, { received }) => ({ expected: `${writeDate(received.day, "")} or earlier` }),
  }),
  realDate(11212007, TYPE_12, paidDate),
  rule({
    id: 11211002,
    record: TYPE_12,
    field: prepaymentFlag,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 11",
    message: "Prepayment Flag must be 0 or 1.",
    holds: (p) => Number(p.text(prepaymentFlag)) <= 1,
  }),
  spaces(11214002, TYPE_12, PAYMENT.filler),
  spaces(11218002, TYPE_12, PAYMENT.lastFiller),
];

export const WITHIN_DEBT = rule<DasRecord, Account>({
  id: 11210002,
  record: TYPE_12,
  field: paidAmount,
  source: "exhibit",
  cite: "DAS Exhibit 12 (2000), field 10",
  message: "CAT fees paid (Payment Type 02) must not exceed the policy's debt.",
  note: "The amount is cumulative: the policy's 02s that are not reversed count together, against the sum of its I65 debts. To raise a payment, send it again under its Record Number.",
  holds: (p, { debt }) => p.text(paymentType) !== CAT_FEE || (debt === undefined ? NO_DEBT : p.amount <= debt.amount),
  evidence: (p, { debt }) => ({
    detail: `It is ${formatCents(p.amount)}.`,
    expected: `${formatCents(debt?.amount ?? 0n)} or less`,
    difference: formatCents(p.amount - (debt?.amount ?? 0n)),
  }),
});

/** These edits need the rest of the policy, sent and stored, but no sum. */
export const PAYMENT_POLICY_EDITS: readonly Rule<DasRecord, Account>[] = [
  uniqueRecordNumber(
    11208003,
    TYPE_12,
    recordNumber,
    "Every holder is rejected. In a later batch, the number replaces the stored record.",
  ),
  WITHIN_DEBT,
  rule({
    id: 11212005,
    record: TYPE_12,
    field: paidDate,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 12",
    message: "Paid Date must be after the Debt Delinquency Date when Payment Type is 02.",
    note: "Where the policy has several debts, the earliest date counts.",
    holds: (p, { debt }) => {
      const day = p.day(paidDate);
      if (p.text(paymentType) !== CAT_FEE || day === undefined) return true;
      return debt === undefined ? NO_DEBT : day > debt.delinquencyDate;
    },
    evidence: (_, { debt }) => ({ expected: `after ${writeDate(debt?.delinquencyDate ?? "", "")}` }),
  }),
  rule({
    id: 11211003,
    record: TYPE_12,
    field: prepaymentFlag,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 11",
    message:
      "Prepayment Flag must be 1 when Paid Amount is greater than zero and no type 11, 13 or 19 has been submitted for the policy.",
    note: "One in the same batch counts, wherever it stands in the file.",
    reads: [paidAmount],
    holds: (p, account) => !account.isPrepayment(p.amount) || !p.isZero(prepaymentFlag),
    evidence: () => ({ expected: "1" }),
  }),
  rule({
    id: 11211004,
    record: TYPE_12,
    field: prepaymentFlag,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 11",
    message:
      "Prepayment Flag must be 0 once a type 11, 13 or 19 has been submitted for the policy, and when Paid Amount is not greater than zero.",
    reads: [paidAmount],
    holds: (p, account) => account.isPrepayment(p.amount) || p.isZero(prepaymentFlag),
    evidence: (p) => ({
      detail: isPositive(p.amount) ? "One has been submitted." : `Paid Amount is ${formatCents(p.amount)}.`,
      expected: "0",
    }),
  }),
];

export const REVERSES_AMOUNT = rule({
  id: 11210003,
  record: TYPE_12,
  field: paidAmount,
  source: "exhibit",
  cite: "DAS Exhibit 12 (2000), field 10",
  message: "A reversal (Payment Type 03) must have the amount of one of the policy's CAT fee payments (02).",
  note: "It may have either sign, and has a Record Number of its own. The 02 is accepted in this batch or an earlier one, and is reversed only once.",
});

export const REVERSES_DATE = rule({
  id: 11212006,
  record: TYPE_12,
  field: paidDate,
  source: "exhibit",
  cite: "DAS Exhibit 12 (2000), field 12",
  message: "A reversal (Payment Type 03) must have the Paid Date of the CAT fee payment (02) that it reverses.",
});

export const KEEPS_REVERSED = rule({
  id: 11210004,
  record: TYPE_12,
  field: paidAmount,
  source: "reading",
  cite: "DAS Exhibit 12 (2000), field 10",
  message:
    "A CAT fee payment (02) that has been reversed must keep its type, amount and date, unless its reversal changes with it.",
});

export const PAYMENT_SUM = rule({
  id: 11210005,
  record: TYPE_12,
  field: paidAmount,
  source: "exhibit",
  cite: "DAS Exhibit 12 (2000), field 10",
  message: "The policy's Paid Amounts must add up to zero or more.",
  note: "The sum is over the stored and generated payments as this batch's valid records would leave them. All the policy's type 12s in the batch are rejected.",
});

export const DISPLACES_PAYMENT = rule({
  id: 11208004,
  record: TYPE_12,
  field: recordNumber,
  source: "reading",
  cite: "DAS Exhibit 12 (2000), field 8",
  severity: "warning",
  message: "This record takes the place of a stored payment, whose money leaves the ledger.",
  note: "It is given where the new amount is zero, or where the amount changes together with the date or the type. To add a payment, give it a Record Number of its own. Raising a CAT fee payment (02) gets no warning.",
});

export const TYPE_12_RULES: readonly Rule[] = [
  ...PAYMENT_SHAPE_EDITS,
  DISPLACES_PAYMENT,
  ...PAYMENT_EDITS,
  ...PAYMENT_POLICY_EDITS,
  REVERSES_AMOUNT,
  REVERSES_DATE,
  KEEPS_REVERSED,
  PAYMENT_SUM,
  unenforceableCropYear(TYPE_12),
  rule({
    id: 11210006,
    record: TYPE_12,
    field: paidAmount,
    source: "exhibit",
    cite: "DAS Exhibit 12 (2000), field 10",
    message: "Paid Amount must not include administrative fees or their interest when Payment Type is 00.",
    unenforceable: "The record does not show what the amount is made of.",
  }),
];
