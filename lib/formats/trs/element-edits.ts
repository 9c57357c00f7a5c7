import { hasRoutingCheckDigit, routingCheckDigit } from "../../edits/routing-numbers.ts";
import type { Rule } from "../../edits/rule.ts";
import { editBusinessTotals, editCount } from "./control-totals.ts";
import { isAccountable } from "./money.ts";
import { childrenOf, find, type Node } from "./node.ts";
import { RULES } from "./rules.ts";
import { type Edit, type Scene, shown } from "./scene.ts";
import { ACH_REASON_CODES, FEDWIRE_TAGS, STATES_AND_PROVINCES } from "./schema/code-lists.ts";

export const ACH_RECORD_LENGTH = 94;
const INSTRUMENTS = ["PlasticCardInformationGroup", "FedwireMessageGroup", "ACHEntry"];

/** Reports an attribute that differs from the value that another part of the file calls for. */
function agree(node: Node, attribute: string, expected: string | undefined, rule: Rule, scene: Scene): void {
  const received = node.attributes[attribute]?.trim();
  if (!received || !expected || received === expected) return;
  const detail = `${node.name}/@${attribute} is "${shown(received)}", not "${shown(expected)}".`;
  scene.report(rule, { attribute, detail, received: shown(received), expected: shown(expected) });
}

const counts =
  (attribute: string, child: string): Edit =>
  (node, scene) =>
    editCount(node, attribute, childrenOf(node, child).length, RULES.containerCount, scene);

const distinct =
  (child: string, attribute = "ID"): Edit =>
  (node, scene) => {
    const seen = new Set<string>();
    for (const { attributes } of childrenOf(node, child)) {
      const id = attributes[attribute];
      if (!id) continue;
      if (seen.has(id))
        scene.report(RULES.distinctIds, { detail: `Its ${child} elements repeat the ${attribute} ${shown(id)}.` });
      seen.add(id);
    }
  };

const describes =
  (owner: string): Edit =>
  (node, scene) =>
    agree(node, "ID", scene.enclosing(owner)?.attributes.ID, RULES.ownerId, scene);

const signFollowsType: Edit = (voucher, scene) => {
  const type = voucher.attributes.SummaryType;
  if (type) agree(voucher, "IsCredit", type === "5515" ? "0" : "1", RULES.voucherSign, scene);
};

const refersToItsVoucher: Edit = (reference, scene) => {
  const voucher = scene.enclosing("Summary")?.attributes;
  agree(reference, "SummaryDate", voucher?.SummaryDate, RULES.voucherReference, scene);
  agree(reference, "SummaryNumber", voucher?.SummaryNumber, RULES.voucherReference, scene);
};

const holdsTransactionsOrUpdates: Edit = (business, scene) => {
  if (business.attributes.IsUpdate === "1" || find(business, "FinancialTransaction") !== undefined) return;
  const detail = "A BusinessTransaction that is not an update needs a FinancialTransaction.";
  scene.report(RULES.requiredElement, { detail, expected: "FinancialTransaction" });
};

const hasAmountAndSign: Edit = (transaction, scene) => {
  if (!isAccountable(transaction)) return;
  const needs = (what: string): string => `An accountable FinancialTransaction needs ${what}.`;
  if (find(transaction, "Payment") === undefined)
    scene.report(RULES.requiredElement, { detail: needs("a Payment"), expected: "Payment" });
  if (transaction.attributes.IsCredit === undefined)
    scene.report(RULES.requiredAttribute, { attribute: "IsCredit", detail: needs("IsCredit") });
};

const knownAchReason: Edit = (transaction, scene) => {
  const code = find(transaction, "AdjustmentDetail")?.attributes.AdjustmentReasonCode?.trim();
  if (transaction.attributes.SettlementMechanism !== "ACH" || !code || ACH_REASON_CODES.has(code)) return;
  const received = shown(code);
  scene.report(RULES.achReason, { detail: `AdjustmentDetail/@AdjustmentReasonCode is "${received}".`, received });
};

const taxClassOnTaxVoucher: Edit = ({ attributes }, scene) => {
  const type = scene.enclosing("Summary")?.attributes.SummaryType;
  if (attributes.TaxClassCode && type && type !== "215A")
    scene.report(RULES.taxClass, { attribute: "TaxClassCode", detail: `This one is of type ${type}.` });
};

