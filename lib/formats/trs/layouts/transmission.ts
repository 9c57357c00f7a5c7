// This file declares the EDA schema, version 4.3, leaves first: Tables 9 to 11 of the specification, with the types of Table
// 12.
import { COUNTRY_CODES } from "../../../values/code-lists.ts";
import { RULES } from "../rules/index.ts";
import {
  extensionsWith,
  Program_Data,
  TRS_BusinessTransaction,
  TRS_FinancialTransaction,
  TRS_Summary,
} from "./agreement.ts";
import { alsoCalled, eda, many, oneOrMore, optional, pii, required } from "./element.ts";
import {
  amount,
  count,
  date,
  digits,
  fiscalMonth,
  flag,
  identifier,
  matching,
  oneOf,
  orNonAccountable,
  signedAmount,
  text,
  timestamp,
  upTo,
} from "./value-types.ts";

const ID = identifier;
const voucherNumber = digits(6, RULES.voucherNumber);

const TreasuryAccountSymbol = eda("TreasuryAccountSymbol", {
  "Sub-levelPrefixCode": digits(2, RULES.accountSymbol),
  AllocationTransferAgencyIdentifier: digits(3, RULES.accountSymbol),
  AgencyIdentifier: digits(3, RULES.accountSymbol),
  BeginningPeriodOfAvailability: digits(4, RULES.accountSymbol),
  EndingPeriodOfAvailability: digits(4, RULES.accountSymbol),
  AvailabilityTypeCode: oneOf(["X", "F", "A", "M"]),
  MainAccountCode: digits(4, RULES.accountSymbol),
  "Sub-accountCode": digits(3, RULES.accountSymbol),
});

const AccountClassification = eda(
  "AccountClassification",
  {
    ID,
    TaxClassCode: oneOf(["1", "2", "3", "4", "5", "7", "8", "9"]),
    TreasuryAccountSymbolText: text,
    IsCredit: flag,
  },
  [
    optional(TreasuryAccountSymbol),
    optional(eda("BusinessEventType", { BusinessEventTypeCode: upTo(8) })),
    many(eda("Ckey", { ClassName: text, ClassValue: text }, [], { variant: "CKey" })),
    optional(eda("Classification", { Amount: signedAmount })),
    optional(extensionsWith(Program_Data)),
  ],
);

const Agency = eda(
  "Agency",
  {
    AgencyIdentifier: upTo(3),
    BudgetBureauCode: text,
    AgencyLocationCode: matching("8, 4 or 3 digits", /^(?:\d{8}|\d{3,4})$/, RULES.alc, 8),
    OfficeLocationCode: text,
  },
  [
    optional(
      eda("OrganizationLevels", { TotalCount: count }, [
        many(eda("OrganizationLevel", { ID, InternalOrganizationCode: upTo(6) }), 7),
      ]),
    ),
    optional(eda("CashFlowReference", { CashFlowName: text, CashFlowIdentifier: text })),
  ],
);

const GovernmentDepositAccount = eda("GovernmentDepositAccount", {
  CashlinkAccountNumber: text,
  AccountKeyCode: text,
  CostCenterWorkUnitCode: text,
});
const OriginalSummaryReference = eda("OriginalSummaryReference", {
  SummaryDate: date,
  SummaryNumber: digits(6, RULES.originalVoucherNumber),
});
const FiscalDateDetail = eda("FiscalDateDetail", { FiscalYear: digits(4, RULES.fiscalDate), FiscalMonth: fiscalMonth });
const AdjustmentDetail = eda("AdjustmentDetail", { AdjustmentReasonText: text, AdjustmentReasonCode: text });
const TransmissionSubmitterDetail = eda("TransmissionSubmitterDetail", { InputSystem: identifier });
const ReferenceGroups = eda("ReferenceGroups", {}, [
  many(
    eda("ReferenceGroup", {
      ReferenceNumber: text,
      ReferenceName: text,
      ReferenceCode: text,
      ReferenceText: text,
      IsCurrentReference: flag,
    }),
  ),
]);

const BankInfo = eda("BankInfo", { BankName: text, RoutingNumber: text, AccountNumber: text, IsNonDomestic: flag });

const Address = eda("Address", { IsNonDomestic: flag }, [
  many(eda("AddressLine", {}, [], { content: text }), 5),
  optional(eda("City", {}, [], { content: text })),
  optional(eda("State", {}, [], { content: text })),
  optional(eda("PostalCode", {}, [], { content: text })),
  optional(eda("Country", {}, [], { content: oneOf(COUNTRY_CODES, RULES.country, "ISO 3166 code") })),
]);

