import type { Rule } from "../../../rules/rule.ts";
import { hasRoutingCheckDigit, routingCheckDigit } from "../../../values/routing-numbers.ts";
import { ACH_REASON_CODES, FEDWIRE_TAGS, STATES_AND_PROVINCES } from "../layouts/code-lists.ts";
import { isAccountable, Sum } from "../layouts/money.ts";
import { childrenOf, find, type Node } from "../layouts/node.ts";
import { type ElementContext, type ElementEdit, shown } from "../read/element-context.ts";
import { BUSINESS_TOTALS, countEvidence, isCountOf } from "./control-totals.ts";
import { RULES } from "./index.ts";

export const ACH_RECORD_LENGTH = 94;
const INSTRUMENTS = ["PlasticCardInformationGroup", "FedwireMessageGroup", "ACHEntry"];

/** Reports an attribute that differs from the value that another part of the file calls for. */
function agree(node: Node, attribute: string, expected: string | undefined, rule: Rule, context: ElementContext): void {
  const received = node.attributes[attribute]?.trim();
  if (!received || !expected || received === expected) return;
  const detail = `${node.name}/@${attribute} is "${shown(received)}", not "${shown(expected)}".`;
  context.report(rule, { attribute, detail, received: shown(received), expected: shown(expected) });
}

function editCount(node: Node, attribute: string, found: number, rule: Rule, context: ElementContext): void {
  if (!isCountOf(node.attributes[attribute], found))
    context.report(rule, { attribute, ...countEvidence(node, attribute, found) });
}

const editBusinessTotals: ElementEdit = (business, context) =>
  context.runRules(BUSINESS_TOTALS, business, Sum.of(childrenOf(business, "FinancialTransaction")));

const counts =
  (attribute: string, child: string): ElementEdit =>
  (node, context) =>
    editCount(node, attribute, childrenOf(node, child).length, RULES.containerCount, context);

const distinct =
  (child: string, attribute = "ID"): ElementEdit =>
  (node, context) => {
    const seen = new Set<string>();
    for (const { attributes } of childrenOf(node, child)) {
      const id = attributes[attribute];
      if (!id) continue;
      if (seen.has(id))
        context.report(RULES.distinctIds, { detail: `Its ${child} elements repeat the ${attribute} ${shown(id)}.` });
      seen.add(id);
    }
  };

const describes =
  (owner: string): ElementEdit =>
  (node, context) =>
    agree(node, "ID", context.enclosing(owner)?.attributes.ID, RULES.ownerId, context);

const signFollowsType: ElementEdit = (voucher, context) => {
  const type = voucher.attributes.SummaryType;
  if (type) agree(voucher, "IsCredit", type === "5515" ? "0" : "1", RULES.voucherSign, context);
};

const refersToItsVoucher: ElementEdit = (reference, context) => {
  const voucher = context.enclosing("Summary")?.attributes;
  agree(reference, "SummaryDate", voucher?.SummaryDate, RULES.voucherReference, context);
  agree(reference, "SummaryNumber", voucher?.SummaryNumber, RULES.voucherReference, context);
};

const holdsTransactionsOrUpdates: ElementEdit = (business, context) => {
  if (business.attributes.IsUpdate === "1" || find(business, "FinancialTransaction") !== undefined) return;
  const detail = "A BusinessTransaction that is not an update needs a FinancialTransaction.";
  context.report(RULES.requiredElement, { detail, expected: "FinancialTransaction" });
};

const hasAmountAndSign: ElementEdit = (transaction, context) => {
  if (!isAccountable(transaction)) return;
  const needs = (what: string): string => `An accountable FinancialTransaction needs ${what}.`;
  if (find(transaction, "Payment") === undefined)
    context.report(RULES.requiredElement, { detail: needs("a Payment"), expected: "Payment" });
  if (transaction.attributes.IsCredit === undefined)
    context.report(RULES.requiredAttribute, { attribute: "IsCredit", detail: needs("IsCredit") });
};

const knownAchReason: ElementEdit = (transaction, context) => {
  const code = find(transaction, "AdjustmentDetail")?.attributes.AdjustmentReasonCode?.trim();
  if (transaction.attributes.SettlementMechanism !== "ACH" || !code || ACH_REASON_CODES.has(code)) return;
  const received = shown(code);
  context.report(RULES.achReason, { detail: `AdjustmentDetail/@AdjustmentReasonCode is "${received}".`, received });
};

const taxClassOnTaxVoucher: ElementEdit = ({ attributes }, context) => {
  const type = context.enclosing("Summary")?.attributes.SummaryType;
  if (attributes.TaxClassCode && type && type !== "215A")
    context.report(RULES.taxClass, { attribute: "TaxClassCode", detail: `This one is of type ${type}.` });
};

const symbolTextJoinsParts: ElementEdit = (classification, context) => {
  // A node's attributes are in the order of their declaration, which is the order of the parts.
  const parts = Object.values(find(classification, "TreasuryAccountSymbol")?.attributes ?? {});
  const received = classification.attributes.TreasuryAccountSymbolText?.replaceAll(" ", "");
  const expected = parts.join("");
  if (!received || !expected || parts.includes("") || received === expected) return;
  const detail = `The parts give ${expected}.`;
  context.report(RULES.accountSymbolText, { attribute: "TreasuryAccountSymbolText", detail, expected });
};

