import { describeBytes } from "../input/limits.ts";

/**
 * What a column holds. `digits` is a code of that many digits, whose lost leading zeros are restored; some
 * may hold `letters` too. `date` is CCYYMMDD. `us-date` may also be M/D/CCYY, and is stored as CCYYMMDD.
 */
export type ColumnType =
  "text" | "number" | "year" | "date" | "us-date" | "flag" | { readonly digits: number; readonly letters?: boolean };

export interface KnownTable {
  readonly code: string;
  readonly title: string;
  /** Columns that rules read. A file must have them, with a value in every row. */
  readonly filled: readonly string[];
  /** Columns that rules read. A file must have them, and a row may leave them empty. */
  readonly present?: readonly string[];
  /** Columns that rules read where a file has them. */
  readonly optional?: readonly string[];
  /** These columns tell its rows apart, as far as a file has them. The default is the `filled` columns. */
  readonly key?: readonly string[];
  /**
   * A file that has this column, and lacks some that it must have, is in a shape that Winnow skips, for the reason
   * given.
   */
  readonly otherShape?: { readonly column: string; readonly reason: string };
  /** A large table is stored in the order of these columns, so that a look-up fetches only a little of it. */
  readonly partedBy?: readonly string[];
  /** Its file has no year or code in its name. It is recognised by having all the columns that it must. */
  readonly byHeader?: boolean;
}

export const DELETED_DATE = "Deleted Date";
/** The latest of these says when a row last changed. */
export const ROW_DATES = ["Released Date", "Last Released Date", DELETED_DATE];

/** A layout file may name a code list that Winnow does not know, so small tables are kept whatever they are. */
export const MAX_UNKNOWN_TABLE_BYTES = 8 * 1024 * 1024;

const MONTHS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const MARGINS = ["Expected", "Actual"].flatMap((kind) =>
  MONTHS.map((month) => `Month${month} ${kind} Gross Margin Amount`),
);
const DEFAULT_VALUES = ["Corn", "Soybean Meal", "Live Cattle", "Feeder Cattle"].map(
  (name) => `${name} Equivalent Default Value`,
);
const MARGIN_KEY = ["Commodity Code", "State Code", "Type Code", "Practice Code", "Sales Effective Date"];
/** The business key that RMA's layout table (A00010) gives to both A00200 and A00600. */
const OFFER_KEY = [
  "Commodity Year",
  "Commodity Code",
  "Insurance Plan Code",
  "State Code",
  "County Code",
  "Type Code",
  "Practice Code",
  "Commodity Type Code",
  "Class Code",
  "Sub Class Code",
  "Intended Use Code",
  "Irrigation Practice Code",
  "Cropping Practice Code",
  "Organic Practice Code",
  "Interval Code",
];
const ACCOUNT = ["SP", "ATA", "AID", "BPOA", "EPOA", "A", "MAIN", "SUB"];

