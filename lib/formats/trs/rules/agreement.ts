import { rule } from "../../../rules/rule.ts";
import { ANY } from "./structure.ts";

/** These compare values with each other. The table in element-edits.ts says at which element each runs. */
export const AGREEMENT_RULES = {
  voucherSign: rule({
    id: 40000301,
    record: "Summary",
    field: { number: 8, name: "IsCredit" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message: "IsCredit must be 0 on a debit voucher (5515), and 1 on a deposit ticket.",
  }),
  voucherReference: rule({
    id: 40000302,
    record: "SummaryReference",
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message: "A transaction within a Summary must not refer to another voucher.",
  }),
  taxClass: rule({
    id: 40000303,
    record: "AccountClassification",
    field: { number: 2, name: "TaxClassCode" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "TaxClassCode should be given only on a voucher of type 215A.",
  }),
  accountSymbolText: rule({
    id: 40000304,
    record: "AccountClassification",
    field: { number: 3, name: "TreasuryAccountSymbolText" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "TreasuryAccountSymbolText should be the parts of the symbol, joined.",
  }),
  ownerId: rule({
    id: 40000305,
    record: ANY,
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "The ID in a Trading Partner Agreement should be that of the voucher or transaction that it describes.",
  }),
  addendumTrace: rule({
    id: 40000306,
    record: "Addendum",
    field: { number: 4, name: "ACHTraceNumber" },
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "An addendum's trace number should be that of its ACH entry.",
  }),
  containerCount: rule({
    id: 40000409,
    record: ANY,
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 12",
    message: "A container's count must be the number of elements that it holds.",
  }),
  userDataLeftOut: rule({
    id: 40000411,
    record: "Program_Data",
    field: { number: 2, name: "UserDataCount" },
    source: "reading",
    cite: "TRS 3.00 (2010), Table 5",
    severity: "warning",
    message: "UserDataCount should be the number of UserData elements.",
    note: "An extract without PII may still count the private ones that it leaves out. A count that is too low is an error.",
  }),
};
