import { type Layout, layout, type Validation } from "./layout.ts";
import {
  type AllowedValues,
  AMOUNT,
  COUNTRY,
  CURRENCY,
  DASHED_DATE,
  DATE,
  digits,
  FLAG,
  MONTH,
  oneOf,
  RETURN_REASON,
  ROUTING_NUMBER,
  STATE,
  SUMMARY_NUMBER,
} from "./values.ts";

/* Section 2 of the exhibit, row by row. Each record also has its Record Code at 1–2, and filler up to 850. */

const REQUIRED: Validation = { required: true };
const REQUIRED_OF_FILE: Validation = { required: true, level: "file" };
const forVouchers = (values?: AllowedValues): Validation => ({ required: ["BN", "BW", "BI", "BA"], values });
const onlyFor = (code: string, values?: AllowedValues): Validation => ({ required: [code], onlyFor: [code], values });

export const FILE_HEADER = layout("2.1", "File Header", ["FH"], {
  inputSystem: [2, "InputSystem", "AN", 3, 42, REQUIRED_OF_FILE],
  versionIdentifier: [3, "Version Identifier", "AN", 43, 45, { ...REQUIRED_OF_FILE, values: oneOf("2.0") }],
});

const ENTRY_CLASS = oneOf("CCD", "PPD", "IAT", "CTX");

export const BATCH_HEADER = layout("2.2", "Batch Header", ["BN", "BC", "BW", "BI", "BA"], {
  scheduleNumber: [6, "Schedule Number", "AN", 3, 16, REQUIRED],
  summaryNumber: [7, "Summary Number", "AN", 17, 22, forVouchers(SUMMARY_NUMBER)],
  summaryDate: [8, "Summary Date", "AN", 23, 32, forVouchers(DASHED_DATE)],
  summaryTotalAmount: [9, "Summary Total Amount", "N", 33, 52, forVouchers(AMOUNT)],
  voucherFormCode: [10, "Voucher Form Code", "AN", 53, 56, forVouchers(oneOf("5515", "215"))],
  standardEntryClassCode: [11, "StandardEntryClassCode", "A", 57, 59, { required: ["BN"], values: ENTRY_CLASS }],
  originatingDi: [12, "OriginatingDI", "N", 60, 68, { required: ["BW"], values: ROUTING_NUMBER }],
  originatingDfi: [13, "OriginatingDFI", "N", 69, 77, { required: ["BN"], values: ROUTING_NUMBER }],
  agencyLocationCode: [14, "AgencyLocationCode", "N", 78, 85, forVouchers()],
  disbursingOfficeSymbol: [15, "Disbursing Office Symbol", "N", 86, 89, onlyFor("BC")],
  isCourtesyCheck: [16, "IsCourtesyCheck?", "AN", 90, 90, onlyFor("BC", oneOf("0"))],
  checkBatchCreationDate: [17, "Check Batch Creation Date", "N", 91, 98, onlyFor("BC", DATE)],
  checkSymbolNumber: [18, "CheckSymbolNumber", "N", 99, 102, onlyFor("BC")],
  checkFirstSerialNumber: [19, "Check First Serial Number", "N", 103, 110, onlyFor("BC")],
  checkAccountingMonth: [20, "Check Accounting Month And Year", "N", 111, 114, onlyFor("BC", MONTH)],
});

const BUSINESS_FUNCTION = oneOf("CTR", "BTR", "CTP", "CKS", "DEP", "DRW", "DRC");
const TRANSACTION_CODE = oneOf("22", "32", "42", "52");
const PAYER_MECHANISM = oneOf("Electronic", "Check", "Western Union");

