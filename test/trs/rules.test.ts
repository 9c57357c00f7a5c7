import { expect, test } from "vitest";
import { trs } from "../../lib/formats/trs/index.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { batch, business, change, payment, sample, transmission, voucher } from "./extracts.ts";

const GOOD = sample("summary-and-detail");
const edited = (...pairs) => change(GOOD, ...pairs);
const DEBIT = { isCredit: 0, type: "Return" };

// biome-ignore format: a table, one case to a row
const CASES = [
  [40000001, "an unknown element", edited(["<Payment ", "<Tip/><Payment "])],
  [40000001, "an agreement in the wrong namespace", edited(["<ns2:ForeignCurrency ", "<ForeignCurrency "])],
  [40000001, "a voucher's agreement on a transaction", edited([/<ns2:TRS_BusinessTransaction .*\/>/, "<ns2:TRS_Summary/>"])],
  [40000001, "an element named as an object's property", edited(["<Payment ", "<constructor/><Payment "])],
  [40000002, "no Payment", edited(['<Payment Amount="48000"/>', ""])],
  [40000002, "an empty Batch", transmission(0, 0, batch())],
  [40000002, "an empty business transaction", transmission(0, 0, batch('<BusinessTransaction ID="1"/>'))],
  [40000003, "two Payments", edited(['<Payment Amount="48000"/>', "$&$&"])],
  [40000003, "six address lines", edited([/<AddressLine>.*/, "$&".repeat(6)])],
  [40000004, "BankInfo before Agency", transmission(5, 1, voucher(1, 5, 1, "<BankInfo/><Agency/>"))],
  [40000005, "Payer after Payment", transmission(5, 1, batch(business(1, 5, { after: "<Payer/>" })))],
  [40000006, "text in a container", edited(["<Payer>", "<Payer>text"])],
  [40000007, "an unknown attribute", edited(["<Payer>", '<Payer Colour="red">'])],
  ...["ID", "SummaryDate", "SummaryNumber", "SummaryType", "TotalAmount", "TotalCount", "IsCredit"].map((name) =>
    [40000008, `a Summary with no ${name}`, edited([RegExp(`(<Summary(?: .*?)??) ${name}=".*?"`), "$1"])]),
  [40000008, "a blank ID", edited(['ID="7001"', 'ID=" "'])],
  [40000008, "a transaction with no sign", edited([' PaymentMedium="Wire" IsCredit="1"', ""])],
  [40000009, "another partner's extension", edited(["</TradingPartnerExtension>", '<x xmlns="urn:x"><y/></x>$&'])],
  [40000010, "vouchers beside batches", transmission(5, 1, voucher(1, 5) + batch(business(1, 5)))],
  [40000011, "a card that is also an ACH entry", edited(["</ns2:PlasticCardInformationGroup>", "$&<ns2:ACHEntry/>"])],
  [40000012, "a repeated ProcessingID", edited(['ProcessingID="2"', 'ProcessingID="1"'])],
  ...["$48000", "48,000", "-48000", "48000.001", "4.8E4", "9".repeat(31)].map((amount) =>
    [40000101, `the amount ${amount}`, edited(['<Payment Amount="48000"', () => `<Payment Amount="${amount}"`])]),
  ...["2026-02-30", "20261123", "11/23/2026"].map((date) => [40000102, `the date ${date}`, edited(["2026-11-23", date])]),
  [40000103, "a timestamp with no T", edited(["2026-11-28T", "2026-11-28 "])],
  [40000104, "a count in words", edited(['UserDataCount="2"', 'UserDataCount="two"'])],
  [40000105, "Y for 1", edited(['IsForeignCheck="0"', 'IsForeignCheck="Y"'])],
  [40000106, "a voucher number with no zeros", edited(["000104", "104"])],
  [40000107, "a long original number", edited(["000097", "1000097"])],
  [40000108, "a short ALC", edited(['AgencyLocationCode="12000001"', 'AgencyLocationCode="1200000"'])],
  [40000109, "a short routing number", edited(['RoutingNumber="072999000"', 'RoutingNumber="72999000"'])],
  [40000110, "a wrong check digit", edited(['RoutingNumber="072999000"', 'RoutingNumber="072999001"'])],
  [40000111, "month 13", edited(["--02", "--13"])],
  [40000111, "a two-digit year", edited(['"2027"', '"27"'])],
  [40000112, "an agency of two digits", edited(['AgencyIdentifier="012"', 'AgencyIdentifier="12"'])],
  [40000113, "a short ACH record", edited(["0000042]]>", "]]>"])],
  [40000113, "a long entry mode", edited(['POSEntryMode="012"', 'POSEntryMode="0123"'])],
  [40000114, "a whole card number", edited(['"4242"', '"4242424242424242"'])],
  [40000115, "a long ID", edited(['ID="C2"', `ID="${"C".repeat(257)}"`])],
  [40000115, "an ID with an invisible character", transmission(5, 1, batch(business("A\u200B", 5)))],
  [40000115, "NULL as an ID", transmission(5, 1, batch(business("NULL", 5)))],
  [40000116, "a placeholder date", transmission(5, 1, voucher(1, 5).replace("2026-11-24", "1900-01-01"))],
  [40000117, "NULL as a name", transmission(5, 1, batch(business(1, 5).replace("<Payment", '<Payer PartyName="NULL"/><Payment')))],
  [40000201, "payables", edited(["Receivables", "Payables"])],
  [40000201, "a second sequence", edited(['SequenceNumber="1"', 'SequenceNumber="2"'])],
  [40000202, "type 216", edited(['"215"', '"216"'])],
  ...["Settled", "Collection", "Business", "C", "X", "MCRD"].map((code) =>
    [40000203, `another code for ${code}`, edited([`"${code}"`, '"Q"'])]),
  [40000203, "tax class 6", transmission(5, 1, voucher(1, 5, 1, '<AccountClassification ID="1" TaxClassCode="6"><Classification Amount="5"/></AccountClassification>').replace('"215"', '"215A"'))],
  [40000204, "entry class ABC", edited(['ClassCode="CCD"', 'ClassCode="ABC"'])],
  [40000205, "transaction code 57", edited(['TransactionCode="22"', 'TransactionCode="57"'])],
  [40000206, "tag 5001", edited(['"5000"', '"5001"'])],
  [40000207, "a three-letter country", edited([">US<", ">USA<"])],
  [40000208, "a withdrawn currency", edited(["CAD", "DEM"])],
  [40000209, "no such state", edited([">KS<", ">KX<"])],
  [40000210, "reason R99", edited(['<Payment Amount="1300"/>', '$&<AdjustmentDetail AdjustmentReasonCode="R99"/>'])],
  [40000211, "another tag's name", edited(['"ORIGINATOR"', '"IMAD"'])],
  [40000211, "another tag's element", edited(["ORIGINATOR-NAME", "BENEFICIARY-NAME"])],
  [40000212, "an unknown ACH element", edited(['"AMOUNT"', '"SUM"'])],
  [40000213, "another kind of contact", edited(["Initiator", "Witness"])],
  [40000301, "a credit 5515", transmission(5, 1, voucher(1, 5).replace('"215"', '"5515"'))],
  [40000302, "another voucher's number", edited(['SummaryNumber="000101"/>', 'SummaryNumber="000102"/>'])],
  [40000303, "a tax class on a 215", edited(['ID="C2"', '$& TaxClassCode="4"'])],
  [40000304, "another symbol's text", edited(["012X4085000", "012X4086000"])],
  [40000305, "another voucher's agreement", edited(['TRS_Summary ID="V-ACH"', 'TRS_Summary ID="V"'])],
  [40000306, "another entry's addendum", edited(['"05" ACHTraceNumber="0', '"05" ACHTraceNumber="1'])],
  [40000401, "a cent too much", edited(["50410.75", "50410.76"])],
  [40000401, "netted vouchers", edited(["50410.75", "50350.25"])],
  [40000401, "netted transactions", transmission(70, 2, batch(business(1, 100), business(2, 30, DEBIT)))],
  [40000402, "a count of transactions for vouchers", edited(['TotalCount="4"', 'TotalCount="5"'])],
  [40000403, "details that fall short", transmission(9, 1, voucher(1, 9, 1, batch(business(1, 5))))],
  [40000404, "a non-accountable one left uncounted", edited(['TotalCount="3"', 'TotalCount="2"'])],
  [40000405, "a voucher that adds a debit", transmission(130, 1, voucher(1, 130, 2, batch(business(1, 100), business(2, 30, DEBIT))))],
  [40000405, "a deposit of nothing but a debit", transmission(5, 1, voucher(1, 5, 1, batch(business(1, 5, DEBIT))))],
  [40000406, "a non-accountable one summed", edited(['TotalAmount="1300"', 'TotalAmount="1399"'])],
  [40000406, "a business transaction that is neither net nor gross", transmission(130, 2, batch(`<BusinessTransaction ID="1" TotalAmount="71">${payment(1, 100)}${payment(2, 30, DEBIT)}</BusinessTransaction>`))],
  [40000407, "one transaction too few", edited(['"1300" TotalCount="2"', '"1300" TotalCount="1"'])],
  [40000408, "a voucher's classifications", edited(['<Classification Amount="1955.5"', '<Classification Amount="1955"'])],
  [40000408, "a transaction's classifications", edited(['<Classification Amount="655.5"', '<Classification Amount="1"'])],
  [40000408, "a classification on the other side", transmission(5, 1, voucher(1, 5, 1, '<AccountClassification ID="1" IsCredit="0"><Classification Amount="5"/></AccountClassification>'))],
  ...["UserDataCount", "AddendumCount", "ContentElementCount", "FedwireMessageSectionCount", "DataElementCount", "Count"].map((name) =>
    [40000409, `a wrong ${name}`, edited([RegExp(` ${name}="\\d"`), ` ${name}="0"`])]),
  [40000410, "a business transaction that adds a debit", transmission(130, 2, batch(`<BusinessTransaction ID="1" TotalAmount="130">${payment(1, 100)}${payment(2, 30, DEBIT)}</BusinessTransaction>`))],
  [40000411, "user data that is counted and left out", edited([/UserDataCount="\d"/, 'UserDataCount="9"'])],
  [40000501, "a voucher twice", transmission(10, 2, voucher(1, 5) + voucher(1, 5))],
  [40000502, "a voucher with two amounts", transmission(11, 2, voucher(1, 5) + voucher(1, 6))],
  [40000503, "an older extract after a newer", transmission(5, 1, voucher(1, 5), "2026-11-01T00:00:00"), transmission(6, 1, voucher(1, 6))],
];