export const KNOWN_TABLES: readonly KnownTable[] = [
  { code: "D00060", title: "Payment Type", filled: ["Payment Type Code"] },
  { code: "D00070", title: "Disbursement Loss", filled: ["Disbursement Loss Code"] },
  { code: "D00100", title: "AIP", filled: ["AIP Code"] },
  { code: "D06100", title: "AIP (ITS)", filled: ["AIP Code"] },
  { code: "D06101", title: "PIC (ITS)", filled: ["PIC Code"] },
  {
    code: "A00200",
    title: "Date",
    filled: ["Commodity Year", "Commodity Code", "State Code"],
    present: ["County Code", "Type Code", "Practice Code", "Premium Billing Date"],
    optional: ["Insurance Plan Code"],
    key: [...OFFER_KEY, "Sub County Code", "Insurance Option Code", "WA Number"],
    partedBy: ["Commodity Code", "State Code", "County Code"],
  },
  {
    code: "A00420",
    title: "Commodity",
    filled: ["Commodity Code"],
    optional: ["Commodity Year"],
    key: ["Commodity Year", "Commodity Code"],
  },
  { code: "A00440", title: "County", filled: ["State Code", "County Code"] },
  { code: "A00460", title: "Insurance Plan", filled: ["Insurance Plan Code"] },
  { code: "A00510", title: "Practice", filled: ["Commodity Code", "Practice Code"] },
  { code: "A00520", title: "State", filled: ["State Code"] },
  { code: "A00540", title: "Type", filled: ["Commodity Code", "Type Code"] },
  {
    code: "A00600",
    title: "LGM Gross Margin",
    filled: MARGIN_KEY,
    present: ["County Code", "Market Symbol Code", ...MARGINS],
    optional: ["Commodity Year", ...DEFAULT_VALUES],
    key: [...OFFER_KEY, "Market Symbol Code", "Sales Effective Date"],
    otherShape: {
      column: "Expected Gross Margin Amount",
      reason: "it has a row for each month, as A00600 had through 2022, and Winnow reads only a column for each month",
    },
    partedBy: MARGIN_KEY,
  },
  {
    code: "SAM",
    title: "Treasury's TAS/BETC export",
    filled: ["AID", "MAIN", "BETC", "IsCredit"],
    optional: ["SP", "ATA", "BPOA", "EPOA", "A", "SUB", "Effective Date", "Suspend Date"],
    key: [...ACCOUNT, "BETC", "Effective Date", "Suspend Date"],
    partedBy: ["AID", "MAIN"],
    byHeader: true,
  },
  {
    code: "W00001",
    title: "AIP State",
    filled: [],
    present: ["AIP Code", "PIC Code", "State Code"],
    key: ["AIP Code", "PIC Code", "State Code"],
  },
  {
    code: "W00002",
    title: "Pre-2011 Policy",
    filled: ["State Code", "Policy Number", "Commodity Year", "Commodity Code"],
  },
  {
    code: "W00010",
    title: "ALC",
    filled: ["Agency Location Code", "CARS Reporter Flag"],
    optional: ["Open Date"],
    key: ["Agency Location Code"],
  },
  {
    code: "W00011",
    title: "Disbursing Office",
    filled: ["Disbursing Office Symbol", "Open Flag", "Authorized Flag"],
    key: ["Disbursing Office Symbol"],
  },
  {
    code: "W00012",
    title: "Check Symbol",
    filled: ["Check Symbol", "Disbursing Office Symbol", "Open Flag", "Authorized Flag"],
    key: ["Check Symbol", "Disbursing Office Symbol"],
  },
  {
    code: "W00013",
    title: "Check Range",
    filled: ["Check Symbol", "First Serial Number", "Last Serial Number", "Open Flag"],
    key: ["Check Symbol", "First Serial Number", "Last Serial Number"],
  },
  { code: "W00014", title: "Input System", filled: ["Input System"] },
];

/** A column's name has the same type in every table. A column that is not listed is text. */
export const COLUMN_TYPES: Readonly<Record<string, ColumnType>> = {
  "Commodity Code": { digits: 4 },
  "County Code": { digits: 3 },
  "Insurance Plan Code": { digits: 2 },
  "Payment Type Code": { digits: 2, letters: true },
  "PIC Code": { digits: 3, letters: true },
  "Practice Code": { digits: 3 },
  "State Code": { digits: 2 },
  "Type Code": { digits: 3 },
  "Commodity Year": "year",
  "Premium Billing Date": "date",
  "Sales Effective Date": "date",
  [DELETED_DATE]: "date",
  ...Object.fromEntries([...MARGINS, ...DEFAULT_VALUES].map((name) => [name, "number"])),
  SP: { digits: 2 },
  ATA: { digits: 3 },
  AID: { digits: 3 },
  MAIN: { digits: 4 },
  SUB: { digits: 3 },
  BPOA: "year",
  EPOA: "year",
  "Effective Date": "us-date",
  "Suspend Date": "us-date",
  "Agency Location Code": { digits: 8 },
  "Check Symbol": { digits: 4 },
  "Disbursing Office Symbol": { digits: 4 },
  "First Serial Number": { digits: 8 },
  "Last Serial Number": { digits: 8 },
  "Open Date": "us-date",
  IsCredit: "flag",
  "CARS Reporter Flag": "flag",
  "Open Flag": "flag",
  "Authorized Flag": "flag",
};

export function knownTable(code: string): KnownTable | undefined {
  return KNOWN_TABLES.find((table) => table.code === code);
}

export function requiredColumns(table: KnownTable): string[] {
  return [...table.filled, ...(table.present ?? [])];
}

export function keyColumns(table: KnownTable): readonly string[] {
  return table.key ?? table.filled;
}

export function tooLargeToKeep(name: string, code: string): string {
  return `Skipped ${name}: no rule reads ${code}, and it is over ${describeBytes(MAX_UNKNOWN_TABLE_BYTES)}.`;
}

export function columnsRead(table: KnownTable): string[] {
  return [...requiredColumns(table), ...(table.optional ?? [])];
}
