import { describe, expect, test } from "vitest";
import { das } from "../../lib/formats/das/index.ts";
import { judge, Lanes } from "../support/lanes.ts";
import {
  acreage,
  columns,
  creditToOther,
  DEBT,
  draft,
  fee,
  lossTotal,
  OTHER_POLICY,
  POLICY,
  paid,
  payment,
  reversal,
  total,
} from "./records.ts";

/** Submits each batch in turn, auditing after each, and gives their verdicts. */
async function verdictsOf(batches, lanes = new Lanes({ settings: { shardRecords: 1 } })) {
  const verdicts = [];
  for (const batch of batches) {
    verdicts.push((await lanes.submit(batch)).verdicts);
    expect(await lanes.faults()).toEqual([]);
  }
  return verdicts.join(" ");
}

function held(lanes, policy) {
  const [key] = das.policyKeys(policy);
  const value = lanes.lane("ZZ", 1998).entries.get(key);
  return value === undefined ? [] : das.inspect(key, value).records.map(({ type, amount }) => `${type} ${amount}`);
}

const onOther = { 3: OTHER_POLICY };
const second = { 76: "002" };

describe("payments", () => {
  test("their sum includes history, and a Record Number sent again replaces its record", async () => {
    const batches = [[paid(1, 100)], [paid(2, -100)], [paid(3, -1)], [paid(1, 99)], [paid(1, 150), paid(3, -50)]];
    expect(await verdictsOf(batches)).toBe("A A R R AA");
  });

  test("a sum below zero takes all the policy's type 12s, and nothing else", async () => {
    expect(await verdictsOf([[paid(1, 5), paid(2, -6), paid(1, 5, onOther), lossTotal()]])).toBe("RRAA");
  });

  test.each(["11", "13", "19"])("a type %s ends prepayment, in its own batch and in later ones", async (type) => {
    const [prepaid, ordinary] = [paid(1, 5), paid(2, 5, { 91: "0" })];
    const batches = [
      [prepaid, ordinary],
      [prepaid, ordinary, acreage(type)],
      [prepaid, ordinary],
      [paid(1, 5, onOther)],
    ];
    expect(await verdictsOf(batches)).toBe("AR RA? RA A");
  });

  test("a batch of nothing but a type 11 is remembered, and a type 14 is not", async () => {
    expect(await verdictsOf([[acreage("14")], [payment()], [acreage()], [payment()]])).toBe("? A ? R");
  });
});

describe("CAT fees", () => {
  test("payments count together against the debt, less those reversed", async () => {
    const batches = [DEBT, [fee(1, 60)], [fee(2, 41)], [fee(1, 100)], [reversal(2, -100)], [fee(3, 100)]];
    expect(await verdictsOf(batches)).toBe("AA A R A A A");
  });

  test("a payment is reversed once, with either sign", async () => {
    const batches = [
      [fee(1, 60), fee(2, 30)],
      [reversal(3, 60), reversal(4, -30)],
      [reversal(5, 60)],
      [reversal(3, 60)],
    ];
    expect(await verdictsOf(batches)).toBe("AA AA R A");
  });

  test("a reversal falls with its payment", async () => {
    expect(await verdictsOf([DEBT, [reversal(2, 101), fee(1, 101)]])).toBe("AA RR");
  });

  test("the validation flag says whether the debt was there to check", async () => {
    const lanes = new Lanes();
    await lanes.submit(DEBT);
    const { lines } = await lanes.submit([fee(1, 60), fee(1, 60, onOther), paid(2, 5)]);
    expect(lines("accepted.txt").map((line) => columns(line, 100, 107))).toEqual(["Y       ", "N       ", "        "]);
  });
});

describe("claims", () => {
  const recovery = (amount, changes) => lossTotal([total("R", amount, { year: "1996" })], changes);

  test("a claim's sum runs over its records, stored ones included", async () => {
    const batches = [[lossTotal()], [recovery(-1200, second)], [recovery(-1199, second)], [lossTotal([draft(1199)])]];
    expect(await verdictsOf(batches)).toBe("A R A R");
  });

  test("one claim's sum costs no other claim", async () => {
    expect(await verdictsOf([[lossTotal(), recovery(-1, { ...second, 42: "00000502" })]])).toBe("AR");
  });

  test("a record may not leave a claim that needs it", async () => {
    const moved = { 42: "00000502" };
    const batches = [
      [lossTotal(), recovery(-1, second)],
      [lossTotal(undefined, moved)],
      [lossTotal(undefined, moved), recovery(-1, { ...second, ...moved })],
    ];
    expect(await verdictsOf(batches)).toBe("AA R AA");
  });
});