const soundRoutingNumber: ElementEdit = ({ attributes }, context) => {
  const number = attributes.RoutingNumber?.trim();
  if (!number || attributes.IsNonDomestic === "1" || hasRoutingCheckDigit(number)) return;
  const evidence = { attribute: "RoutingNumber", received: shown(number) };
  if (/^\d{9}$/.test(number)) {
    const detail = `Its first eight digits call for ${routingCheckDigit(number)}.`;
    context.report(RULES.routingCheckDigit, { ...evidence, detail });
  } else {
    const cause = /^\d{7,8}$/.test(number) ? " Its leading zeros seem lost." : "";
    context.report(RULES.routingNumber, { ...evidence, detail: `It has ${number.length} characters.${cause}` });
  }
};

/** Table 5 does not count the card number as PII, so a whole one would reach every extract. */
const keepsLastFourDigits: ElementEdit = ({ attributes }, context) => {
  const digits = attributes.CardNumber?.replace(/\D/g, "") ?? "";
  if (digits.length <= 4) return;
  attributes.CardNumber = digits.slice(-4);
  context.report(RULES.cardNumber, { attribute: "CardNumber", detail: `It has ${digits.length} digits.` });
};

const knownState: ElementEdit = (address, context) => {
  const state = find(address, "State")?.text?.trim();
  const country = find(address, "Country")?.text ?? (address.attributes.IsNonDomestic === "1" ? "" : "US");
  if (state && (country === "US" || country === "CA") && !STATES_AND_PROVINCES.has(state))
    context.report(RULES.state, { detail: `It is "${shown(state)}".`, received: shown(state) });
};

const oneInstrument: ElementEdit = (agreement, context) => {
  const present = INSTRUMENTS.filter((name) => find(agreement, name) !== undefined);
  if (present.length > 1) context.report(RULES.oneInstrument, { detail: `It has ${present.join(" and ")}.` });
};

const namedAsItsTag: ElementEdit = (section, context) => {
  const name = FEDWIRE_TAGS.get(section.attributes.FedwireTagLabel ?? "")?.name;
  agree(section, "FedwireTagName", name, RULES.fedwireName, context);
};

const belongsToItsTag: ElementEdit = ({ attributes }, context) => {
  const label = context.enclosing("FedwireMessageSection")?.attributes.FedwireTagLabel ?? "";
  const names = FEDWIRE_TAGS.get(label)?.dataElements;
  const name = attributes.FedwireDataElementName?.trim();
  if (!name || names === undefined || names.includes(name)) return;
  const detail = `Tag ${label} has ${names.join(", ")}.`;
  context.report(RULES.fedwireName, { attribute: "FedwireDataElementName", detail, received: shown(name) });
};

const tracesItsEntry: ElementEdit = (addendum, context) => {
  const trace = context.enclosing("ACHEntry")?.attributes.ACHTraceNumber;
  agree(addendum, "ACHTraceNumber", trace, RULES.addendumTrace, context);
};

const wholeAchRecord: ElementEdit = ({ text = "" }, context) => {
  if (text.length === ACH_RECORD_LENGTH) return;
  const detail = `ContentString has ${text.length} characters, and a NACHA record ${ACH_RECORD_LENGTH}.`;
  context.report(RULES.statedLength, { detail, received: `${text.length}`, expected: `${ACH_RECORD_LENGTH}` });
};

const countsUserData: ElementEdit = (data, context) => {
  const held = childrenOf(data, "UserData").length;
  const rule = Number(data.attributes.UserDataCount) > held ? RULES.userDataLeftOut : RULES.containerCount;
  editCount(data, "UserDataCount", held, rule, context);
};

const countsContentElements = counts("ContentElementCount", "ACHContentElement");

/** These edits need more than one value. They are keyed by the element at whose end they run. */
export const ELEMENT_EDITS: ReadonlyMap<string, readonly ElementEdit[]> = new Map(
  Object.entries({
    Summary: [signFollowsType, distinct("AccountClassification")],
    BusinessTransaction: [holdsTransactionsOrUpdates, editBusinessTotals, distinct("AccountClassification")],
    FinancialTransaction: [hasAmountAndSign, knownAchReason],
    SummaryReference: [refersToItsVoucher],
    AccountClassification: [taxClassOnTaxVoucher, symbolTextJoinsParts],
    OrganizationLevels: [counts("TotalCount", "OrganizationLevel")],
    BankInfo: [soundRoutingNumber],
    Plastic: [keepsLastFourDigits],
    Address: [knownState],
    TRS_Summary: [describes("Summary")],
    TRS_BusinessTransaction: [describes("BusinessTransaction")],
    TRS_FinancialTransaction: [describes("FinancialTransaction"), oneInstrument],
    OrganizationStructureCollection: [counts("Count", "OrganizationCode")],
    Program_Data: [countsUserData],
    FedwireMessageGroup: [
      counts("FedwireMessageSectionCount", "FedwireMessageSection"),
      distinct("FedwireMessageSection", "ProcessingID"),
    ],
    FedwireMessageSection: [
      counts("DataElementCount", "FedwireDataElement"),
      distinct("FedwireDataElement", "ProcessingID"),
      namedAsItsTag,
    ],
    FedwireDataElement: [belongsToItsTag],
    ACHEntry: [countsContentElements, counts("AddendumCount", "Addendum")],
    ACHBatch: [countsContentElements],
    Addendum: [countsContentElements, tracesItsEntry],
    ContentString: [wholeAchRecord],
  }),
);
