import { Unchecked } from "../../edits/code-tables.ts";
import { addDays } from "../../edits/dates.ts";
import { amountsDiffer } from "../../edits/finding.ts";
import { formatCents } from "../../edits/money.ts";
import { accountingMonth, farAhead, isInOpenRange } from "./header-edits.ts";
import { DETAIL, PARTY, PROCUREMENT } from "./layouts.ts";
import type { Party, Payment, Procurement } from "./record.ts";
import { type Edit, edit, UNREADABLE_AMOUNT } from "./rule.ts";
import { some, unless } from "./tables.ts";
import { isKnownPaymentType } from "./values.ts";

const LARGEST_CHECK = 9_999_999_999n;
const MOST_PROCUREMENTS = 100;
const ofDetail = { on: DETAIL, effect: "batch" } as const;

export const PAYMENT_EDITS: readonly Edit<Payment>[] = [
  edit({
    ...ofDetail,
    id: 30000014,
    effect: "file",
    message: "Each payment must have a Party Record (DX).",
    note: "Section 1.3 makes every required record a condition of accepting the file.",
    fault: ({ parties }) => parties.length === 0 && {},
  }),
  edit({
    ...ofDetail,
    id: 30000015,
    message: "A payment may have at most 100 Procurement Records.",
    fault: ({ procurements: { length } }) => length > MOST_PROCUREMENTS && { received: `${length}` },
  }),
  edit({
    ...ofDetail,
    id: 30024011,
    field: "amount",
    message: "Amount must be greater than zero for DN, DW, DI and DA.",
    fault: ({ detail }) => detail.code !== "DC" && detail.number("amount") === 0n && { received: "0.00" },
  }),
  edit({
    ...ofDetail,
    id: 30028011,
    field: "paymentTypeCode",
    effect: "warning",
    source: "reading",
    message: "PaymentTypeCode should be one that the Treasury Financial Manual lists, such as Vendor or Miscellaneous.",
    note: "PIR rejects the batch for a code outside the manual's list. Winnow's list comes from other Treasury documents, so it only warns.",
    fault: ({ detail }) => {
      const received = detail.value("paymentTypeCode");
      return received !== undefined && !isKnownPaymentType(received) && { received };
    },
  }),
  edit({
    ...ofDetail,
    id: 30029011,
    field: "agencyLocationCode",
    message: "AgencyLocationCode must be an ALC that SAM knows.",
    fault: ({ detail }, { tables }) => {
      const alc = detail.value("agencyLocationCode");
      return alc !== undefined && unless(some(tables.alcs(alc)), alc);
    },
  }),
  edit({
    ...ofDetail,
    id: 30036011,
    field: "postalCode",
    effect: "warning",
    source: "reading",
    message: "PostalCode should be blank where there is none: 00000 is no ZIP code.",
    note: "Winnow has no list of ZIP codes, and takes any other five digits.",
    fault: ({ detail }) => detail.value("postalCode") === "00000" && { received: "00000" },
  }),
  edit({
    ...ofDetail,
    id: 30056011,
    field: "originalSummaryDate",
    effect: "warning",
    source: "reading",
    message: "Original Summary Date should not be more than 30 days after the file is received.",
    fault: ({ detail }, { context }) => farAhead(detail.value("originalSummaryDate"), context.received.day),
  }),
];

