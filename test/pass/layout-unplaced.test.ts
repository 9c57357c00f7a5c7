import { expect, test } from "vitest";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { judge, Lanes } from "../support/lanes.ts";
import * as good from "./records.ts";

const { claim, p10, p11, p14, p20, p20a, p21, p49, policy, set } = good;

const files = (...records) => ({ ...good.ALL_TABLES, "mine.layout.json": { from: 2008, records } });
const unplaced = (code, ...names) => files({ code, unplaced: names });
const unchecked = ({ summary }) => [...new Set(summary.notChecked.map(({ rule }) => rule))];

/** Submits each batch under its own layout, and checks the ledger against the summaries after each. */
async function history(...steps) {
  const lanes = new Lanes();
  const results = [];
  for (const [reference, batch] of steps) {
    results.push(await lanes.submit(batch, { reference }));
    expect(await lanes.faults()).toEqual([]);
    expect(await standingInLedger(lanes)).toEqual(standingBySummaries(results.map(({ summary }) => summary)));
  }
  return results;
}

const lgm = (changes = {}) => [p10(), good.lgm14(changes), good.p16(), p20(), p20a({ 12: "7" }), good.p24({ 9: "7" })];

test.each([
  ["P10", "Location State Code", policy(), [1000751, 1000752, 1000753, 1400701]],
  ["P14", "Location County Code", [p10(), p14({ 7: "junk" })], [1400701, 1400751, 1400752]],
  ["P14", "Commodity Code", lgm(), [1400951, 1400952, 1400953, 2400901, 2400902]],
  ["P16", "Month 2 Target Market Amount", lgm(), [1601152, 2400901, 2400902]],
  ["P21", "AIP Acreage Key", [...policy(), p20(), p20a(), p21({ 6: "NONE" })], [2100002, 2100601, 2100652]],
  ["P21", "Indemnity Amount", [...policy(), p20(), p20a(), p21({ 11: "junk" })], [2000901, 2101151, 2101152]],
  ["P21", "MC Claim Key", [...policy(), p20(), p20a(), p21({ 12: "junk" })], [2000009, 2000701, 2101252, 2101301]],
  [
    "P14",
    "Insurance Plan Code",
    [...policy(), ...claim({ mc: "5" }), p21({ 7: "TWO", 11: "0" })],
    [1400851, 1400852, 1400853, 2000602, 2000702],
  ],
  ["I60", "Debt Delinquency Date", [good.i60({ 5: "junk" }), good.i65()], [6000551, 6000552, 6501001]],
])("with %s's %s unplaced, the rules that need it are not checked", async (code, name, batch, rules) => {
  const [result] = await history([unplaced(code, name), batch]);
  expect(result.verdicts).toBe("A".repeat(batch.length));
  expect(unchecked(result)).toEqual(rules);
});

test("a dropped field has no edits of its own to report, and another field may take its number", async () => {
  const fields = [{ number: 7, name: "Zone", type: "digits", length: 1 }];
  const reference = files({ code: "P14", dropped: ["Location County Code"], fields });
  const result = await judge([p10(), p14({ 7: "4" })], { reference });
  expect([result.verdicts, unchecked(result)]).toEqual(["AA", [1400701]]);
});

test("a later file places the field again", async () => {
  const later = { from: 2027, records: [{ code: "P21", fields: [{ number: 20, name: "Indemnity Amount" }] }] };
  const reference = { ...unplaced("P21", "Indemnity Amount"), "later.layout.json": later };
  const result = await judge([...policy(), p20(), p20a(), p21({ 20: "499.00" })], { reference });
  expect([result.causes, unchecked(result)]).toEqual([[2000901], []]);
});

test("a claim with no indemnity of the type is still balanced", async () => {
  const reference = unplaced("P21", "Indemnity Amount", "Claim Number");
  expect((await judge([...policy(), p20(), p20a(), good.p23({ 9: "1" })], { reference })).causes).toEqual([2000901]);
});

const noNumber = unplaced("P21", "Claim Number");
const two = [...policy(), ...claim({ number: 1 }), ...claim({ number: 2, amount: "70.00" })];

