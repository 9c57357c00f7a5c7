// This file declares the Trading Partner Agreement, version 2.3: Table 8 of the specification, with the types of Table 12.
import { CURRENCY_CODES } from "../../../values/code-lists.ts";
import { RULES } from "../rules/index.ts";
import { ACH_ELEMENT_NAMES, ACH_TRANSACTION_CODES, ENTRY_CLASSES, FEDWIRE_TAGS } from "./code-lists.ts";
import { alsoCalled, type Element, eda, many, optional, pii, required, tpa } from "./element.ts";
import { amount, count, date, digits, fee, flag, identifier, oneOf, text, upTo } from "./value-types.ts";

const ID = identifier;

const AccountCode = tpa("AccountCode", {
  RevenueSourceCode: text,
  BusinessLineSubFunctionCode: alsoCalled("BusinessLineSubFunction", text),
  CategoryCode: text,
});

const ForeignCurrency = tpa("ForeignCurrency", {
  Amount: text,
  OriginalCurrencyCode: oneOf(CURRENCY_CODES, RULES.currency, "ISO 4217 code"),
  ExchangeRate: text,
  ConversionMethodCode: text,
  ForeignCheckIndicator: oneOf(["N", "Y"]),
});

const Contact = tpa("Contact", {
  ID,
  Name: text,
  GroupName: text,
  Comment: text,
  ContactType: oneOf(["Initiator", "Authorizer", "Other"], RULES.contactType),
  PhoneNumber: text,
});

export const TRS_Summary = tpa(
  "TRS_Summary",
  {
    ID,
    PARSCode: text,
    BusinessDate: date,
    AgencyAccountIdentifier: text,
    ReceiptsFromDate: date,
    ReceiptsToDate: date,
  },
  [
    optional(
      tpa("OrganizationStructureCollection", { Count: count }, [
        many(tpa("OrganizationCode", { OrganizationCodeLevel: count }, [], { content: text })),
      ]),
    ),
    optional(AccountCode),
    optional(ForeignCurrency),
    many(Contact),
  ],
);

export const TRS_BusinessTransaction = tpa(
  "TRS_BusinessTransaction",
  { ID, GroupID: text, BillDate: date, ReceiptDate: date, BusinessDate: date },
  [optional(AccountCode), many(Contact)],
);

const PlasticCardInformationGroup = tpa("PlasticCardInformationGroup", {}, [
  optional(
    tpa("InterchangeInformation", { OriginalInterchangeIndicator: upTo(2) }, [
      optional(
        tpa("InterchangeReimbursementFeeInformation", {
          InterchangeCode: text,
          InterchangeReimbursementFeeAmount: fee,
          InterchangeReimbursementFeeAmountSignIndicator: flag,
        }),
      ),
      optional(
        tpa("InterchangeAdjustmentInformation", {
          InterchangeAdjustmentReasonCode: text,
          InterchangeAdjustmentAmount: fee,
          InterchangeAdjustmentAmountSignIndicator: flag,
        }),
      ),
    ]),
  ),
  optional(
    tpa("AuthorizationResponseInformation", {
      AuthorizationCharacteristicsIndicator: upTo(1),
      // Table 12 gives it the definition of POSEntryMode, length and all.
      AuthorizationCode: text,
      AuthorizationSource: upTo(1),
      AVSResponseCode: upTo(1),
    }),
  ),
  optional(
    tpa("MerchantInformation", {
      MerchantStoreNumber: digits(9, RULES.statedLength),
      MerchantCategoryCode: text,
      MerchantNumber: text,
    }),
  ),
  optional(
    tpa("AdditionalPlasticCardInformation", {
      CardProductType: upTo(3),
      ClientBatchNumber: upTo(6),
      CashBackAmount: amount,
      CardNetworkType: oneOf(["VISA", "MCRD", "AMEX", "DISC", "DSCV", "STAR", "NYC1", "INLK"]),
      CardProductCode: text,
      NetworkResponseField: text,
      ChargebackReferenceNumber: text,
      CardResponseCode: text,
      ChargebackRecordNumber: text,
      DraftLocatorNumber: text,
    }),
  ),
  optional(
    tpa("PlasticTransactionEntryDetail", {
      CATIndicator: upTo(1),
      POSEntryMode: alsoCalled("POEntryMode", upTo(3)),
      RegisterNumber: upTo(4),
      EmployeeIdentifier: text,
      TerminalNumber: upTo(9),
      TransactionTimeZone: text,
      TransactionTime: text,
    }),
  ),
]);

