import { Unchecked } from "../../../edits/code-tables.ts";
import { choiceHint } from "../../../edits/likely-cause.ts";
import { formatCents } from "../../../edits/money.ts";
import { isPaidBy, isPositive, needsPaymentDate } from "../../../edits/payments.ts";
import type { Rule } from "../../../edits/rule.ts";
import { type Check, check, rule } from "../../legacy/check.ts";
import { dateEvidence, writeDate } from "../../legacy/dates.ts";
import type { Account } from "../account.ts";
import { PAYMENT, TYPE_12 } from "../layout.ts";
import { isLaterPayment } from "../recognise.ts";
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

const { recordNumber, paymentType, paidAmount, prepaymentFlag, paidDate } = PAYMENT;

export const CAT_FEE = "02";
export const CAT_FEE_REVERSAL = "03";
const isPaymentType = (text: string): boolean => ["00", CAT_FEE, CAT_FEE_REVERSAL, "04"].includes(text);

const NO_DEBT = new Unchecked("No accepted I65 debt names the policy's state, company and number.");

/** While one of these fails, the fields are not where the layout has them. */
export const PAYMENT_SHAPE_CHECKS: readonly DasCheck[] = [
  oneRecordALine(TYPE_12),
  check({
    ...on(TYPE_12, undefined, 5),
    source: "reading",
    message: "A type 12 must have the 400-byte layout, not RMA's later 600-byte one with a twelve-digit Paid Amount.",
    note: "No other edit runs, and its amount is not counted. A file that is mostly of such records is refused.",
    holds: (p) => !isLaterPayment(p.whole),
  }),
];

/** The edits that need only the record. */
export const PAYMENT_CHECKS: readonly DasCheck[] = [
  ...pictureChecks(TYPE_12),
  ...headerChecks(TYPE_12),
  check({
    ...on(TYPE_12, undefined, 3),
    source: "reading",
    severity: "warning",
    message: "A generated type 12 that is sent back is not stored: its type 20 already stands for the credit.",
    note: "It is known by fields 15 and 16, filled as in accepted.txt, with a source flag that is G or blank.",
    holds: (p) => !p.isEcho,
  }),
  aboveZero(TYPE_12, recordNumber),
  check({
    ...on(TYPE_12, paymentType, 2),
    message: "Payment Type must be 00, 02, 03 or 04.",
    holds: (p) => isPaymentType(p.text(paymentType)),
    evidence: (p) => {
      const hint = choiceHint(p.text(paymentType).trim(), isPaymentType);
      return hint && { detail: "Its leading zero seems lost.", expected: hint.expected };
    },
  }),
  check({
    ...on(TYPE_12, paidDate, 2),
    message: "Paid Date must be a valid date as MMDDCCYY, or zeros.",
    holds: (p) => p.isZero(paidDate) || p.day(paidDate) !== undefined,
    evidence: (p) => dateEvidence(p.text(paidDate), ""),
  }),
  check({
    ...on(TYPE_12, paidDate, 3),
    message: "Paid Date is required when Payment Type is 00, 02 or 03 and Paid Amount is greater than zero.",
    reads: [paymentType, paidAmount],
    holds: (p) => !p.isZero(paidDate) || !needsPaymentDate(p.text(paymentType), p.amount),
  }),
  check({
    ...on(TYPE_12, paidDate, 4),
    message: "Paid Date must be on or before the day that the batch was received.",
    holds: (p, { received }) => isPaidBy(p.day(paidDate), received.day),
    evidence: (_, { received }) => ({ expected: `${writeDate(received.day, "")} or earlier` }),
  }),
  realDate(TYPE_12, paidDate, 7),
  check({
    ...on(TYPE_12, prepaymentFlag, 2),
    message: "Prepayment Flag must be 0 or 1.",
    holds: (p) => Number(p.text(prepaymentFlag)) <= 1,
  }),
  spaces(TYPE_12, PAYMENT.filler),
  spaces(TYPE_12, PAYMENT.lastFiller),
];

