import { expect, test } from "vitest";
import { das } from "../../lib/formats/das/index.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { LATEST_YEAR } from "../../lib/rules/catalogue.ts";
import { judge, Lanes } from "../support/lanes.ts";
import {
  acreage,
  at,
  COMPANIES,
  DEBT,
  dollars,
  draft,
  fee,
  lossTotal,
  POLICY,
  paid,
  payment,
  reversal,
  TOTAL_COLUMNS,
  total,
} from "./records.ts";

/** A case is a Rule ID, the batch whose last record breaks it, and options. */
function headerCases(base, good) {
  return [
    [base + 1, [`${good()}X`]],
    [base + 4, [good().trimEnd() + payment()]],
    [base + 2, [good()], { suspended: [good().slice(0, 2)] }],
    [base + 2002, [good({ 3: "ZY" })]],
    [base + 2003, [good({ 3: "ZY" })], { aip: "ZY" }],
    [base + 3001, [good({ 5: "IA" })]],
    [base + 3002, [good({ 5: "03" })]],
    [base + 4001, [good({ 7: "2O5" })]],
    [base + 4002, [good({ 7: "207" })]],
    [base + 5001, [good({ 10: " 410017" })]],
    [base + 5002, [good({ 10: "0000000" })]],
    [base + 6001, [good({ 17: "98  " })]],
    [base + 6002, [good({ 17: "1996" })]],
  ];
}

function totalCases(column, index) {
  const id = (offset, sequence) => 12_000_000 + (12 + index * 6 + offset) * 1000 + sequence;
  // The other three totals are sound, and keep the claim above zero.
  const withTotal = (text) => [
    lossTotal(
      TOTAL_COLUMNS.map((_, nth) => draft(11 + nth)),
      { [column]: text },
    ),
  ];
  const blank = (changes) => withTotal(at(`0000000 ${"0".repeat(27)}`, changes));
  const drawn = (changes) => withTotal(at(draft(10), changes));
  return [
    [id(0, 1), drawn({ 1: "    " })],
    [id(0, 2), drawn({ 1: "1997" })],
    [id(0, 3), withTotal(total("R", 10))],
    [id(1, 1), drawn({ 5: "ABC" })],
    [id(1, 2), blank({ 5: "205" })],
    [id(1, 3), drawn({ 5: "000" })],
    [id(2, 2), drawn({ 8: "U" })],
    [id(3, 1), drawn({ 9: "     7001" })],
    [id(3, 2), drawn({ 8: "O" })],
    [id(3, 3), withTotal(total("E", 10))],
    [id(3, 4), withTotal(total("P", 10, { number: "030520028" }))],
    [id(3, 5), withTotal(total("P", 10, { number: "190410017" })), { verdict: "W" }],
    [id(4, 1), drawn({ 18: "10/05/98" })],
    [id(4, 2), blank({ 18: "10051998" })],
    [id(4, 3), drawn({ 18: "02291998" })],
    [id(4, 4), drawn({ 18: "01011900" }), { verdict: "W" }],
    [id(5, 1), drawn({ 26: "0000010.00" })],
    [id(5, 2), blank({ 26: dollars(5) })],
    [id(5, 3), drawn({ 26: "000000000}" })],
  ];
}

const CASES = [
  [10000001, [payment(), "(2 rows affected)"], { verdict: "?" }],
  [10001001, [payment(), acreage("14")], { verdict: "?" }],
  ...headerCases(11_200_000, payment),
  [11200003, [payment({ 309: `00000001${POLICY}`, 384: "G" })], { verdict: "W" }],
  [11200005, [paid(2, 5), paid(3, 5), payment({ 81: "00000012000{103151998" })]],
  [11208004, [paid(1, 0)], { after: [[payment()]], verdict: "W" }],
  [11208001, [payment({ 76: "  1" })]],
  [11208002, [payment({ 76: "000" })]],
  [11208003, [payment(), payment()]],
  [11209002, [payment({ 79: "05" })]],
  [11210001, [payment({ 81: "000002500S" })]],
  [11210002, [fee(1, 101)], { after: [DEBT] }],
  [11210003, [fee(1, 60), reversal(2, 50)]],
  [11210004, [fee(1, 70)], { after: [[fee(1, 60), reversal(2, -60)]] }],
  [11210005, [paid(1, -1)]],
  [11211001, [payment({ 91: "Y" })]],
  [11211002, [payment({ 91: "2" })]],
  [11211003, [payment({ 91: "0" })]],
  [11211004, [paid(1, 0, { 91: "1" })]],
  [11212001, [payment({ 92: "        " })]],
  [11212002, [payment({ 92: "19980315" })]],
  [11212003, [payment({ 92: "00000000" })]],
  [11212004, [payment({ 92: "12022026" })]],
  [11212005, [fee(1, 60, { 92: "03152020" })], { after: [DEBT] }],
  [11212006, [fee(1, 60), reversal(2, 60, { 92: "06022020" })]],
  [11212007, [payment({ 92: "01010001" })], { verdict: "W" }],
  [11214002, [payment({ 308: "X" })]],
  [11218002, [payment({ 343: "0" })]],
  ...headerCases(12_000_000, (changes) => lossTotal(undefined, changes)),
  [12008001, [lossTotal(undefined, { 42: "501     " })]],
  [12008002, [lossTotal(undefined, { 42: "00000000" })]],
  [12009001, [lossTotal(undefined, { 50: "    " })]],
  [12009002, [lossTotal(undefined, { 50: "1999" })]],
  [12011001, [lossTotal(undefined, { 76: "A01" })]],
  [12011002, [lossTotal(undefined, { 76: "000" })]],
  [12011003, [lossTotal(), lossTotal()]],
  ...TOTAL_COLUMNS.flatMap(totalCases),
  [12011004, [lossTotal()], { after: [[lossTotal([draft(1200), total("O", 5)])]], verdict: "W" }],
  [12015006, [lossTotal(), lossTotal(undefined, { 76: "002" })], { verdict: "W" }],
  [12014003, [lossTotal([total("M", 30), total("M", 30)])], { verdict: "W" }],
  [12017004, [lossTotal([draft(10), total("O", -10)])]],
  [12017005, [lossTotal([draft(100), total("M", -10)])]],
  [12036002, [lossTotal(undefined, { 333: "X" })]],
];