const Payer = eda(
  "Payer",
  {
    AccountPartyType: oneOf(["Individual", "Business", "Government"]),
    PartyIdentifier: alsoCalled("AccountPartyIdentifier", pii(text)),
    PartyName: text,
  },
  [
    optional(
      eda(
        "BankInfo",
        {
          BankName: text,
          RoutingNumber: text,
          AccountNumber: pii(text),
          CheckSerialNumber: text,
          BankAccountType: oneOf(["C", "S", "G", "L"]),
          CheckMediumType: text,
          IsNonDomestic: flag,
        },
        [many(eda("Image", { ID, FileName: text }))],
      ),
    ),
    optional(eda("Plastic", { MonthYearExpire: text, CardNumber: text, CardType: text, IsCredit: flag })),
    optional(Address),
  ],
);

export const FinancialTransaction = eda(
  "FinancialTransaction",
  {
    ID: required(ID),
    Code: text,
    Type: text,
    SubType: text,
    Status: orNonAccountable(["Pending", "Submitted", "Settled", "Cancelled", "Rejected"]),
    FinancialTransactionType: orNonAccountable(["Collection", "Return", "Re-collection", "Adjustment", "Correction"]),
    TraceNumber: text,
    ChannelType: text,
    SettlementMechanism: text,
    PaymentMedium: text,
    IsCredit: flag,
    IsRecurring: flag,
    IsTax: flag,
    TransactionDate: date,
    SettlementDate: date,
    DepositDate: date,
  },
  [
    optional(Payer),
    optional(eda("Payee", { PartyIdentifier: text, PartyName: text }, [optional(BankInfo), optional(Address)])),
    optional(eda("Payment", { Amount: required(amount) })),
    optional(GovernmentDepositAccount),
    optional(eda("SummaryReference", { SummaryDate: date, SummaryNumber: voucherNumber })),
    optional(ReferenceGroups),
    optional(AdjustmentDetail),
    optional(OriginalSummaryReference),
    optional(extensionsWith(TRS_FinancialTransaction)),
  ],
);

export const BusinessTransaction = eda(
  "BusinessTransaction",
  {
    ID: required(ID),
    TotalAmount: amount,
    TotalCount: count,
    AgencyAccountIdentifier: text,
    IsUpdate: flag,
    InitiationDate: date,
    InitialLocation: text,
    FinancialAgentInitialIdentifier: text,
  },
  [
    many(FinancialTransaction),
    many(AccountClassification),
    optional(Agency),
    optional(TransmissionSubmitterDetail),
    optional(FiscalDateDetail),
    optional(extensionsWith(TRS_BusinessTransaction, Program_Data)),
  ],
  { streamed: true },
);

export const Batch = eda("Batch", { ID: required(ID) }, [oneOrMore(BusinessTransaction)], { streamed: true });

const FinancialReportingDetails = eda(
  "FinancialReportingDetails",
  { FinancialInstitutionText: text, IsForeignCheck: flag },
  [
    optional(GovernmentDepositAccount),
    optional(OriginalSummaryReference),
    optional(FiscalDateDetail),
    optional(
      eda("SummaryCashManagement", {
        Deferred1DayAmount: amount,
        Deferred2DayAmount: amount,
        IsCommercialVoucher: flag,
      }),
    ),
    optional(AdjustmentDetail),
  ],
);

export const Summary = eda(
  "Summary",
  {
    ID: required(ID),
    SummaryDate: required(date),
    SummaryNumber: required(voucherNumber),
    SummaryType: required(oneOf(["215", "215A", "215B", "215C", "5515"], RULES.summaryType)),
    TotalAmount: required(amount),
    TotalCount: required(count),
    DepositDate: date,
    IsCredit: required(flag),
  },
  [
    many(Batch),
    many(AccountClassification),
    optional(Agency),
    optional(BankInfo),
    optional(FinancialReportingDetails),
    optional(TransmissionSubmitterDetail),
    optional(ReferenceGroups),
    optional(extensionsWith(TRS_Summary, Program_Data)),
  ],
  { streamed: true },
);

export const Transmission = eda(
  "Transmission",
  {
    ID: required(ID),
    TransmissionTimestamp: required(timestamp),
    BusinessTransmissionCategory: required(oneOf(["Receivables"], RULES.fixedValue)),
    InputSystem: required(oneOf(["TRS"], RULES.fixedValue)),
    SequenceNumber: required(oneOf(["1"], RULES.fixedValue)),
    TotalAmount: required(amount),
    TotalCount: required(count),
  },
  [many(Summary), many(Batch)],
);
