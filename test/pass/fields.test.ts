import { expect, test } from "vitest";
import { judge } from "../support/lanes.ts";
import { escrow, i60, i65, p10, p11, p12, p14, p20, p21, policy } from "./records.ts";

const STAMP = "20261201 09:30:00.250";

test("spaces are dropped, trailing optional fields may be left off, and extra empty fields are ignored", async () => {
  const { lines } = await judge([" ZZ | 2027 | P10 | POL | 0410017 | 205 | 19 ", `${p12()}||||||||||||`]);
  expect(lines("accepted.txt")).toEqual([`${p10()}||1|${STAMP}|${STAMP}|1|1|A`, `${p12()}||1|${STAMP}|${STAMP}|1|1|A`]);
});

test("returned records can be sent again as they are", async () => {
  for (const batch of [
    [...policy(), `${p11()}|carried||through`, p12(), p20(), escrow(), p21({ 11: "1" })],
    [i60(), i65()],
  ]) {
    const first = await judge(batch);
    const again = await judge([...first.lines("accepted.txt"), ...first.lines("rejected.txt")]);
    for (const file of ["accepted.txt", "rejected.txt"]) expect(again.lines(file)).toEqual(first.lines(file));
  }
});

test("a provisional record's further fields come back ahead of its output fields", async () => {
  const { lines } = await judge([...policy(), `${p11()}|carried||through|`]);
  expect(lines("accepted.txt")[2]).toBe(`${p11()}|carried||through|1|${STAMP}|${STAMP}|1|1|A`);
});

test("an exception names the record by type and Batch Record ID, and its values are cut to 100 characters", async () => {
  const { lines } = await judge([p10(), p12(), p12({ 5: "x".repeat(150) })]);
  expect(lines("exceptions.txt")).toEqual([
    `ZZ|2027|P99Z|P12|5|AIP Payment Key|1200552|${STAMP}|1|2|R|${"x".repeat(100)}|`,
  ]);
});

test("a record of another AIP or year is no duplicate of the batch's own", async () => {
  expect((await judge([p10({ 2: "2026" }), p10(), p10({ 1: "ZY" }), p12()], { aip: "ZZ", year: 2027 })).verdicts).toBe(
    "RARA",
  );
});

test("a first record with a damaged year does not set the batch's", async () => {
  expect((await judge([p10({ 2: "27", 4: "OTHER" }), p10()])).verdicts).toBe("RA");
});

test.each([
  [p14({ 9: "41" }), "leading zeros", "0041"],
  [p12({ 6: "0" }), "leading zeros", "00"],
  [p12({ 8: "9/1/2026" }), "month/day/year", "20260901"],
  [p12({ 7: "$1,200.00" }), "currency sign", "1200.00"],
  [p12({ 7: "1200,50" }), "decimal comma", "1200.50"],
  [p12({ 7: "1.2E+11" }), "scientific notation", undefined],
  [p12({ 9: "y" }), "capital letters", "Y"],
  [p12({ 9: "Yes" }), "one letter", "Y"],
  [p12({ 3: "p12" }), "capital letters", "P12"],
  [p12({ 5: "A\u0000B" }), "U+0000", undefined],
])("%s is not accepted, and the finding names the likely cause", async (line, cause, expected) => {
  const { summary } = await judge([p10(), line]);
  expect(summary.records.accepted).toBe(1);
  expect(summary.findings.first).toHaveLength(1);
  expect(summary.findings.first[0].message).toContain(cause);
  expect(summary.findings.first[0].expected).toBe(expected);
});

test.each([
  ["beside another fault", p10({ 7: "99", 8: "900112233" })],
  ["too long", p10({ 8: "900112233-000000" })],
  ["slipped into the state", "ZZ|2027|P10|POL|0410017|19|900112233"],
  ["on an unknown line", p10({ 3: "p10", 8: "900112233" })],
  ["accepted", p10({ 8: "900112233" })],
])("a Tax ID %s reaches no finding, report or ledger entry", async (_, line) => {
  const { files, changes } = await judge([p10({ 4: "OTHER" }), line]);
  const seen = ["exceptions.txt", "findings.csv", "summary.json", "report.html"].map((file) =>
    files.get(file).toString(),
  );
  expect([...seen, ...changes.values()].join()).not.toContain("90011");
  expect(["accepted.txt", "rejected.txt", "unknown.txt"].map((file) => files.get(file)).join()).toContain("900112233");
});
