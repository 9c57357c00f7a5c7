import type { Row } from "../../../lookups/tables.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import { amountsDiffer } from "../../../rules/finding.ts";
import { citeOf } from "../../../rules/rule.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { type Cents, formatCents } from "../../../values/money.ts";
import { DETAIL, type FieldIdOf, TAS_BETC } from "../layouts/layouts.ts";
import type { Payment, TasBetc } from "../read/record.ts";
import type { SrfRule } from "./rule.ts";
import { rule, SRF_EXHIBIT, UNREADABLE_AMOUNT } from "./rule.ts";
import { isSet, some, type TreasuryTables } from "./tables.ts";

type Part = FieldIdOf<typeof TAS_BETC>;

const MOST_OF_A_PAYMENT = 100;
const CHOICES_SHOWN = 8;
const BUILT_IN_CREDIT = new Map([
  ["DISB", false],
  ["COLLAJ", false],
  ["DISBAJ", true],
  ["COLL", true],
]);

/** This gives SAM's column for each part that narrows down an agency's main account, in the order in which they are tried. */
const SAM_COLUMNS: readonly (readonly [Part, string])[] = [
  ["subAccountCode", "SUB"],
  ["availabilityTypeCode", "A"],
  ["beginningPeriodOfAvailability", "BPOA"],
  ["endingPeriodOfAvailability", "EPOA"],
  ["allocationTransferAgencyIdentifier", "ATA"],
  ["subLevelPrefixCode", "SP"],
  ["businessEventTypeCode", "BETC"],
];

/** This pairs a DT record with SAM's rows for it, or with the first of its parts that SAM does not have. */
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

function isNoCarsReporter(payment: Payment, tables: TreasuryTables): boolean | Unchecked {
  const reports = isCarsReporter(payment, tables);
  return reports instanceof Unchecked ? reports : !reports;
}

const { field } = TAS_BETC;

const requiredOfCarsReporters = (id: number, part: Part): SrfRule<Classification> =>
  rule({
    id,
    record: TAS_BETC,
    field: part,
    level: "batch",
    source: "exhibit",
    cite: citeOf(SRF_EXHIBIT, field[part].label),
    message: `${field[part].label.name} is required of a CARS Reporter.`,
    holds: ({ payment, record }, { tables }) => record.sent(part) !== "" || isNoCarsReporter(payment, tables),
  });

const knownToSam = (
  id: number,
  part: Part,
  message = `${field[part].label.name} must be one that SAM has for the account.`,
): SrfRule<Classification> =>
  rule({
    id,
    record: TAS_BETC,
    field: part,
    level: "batch",
    source: "exhibit",
    cite: citeOf(SRF_EXHIBIT, field[part].label),
    message,
    holds: ({ record, rows, unknown }) => {
      if (rows instanceof Unchecked) return record.sent(part) === "" || rows;
      const [, column] = SAM_COLUMNS.find(([each]) => each === part) ?? [];
      if (column !== undefined && record.sent(part) !== "" && rows.some((row) => row[column] === undefined))
        return new Unchecked(`The TAS/BETC table (SAM) has no column "${column}".`);
      return unknown?.part !== part;
    },
    evidence: ({ unknown }) => unknown?.evidence,
  });

