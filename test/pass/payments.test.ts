import { expect, test } from "vitest";
import { judge, Lanes } from "../support/lanes.ts";
import { p10, p11, p12, p49, policy, table } from "./records.ts";

test.each([
  ["9999999999.99", "A"],
  ["99999999999", "R"],
  ["0", "A"],
  [".5", "A"],
  ["1.234", "R"],
  ["+1", "R"],
  ["1e3", "R"],
  ["1.", "R"],
  ["-", "R"],
])("a Payment Amount of %s is %s", async (amount, verdict) => {
  expect((await judge([p10(), p12({ 7: amount })])).verdicts).toBe(`A${verdict}`);
});

test("a date is needed only for an amount above zero of types 00, 02, 03 and 05", async () => {
  const undated = ["00", "02", "03", "04", "05", "06"].map((type) => p12({ 5: type, 6: type, 8: "" }));
  expect((await judge([p10(), ...undated, p12({ 7: "0", 8: "" })])).verdicts).toBe("ARRRARAA");
});

test("the received day is Chicago's, unless the setting says otherwise", async () => {
  const batch = [p10(), p12({ 8: "20261202" })];
  const receivedAt = "2026-12-02T05:59:59.999Z";
  expect((await judge(batch, { receivedAt })).verdicts).toBe("AR");
  expect((await judge(batch, { receivedAt: "2026-12-02T06:00:00.000Z" })).verdicts).toBe("AA");
  expect((await judge(batch, { receivedAt, settings: { timeZone: "UTC" } })).verdicts).toBe("AA");
});

test("either flag passes in the batch that brings the first acreage, but not if that acreage is rejected", async () => {
  const payments = [p12(), p12({ 5: "MORE", 9: "N" })];
  expect((await judge([...policy(), p11(), ...payments])).verdicts).toBe("AAAAA");
  expect((await judge([...policy(), p11({ 6: "" }), ...payments])).verdicts).toBe("AARAR");
});

test("a payment sent again replaces the stored one in the sums", async () => {
  const lanes = new Lanes();
  await lanes.submit([p10(), p12({ 7: "100" }), p12({ 5: "REFUND", 7: "-60" })]);
  const tooLow = await lanes.submit([p10(), p12({ 7: "59.99" })]);
  expect(tooLow.finding(1200702)).toMatchObject({ line: 2, field: 7, difference: "-0.01" });
  expect((await lanes.submit([p10(), p12({ 7: "60" })])).verdicts).toBe("AW");
  expect(lanes.lane("ZZ", 2027).yearToDate).toEqual({ P10: 1, P12: 2 });
});

test("changing a payment's type cannot leave the old type below zero", async () => {
  const lanes = new Lanes();
  await lanes.submit([p10(), p12({ 7: "100" }), p12({ 5: "REFUND", 7: "-60" })]);
  expect((await lanes.submit([p10(), p12({ 6: "02", 7: "100" })])).causes).toEqual([1200703]);
});

test("a payment with a fault of its own does not cover a refund, and is told of the sum too", async () => {
  const { records } = await judge([p10(), p12({ 8: "" }), p12({ 5: "REFUND", 7: "-1" })]);
  expect(records.map(({ rules }) => rules)).toEqual([[], [1200801, 1200702], [1200702]]);
});

test("a deleted policy's payments no longer cover a refund", async () => {
  const lanes = new Lanes();
  await lanes.submit([p10(), p12()]);
  expect((await lanes.submit([p10(), p12({ 5: "REFUND", 7: "-1" }), p49()])).verdicts).toBe("ARW");
});

test("a loaded Payment Type table replaces the built-in codes", async () => {
  const reference = {
    "2026_D00060_IcePaymentType_YTD.txt": table("Payment Type Code|Deleted Date", "07|", "00|20250101"),
  };
  const { verdicts, summary } = await judge([p10(), p12({ 6: "07" }), p12({ 5: "MORE" })], { reference });
  expect(verdicts).toBe("AAR");
  expect(summary.notices).toEqual(["The Payment Type table (D00060) of 2026 was used, as none is loaded for 2027."]);
});
