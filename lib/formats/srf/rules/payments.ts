import { amountsDiffer } from "../../../rules/finding.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { addDays } from "../../../values/dates.ts";
import { formatCents } from "../../../values/money.ts";
import { DETAIL, PARTY, PROCUREMENT } from "../layouts/layouts.ts";
import { isKnownPaymentType } from "../layouts/values.ts";
import type { Party, Payment, Procurement } from "../read/record.ts";
import { accountingMonth, farAhead, isInOpenRange } from "./headers.ts";
import type { SrfRule } from "./rule.ts";
import { rule, UNREADABLE_AMOUNT } from "./rule.ts";
import type { TreasuryTables } from "./tables.ts";
import { some } from "./tables.ts";

const LARGEST_CHECK = 9_999_999_999n;
const MOST_PROCUREMENTS = 100;

export const PAYMENT_EDITS: readonly SrfRule<Payment>[] = [
  rule({
    id: 30000014,
    record: DETAIL,
    level: "file",
    source: "exhibit",
    cite: "SRF 2.0 (2012), section 1.3",
    message: "Each payment must have a Party Record (DX).",
    note: "Section 1.3 makes every required record a condition of accepting the file.",
    holds: ({ parties }) => parties.length > 0,
  }),
  rule({
    id: 30000015,
    record: DETAIL,
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), section 1.2",
    message: "A payment may have at most 100 Procurement Records.",
    holds: ({ procurements }) => procurements.length <= MOST_PROCUREMENTS,
    evidence: ({ procurements }) => ({ received: `${procurements.length}` }),
  }),
  rule({
    id: 30024011,
    record: DETAIL,
    field: "amount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 24",
    message: "Amount must be greater than zero for DN, DW, DI and DA.",
    holds: ({ detail }) => detail.code === "DC" || detail.number("amount") !== 0n,
    evidence: () => ({ received: "0.00" }),
  }),
  rule({
    id: 30028011,
    record: DETAIL,
    field: "paymentTypeCode",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 28",
    message: "PaymentTypeCode should be one that the Treasury Financial Manual lists, such as Vendor or Miscellaneous.",
    note: "PIR rejects the batch for a code outside the manual's list. Winnow's list comes from other Treasury documents, so it only warns.",
    holds: ({ detail }) => {
      const code = detail.value("paymentTypeCode");
      return code === undefined || isKnownPaymentType(code);
    },
    evidence: ({ detail }) => ({ received: detail.value("paymentTypeCode") }),
  }),
  rule({
    id: 30029011,
    record: DETAIL,
    field: "agencyLocationCode",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 29",
    message: "AgencyLocationCode must be an ALC that SAM knows.",
    holds: ({ detail }, { tables }) => {
      const value = detail.value("agencyLocationCode");
      return value === undefined || some(tables.alcs(value));
    },
    evidence: ({ detail }) => ({ received: detail.value("agencyLocationCode") }),
  }),
  rule({
    id: 30036011,
    record: DETAIL,
    field: "postalCode",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 36",
    message: "PostalCode should be blank where there is none: 00000 is no ZIP code.",
    note: "Winnow has no list of ZIP codes, and takes any other five digits.",
    holds: ({ detail }) => detail.value("postalCode") !== "00000",
    evidence: () => ({ received: "00000" }),
  }),
  rule({
    id: 30056011,
    record: DETAIL,
    field: "originalSummaryDate",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 56",
    message: "Original Summary Date should not be more than 30 days after the file is received.",
    holds: ({ detail }, { context }) => !farAhead(detail.value("originalSummaryDate"), context.received.day),
    evidence: ({ detail }, { context }) =>
      farAhead(detail.value("originalSummaryDate"), context.received.day) || undefined,
  }),
];

