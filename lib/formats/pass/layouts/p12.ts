import { PAYMENT_TYPES } from "../../../lookups/rma-tables.ts";
import { character, date, key, money } from "./field-types.ts";
import { field, layout, output, POLICY_HEADER, required, usualOutputs } from "./layout.ts";

export const P12 = layout({
  code: "P12",
  name: "Payment",
  exhibit: "P12 (2025)",
  ruleBase: 120,
  identity: { field: "paymentKey", unique: "policy" },
  amount: "paymentAmount",
  fields: {
    ...POLICY_HEADER,
    paymentKey: field(5, "AIP Payment Key", key, required),
    paymentTypeCode: field(6, "Payment Type Code", character(2), { required: true, table: PAYMENT_TYPES, kept: true }),
    paymentAmount: field(7, "Payment Amount", money(13, 10), required),
    paymentDate: field(8, "Payment Date", date),
    prePaymentFlag: field(9, "Pre Payment Flag", character(1), { required: true, oneOf: ["Y", "N"] }),
    eligibilityCode: output(10, "Eligibility Code", character(8)),
    ...usualOutputs(11),
  },
});