export const DETAIL = layout("2.3", "Detail Payment", ["DN", "DC", "DW", "DI", "DA"], {
  paymentId: [23, "PaymentID", "AN", 3, 22, REQUIRED],
  amount: [24, "Amount", "N", 23, 42, { required: true, values: AMOUNT }],
  isVoidedCheck: [25, "IsVoidedCheck?", "N", 43, 43, onlyFor("DC", FLAG)],
  payeeName: [26, "PayeeName", "AN", 44, 90, REQUIRED],
  payeeIdentifier: [27, "PayeeIdentifier", "AN", 91, 106, { sensitive: true }],
  paymentTypeCode: [28, "PaymentTypeCode", "AN", 107, 131, REQUIRED],
  agencyLocationCode: [29, "AgencyLocationCode", "N", 132, 139, { required: ["DC"] }],
  payeeAddressLine1: [30, "PayeeAddressLine1", "AN", 140, 179],
  payeeAddressLine2: [31, "PayeeAddressLine2", "AN", 180, 219],
  payeeAddressLine3: [32, "PayeeAddressLine3", "AN", 220, 259],
  payeeAddressLine4: [33, "PayeeAddressLine4", "AN", 260, 299],
  cityName: [34, "CityName", "AN", 300, 349],
  stateCode: [35, "StateCode", "AN", 350, 351, { values: STATE }],
  postalCode: [36, "PostalCode", "N", 352, 356, { values: digits(5) }],
  postalCodeExtension: [37, "PostalCodeExtension", "N", 357, 360],
  countryCode: [38, "CountryCode", "AN", 361, 362, { values: COUNTRY }],
  regionName: [39, "RegionName", "AN", 363, 412],
  consularCode: [40, "ConsularCode", "AN", 413, 415],
  foreignPostalCode: [41, "ForeignPostalCode", "AN", 416, 425],
  receivingDi: [42, "ReceivingDI", "N", 426, 434, { required: ["DW"], values: ROUTING_NUMBER }],
  receivingDfi: [43, "ReceivingDFI", "N", 435, 443, { required: ["DN"], values: ROUTING_NUMBER }],
  businessFunctionCode: [44, "Business Function Code", "A", 444, 446, onlyFor("DW", BUSINESS_FUNCTION)],
  imad: [45, "IMAD", "AN", 447, 468],
  omad: [46, "OMAD", "AN", 469, 490],
  achTraceNumber: [47, "ACH_TraceNumber", "N", 491, 505],
  achTransactionCode: [48, "ACH_TransactionCode", "N", 506, 507, { onlyFor: ["DN"], values: TRANSACTION_CODE }],
  achOriginalTraceNumber: [49, "ACH_OriginalTraceNumber", "N", 508, 522],
  achReturnReasonCode: [50, "ACH_ReturnReasonCode", "AN", 523, 525, { onlyFor: ["DA"], values: RETURN_REASON }],
  payerMechanism: [51, "Payer Mechanism", "AN", 526, 545, { onlyFor: ["DI"], values: PAYER_MECHANISM }],
  originalCurrencyCode: [52, "Original Currency Code", "AN", 546, 548, { values: CURRENCY }],
  businessIdentifierCode: [53, "BusinessIdentifierCode", "AN", 549, 559],
  originalScheduleNumber: [54, "Original Schedule Number", "AN", 560, 573, onlyFor("DA")],
  originalPaymentId: [55, "Original PaymentID", "AN", 574, 593, onlyFor("DA")],
  originalSummaryDate: [56, "Original Summary Date", "N", 594, 603, onlyFor("DA", DASHED_DATE)],
  dfiAccountNumber: [57, "DFI_AccountNumber", "AN", 604, 653, { sensitive: true }],
  checkSerialNumber: [58, "Check Serial Number", "N", 654, 661, onlyFor("DC", digits(8))],
  checkIssueDate: [59, "Check Issue Date", "N", 662, 669, onlyFor("DC", DATE)],
  agencyPaymentTypeCode: [60, "AgencyPaymentTypeCode", "AN", 670, 670],
});