export const TAS_BETC_EDITS: readonly SrfRule<Classification>[] = [
  requiredOfCarsReporters(30078011, "agencyIdentifier"),
  requiredOfCarsReporters(30082011, "mainAccountCode"),
  requiredOfCarsReporters(30083011, "subAccountCode"),
  requiredOfCarsReporters(30084011, "businessEventTypeCode"),
  knownToSam(30082012, "mainAccountCode", "AgencyIdentifier and MainAccountCode must name an account in SAM."),
  knownToSam(30083012, "subAccountCode"),
  knownToSam(30081012, "availabilityTypeCode"),
  knownToSam(30079012, "beginningPeriodOfAvailability"),
  knownToSam(30080012, "endingPeriodOfAvailability"),
  knownToSam(30077012, "allocationTransferAgencyIdentifier"),
  knownToSam(30076012, "subLevelPrefixCode"),
  knownToSam(30084012, "businessEventTypeCode"),
  rule({
    id: 30084013,
    record: TAS_BETC,
    field: "businessEventTypeCode",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 84",
    message: "The TAS/BETC should be in force in SAM on the date of payment.",
    holds: ({ payment: { header, detail }, rows }) => {
      const day =
        detail.code === "DC" ? detail.value("checkIssueDate") : header.value("summaryDate")?.replaceAll("-", "");
      if (day === undefined || rows instanceof Unchecked || rows.length === 0) return true;
      return rows.some((row) => (row["Effective Date"] ?? "") <= day && day < (row["Suspend Date"] || "A"));
    },
    evidence: ({ record }) => ({ received: record.sent("businessEventTypeCode") }),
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

/** Returns the signed amount that each TAS/BETC Record adds to the payment, or undefined if there are no such records. */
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
export const CLASSIFIED_PAYMENT_EDITS: readonly SrfRule<ClassifiedPayment>[] = [
  rule({
    id: 30000016,
    record: DETAIL,
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), section 1.3",
    message: "Each payment of a CARS Reporter must have a TAS/BETC Record (DT).",
    holds: (payment, { tables }) => payment.tasBetcs.length > 0 || isNoCarsReporter(payment, tables),
  }),
  rule({
    id: 30000017,
    record: DETAIL,
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), section 1.2",
    message: "A payment may have at most 100 TAS/BETC Records.",
    holds: ({ tasBetcs }) => tasBetcs.length <= MOST_OF_A_PAYMENT,
    evidence: ({ tasBetcs }) => ({ received: `${tasBetcs.length}` }),
  }),
];

/** These go on the payment's first TAS/BETC Record. */
export const TAS_BETC_SUM_EDITS: readonly SrfRule<ClassifiedPayment>[] = [
  rule({
    id: 30085011,
    record: TAS_BETC,
    field: "amount",
    level: "batch",
    source: "exhibit",
    cite: "SRF 2.0 (2012), field 85",
    message: "A payment's TAS/BETC amounts must add up to its Amount.",
    note: "One record is compared without a sign. Of several, credits are subtracted from debits, by the BETC's flag in SAM and never by IsCredit?.",
    holds: (payment) => {
      const [paid, amounts] = [payment.detail.number("amount"), signedAmounts(payment)];
      if (amounts === undefined || isNetCreditOfReturn(payment)) return true;
      if (amounts instanceof Unchecked) return amounts;
      return paid === undefined ? UNREADABLE_AMOUNT : sumOf(amounts) === paid;
    },
    evidence: (payment) => {
      const { detail, tasBetcs } = payment;
      const amounts = signedAmounts(payment) as Cents[];
      const rows = tasBetcs
        .slice(0, MOST_OF_A_PAYMENT)
        .map((record, at) => [`${record.line}`, record.sent("businessEventTypeCode"), formatCents(amounts[at] ?? 0n)]);
      const credits = amounts.some((amount) => amount < 0n) ? " Credit BETCs were subtracted." : "";
      return {
        ...amountsDiffer(sumOf(amounts), detail.number("amount") ?? 0n),
        detail: `The payment is at line ${detail.line}.${credits}`,
        working: { kind: "table", columns: ["Line", "BETC", "Counted as"], rows },
      };
    },
  }),
  rule({
    id: 30085012,
    record: TAS_BETC,
    field: "amount",
    severity: "warning",
    source: "reading",
    cite: "SRF 2.0 (2012), field 85",
    message: "An adjustment's TAS/BETC amounts match its Amount only without their sign.",
    note: "A return is a credit, so its net is below zero. The exhibit does not say what PIR does with that.",
    holds: (payment) => !isNetCreditOfReturn(payment),
  }),
];
