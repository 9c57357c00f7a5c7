import { DISBURSEMENT_CODES } from "../../../lookups/rma-tables.ts";
import { character, date, key, money, whole, year } from "./field-types.ts";
import { field, kept, layout, POLICY_HEADER, required, requiredAndKept, usualOutputs } from "./layout.ts";

export const P20A = layout({
  code: "P20A",
  name: "Disbursement",
  exhibit: "P20A (2024)",
  ruleBase: 201,
  identity: { field: "disbursementKey", unique: "batch" },
  amount: "disbursementAmount",
  links: { lossTotalKey: "P20" },
  fields: {
    ...POLICY_HEADER,
    lossTotalKey: field(5, "AIP Loss Total Key", key, requiredAndKept),
    disbursementKey: field(6, "AIP Disbursement Key", key, required),
    recoveryYear: field(7, "Recovery Reinsurance Year", year),
    lossCode: field(8, "Disbursement Loss Code", character(1), { table: DISBURSEMENT_CODES, kept: true }),
    creditMemoPolicyKey: field(9, "Credit Memo AIP Policy Producer Key", key, kept),
    escrowCheckNumber: field(10, "Escrow Check Number", whole(9), kept),
    checkIssuedDate: field(11, "Check Issued Date", date, kept),
    disbursementAmount: field(12, "Disbursement Amount", money(14, 10)),
    ...usualOutputs(13),
  },
});