/** The TCIS edits of a DC record. */
export const CHECK_EDITS: readonly Edit<Payment>[] = [
  edit({
    ...ofDetail,
    id: 30023012,
    field: "paymentId",
    message: "A check's PaymentID must be its check symbol and serial number, right justified and zero filled.",
    fault: ({ header, detail }) => {
      const [symbol, serial] = [header.value("checkSymbolNumber"), detail.value("checkSerialNumber")];
      const received = detail.value("paymentId");
      const expected = `00000000${symbol}${serial}`;
      return Boolean(symbol && serial && received) && received !== expected && { received, expected };
    },
  }),
  edit({
    ...ofDetail,
    id: 30024012,
    field: "amount",
    message: "The Amount of a voided check must be zero.",
    fault: ({ detail }) => detail.value("isVoidedCheck") === "1" && amountsDiffer(detail.number("amount") ?? 0n, 0n),
  }),
  edit({
    ...ofDetail,
    id: 30024013,
    field: "amount",
    message: "The Amount of a check must not be above $99,999,999.99.",
    fault: ({ detail }) => {
      const amount = detail.number("amount") ?? 0n;
      return (
        amount > LARGEST_CHECK && { received: formatCents(amount), difference: formatCents(amount - LARGEST_CHECK) }
      );
    },
  }),
  edit({
    ...ofDetail,
    id: 30058011,
    field: "checkSerialNumber",
    message: "Check Serial Number must be in an open, authorized range of the check symbol.",
    note: "The first serial number is reported on the header.",
    fault: ({ header, detail }, { tables }) => {
      const [symbol, serial] = [header.value("checkSymbolNumber"), detail.value("checkSerialNumber")];
      if (!symbol || !serial || serial === header.value("checkFirstSerialNumber")) return undefined;
      return unless(isInOpenRange(tables, symbol, serial), serial);
    },
  }),
  edit({
    ...ofDetail,
    id: 30059011,
    field: "checkIssueDate",
    message: "Check Issue Date must be in the batch's accounting month.",
    fault: ({ header, detail }) => {
      const [month, issued] = [accountingMonth(header), detail.value("checkIssueDate")];
      return month !== undefined && issued?.startsWith(month) === false && { received: issued, expected: `${month}DD` };
    },
  }),
  edit({
    ...ofDetail,
    id: 30059012,
    field: "checkIssueDate",
    message: "Check Issue Date must not be before the day the ALC was opened.",
    fault: ({ detail }, { tables }) => {
      const [alc, issued] = [detail.value("agencyLocationCode"), detail.value("checkIssueDate")];
      const rows = alc && issued ? tables.alcs(alc) : [];
      if (rows instanceof Unchecked) return rows;
      const [row] = rows;
      if (row === undefined || issued === undefined) return undefined;
      const opened = row["Open Date"];
      if (!opened) return new Unchecked("The ALC table (W00010) gives no Open Date for a check's ALC.");
      return issued < opened && { received: issued, expected: `${opened} or later` };
    },
  }),
  edit({
    ...ofDetail,
    id: 30059013,
    field: "checkIssueDate",
    message: "Check Issue Date must not be more than 180 days before the file is received.",
    fault: ({ detail }, { context }) => {
      const [issued, oldest] = [detail.value("checkIssueDate"), addDays(context.received.day, -180)];
      return issued !== undefined && issued < oldest && { received: issued, expected: `${oldest} or later` };
    },
  }),
  edit({
    ...ofDetail,
    id: 30059014,
    field: "checkIssueDate",
    message: "Check Issue Date must not be more than 30 days after the file is received.",
    fault: ({ detail }, { context }) => {
      const [issued, latest] = [detail.value("checkIssueDate"), addDays(context.received.day, 30)];
      return issued !== undefined && issued > latest && { received: issued, expected: `${latest} or earlier` };
    },
  }),
];

export const PARTY_EDITS: readonly Edit<{ payment: Payment; party: Party }>[] = [
  edit({
    id: 30064011,
    on: PARTY,
    field: "partyName",
    effect: "batch",
    message: "PartyName is required for the party of a DN, DW, DC or DI payment.",
    fault: ({ payment, party }) => payment.detail.code !== "DA" && party.sent("partyName") === "" && {},
  }),
];

const ofProcurement = { on: PROCUREMENT, field: "amount", effect: "batch" } as const;

export const PROCUREMENT_EDITS: readonly Edit<{ payment: Payment; procurement: Procurement }>[] = [
  edit({
    ...ofProcurement,
    id: 30094011,
    message: "Amount is required when a payment has more than one Procurement Record.",
    fault: ({ payment, procurement }) => payment.procurements.length > 1 && procurement.sent("amount") === "" && {},
  }),
  edit({
    ...ofProcurement,
    id: 30094012,
    message: "A payment's procurement amounts must add up to its Amount.",
    note: "A single record with a blank amount is not summed. The finding is on the payment's first Procurement Record.",
    fault: ({ payment: { detail, procurements }, procurement }) => {
      const paid = detail.number("amount");
      if (procurement !== procurements.at(0)) return undefined;
      if (procurements.length === 1 && procurement.sent("amount") === "") return undefined;
      if (paid === undefined || procurements.some((each) => each.value("amount") === undefined))
        return UNREADABLE_AMOUNT;
      const sum = procurements.reduce((total, each) => total + (each.number("amount") ?? 0n), 0n);
      const differ = amountsDiffer(sum, paid);
      return differ && { ...differ, detail: `The payment is at line ${detail.line}.` };
    },
  }),
];