test("indemnities with no Claim Number need a P20, and stand or fall with all the policy's claims", async () => {
  const verdicts = async (batch) => (await judge(batch, { reference: noNumber })).verdicts;
  expect(await verdicts(two)).toBe("AAAAAAAA");
  expect(await verdicts([...policy(), p21()])).toBe("AAR");
  expect(await verdicts(two.with(7, set(two[7], { 11: "junk" })))).toBe("AARRRRRR");
  expect(await verdicts(two.with(6, set(two[6], { 8: "?" })))).toBe("AARRRRRR");
  expect(unchecked(await judge(two, { reference: noNumber }))).toEqual(expect.arrayContaining([2000901, 2101001]));
});

test("no indemnity is doubled as the Claim Number gains and loses its place", async () => {
  const rekeyed = two.map((line) => line.replace("|X", "|Y"));
  const results = await history([noNumber, two], [noNumber, rekeyed], [undefined, rekeyed], [noNumber, rekeyed]);
  expect(results.map(({ summary }) => summary.recordTypes.P21.yearToDate)).toEqual([2, 2, 2, 2]);
});

test("an indemnity with no Claim Number cannot take its key from a stored claim that is not sent", async () => {
  const taker = [...policy(), ...claim({ number: 3 }).with(2, p21({ 7: "X1" }))];
  expect((await history([undefined, two], [noNumber, taker]))[1].causes).toEqual([2100701]);
});

test.each(["Total Production Loss Amount", "Claim Number"])(
  "an MC group is not checked while a member's %s is unknown, and is checked once it is known",
  async (name) => {
    const member = (key, lost) => [...policy(key), ...claim({ key, mc: "9", lost })];
    const [first, second, third, fourth] = await history(
      [unplaced("P21", name), member("A", "1.00")],
      [undefined, member("B", "2.00")],
      [undefined, member("A", "997.99")],
      [undefined, member("A", "998.00")],
    );
    for (const result of [first, second]) expect(unchecked(result)).toContain(2000903);
    expect([first, second, fourth].map(({ verdicts }) => verdicts)).toEqual(["AAAAA", "AAAAA", "AAAAA"]);
    expect([third.causes, unchecked(fourth).includes(2000903)]).toEqual([[2000903], false]);
  },
);

test("a P49 removes claims that were stored unchecked", async () => {
  const [, { summary }] = await history([noNumber, two], [noNumber, [p49()]]);
  expect(summary.movements.P21.removed).toEqual({ records: 2, dollars: "570.00" });
});

test("a field that is made optional may be empty, and the rules that need it are then not checked", async () => {
  const reference = files({ code: "P14", fields: [{ number: 7, name: "Location County Code", required: false }] });
  const result = await judge(lgm({ 7: "" }), { reference });
  expect([result.verdicts, unchecked(result)]).toEqual(["AAAAAA", [1400701, 2400901, 2400902]]);
  expect((await judge(lgm(), { reference })).causes).toEqual([2400901]);
});

test("an indemnity whose Claim Number is optional and empty is in no claim, and is rejected", async () => {
  const reference = files({ code: "P21", fields: [{ number: 10, name: "Claim Number", required: false }] });
  expect((await judge([...policy(), p21({ 10: "" })], { reference })).causes).toEqual([2101001]);
});

test("sentences that are not rules are reported for the record types that a batch has", async () => {
  const many = Array.from({ length: 40 }, (_, index) => `Sentence ${index}.`);
  const fields = [{ number: 6, name: "AIP Acreage Key", notChecked: ["It must be plausible."] }];
  const reference = files({ code: "P11", fields, notChecked: many });
  expect(unchecked(await judge(policy(), { reference }))).toEqual([]);
  const { notChecked } = (await judge([...policy(), p11()], { reference })).summary;
  expect(notChecked.map(({ message }) => message).join(" ")).toBe([...many, "It must be plausible."].join(" "));
  expect(notChecked.at(-1).rule).toBe(5110000670);
});
