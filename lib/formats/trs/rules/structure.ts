import { rule } from "../../../rules/rule.ts";

/** This stands as the record of a rule that holds for whichever element the layouts apply it to. */
export const ANY = "Any element";

/** The reader holds each element to these as it streams past, by the tables in layouts/. */
export const STRUCTURE_RULES = {
  knownElement: rule({
    id: 40000001,
    record: ANY,
    source: "exhibit",
    cite: "TRS 3.00 (2010), Tables 9 to 11",
    message: "An element must be one that the specification has at that place.",
  }),
  requiredElement: rule({
    id: 40000002,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), Tables 9 to 11",
    message: "A required element must be present.",
  }),
  singleElement: rule({
    id: 40000003,
    record: ANY,
    source: "exhibit",
    cite: "TRS 3.00 (2010), Tables 9 to 11",
    message: "An element must not occur more often than the specification allows.",
  }),
  summaryOrder: rule({
    id: 40000004,
    record: "Summary",
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 11",
    message: "The elements of a Summary must be in the specified order.",
  }),
  elementOrder: rule({
    id: 40000005,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), Tables 9 to 11",
    severity: "warning",
    message: "Elements should be in the specified order.",
    note: "Outside a Summary the printed order cannot be confirmed, so Winnow sorts them and goes on.",
  }),
  noStrayText: rule({
    id: 40000006,
    record: ANY,
    source: "exhibit",
    cite: "TRS 3.00 (2010), Tables 9 to 11",
    message: "A container must hold no text of its own.",
  }),
  knownAttribute: rule({
    id: 40000007,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "An attribute that the specification does not list is not stored.",
  }),
  requiredAttribute: rule({
    id: 40000008,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), Table 12",
    message: "A required attribute must be present and not blank.",
  }),
  foreignExtension: rule({
    id: 40000009,
    record: "TradingPartnerExtension",
    source: "reading",
    cite: "TRS 3.00 (2010), section 7.5",
    severity: "warning",
    message: "An extension other than TRS's Trading Partner Agreement is not stored.",
  }),
  oneExtractType: rule({
    id: 40000010,
    record: "Transmission",
    source: "exhibit",
    cite: "TRS 3.00 (2010), section 7.4",
    message: "A Transmission must hold Summary elements or Batch elements, not both.",
  }),
  oneInstrument: rule({
    id: 40000011,
    record: "TRS_FinancialTransaction",
    source: "exhibit",
    cite: "TRS 3.00 (2010), Table 8",
    message: "A transaction may have only one of PlasticCardInformationGroup, FedwireMessageGroup and ACHEntry.",
  }),
  distinctIds: rule({
    id: 40000012,
    record: ANY,
    source: "reading",
    cite: "TRS 3.00 (2010), Table 12",
    severity: "warning",
    message: "Elements of one kind under one parent should have different IDs.",
  }),
};
