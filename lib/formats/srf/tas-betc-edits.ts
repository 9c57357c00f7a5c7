import { Unchecked } from "../../edits/code-tables.ts";
import { amountsDiffer, type Evidence } from "../../edits/finding.ts";
import { type Cents, formatCents } from "../../edits/money.ts";
import type { Row } from "../../edits/tables.ts";
import { DETAIL, type IdOf, TAS_BETC } from "./layouts.ts";
import type { Payment, TasBetc } from "./record.ts";
import { type Edit, edit, UNREADABLE_AMOUNT } from "./rule.ts";
import { isSet, some, type TreasuryTables } from "./tables.ts";

type Part = IdOf<typeof TAS_BETC>;

const MOST_OF_A_PAYMENT = 100;
const CHOICES_SHOWN = 8;
const BUILT_IN_CREDIT = new Map([
  ["DISB", false],
  ["COLLAJ", false],
  ["DISBAJ", true],
  ["COLL", true],
]);

/** SAM's column for each part that narrows an agency's main account down, in the order in which they are tried. */
const SAM_COLUMNS: readonly (readonly [Part, string])[] = [
  ["subAccountCode", "SUB"],
  ["availabilityTypeCode", "A"],
  ["beginningPeriodOfAvailability", "BPOA"],
  ["endingPeriodOfAvailability", "EPOA"],
  ["allocationTransferAgencyIdentifier", "ATA"],
  ["subLevelPrefixCode", "SP"],
  ["businessEventTypeCode", "BETC"],
];

/** A DT record, with SAM's rows for it or the first of its parts that SAM does not have. */
export interface Classification {
  readonly payment: Payment;
  readonly record: TasBetc;
  readonly rows: readonly Row[] | Unchecked;
  readonly unknown?: { readonly part: Part; readonly evidence: Evidence };
}

export function classify(payment: Payment, record: TasBetc, tables: TreasuryTables): Classification {
  const [agency, main] = [record.sent("agencyIdentifier"), record.sent("mainAccountCode")];
  let rows = tables.accounts(agency, main);
  if (rows instanceof Unchecked) return { payment, record, rows };
  if (agency === "" || main === "")
    return { payment, record, rows: new Unchecked("A TAS with no agency or main account cannot be found in SAM.") };
  if (rows.length === 0)
    return { payment, record, rows, unknown: { part: "mainAccountCode", evidence: { received: `${agency} ${main}` } } };
  for (const [part, column] of SAM_COLUMNS) {
    const received = record.sent(part);
    // An export may leave a column out.
    if (received === "" || rows.at(0)?.[column] === undefined) continue;
    const matching: readonly Row[] = rows.filter((row) => row[column] === received);
    if (matching.length === 0) {
      const choices = [...new Set(rows.map((row) => row[column] || "blank"))].sort();
      const expected = choices.length > CHOICES_SHOWN ? undefined : choices.join(" or ");
      return { payment, record, rows: matching, unknown: { part, evidence: { received, expected } } };
    }
    rows = matching;
  }
  return { payment, record, rows };
}

function isCarsReporter({ header, detail }: Payment, tables: TreasuryTables): boolean | Unchecked {
  const alc = (detail.code === "DC" ? detail : header).value("agencyLocationCode");
  return alc !== undefined && some(tables.alcs(alc), (row) => isSet(row, "CARS Reporter Flag"));
}

function ofCarsReporter(payment: Payment, tables: TreasuryTables): Evidence | Unchecked | false {
  const reports = isCarsReporter(payment, tables);
  return reports === true ? {} : reports;
}

const { field } = TAS_BETC;
const idOf = (part: Part, step: number): number => 30_000_000 + field[part].label.number * 1000 + step;

const requiredOfCarsReporters = (part: Part): Edit<Classification> =>
  edit({
    id: idOf(part, 11),
    on: TAS_BETC,
    field: part,
    effect: "batch",
    message: `${field[part].label.name} is required of a CARS Reporter.`,
    fault: ({ payment, record }, { tables }) => record.sent(part) === "" && ofCarsReporter(payment, tables),
  });

const knownToSam = (part: Part, message: string, column?: string): Edit<Classification> =>
  edit({
    id: idOf(part, 12),
    on: TAS_BETC,
    field: part,
    effect: "batch",
    message,
    fault: ({ record, rows, unknown }) => {
      if (rows instanceof Unchecked) return record.sent(part) !== "" && rows;
      if (column !== undefined && record.sent(part) !== "" && rows.some((row) => row[column] === undefined))
        return new Unchecked(`The TAS/BETC table (SAM) has no column "${column}".`);
      return unknown?.part === part && unknown.evidence;
    },
  });