/** These are the TCIS edits of a DC record. */
export const CHECK_EDITS: readonly SrfRule<Payment>[] = [
  rule({
    id: 30023012,
    record: DETAIL,
    field: "paymentId",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 23",
    message: "A check's PaymentID must be its check symbol and serial number, right justified and zero filled.",
    holds: (payment) => {
      const [sent, due] = [payment.detail.value("paymentId"), checkPaymentId(payment)];
      return !sent || !due || sent === due;
    },
    evidence: (payment) => ({ received: payment.detail.value("paymentId"), expected: checkPaymentId(payment) }),
  }),
  rule({
    id: 30024012,
    record: DETAIL,
    field: "amount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 24",
    message: "The Amount of a voided check must be zero.",
    holds: ({ detail }) => detail.value("isVoidedCheck") !== "1" || (detail.number("amount") ?? 0n) === 0n,
    evidence: ({ detail }) => amountsDiffer(detail.number("amount") ?? 0n, 0n) || undefined,
  }),
  rule({
    id: 30024013,
    record: DETAIL,
    field: "amount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 24",
    message: "The Amount of a check must not be above $99,999,999.99.",
    holds: ({ detail }) => (detail.number("amount") ?? 0n) <= LARGEST_CHECK,
    evidence: ({ detail }) => {
      const amount = detail.number("amount") ?? 0n;
      return { received: formatCents(amount), difference: formatCents(amount - LARGEST_CHECK) };
    },
  }),
  rule({
    id: 30058011,
    record: DETAIL,
    field: "checkSerialNumber",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 58",
    message: "Check Serial Number must be in an open, authorized range of the check symbol.",
    note: "The first serial number is reported on the header.",
    holds: ({ header, detail }, { tables }) => {
      const [symbol, serial] = [header.value("checkSymbolNumber"), detail.value("checkSerialNumber")];
      return (
        !symbol || !serial || serial === header.value("checkFirstSerialNumber") || isInOpenRange(tables, symbol, serial)
      );
    },
    evidence: ({ detail }) => ({ received: detail.value("checkSerialNumber") }),
  }),
  rule({
    id: 30059011,
    record: DETAIL,
    field: "checkIssueDate",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 59",
    message: "Check Issue Date must be in the batch's accounting month.",
    holds: ({ header, detail }) => detail.value("checkIssueDate")?.startsWith(accountingMonth(header) ?? "") ?? true,
    evidence: ({ header, detail }) => ({
      received: detail.value("checkIssueDate"),
      expected: `${accountingMonth(header)}DD`,
    }),
  }),
  rule({
    id: 30059012,
    record: DETAIL,
    field: "checkIssueDate",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 59",
    message: "Check Issue Date must not be before the day the ALC was opened.",
    holds: (payment, { tables }) => {
      const issued = payment.detail.value("checkIssueDate");
      if (issued === undefined) return true;
      const opened = openDateOfAlc(payment, tables);
      return opened instanceof Unchecked ? opened : issued >= (opened ?? issued);
    },
    evidence: (payment, { tables }) => ({
      received: payment.detail.value("checkIssueDate"),
      expected: `${openDateOfAlc(payment, tables)} or later`,
    }),
  }),
  rule({
    id: 30059013,
    record: DETAIL,
    field: "checkIssueDate",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 59",
    message: "Check Issue Date must not be more than 180 days before the file is received.",
    holds: ({ detail }, { context }) => {
      const issued = detail.value("checkIssueDate");
      return issued === undefined || issued >= addDays(context.received.day, -180);
    },
    evidence: ({ detail }, { context }) => ({
      received: detail.value("checkIssueDate"),
      expected: `${addDays(context.received.day, -180)} or later`,
    }),
  }),
  rule({
    id: 30059014,
    record: DETAIL,
    field: "checkIssueDate",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 59",
    message: "Check Issue Date must not be more than 30 days after the file is received.",
    holds: ({ detail }, { context }) => (detail.value("checkIssueDate") ?? "") <= addDays(context.received.day, 30),
    evidence: ({ detail }, { context }) => ({
      received: detail.value("checkIssueDate"),
      expected: `${addDays(context.received.day, 30)} or earlier`,
    }),
  }),
];

export const PARTY_EDITS: readonly SrfRule<{ payment: Payment; party: Party }>[] = [
  rule({
    id: 30064011,
    record: PARTY,
    field: "partyName",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 64",
    message: "PartyName is required for the party of a DN, DW, DC or DI payment.",
    holds: ({ payment, party }) => payment.detail.code === "DA" || party.sent("partyName") !== "",
  }),
];

export const PROCUREMENT_EDITS: readonly SrfRule<{ payment: Payment; procurement: Procurement }>[] = [
  rule({
    id: 30094011,
    record: PROCUREMENT,
    field: "amount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 94",
    message: "Amount is required when a payment has more than one Procurement Record.",
    holds: ({ payment, procurement }) => payment.procurements.length <= 1 || procurement.sent("amount") !== "",
  }),
  rule({
    id: 30094012,
    record: PROCUREMENT,
    field: "amount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 94",
    message: "A payment's procurement amounts must add up to its Amount.",
    note: "A single record with a blank amount is not summed. The finding is on the payment's first Procurement Record.",
    holds: ({ payment: { detail, procurements }, procurement }) => {
      if (procurement !== procurements.at(0)) return true;
      if (procurements.length === 1 && procurement.sent("amount") === "") return true;
      if (detail.number("amount") === undefined || procurements.some((each) => each.value("amount") === undefined))
        return UNREADABLE_AMOUNT;
      return procured(procurements) === detail.number("amount");
    },
    evidence: ({ payment: { detail, procurements } }) => ({
      ...amountsDiffer(procured(procurements), detail.number("amount") ?? 0n),
      detail: `The payment is at line ${detail.line}.`,
    }),
  }),
];

function checkPaymentId({ header, detail }: Payment): string | undefined {
  const [symbol, serial] = [header.value("checkSymbolNumber"), detail.value("checkSerialNumber")];
  return symbol && serial ? `00000000${symbol}${serial}` : undefined;
}

/** Returns undefined where the ALC is not given or not known, which other rules report. */
function openDateOfAlc({ detail }: Payment, tables: TreasuryTables): string | Unchecked | undefined {
  const alc = detail.value("agencyLocationCode");
  const rows = alc ? tables.alcs(alc) : [];
  if (rows instanceof Unchecked) return rows;
  if (rows[0] === undefined) return undefined;
  return rows[0]["Open Date"] || new Unchecked("The ALC table (W00010) gives no Open Date for a check's ALC.");
}

function procured(procurements: readonly Procurement[]): bigint {
  return procurements.reduce((total, each) => total + (each.number("amount") ?? 0n), 0n);
}
