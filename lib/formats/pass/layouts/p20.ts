import { key, money, whole } from "./field-types.ts";
import { field, layout, output, POLICY_HEADER, required, usualOutputs } from "./layout.ts";

export const P20 = layout({
  code: "P20",
  name: "Loss Total",
  exhibit: "P20 (2027)",
  ruleBase: 200,
  identity: { field: "lossTotalKey", unique: "batch" },
  fields: {
    ...POLICY_HEADER,
    lossTotalKey: field(5, "AIP Loss Total Key", key, required),
    claimNumber: field(6, "Claim Number", whole(8), required),
    mcClaimKey: field(7, "MC Claim Key", whole(8), { since: 2019 }),
    validEscrowFlag: output(8, "Valid Escrow Flag"),
    totalDisbursementAmount: output(9, "Total Disbursement Amount", money(14, 10)),
    ...usualOutputs(10),
  },
});