/** Verdicts are in file order: a voucher and its three transactions, two with one each, and one with none. */
const CONSEQUENCES = [
  [40000601, edited(["50410.75", "1"]), "RRRRRRRRR"],
  [40000602, edited(['TotalCount="3"', 'TotalCount="2"']), "RRRRAAAAA"],
  [40000603, change(sample("detail"), ['"1300" TotalCount="2"', '"1300" TotalCount="1"']), "ARRAA"],
  [40000604, edited(['"5000"', '"5001"']), "AAAARRAAA"],
];

const { rules, layouts } = await trs.catalogue(9999, NO_TABLES);

test.each(["summary", "detail", "summary-and-detail"])("the %s sample has no finding", async (type) => {
  const { summary } = await judge(sample(type));
  expect(summary).toMatchObject({ status: "accepted", findings: { rules: [] }, notChecked: [] });
});

for (const [id, name, extract, earlier] of CASES)
  test(`rule ${id} alone is broken by ${name}`, async () => {
    const lanes = new Lanes();
    if (earlier) await lanes.submit(earlier);
    const { causes, summary } = await lanes.submit(extract);
    expect(causes).toEqual([id]);
    expect(summary.status === "accepted").toBe(rules.find((rule) => rule.id === id).severity === "warning");
    expect(await lanes.faults()).toEqual([]);
  });

test.each(CONSEQUENCES)("rule %i rejects what only fell with another record", async (id, extract, verdicts) => {
  const lanes = new Lanes({ settings: { shardRecords: 1 } });
  const result = await lanes.submit(extract);
  expect(result.verdicts).toBe(verdicts);
  expect(result.finding(id).causeLine).toBe(result.finding(result.causes[0]).line);
  const stored = Object.values(lanes.lane("TRS", 9999).yearToDate).reduce((sum, count) => sum + count, 0);
  expect(stored).toBe(verdicts.replaceAll("R", "").length);
  expect(await lanes.faults()).toEqual([]);
});

test("every rule of the catalogue has a case", () => {
  const covered = new Set([...CASES, ...CONSEQUENCES].map(([id]) => id));
  // Rule 40000504 needs a ledger of rule set 1, and has its case in history.test.ts.
  const enforced = rules.filter(({ unenforceable, id }) => !unenforceable && id !== 40000504);
  expect(enforced.map(({ id }) => id)).toEqual([...covered]);
});

test("a rule's field is the attribute that its layout gives that number", () => {
  for (const { record, field } of rules.filter((rule) => rule.field))
    expect(layouts.find((layout) => layout.record === record).fields).toContainEqual(expect.objectContaining(field));
});