const symbolTextJoinsParts: Edit = (classification, scene) => {
  // A node's attributes are in the order of their declaration, which is the order of the parts.
  const parts = Object.values(find(classification, "TreasuryAccountSymbol")?.attributes ?? {});
  const received = classification.attributes.TreasuryAccountSymbolText?.replaceAll(" ", "");
  const expected = parts.join("");
  if (!received || !expected || parts.includes("") || received === expected) return;
  const detail = `The parts give ${expected}.`;
  scene.report(RULES.accountSymbolText, { attribute: "TreasuryAccountSymbolText", detail, expected });
};

const soundRoutingNumber: Edit = ({ attributes }, scene) => {
  const number = attributes.RoutingNumber?.trim();
  if (!number || attributes.IsNonDomestic === "1" || hasRoutingCheckDigit(number)) return;
  const sighting = { attribute: "RoutingNumber", received: shown(number) };
  if (/^\d{9}$/.test(number)) {
    const detail = `Its first eight digits call for ${routingCheckDigit(number)}.`;
    scene.report(RULES.routingCheckDigit, { ...sighting, detail });
  } else {
    const cause = /^\d{7,8}$/.test(number) ? " Its leading zeros seem lost." : "";
    scene.report(RULES.routingNumber, { ...sighting, detail: `It has ${number.length} characters.${cause}` });
  }
};

/** Table 5 does not count the card number as PII, so a whole one would reach every extract. */
const keepsLastFourDigits: Edit = ({ attributes }, scene) => {
  const digits = attributes.CardNumber?.replace(/\D/g, "") ?? "";
  if (digits.length <= 4) return;
  attributes.CardNumber = digits.slice(-4);
  scene.report(RULES.cardNumber, { attribute: "CardNumber", detail: `It has ${digits.length} digits.` });
};

const knownState: Edit = (address, scene) => {
  const state = find(address, "State")?.text?.trim();
  const country = find(address, "Country")?.text ?? (address.attributes.IsNonDomestic === "1" ? "" : "US");
  if (state && (country === "US" || country === "CA") && !STATES_AND_PROVINCES.has(state))
    scene.report(RULES.state, { detail: `It is "${shown(state)}".`, received: shown(state) });
};

const oneInstrument: Edit = (agreement, scene) => {
  const present = INSTRUMENTS.filter((name) => find(agreement, name) !== undefined);
  if (present.length > 1) scene.report(RULES.oneInstrument, { detail: `It has ${present.join(" and ")}.` });
};

const namedAsItsTag: Edit = (section, scene) => {
  const name = FEDWIRE_TAGS.get(section.attributes.FedwireTagLabel ?? "")?.name;
  agree(section, "FedwireTagName", name, RULES.fedwireName, scene);
};

const belongsToItsTag: Edit = ({ attributes }, scene) => {
  const label = scene.enclosing("FedwireMessageSection")?.attributes.FedwireTagLabel ?? "";
  const names = FEDWIRE_TAGS.get(label)?.dataElements;
  const name = attributes.FedwireDataElementName?.trim();
  if (!name || names === undefined || names.includes(name)) return;
  const detail = `Tag ${label} has ${names.join(", ")}.`;
  scene.report(RULES.fedwireName, { attribute: "FedwireDataElementName", detail, received: shown(name) });
};

const tracesItsEntry: Edit = (addendum, scene) => {
  const trace = scene.enclosing("ACHEntry")?.attributes.ACHTraceNumber;
  agree(addendum, "ACHTraceNumber", trace, RULES.addendumTrace, scene);
};

const wholeAchRecord: Edit = ({ text = "" }, scene) => {
  if (text.length === ACH_RECORD_LENGTH) return;
  const detail = `ContentString has ${text.length} characters, and a NACHA record ${ACH_RECORD_LENGTH}.`;
  scene.report(RULES.statedLength, { detail, received: `${text.length}`, expected: `${ACH_RECORD_LENGTH}` });
};

const countsUserData: Edit = (data, scene) => {
  const held = childrenOf(data, "UserData").length;
  const rule = Number(data.attributes.UserDataCount) > held ? RULES.userDataLeftOut : RULES.containerCount;
  editCount(data, "UserDataCount", held, rule, scene);
};

const countsContentElements = counts("ContentElementCount", "ACHContentElement");

/** The edits that need more than one value, by the element at whose end they run. */
export const ELEMENT_EDITS: ReadonlyMap<string, readonly Edit[]> = new Map(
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
