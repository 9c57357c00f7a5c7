import { COMMODITIES, ITS_PICS, STATES } from "../../../lookups/rma-tables.ts";
import type { RecordOf } from "../read/record.ts";
import { character, date, digits, key, money, year } from "./field-types.ts";
import { field, kept, layout, output, PRODUCER_HEADER, required, requiredAndKept, usualOutputs } from "./layout.ts";

export const I65 = layout({
  code: "I65",
  name: "Ineligible Policy CAT Fee Debt",
  exhibit: "I65 (2020)",
  ruleBase: 650,
  identity: { field: "debtKey", unique: "policy" },
  amount: "uncollectedFeeAmount",
  fields: {
    ...PRODUCER_HEADER,
    debtKey: field(5, "AIP Ineligible Policy CAT Fee Debt Key", key, required),
    debtPolicyKey: field(6, "AIP Policy Producer Key", key, kept),
    policyNumber: field(7, "Policy Number", digits(7), kept),
    picCode: field(8, "PIC Code", character(3), { table: ITS_PICS, kept: true }),
    stateCode: field(9, "Location State Code", character(2), { table: STATES, kept: true }),
    delinquencyDate: field(10, "Debt Delinquency Date", date, requiredAndKept),
    uncollectedFeeAmount: field(11, "Uncollected Fee Amount", money(9, 6), required),
    billingDate: field(12, "Billing Date", date, required),
    preTermLetterDate: field(13, "Pre-Term Letter Date", date, required),
    commodityYear: field(14, "Commodity Year", year, required),
    commodityCode: field(15, "Commodity Code", digits(4), { required: true, table: COMMODITIES }),
    typeCode: field(16, "Type Code", digits(3)),
    practiceCode: field(17, "Practice Code", digits(3)),
    countyCode: field(18, "Location County Code", digits(3), required),
    sourceCode: output(19, "Source Code"),
    ...usualOutputs(20),
  },
});

export type Debt = RecordOf<typeof I65>;