describe("credit memos", () => {
  test("each generates a type 12 on the policy credited, which points at its parent", async () => {
    const memos = [
      draft(900),
      total("M", 40),
      creditToOther(60),
      total("P", 7, { company: "206", number: "310520028", date: "00000000" }),
    ];
    const { lines, summary } = await judge([lossTotal(memos), payment()]);
    const generated = (policy, rest, sequence) =>
      `12${policy}${" ".repeat(55)}${rest}${" ".repeat(209)}00000002${POLICY}20261201        0930002520261201199800010000000${sequence}NG`.padEnd(
        400,
      );
    expect(lines("accepted.txt").slice(1, 4)).toEqual([
      generated(POLICY, "99900000000400{110051998", 3),
      generated(OTHER_POLICY, "99900000000600{110051998", 4),
      generated("ZZ3120605200281998", "99900000000070{112012026", 5),
    ]);
    expect(summary.recordTypes[12]).toMatchObject({ submitted: 1, yearToDate: 4, dollars: { accepted: "250.00" } });
  });

  test("a rejected type 20 generates nothing", async () => {
    const { lines, changes } = await judge([lossTotal([creditToOther(60)], { 333: "X" })]);
    expect([lines("accepted.txt"), changes.size]).toEqual([[], 0]);
  });

  test("the type 20 sent again replaces its credit, wherever that was", async () => {
    const lanes = new Lanes({ settings: { shardRecords: 1 } });
    await verdictsOf([[lossTotal([creditToOther(60)])], [lossTotal([creditToOther(70)])]], lanes);
    expect(held(lanes, OTHER_POLICY)).toEqual(["12 70.00"]);
    await verdictsOf([[lossTotal([total("M", 70)])]], lanes);
    expect([held(lanes, POLICY), held(lanes, OTHER_POLICY)]).toEqual([["20 70.00", "12 70.00"], []]);
  });

  test("a credit counts in the sum of the policy credited, and cannot be taken from under a refund", async () => {
    const batches = [
      [paid(1, -60, onOther), lossTotal([creditToOther(60)])],
      [lossTotal([creditToOther(59)])],
      [lossTotal()],
      [lossTotal(), paid(1, 0, onOther)],
    ];
    expect(await verdictsOf(batches)).toBe("AA R R WW");
  });

  test("a refund falls with the credit that it needs", async () => {
    expect(await verdictsOf([[paid(1, -60, onOther), lossTotal([creditToOther(60), total("O", -60)])]])).toBe("RR");
  });

  test("accepted.txt sent back counts no credit twice", async () => {
    const lanes = new Lanes();
    const { lines } = await lanes.submit([lossTotal([creditToOther(60)])]);
    expect(await verdictsOf([lines("accepted.txt")], lanes)).toBe("AW");
    expect(held(lanes, OTHER_POLICY)).toEqual(["12 60.00"]);
  });
});

describe("returned records", () => {
  test("Internal Use fields are ignored on input and filled on output", async () => {
    const junk = { 351: "G".repeat(50) };
    const batch = [
      payment({ 100: "XXXXXXXX", 309: "X".repeat(34), ...junk }),
      lossTotal(undefined, { 334: "X".repeat(17), ...junk }),
    ];
    expect((await judge(batch)).lines("accepted.txt")).toEqual([
      payment({ 309: "00000000", 335: "20261201", 351: "09300025202612011998000100000001NI" }),
      lossTotal(undefined, { 334: "Y0000000000000000", 351: "09300025202612011998000100000002NI" }),
    ]);
  });

  test("Valid for Escrow is N only where a numeric check fails", async () => {
    const { lines } = await judge([lossTotal([total("E", 5)]), lossTotal(undefined, { ...second, 104: "12.00     " })]);
    expect(lines("rejected.txt").map((line) => columns(line, 334) + columns(line, 383))).toEqual(["YY", "NY"]);
  });

  test("they stay in file order, and are numbered by policy, type and Record Number", async () => {
    const batch = [
      paid(1, 5, onOther),
      lossTotal(),
      acreage("14"),
      paid(10, 5),
      paid(9, 5),
      paid(1, 5, { 17: "1997" }),
    ];
    const { lines } = await judge(batch, { settings: { shardRecords: 1 } });
    expect(lines("accepted.txt").map((line) => Number(columns(line, 375, 382)))).toEqual([5, 4, 3, 2, 1]);
    expect(lines("unknown.txt")).toEqual([acreage("14")]);
  });

  test("the batch's year is the type 20's, else a Crop Year", async () => {
    const yearOf = async (batch) => (await judge(batch)).summary.batch.year;
    expect(await yearOf([payment({ 17: "1999" }), lossTotal()])).toBe(1998);
    expect(await yearOf([payment({ 17: "1999" }), payment()])).toBe(1999);
  });
});
