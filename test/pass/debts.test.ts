import { expect, test } from "vitest";
import { judge, Lanes } from "../support/lanes.ts";
import { i60, i60a, i60b, i65, keyedI65, p10, p49, tables } from "./records.ts";

test("debts travel in year 9999, and come back with their output fields", async () => {
  const { summary, lines } = await judge([i60(), i65()]);
  expect(summary.batch.year).toBe(9999);
  expect(lines("accepted.txt")[1]).toBe(`${i65()}|E|1|20261201 09:30:00.250|20261201 09:30:00.250|1|1|A`);
});

test("an edit whose table is not loaded is listed as not checked", async () => {
  const { summary } = await judge([i60(), i65({ 16: "016", 17: "003" })]);
  expect(summary.notChecked.map(({ rule }) => rule)).toEqual([
    6000153, 6500001, 6500153, 6500853, 6500903, 6501201, 6501553, 6501601, 6501701, 6501801,
  ]);
});

test("another year's Date table does not judge a Billing Date", async () => {
  const { verdicts, summary } = await judge([i60(), i65({ 2: "2009", 14: "2009" })], { reference: tables("A00200") });
  expect(verdicts).toBe("AA");
  expect(summary.notChecked.find(({ rule }) => rule === 6501201).reason).toBe(
    "The Date table (A00200) of 2009 is not loaded.",
  );
});

test("a letter sent exactly 30 days before is in time", async () => {
  expect((await judge([i60(), i65({ 13: "20261101" })])).verdicts).toBe("AA");
});

test("one producer's fault takes all its records, and no other producer's", async () => {
  const other = [i60({ 4: "OTHER" }), i65({ 4: "OTHER" })];
  expect(
    (await judge([i60(), i60a(), i60b(), i60b(), i65(), i65({ 5: "BAD", 11: "1000000.00" }), ...other])).verdicts,
  ).toBe("RRRRRRAA");
});

test("a debt key may be used again in another year", async () => {
  expect((await judge([i60(), i65(), i65({ 2: "2007" })])).verdicts).toBe("AAA");
});

test("the policy must stand accepted for that AIP and that year", async () => {
  const lanes = new Lanes();
  const verdicts = async () => (await lanes.submit([i60(), keyedI65()])).verdicts;
  await lanes.submit([p10({ 1: "ZY" })]);
  await lanes.submit([p10({ 2: "2026" })]);
  expect(await verdicts()).toBe("RR");
  await lanes.submit([p10()]);
  expect(await verdicts()).toBe("AA");
  await lanes.submit([p49()]);
  expect(await verdicts()).toBe("RR");
});

test("the index of debts by policy number follows a debt that moves", async () => {
  const lanes = new Lanes({ settings: { shardRecords: 1 } });
  const debtors = (number) =>
    JSON.parse(lanes.lane("ZZ", 9999).entries.get(`pass/debt/19/205/${number}`) ?? '{"debts":[]}').debts.map(
      ({ producer }) => producer,
    );
  await lanes.submit([i60(), i65(), i60({ 4: "OTHER" }), i65({ 4: "OTHER" })]);
  await lanes.submit([i60(), i65({ 7: "0410018" })]);
  expect([debtors("0410017"), debtors("0410018")]).toEqual([["OTHER"], ["DEBTOR"]]);
});