export const WITHIN_DEBT = check<DasRecord, Account>({
  ...on(TYPE_12, paidAmount, 2),
  message: "CAT fees paid (Payment Type 02) must not exceed the policy's debt.",
  note: "The amount is cumulative: the policy's 02s that are not reversed count together, against the sum of its I65 debts. To raise a payment, send it again under its Record Number.",
  holds: (p, { debt }) => p.text(paymentType) !== CAT_FEE || (debt === undefined ? NO_DEBT : p.amount <= debt.amount),
  evidence: (p, { debt }) => ({
    detail: `It is ${formatCents(p.amount)}.`,
    expected: `${formatCents(debt?.amount ?? 0n)} or less`,
    difference: formatCents(p.amount - (debt?.amount ?? 0n)),
  }),
});

/** The edits that need the rest of the policy, sent and stored, but no sum. */
export const PAYMENT_POLICY_CHECKS: readonly Check<DasRecord, Account>[] = [
  uniqueRecordNumber(
    TYPE_12,
    recordNumber,
    "Every holder is rejected. In a later batch, the number replaces the stored record.",
  ),
  WITHIN_DEBT,
  check({
    ...on(TYPE_12, paidDate, 5),
    message: "Paid Date must be after the Debt Delinquency Date when Payment Type is 02.",
    note: "Where the policy has several debts, the earliest date counts.",
    holds: (p, { debt }) => {
      const day = p.day(paidDate);
      if (p.text(paymentType) !== CAT_FEE || day === undefined) return true;
      return debt === undefined ? NO_DEBT : day > debt.delinquencyDate;
    },
    evidence: (_, { debt }) => ({ expected: `after ${writeDate(debt?.delinquencyDate ?? "", "")}` }),
  }),
  check({
    ...on(TYPE_12, prepaymentFlag, 3),
    message:
      "Prepayment Flag must be 1 when Paid Amount is greater than zero and no type 11, 13 or 19 has been submitted for the policy.",
    note: "One in the same batch counts, wherever it stands in the file.",
    reads: [paidAmount],
    holds: (p, account) => !account.isPrepayment(p.amount) || !p.isZero(prepaymentFlag),
    evidence: () => ({ expected: "1" }),
  }),
  check({
    ...on(TYPE_12, prepaymentFlag, 4),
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
  ...on(TYPE_12, paidAmount, 3),
  message: "A reversal (Payment Type 03) must have the amount of one of the policy's CAT fee payments (02).",
  note: "It may have either sign, and has a Record Number of its own. The 02 is accepted in this batch or an earlier one, and is reversed only once.",
});

export const REVERSES_DATE = rule({
  ...on(TYPE_12, paidDate, 6),
  message: "A reversal (Payment Type 03) must have the Paid Date of the CAT fee payment (02) that it reverses.",
});

export const KEEPS_REVERSED = rule({
  ...on(TYPE_12, paidAmount, 4),
  source: "reading",
  message:
    "A CAT fee payment (02) that has been reversed must keep its type, amount and date, unless its reversal changes with it.",
});

export const PAYMENT_SUM = rule({
  ...on(TYPE_12, paidAmount, 5),
  message: "The policy's Paid Amounts must add up to zero or more.",
  note: "The sum is over the stored and generated payments as this batch's valid records would leave them. All the policy's type 12s in the batch are rejected.",
});

export const DISPLACES_PAYMENT = rule({
  ...on(TYPE_12, recordNumber, 4),
  source: "reading",
  severity: "warning",
  message: "This record takes the place of a stored payment, whose money leaves the ledger.",
  note: "It is given where the new amount is zero, or where the amount changes together with the date or the type. To add a payment, give it a Record Number of its own. Raising a CAT fee payment (02) gets no warning.",
});

export const TYPE_12_RULES: readonly Rule[] = [
  ...PAYMENT_SHAPE_CHECKS,
  DISPLACES_PAYMENT,
  ...PAYMENT_CHECKS,
  ...PAYMENT_POLICY_CHECKS,
  REVERSES_AMOUNT,
  REVERSES_DATE,
  KEEPS_REVERSED,
  PAYMENT_SUM,
  unenforceableCropYear(TYPE_12),
  rule({
    ...on(TYPE_12, paidAmount, 6),
    message: "Paid Amount must not include administrative fees or their interest when Payment Type is 00.",
    unenforceable: "The record does not show what the amount is made of.",
  }),
];