test("with the company table and a debt on file, good records are accepted and nothing goes unchecked", async () => {
  const lanes = new Lanes({ reference: COMPANIES });
  await lanes.submit(DEBT, { reference: undefined });
  const { verdicts, summary } = await lanes.submit([payment(), fee(2, 100), lossTotal()]);
  expect([verdicts, summary.notChecked]).toEqual(["AAA", []]);
});

test("without them, those edits are listed as not checked", async () => {
  const { verdicts, summary } = await judge([fee(2, 100), lossTotal()]);
  expect(verdicts).toBe("AA");
  expect(summary.notChecked.map(({ rule }) => rule)).toEqual([
    11202003, 11204002, 11210002, 11212005, 12002003, 12004002, 12013003,
  ]);
});

test.each(CASES)("rule %i is broken alone", async (rule, batch, { after = [], verdict = "R", ...options } = {}) => {
  const lanes = new Lanes();
  for (const earlier of after) expect((await lanes.submit(earlier)).summary.status).toBe("accepted");
  const result = await lanes.submit(batch, { aip: "ZZ", year: 1998, reference: COMPANIES, ...options });
  expect(result.causes).toEqual([rule]);
  expect(result.records.at(-1)).toMatchObject({ verdict, rules: [rule] });
  expect(await lanes.faults()).toEqual([]);
});

test("every rule in the catalogue has a case that breaks it, or says why it cannot be enforced", async () => {
  const { rules } = await das.catalogue(LATEST_YEAR, NO_TABLES);
  const enforced = rules.filter(({ unenforceable }) => unenforceable === undefined).map(({ id }) => id);
  expect(enforced.sort()).toEqual(CASES.map(([rule]) => rule).sort());
  expect(new Set(rules.map(({ id }) => id)).size).toBe(rules.length);
});

test("for FSA, the company is a county of the state", async () => {
  const reference = {
    "1998_W00001_AipState_YTD.txt": "AIP Code|PIC Code|State Code\nZZ|FSA|19\n",
    "1998_A00440_County_YTD.txt": "State Code|County Code\n19|153\n31|205\n",
  };
  expect((await judge([payment({ 7: "153" }), payment()], { reference })).verdicts).toBe("AR");
});

test.each([
  [{ 81: "0000250.00" }, "000002500{", "The decimal point is implied, not written. See columns 81-90."],
  [{ 81: "-000025001" }, "000002500J", "its last character carries the sign. See columns 81-90."],
  [{ 81: "000002500q" }, "000002500J", "ASCII compiler's. See columns 81-90."],
  [{ 92: "19980315" }, "03151998", "It seems written as CCYYMMDD. See columns 92-99."],
  [{ 79: " 4" }, "04", "Its leading zero seems lost. See columns 79-80."],
  [{ 10: "410017 " }, "0410017", "in place of leading zeros. See columns 10-16."],
  [{ 91: "0" }, "1", "See column 91."],
])("a finding on %j gives the value expected and the columns", async (changes, expected, ending) => {
  const [finding] = (await judge([payment(changes)])).summary.findings.first;
  expect(finding.expected).toBe(expected);
  expect(finding.message.slice(-ending.length)).toBe(ending);
  expect(finding.excerpt.text.slice(finding.excerpt.start, finding.excerpt.end)).toBe(Object.values(changes)[0]);
});