const FedwireDataElement = tpa("FedwireDataElement", {
  ProcessingID: identifier,
  FedwireDataElementName: text,
  FedwireDataElementValue: pii(text),
  HasPrivacyData: flag,
});

const FedwireMessageSection = tpa(
  "FedwireMessageSection",
  {
    ProcessingID: required(identifier),
    FedwireTagLabel: required(oneOf(FEDWIRE_TAGS.keys(), RULES.fedwireTag, "tag of Appendix A")),
    FedwireTagName: required(text),
    FedwireMessageSectionValue: alsoCalled("FedWireMessageSectionValue", pii(text)),
    FedwireSectionValueDelimiter: text,
    DataElementCount: required(count),
  },
  [many(FedwireDataElement)],
  { variant: "FedWireMessageSection" },
);

const FedwireMessageGroup = tpa(
  "FedwireMessageGroup",
  { ProcessingID: identifier, FedwireMessageSectionCount: count },
  [many(FedwireMessageSection)],
);

const ACH_CONTENT = [
  optional(
    tpa("ACHContentString", { HasPrivacyData: flag }, [optional(tpa("ContentString", {}, [], { content: pii(text) }))]),
  ),
  many(
    tpa("ACHContentElement", {
      ID,
      ACHContentElementName: oneOf(ACH_ELEMENT_NAMES, RULES.achElementName, "name of Table 16"),
      ACHContentElementSize: count,
      ACHContentElementPadCharacter: text,
      HasPrivacyData: flag,
      ACHContentElementValue: pii(text),
    }),
  ),
];

const ACHEntry = tpa(
  "ACHEntry",
  {
    ID,
    TransactionCode: oneOf(ACH_TRANSACTION_CODES, RULES.achTransactionCode, "code of Table 14"),
    EntryDate: date,
    EntryDescription: text,
    StandardEntryClassCode: oneOf(ENTRY_CLASSES, RULES.entryClass, "code of Table 13"),
    AddendumCount: count,
    ACHTraceNumber: digits(15, RULES.statedLength),
    ContentElementCount: count,
  },
  [
    ...ACH_CONTENT,
    optional(
      tpa("ACHBatch", { ID, ServiceClassCode: text, ACHTraceNumber: text, ContentElementCount: count }, ACH_CONTENT),
    ),
    many(
      tpa(
        "Addendum",
        { ID, Sequence: count, TypeCode: text, ACHTraceNumber: text, ContentElementCount: count },
        ACH_CONTENT,
      ),
    ),
  ],
);

export const TRS_FinancialTransaction = tpa("TRS_FinancialTransaction", { ID, GroupID: text }, [
  optional(tpa("ThirdParty", { PartyName: text, PartyType: text })),
  optional(ForeignCurrency),
  optional(PlasticCardInformationGroup),
  optional(FedwireMessageGroup),
  optional(ACHEntry),
]);

const UserData = tpa("UserData", { ID, SourceLabel: text, AgencyLabel: text, HasPrivacyData: flag }, [
  optional(tpa("UserDataContent", {}, [], { content: text })),
]);

export const Program_Data = tpa("Program_Data", { ID, UserDataCount: count }, [many(UserData)], {
  variant: "ProgramData",
});

/** Declares the three containers that attach an agreement to the EDA schema. */
export function extensionsWith(...contents: Element[]): Element {
  const slots = contents.map((element) => (element === Program_Data ? many(element) : optional(element)));
  return eda("TradingPartnerExtensions", { ID }, [
    many(eda("TradingPartnerExtension", { ID }, [optional(tpa("TRS_TradingPartner_Agreement", {}, slots))])),
  ]);
}
