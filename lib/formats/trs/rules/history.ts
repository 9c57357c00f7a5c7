import { rule } from "../../../rules/rule.ts";
import { ANY } from "./structure.ts";

/** Settlement reports these rules, on a repeat or on a record that is rejected because another was. */
export const HISTORY_RULES = {
  repeatedInFile: rule({
    id: 40000501,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), section 5.2",
    severity: "warning",
    message: "This voucher or transaction is in the file more than once. It counts once.",
  }),
  changedRepeat: rule({
    id: 40000502,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), section 5.2",
    severity: "warning",
    message:
      "This voucher or transaction was reported before with other content, which this copy replaces. It counts once.",
  }),
  outdatedRepeat: rule({
    id: 40000503,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), section 5.2",
    severity: "warning",
    message:
      "This voucher or transaction is stored with other content from a later extract, which stands. It counts once.",
  }),
  storedTwice: rule({
    id: 40000504,
    record: "FinancialTransaction",
    source: "reading",
    cite: "TRS 3.00 (2010), section 5.2",
    severity: "warning",
    message:
      "This transaction was stored twice, once without its input system. That copy is removed, so that it counts once.",
  }),
  fellWithFile: rule({
    id: 40000601,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), section 7.4",
    message: "The whole extract is rejected.",
    consequence: true,
  }),
  fellWithVoucher: rule({
    id: 40000602,
    record: "FinancialTransaction",
    source: "reading",
    cite: "TRS 3.00 (2010), section 7.4",
    message: "Its voucher is rejected, and is stored whole or not at all.",
    consequence: true,
  }),
  fellWithBusiness: rule({
    id: 40000603,
    record: "FinancialTransaction",
    source: "reading",
    cite: "TRS 3.00 (2010), section 7.4",
    message: "Its business transaction is rejected, and is stored whole or not at all.",
    consequence: true,
  }),
  fellWithDetail: rule({
    id: 40000604,
    record: "Summary",
    source: "reading",
    cite: "TRS 3.00 (2010), section 7.4",
    message: "A transaction within this voucher is rejected, and a voucher is stored whole or not at all.",
    consequence: true,
  }),
};