export const TAS_BETC_EDITS: readonly Edit<Classification>[] = [
  ...(["agencyIdentifier", "mainAccountCode", "subAccountCode", "businessEventTypeCode"] as const).map(
    requiredOfCarsReporters,
  ),
  knownToSam("mainAccountCode", "AgencyIdentifier and MainAccountCode must name an account in SAM."),
  ...SAM_COLUMNS.map(([part, column]) =>
    knownToSam(part, `${field[part].label.name} must be one that SAM has for the account.`, column),
  ),
  edit({
    id: 30084013,
    on: TAS_BETC,
    field: "businessEventTypeCode",
    effect: "warning",
    source: "reading",
    message: "The TAS/BETC should be in force in SAM on the date of payment.",
    fault: ({ payment: { header, detail }, record, rows }) => {
      const day =
        detail.code === "DC" ? detail.value("checkIssueDate") : header.value("summaryDate")?.replaceAll("-", "");
      if (day === undefined || rows instanceof Unchecked || rows.length === 0) return undefined;
      const isInForce = (row: Row): boolean =>
        (row["Effective Date"] ?? "") <= day && day < (row["Suspend Date"] || "A");
      return !rows.some(isInForce) && { received: record.sent("businessEventTypeCode") };
    },
  }),
];

export interface ClassifiedPayment extends Payment {
  readonly classifications: readonly Classification[];
}

function isCredit({ record, rows }: Classification): boolean | undefined {
  const betc = record.sent("businessEventTypeCode");
  const row = rows instanceof Unchecked || betc === "" ? undefined : rows.at(0);
  return row === undefined ? BUILT_IN_CREDIT.get(betc) : isSet(row, "IsCredit");
}

/** What each record adds to the payment. Undefined if there are none. */
function signedAmounts({ classifications }: ClassifiedPayment): Cents[] | Unchecked | undefined {
  const amounts: Cents[] = [];
  for (const each of classifications) {
    const amount = each.record.number("amount");
    if (amount === undefined) return UNREADABLE_AMOUNT;
    const credit = classifications.length > 1 && isCredit(each);
    if (credit === undefined)
      return new Unchecked(
        "A payment has several TAS/BETCs, and no loaded SAM table says whether one's BETC is a credit.",
      );
    amounts.push(credit ? -amount : amount);
  }
  return amounts.length === 0 ? undefined : amounts;
}

const sumOf = (amounts: readonly Cents[]): Cents => amounts.reduce((sum, amount) => sum + amount, 0n);

function isNetCreditOfReturn(payment: ClassifiedPayment): boolean {
  const amounts = payment.detail.code === "DA" ? signedAmounts(payment) : undefined;
  return Array.isArray(amounts) && sumOf(amounts) < 0n && -sumOf(amounts) === payment.detail.number("amount");
}

/** These findings go on the Detail Payment Record. */
export const CLASSIFIED_PAYMENT_EDITS: readonly Edit<ClassifiedPayment>[] = [
  edit({
    id: 30000016,
    on: DETAIL,
    effect: "batch",
    message: "Each payment of a CARS Reporter must have a TAS/BETC Record (DT).",
    fault: (payment, { tables }) => payment.tasBetcs.length === 0 && ofCarsReporter(payment, tables),
  }),
  edit({
    id: 30000017,
    on: DETAIL,
    effect: "batch",
    message: "A payment may have at most 100 TAS/BETC Records.",
    fault: ({ tasBetcs: { length } }) => length > MOST_OF_A_PAYMENT && { received: `${length}` },
  }),
];

/** These go on the payment's first TAS/BETC Record. */
export const TAS_BETC_SUM_EDITS: readonly Edit<ClassifiedPayment>[] = [
  edit({
    id: 30085011,
    on: TAS_BETC,
    field: "amount",
    effect: "batch",
    message: "A payment's TAS/BETC amounts must add up to its Amount.",
    note: "One record is compared without a sign. Of several, credits are subtracted from debits, by the BETC's flag in SAM and never by IsCredit?.",
    fault: (payment) => {
      const { detail, tasBetcs } = payment;
      const [paid, amounts] = [detail.number("amount"), signedAmounts(payment)];
      if (amounts === undefined || isNetCreditOfReturn(payment)) return undefined;
      if (amounts instanceof Unchecked) return amounts;
      if (paid === undefined) return UNREADABLE_AMOUNT;
      const differ = amountsDiffer(sumOf(amounts), paid);
      if (!differ) return undefined;
      const rows = tasBetcs
        .slice(0, MOST_OF_A_PAYMENT)
        .map((record, at) => [`${record.line}`, record.sent("businessEventTypeCode"), formatCents(amounts[at] ?? 0n)]);
      const credits = amounts.some((amount) => amount < 0n) ? " Credit BETCs were subtracted." : "";
      return {
        ...differ,
        detail: `The payment is at line ${detail.line}.${credits}`,
        working: { kind: "table", columns: ["Line", "BETC", "Counted as"], rows },
      };
    },
  }),
  edit({
    id: 30085012,
    on: TAS_BETC,
    field: "amount",
    effect: "warning",
    source: "reading",
    message: "An adjustment's TAS/BETC amounts match its Amount only without their sign.",
    note: "A return is a credit, so its net is below zero. The exhibit does not say what PIR does with that.",
    fault: (payment) => isNetCreditOfReturn(payment) && {},
  }),
];
