import type { FieldLabel, Rule, RuleSource, Severity } from "../../edits/rule.ts";

/** The record of a rule that holds for whichever element the layouts apply it to. */
const ANY = "Any element";

const declare =
  (severity: Severity) =>
  (id: number, record: string, source: RuleSource, message: string, more?: Partial<Rule>): Rule => ({
    id,
    record,
    severity,
    source,
    message,
    ...more,
  });
const error = declare("error");
const warning = declare("warning");
const field = (number: number, name: string): FieldLabel => ({ number, name });

const NO_XSD = "Treasury's schema files are not to be had, and the specification does not repeat them.";

// biome-ignore format: a table, one rule to a row
export const RULES = {
  // Structure
  knownElement: error(40000001, ANY, "exhibit", "An element must be one that the specification has at that place."),
  requiredElement: error(40000002, ANY, "reading", "A required element must be present."),
  singleElement: error(40000003, ANY, "exhibit", "An element must not occur more often than the specification allows."),
  summaryOrder: error(40000004, "Summary", "exhibit", "The elements of a Summary must be in the specified order."),
  elementOrder: warning(40000005, ANY, "reading", "Elements should be in the specified order.", { note: "Outside a Summary the printed order cannot be confirmed, so Winnow sorts them and goes on." }),
  noStrayText: error(40000006, ANY, "exhibit", "A container must hold no text of its own."),
  knownAttribute: warning(40000007, ANY, "reading", "An attribute that the specification does not list is not stored."),
  requiredAttribute: error(40000008, ANY, "reading", "A required attribute must be present and not blank."),
  foreignExtension: warning(40000009, "TradingPartnerExtension", "reading", "An extension other than TRS's Trading Partner Agreement is not stored."),
  oneExtractType: error(40000010, "Transmission", "exhibit", "A Transmission must hold Summary elements or Batch elements, not both."),
  oneInstrument: error(40000011, "TRS_FinancialTransaction", "exhibit", "A transaction may have only one of PlasticCardInformationGroup, FedwireMessageGroup and ACHEntry."),
  distinctIds: warning(40000012, ANY, "reading", "Elements of one kind under one parent should have different IDs."),

  // Formats
  amount: error(40000101, ANY, "exhibit", "An amount must be digits with at most two decimals, and no sign, commas or dollar sign.", { note: "Zeros after the point are allowed. A classification's amount may have a minus." }),
  date: error(40000102, ANY, "exhibit", "A date must be a calendar day, written YYYY-MM-DD."),
  timestamp: error(40000103, "Transmission", "exhibit", "A date and time must be written YYYY-MM-DDTHH:MM:SS.", { field: field(2, "TransmissionTimestamp"), note: "A fraction of a second and a zone are allowed." }),
  count: error(40000104, ANY, "exhibit", "A count must be a whole number."),
  flag: error(40000105, ANY, "exhibit", "An indicator must be 1 or 0.", { note: "XML's true and false are read as 1 and 0." }),
  voucherNumber: error(40000106, ANY, "exhibit", "A voucher number must have six digits."),
  originalVoucherNumber: warning(40000107, "OriginalSummaryReference", "reading", "The original voucher's number should have six digits.", { field: field(2, "SummaryNumber"), note: "Treasury's own sample has seven." }),
  alc: error(40000108, "Agency", "exhibit", "An Agency Location Code must have 8, 4 or 3 digits.", { field: field(3, "AgencyLocationCode") }),
  routingNumber: error(40000109, "BankInfo", "exhibit", "A routing number must have nine digits.", { field: field(2, "RoutingNumber"), note: "A bank marked IsNonDomestic may have any identifier." }),
  routingCheckDigit: warning(40000110, "BankInfo", "reading", "A routing number should end in its check digit.", { field: field(2, "RoutingNumber"), note: "Those in Treasury's own sample do not." }),
  fiscalDate: error(40000111, "FiscalDateDetail", "exhibit", "A fiscal year must be written YYYY, and a fiscal month --MM."),
  accountSymbol: error(40000112, "TreasuryAccountSymbol", "reading", "Each part of a Treasury Account Symbol must have its standard length."),
  statedLength: warning(40000113, ANY, "reading", "A value should have the length that the specification describes."),
  cardNumber: warning(40000114, "Plastic", "exhibit", "A card number should be given by its last four digits only, and no more are stored.", { field: field(2, "CardNumber") }),
  identifier: error(40000115, ANY, "reading", "An identifier must have at most 256 characters, all of them visible, and must not be a database's mark for no value."),
  placeholderDate: warning(40000116, ANY, "reading", "A date should be a real one, not the placeholder that a database writes for none."),
  nullMark: warning(40000117, ANY, "reading", "A value that is not known should be left out."),

  // Code lists
  fixedValue: error(40000201, "Transmission", "exhibit", "BusinessTransmissionCategory must be Receivables, InputSystem TRS, and SequenceNumber 1."),
  summaryType: error(40000202, "Summary", "exhibit", "SummaryType must be 215, 215A, 215B, 215C or 5515.", { field: field(4, "SummaryType") }),
  listedCode: error(40000203, ANY, "exhibit", "A code must be one of those that the specification lists for it."),
  entryClass: error(40000204, "ACHEntry", "exhibit", "StandardEntryClassCode must be a NACHA entry class of Table 13.", { field: field(5, "StandardEntryClassCode") }),
  achTransactionCode: error(40000205, "ACHEntry", "exhibit", "TransactionCode must be a NACHA transaction code of Table 14.", { field: field(2, "TransactionCode") }),
  fedwireTag: error(40000206, "FedwireMessageSection", "exhibit", "FedwireTagLabel must be a Fedwire tag of Appendix A.", { field: field(2, "FedwireTagLabel") }),
  country: warning(40000207, "Address", "reading", "Country should be a two-letter ISO 3166 code in use.", { note: "An older extract may name a code since withdrawn." }),
  currency: warning(40000208, "ForeignCurrency", "reading", "OriginalCurrencyCode should be an ISO 4217 code in use.", { field: field(2, "OriginalCurrencyCode"), note: "An older extract may name a currency since withdrawn." }),
  state: warning(40000209, "Address", "reading", "State should be the code of a US state or a Canadian province."),
  achReason: warning(40000210, "FinancialTransaction", "reading", "An ACH reason code should be a return or change code of Table 15."),
  fedwireName: warning(40000211, "FedwireMessageSection", "reading", "A Fedwire tag's name and its data elements' names should be those of Appendix A."),
  achElementName: warning(40000212, "ACHContentElement", "reading", "ACHContentElementName should be a name of Table 16.", { field: field(2, "ACHContentElementName") }),
  contactType: warning(40000213, "Contact", "reading", "ContactType should be Initiator, Authorizer or Other.", { field: field(5, "ContactType") }),

  // Agreement between values
  voucherSign: error(40000301, "Summary", "exhibit", "IsCredit must be 0 on a debit voucher (5515), and 1 on a deposit ticket.", { field: field(8, "IsCredit") }),
  voucherReference: error(40000302, "SummaryReference", "exhibit", "A transaction within a Summary must not refer to another voucher."),
  taxClass: warning(40000303, "AccountClassification", "exhibit", "TaxClassCode should be given only on a voucher of type 215A.", { field: field(2, "TaxClassCode") }),
  accountSymbolText: warning(40000304, "AccountClassification", "exhibit", "TreasuryAccountSymbolText should be the parts of the symbol, joined.", { field: field(3, "TreasuryAccountSymbolText") }),
  ownerId: warning(40000305, ANY, "exhibit", "The ID in a Trading Partner Agreement should be that of the voucher or transaction that it describes."),
  addendumTrace: warning(40000306, "Addendum", "exhibit", "An addendum's trace number should be that of its ACH entry.", { field: field(4, "ACHTraceNumber") }),

  // Control totals
  transmissionAmount: error(40000401, "Transmission", "exhibit", "The Transmission's TotalAmount must be the sum of its vouchers, or in Detail Only of its accountable transactions.", { field: field(6, "TotalAmount"), note: "Credits and debits are added together, never netted." }),
  transmissionCount: error(40000402, "Transmission", "exhibit", "The Transmission's TotalCount must be the number of its vouchers, or in Detail Only of its financial transactions.", { field: field(7, "TotalCount") }),
  voucherAmount: error(40000403, "Summary", "reading", "A voucher's TotalAmount must be the net of the accountable transactions within it: credits less debits, or the reverse on a debit voucher.", { field: field(5, "TotalAmount"), note: "It is checked only where details are present." }),
  voucherCount: error(40000404, "Summary", "exhibit", "A voucher's TotalCount must be the number of financial transactions within it.", { field: field(6, "TotalCount"), note: "It is checked only where details are present." }),
  voucherGross: warning(40000405, "Summary", "reading", "A voucher's TotalAmount should net the credits and debits within it, not add them.", { field: field(5, "TotalAmount") }),
  businessAmount: error(40000406, "BusinessTransaction", "exhibit", "A business transaction's TotalAmount must be the net of its accountable financial transactions.", { field: field(2, "TotalAmount") }),
  businessCount: error(40000407, "BusinessTransaction", "exhibit", "A business transaction's TotalCount must be the number of its financial transactions.", { field: field(3, "TotalCount") }),
  classificationSum: warning(40000408, "AccountClassification", "reading", "Classification amounts should net to the amount that they classify, on the same side."),
  containerCount: error(40000409, ANY, "exhibit", "A container's count must be the number of elements that it holds."),
  businessGross: warning(40000410, "BusinessTransaction", "reading", "A business transaction's TotalAmount should net its credits and debits, not add them.", { field: field(2, "TotalAmount") }),
  userDataLeftOut: warning(40000411, "Program_Data", "reading", "UserDataCount should be the number of UserData elements.", { field: field(2, "UserDataCount"), note: "An extract without PII may still count the private ones that it leaves out. A count that is too low is an error." }),

  // Repeats, and records that fall with another
  repeatedInFile: warning(40000501, ANY, "reading", "This voucher or transaction is in the file more than once. It counts once."),
  changedRepeat: warning(40000502, ANY, "reading", "This voucher or transaction was reported before with other content, which this copy replaces. It counts once."),
  outdatedRepeat: warning(40000503, ANY, "reading", "This voucher or transaction is stored with other content from a later extract, which stands. It counts once."),
  storedTwice: warning(40000504, "FinancialTransaction", "reading", "This transaction was stored twice, once without its input system. That copy is removed, so that it counts once."),
  fellWithFile: error(40000601, ANY, "reading", "The whole extract is rejected.", { consequence: true }),
  fellWithVoucher: error(40000602, "FinancialTransaction", "reading", "Its voucher is rejected, and is stored whole or not at all.", { consequence: true }),
  fellWithBusiness: error(40000603, "FinancialTransaction", "reading", "Its business transaction is rejected, and is stored whole or not at all.", { consequence: true }),
  fellWithDetail: error(40000604, "Summary", "reading", "A transaction within this voucher is rejected, and a voucher is stored whole or not at all.", { consequence: true }),

  schemaLists: error(40000901, ANY, "exhibit", "CheckMediumType, ChannelType, PaymentMedium, SettlementMechanism, CardType and ConversionMethodCode must be values that the schema lists.", { unenforceable: NO_XSD }),
  schemaLengths: error(40000902, ANY, "exhibit", "A text must not be longer than the schema allows.", { unenforceable: NO_XSD }),
} as const;