export const PARTY = layout("2.4", "Party", ["DX"], {
  paymentId: [63, "PaymentID", "AN", 3, 22, REQUIRED_OF_FILE],
  partyName: [64, "PartyName", "AN", 23, 172],
  isRepresentativePayee: [65, "IsRepresentativePayee?", "N", 173, 173],
  firstName: [66, "FirstName", "AN", 174, 223],
  middleName: [67, "MiddleName", "AN", 224, 273],
  surName: [68, "SurName", "AN", 274, 323],
  nameSuffix: [69, "NameSuffix", "AN", 324, 328],
  tin: [70, "TIN", "N", 329, 337, { sensitive: true }],
  tinCode: [71, "TIN_Code", "AN", 338, 341],
  dunsNumber: [72, "DUNS_Number", "N", 342, 350],
});

export const TAS_BETC = layout("2.5", "TAS/BETC", ["DT"], {
  paymentId: [75, "PaymentID", "AN", 3, 22, REQUIRED_OF_FILE],
  subLevelPrefixCode: [76, "Sub-levelPrefixCode", "AN", 23, 24],
  allocationTransferAgencyIdentifier: [77, "AllocationTransferAgencyIdentifier", "AN", 25, 27],
  agencyIdentifier: [78, "AgencyIdentifier", "AN", 28, 30],
  beginningPeriodOfAvailability: [79, "BeginningPeriodOfAvailability", "AN", 31, 34],
  endingPeriodOfAvailability: [80, "EndingPeriodOfAvailability", "AN", 35, 38],
  availabilityTypeCode: [81, "AvailabilityTypeCode", "AN", 39, 39],
  mainAccountCode: [82, "MainAccountCode", "AN", 40, 43],
  subAccountCode: [83, "Sub-accountCode", "AN", 44, 46],
  businessEventTypeCode: [84, "BusinessEventTypeCode", "AN", 47, 54],
  amount: [85, "Amount", "N", 55, 74, { required: true, values: AMOUNT }],
  isCredit: [86, "IsCredit?", "N", 75, 75],
});

export const PROCUREMENT = layout("2.6", "Procurement", ["DP"], {
  paymentId: [89, "PaymentID", "AN", 3, 22, REQUIRED_OF_FILE],
  procurementInstrumentIdentifier: [90, "ProcurementInstrumentIdentifier", "AN", 23, 72],
  procurementAgencyIdentifier: [91, "ProcurementAgencyIdentifier", "AN", 73, 76],
  idvProcurementInstrumentIdentifier: [92, "IDV_ProcurementInstrumentIdentifier", "AN", 77, 126],
  idvProcurementAgencyIdentifier: [93, "IDV_ProcurementAgencyIdentifier", "AN", 127, 130],
  amount: [94, "Amount", "N", 131, 150, { values: AMOUNT }],
});

export const BATCH_TRAILER = layout("2.7", "Batch Trailer Control", ["BT"], {
  totalCount: [97, "TotalCount", "N", 3, 10, REQUIRED],
  totalAmount: [98, "TotalAmount", "N", 11, 30, { required: true, values: AMOUNT }],
});

export const FILE_TRAILER = layout("2.8", "File Trailer Control", ["FT"], {
  totalCountRecords: [101, "TotalCount_Records", "N", 3, 20, REQUIRED_OF_FILE],
  totalCount: [102, "TotalCount", "N", 21, 38, REQUIRED_OF_FILE],
  totalAmount: [103, "TotalAmount", "N", 39, 58, { ...REQUIRED_OF_FILE, values: AMOUNT }],
});

export const LAYOUTS: readonly Layout[] = [
  FILE_HEADER,
  BATCH_HEADER,
  DETAIL,
  PARTY,
  TAS_BETC,
  PROCUREMENT,
  BATCH_TRAILER,
  FILE_TRAILER,
];

export const LAYOUT_OF_CODE: ReadonlyMap<string, Layout> = new Map(
  LAYOUTS.flatMap((each) => each.codes.map((code) => [code, each] as const)),
);

/** This is the union of a layout's field IDs. */
export type FieldIdOf<L> = L extends Layout<infer Id> ? Id : never;
