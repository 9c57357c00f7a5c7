import type { RecordOf } from "../read/record.ts";
import { character, key, whole, wholeDollars } from "./field-types.ts";
import { field, layout, monthly, output, POLICY_HEADER, required, requiredAndKept, usualOutputs } from "./layout.ts";
import { IN_FORCE_KEY, UNDER_P14 } from "./p14.ts";

export const P24 = layout({
  code: "P24",
  name: "LGM Indemnity",
  exhibit: "P24 (2027)",
  ruleBase: 240,
  identity: { field: "indemnityKey", unique: "batch" },
  parent: UNDER_P14,
  amount: "indemnityAmount",
  claimNumber: "claimNumber",
  links: { premiumKey: "P16" },
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    premiumKey: field(6, "AIP LGM Premium Key", key, requiredAndKept),
    indemnityKey: field(7, "AIP LGM Indemnity Key", key, required),
    claimNumber: field(8, "Claim Number", whole(8), required),
    indemnityAmount: field(9, "AIP Indemnity Amount", wholeDollars(11), required),
    settlementFlag: field(10, "Settlement Flag", character(1), { oneOf: ["Y"] }),
    auditCorrectionFlag: field(11, "Audit Correction Flag", character(1), { oneOf: ["Y", "N"] }),
    ...monthly(12, "actual", "Actual Market Amount", whole(10)),
    totalActualMarketAmount: output(22, "Total Actual Market Amount", whole(11)),
    totalActualGrossMarginAmount: output(23, "Total Actual Gross Margin Amount", whole(11)),
    calculatedIndemnityAmount: output(24, "Indemnity Amount", whole(11)),
    validEscrowFlag: output(25, "Valid Escrow Flag"),
    ...usualOutputs(26),
  },
});

export type LgmIndemnity = RecordOf<typeof P24>;
