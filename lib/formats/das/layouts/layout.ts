import type { LayoutPage, LayoutRow } from "../../../rules/catalogue.ts";
import type { Exhibit, FieldLabel } from "../../../rules/rule.ts";

export const RECORD_LENGTH = 400;

export interface Field extends FieldLabel {
  /** This is the field's first column, counted from 1. */
  readonly begin: number;
  readonly size: number;
  readonly picture: string;
  readonly kind: "digits" | "amount" | "text";
  /** An `output` field is for Internal Use: ignored on input, and filled in the returned record. */
  readonly use: LayoutRow["use"];
}

export interface Layout {
  readonly code: "12" | "20";
  readonly exhibit: Exhibit;
  readonly name: string;
  readonly origin: string;
  /** The fields are in the order of their columns. */
  readonly fields: readonly Field[];
  readonly control: Control;
}

function field(number: number, name: string, begin: number, picture: string, use: Field["use"] = "required"): Field {
  const size = [...picture.matchAll(/\((\d+)\)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
  const kind = picture.startsWith("S") ? "amount" : picture.startsWith("9") ? "digits" : "text";
  return { number, name, begin, size, picture, kind, use };
}

const AMOUNT = "S9(08)V9(02)";

/** Every type of DAS record starts with these. */
export const HEADER = {
  recordType: field(1, "Record Type", 1, "9(02)"),
  reportingOrganization: field(2, "Reporting Organization", 3, "X(02)"),
  locationState: field(3, "Location State", 5, "9(02)"),
  company: field(4, "Company", 7, "9(03)"),
  policyNumber: field(5, "Policy Number", 10, "9(07)"),
  cropYear: field(6, "Crop Year", 17, "9(04)"),
};

type ControlName = "time" | "date" | "year" | "batch" | "sequence" | "rejected" | "source" | "filler";
/** The control fields fill the last 50 columns. They are the same in both types, except for their field numbers. */
export type Control = Readonly<Record<ControlName, Field>>;

function control(first: number): Control {
  return {
    time: field(first, "FCIC Control Time", 351, "9(08)", "output"),
    date: field(first + 1, "FCIC Control Date", 359, "9(08)", "output"),
    year: field(first + 2, "Reinsurance Year", 367, "9(04)", "output"),
    batch: field(first + 3, "Batch Number", 371, "9(04)", "output"),
    sequence: field(first + 4, "Transaction Sequence Number", 375, "9(08)", "output"),
    rejected: field(first + 5, "Transaction Rejected Flag", 383, "X(01)", "output"),
    source: field(first + 6, "Transaction Source Flag", 384, "X(01)", "output"),
    filler: field(first + 7, "Filler", 385, "X(16)", "output"),
  };
}

export const PAYMENT = {
  keyReserve: field(7, "Type 12 Key Reserve", 21, "X(55)", "optional"),
  recordNumber: field(8, "Record Number", 76, "9(03)"),
  paymentType: field(9, "Payment Type", 79, "X(02)"),
  paidAmount: field(10, "Paid Amount", 81, AMOUNT),
  prepaymentFlag: field(11, "Prepayment Flag", 91, "9(01)"),
  paidDate: field(12, "Paid Date", 92, "9(08)", "optional"),
  catFeeValidation: field(13, "CAT Fee Payment Validation Flag", 100, "X(08)", "output"),
  filler: field(14, "Filler", 108, "X(201)", "optional"),
  parentSequence: field(15, "Payment/Credit Memo Parent Transaction Sequence Number", 309, "9(08)", "output"),
  parentContract: field(16, "Payment/Credit Memo Parent Contract Number", 317, "X(18)", "output"),
  receiptDate: field(17, "RM Data Receipt Date", 335, "9(08)", "output"),
  lastFiller: field(18, "Filler", 343, "X(08)", "optional"),
};

export const LOSS_TOTAL = {
  keyReserve: field(7, "Type 20 Key Reserve", 21, "X(21)", "optional"),
  claimNumber: field(8, "Claim Number", 42, "9(08)"),
  reinsuranceYear: field(9, "Reinsurance Year", 50, "9(04)"),
  lastKeyReserve: field(10, "Type 20 Key Reserve", 54, "X(22)", "optional"),
  recordNumber: field(11, "Record Number", 76, "9(03)"),
  filler: field(36, "Filler", 219, "X(115)", "optional"),
  validForEscrow: field(37, "Valid for Escrow Flag", 334, "X(01)", "output"),
  internalFiller: field(38, "Filler", 335, "9(16)", "output"),
};

/** Each of a type 20's four totals has these fields. */
export type Total = Readonly<Record<"year" | "company" | "code" | "number" | "date" | "amount", Field>>;

function total(nth: string, first: number, begin: number): Total {
  return {
    year: field(first, `${nth} Total Reinsurance Year`, begin, "9(04)", "optional"),
    company: field(first + 1, `${nth} Total Payment/Credit Memo Company`, begin + 4, "9(03)", "optional"),
    code: field(first + 2, `${nth} Total`, begin + 7, "X(01)", "optional"),
    number: field(first + 3, `${nth} Escrow Check/Draft Number`, begin + 8, "9(09)", "optional"),
    date: field(first + 4, `${nth} Total Date Draft Issued`, begin + 17, "9(08)", "optional"),
    amount: field(first + 5, `${nth} Total Amount`, begin + 25, AMOUNT, "optional"),
  };
}

export const FIRST_TOTAL = total("1st", 12, 79);
export const TOTALS: readonly Total[] = [
  FIRST_TOTAL,
  total("2nd", 18, 114),
  total("3rd", 24, 149),
  total("4th", 30, 184),
];

function layout(page: Omit<Layout, "fields">, ...parts: readonly Readonly<Record<string, Field>>[]): Layout {
  const fields = [HEADER, ...parts, page.control].flatMap((part) => Object.values(part));
  return { ...page, fields: fields.sort((a, b) => a.number - b.number) };
}

export const TYPE_12 = layout(
  {
    code: "12",
    exhibit: "DAS Exhibit 12 (2000)",
    name: "Payment",
    origin: "Manual 13, Exhibit 12, reinsurance year 2000.",
    control: control(19),
  },
  PAYMENT,
);

export const TYPE_20 = layout(
  {
    code: "20",
    exhibit: "DAS Exhibit 20 (1998)",
    name: "Loss Total",
    origin: "Manual 13, Exhibit 20, reinsurance year 1998.",
    control: control(39),
  },
  LOSS_TOTAL,
  ...TOTALS,
);

export function layoutOf(record: string): Layout | undefined {
  if (record.startsWith(TYPE_12.code)) return TYPE_12;
  return record.startsWith(TYPE_20.code) ? TYPE_20 : undefined;
}

/** Formats a field's columns like `81-90`. */
export function columnsOf({ begin, size }: Field): string {
  return size === 1 ? `${begin}` : `${begin}-${begin + size - 1}`;
}

export function pageOf({ code, name, origin, fields }: Layout): LayoutPage {
  const rows = fields.map((each) => {
    return { number: each.number, name: each.name, type: `${each.picture} at ${columnsOf(each)}`, use: each.use };
  });
  return { record: code, name, origin, fields: rows };
}
