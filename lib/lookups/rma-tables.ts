import { STATE_CODES } from "../values/states.ts";
import type { CodeTable } from "./code-tables.ts";

/** The ICE and ADM tables that edits read, and the two that Winnow defines because RMA's are not public. */

export const AIPS: CodeTable = { code: "D00100", title: "AIP", columns: ["AIP Code"] };
export const ITS_AIPS: CodeTable = { code: "D06100", title: "AIP ITS", columns: ["AIP Code"] };
export const ITS_PICS: CodeTable = { code: "D06101", title: "PIC ITS", columns: ["PIC Code"] };

export const PAYMENT_TYPES: CodeTable = {
  code: "D00060",
  title: "Payment Type",
  columns: ["Payment Type Code"],
  builtIn: ["00", "02", "03", "04", "05", "06"],
};

export const DISBURSEMENT_CODES: CodeTable = {
  code: "D00070",
  title: "Disbursement Loss",
  columns: ["Disbursement Loss Code"],
  builtIn: ["D", "E", "F", "L", "M", "N", "O", "P", "R", "U"],
};

export const STATES: CodeTable = { code: "A00520", title: "State", columns: ["State Code"], builtIn: STATE_CODES };
export const COUNTIES: CodeTable = { code: "A00440", title: "County", columns: ["State Code", "County Code"] };
export const COMMODITIES: CodeTable = { code: "A00420", title: "Commodity", columns: ["Commodity Code"] };
export const PLANS: CodeTable = { code: "A00460", title: "Insurance Plan", columns: ["Insurance Plan Code"] };
export const TYPES: CodeTable = { code: "A00540", title: "Type", columns: ["Commodity Code", "Type Code"] };
export const PRACTICES: CodeTable = { code: "A00510", title: "Practice", columns: ["Commodity Code", "Practice Code"] };
export const DATES: CodeTable = {
  code: "A00200",
  title: "Date",
  columns: ["Commodity Code", "State Code", "County Code"],
};

export const GROSS_MARGINS: CodeTable = {
  code: "A00600",
  title: "LGM Gross Margin",
  columns: ["Commodity Code", "State Code", "Type Code", "Practice Code", "Sales Effective Date"],
};

export const AIP_STATES: CodeTable = {
  code: "W00001",
  title: "AIP State",
  columns: ["AIP Code", "PIC Code", "State Code"],
};

export const EARLY_POLICIES: CodeTable = {
  code: "W00002",
  title: "Pre-2011 Policy",
  columns: ["State Code", "Policy Number", "Commodity Year", "Commodity Code"],
};
