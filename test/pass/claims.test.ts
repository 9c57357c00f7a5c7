import { describe, expect, test } from "vitest";
import { pass } from "../../lib/formats/pass/index.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { claim, escrow, p10, p11, p14, p20, p20a, p21, p25, p49, policy } from "./records.ts";

const fieldOf = (line, number) => line.split("|")[number - 1];
const holding = (lanes) => pass.inspect("pass/P/POL", lanes.lane("ZZ", 2027).entries.get("pass/P/POL"));

describe("balancing", () => {
  test("the finding gives both sums, their difference and their parts", async () => {
    const { finding } = await judge([
      ...policy(),
      p20(),
      p20a({ 12: "0.10" }),
      p20a({ 6: "MORE", 12: "0.20" }),
      p21({ 11: "0.31" }),
    ]);
    expect(finding(2000901)).toMatchObject({
      line: 3,
      field: 9,
      received: "0.30",
      expected: "0.31",
      difference: "-0.01",
      working: {
        left: { total: "0.30", items: [{ line: 4 }, { line: 5 }] },
        right: { total: "0.31", items: [{ line: 6 }] },
      },
    });
  });

  test("a Claim Number is a number, whatever its leading zeros", async () => {
    expect((await judge([...policy(), p20({ 6: "00007001" }), p20a(), p21()])).verdicts).toBe("AAAAA");
  });

  test("two P20s with one number are one claim, and their dollars count once", async () => {
    const batch = [
      ...policy(),
      p20(),
      p20a({ 12: "200" }),
      p20({ 5: "MORE" }),
      p20a({ 5: "MORE", 6: "MORE", 12: "300" }),
      p21(),
    ];
    const { verdicts, summary, lines } = await judge(batch);
    expect(verdicts).toBe("AAAAAAA");
    expect(summary.recordTypes.P20.dollars.accepted).toBe("500.00");
    expect([2, 4].map((index) => fieldOf(lines("accepted.txt")[index], 9))).toEqual(["500.00", "500.00"]);
  });

  test("a malformed amount is reported, and no balance is guessed from it", async () => {
    expect((await judge([...policy(), p20(), p20a(), p21({ 11: "5OO" })])).causes).toEqual([2101152]);
  });

  test("every edit that can be judged is reported in one round", async () => {
    const { causes } = await judge([
      p10({ 7: "99" }),
      p14(),
      p20(),
      escrow({ 10: "", 12: "499" }),
      p21({ 9: "20260230" }),
    ]);
    expect(causes).toEqual([1000753, 2000901, 2011001, 2100952]);
  });

  test("a record that falls names the line that brought it down", async () => {
    const { finding } = await judge([
      ...policy(),
      p20(),
      p20a(),
      p20a({ 6: "BAD", 8: "N", 12: "1" }),
      p21({ 11: "501" }),
    ]);
    expect(finding(2010004)).toMatchObject({ line: 4, causeLine: 5 });
    expect(finding(2010004).message).toContain("The P20 at line 3 was rejected because of the P20A at line 5.");
  });

  test.each([
    ["weaned calves with LRP", { 9: "0805" }, p25({ 5: "MORE", 7: "B" }), "A"],
    ["weaned calves with a crop", { 9: "0805" }, p21({ 5: "MORE", 7: "B" }), "R"],
    ["CLIP with a crop", { 8: "77" }, p21({ 5: "MORE", 7: "B" }), "R"],
    ["CLIP calves with LRP", { 8: "77", 9: "0805" }, p25({ 5: "MORE", 7: "B" }), "R"],
  ])("%s under one number", async (_, first, second, verdict) => {
    const batch = [p10(), p14(first), p14({ 5: "MORE" }), p20(), p20a({ 12: "1000" }), p21(), second];
    expect((await judge(batch)).verdicts).toBe(`AAA${verdict.repeat(4)}`);
  });
});

describe("escrow", () => {
  test.each([
    ["a bad indemnity", [...policy(), p20(), escrow(), p21({ 9: "x" })], "K", "Y"],
    ["a rejected P14", [p10(), p14({ 10: "" }), p20(), escrow(), p21()], "K", "Y"],
    ["a rejected P10", [p10({ 5: "" }), p14(), p20(), escrow(), p21()], "R", "Y"],
    ["another P20A's fault", [...policy(), p20(), escrow(), p20a({ 6: "BAD", 12: "" }), p21()], "R", "N"],
    ["a repeated disbursement key", [...policy(), p20(), escrow(), escrow(), p21()], "R", "N"],
    ["its own Claim Number", [...policy(), p20({ 6: "0" }), escrow(), p21()], "R", "N"],
  ])("a P20 with escrow rejected for %s", async (_, batch, verdict, flag) => {
    const returned = (await judge(batch)).lines("rejected.txt").find((line) => fieldOf(line, 3) === "P20");
    expect([fieldOf(returned, 15), fieldOf(returned, 8)]).toEqual([verdict, flag]);
  });

  test.each(["P14", "P20", "P20A", "P21"])("nothing gets K while %s is suspended", async (type) => {
    const { verdicts } = await judge([...policy(), p20(), escrow(), p21()], { suspended: [type] });
    expect(verdicts).toBe(type === "P14" ? "ARRRR" : "AARRR");
  });

  test("K notes the escrow and stores no claim; the mended claim clears the note", async () => {
    const lanes = new Lanes();
    const { lines } = await lanes.submit([...policy(), p20(), escrow(), p21({ 11: "1" })]);
    expect(lines("counts.txt")[2]).toBe("ZZ|9999|I90A|1|20261201 09:30:00.250|P20|1|0|0|0|1");
    expect(holding(lanes).records.map(({ type }) => type)).toEqual(["P10", "P14"]);
    expect(holding(lanes).notes).toEqual([
      "Claim 7001 was rejected in batch 1 with escrow of $500.00 recorded, and awaits correction.",
    ]);
    await lanes.submit([...policy(), p20(), escrow(), p21()]);
    expect(holding(lanes).notes).toEqual([]);
  });
});

describe("history", () => {
  test("a claim is replaced whole, a rejected one changes nothing, and a zero one withdraws it", async () => {
    const lanes = new Lanes();
    const amounts = () =>
      holding(lanes).records.flatMap(({ type, amount, batch }) => (amount ? [`${type} ${amount} from ${batch}`] : []));
    await lanes.submit([...policy(), p20(), p20a(), p21({ 11: "200" }), p21({ 7: "MORE", 11: "300" })]);
    await lanes.submit([...policy(), p20(), p20a({ 12: "200" }), p21({ 11: "200" })]);
    await lanes.submit([...policy(), p20(), p20a({ 12: "9" }), p21()]);
    expect(amounts()).toEqual(["P21 200.00 from 2", "P20A 200.00 from 2", "P20 200.00 from 2"]);
    await lanes.submit([...policy(), p20(), p20a({ 8: "N", 12: "0" })]);
    expect(amounts()).toEqual(["P20A 0.00 from 4", "P20 0.00 from 4"]);
    expect(lanes.lane("ZZ", 2027).yearToDate).toEqual({ P10: 1, P14: 1, P20: 1, P20A: 1 });
  });

  test("Initial Accepted fields keep the first acceptance, also on a rejection, until the policy is deleted", async () => {
    const lanes = new Lanes();
    await lanes.submit([p10()]);
    const later = { receivedAt: "2026-12-05T18:00:00.000Z" };
    expect((await lanes.submit([p10({ 7: "99" })], later)).lines("rejected.txt")).toEqual([
      "ZZ|2027|P10|POL|0410017|205|99||1|20261201 09:30:00.250|20261205 12:00:00.000|2|1|R",
    ]);
    expect((await lanes.submit([p10(), p49()], later)).lines("accepted.txt")).toEqual([
      "ZZ|2027|P10|POL|0410017|205|19||3|20261205 12:00:00.000|20261205 12:00:00.000|3|1|A",
      "ZZ|2027|P49|POL|01|20261205 12:00:00.000|3|1|A",
    ]);
  });

  test("an indemnity may name acreage that was accepted earlier", async () => {
    const lanes = new Lanes();
    await lanes.submit([...policy(), p11()]);
    expect((await lanes.submit([...policy(), p20(), p20a(), p21({ 6: "ACRE" })])).verdicts).toBe("AAAAA");
  });

  test.each([
    ["stored", [], "AAA"],
    ["stored, and rejected when sent again", [p10({ 4: "OTHER", 5: "" })], "AAAR"],
    ["deleted in this batch", [p49({ 4: "OTHER" })], "RRRA"],
    ["deleted and sent anew", [p49({ 4: "OTHER" }), p10({ 4: "OTHER" })], "AAAAA"],
  ])("a credit memo to a policy that is %s", async (_, others, verdicts) => {
    const lanes = new Lanes({ settings: { shardRecords: 1 } });
    await lanes.submit([p10({ 4: "OTHER" })]);
    expect((await lanes.submit([...policy(), p20(), p20a({ 8: "P", 9: "OTHER" }), p21(), ...others])).verdicts).toBe(
      `AA${verdicts}`,
    );
  });
});

describe("MC groups, with each policy in a shard of its own", () => {
  const member = (key, amount, lost, mc = 9) => [...policy(key), ...claim({ key, amount, lost, mc })];
  const alone = (key) => [...policy(key), ...claim({ key })];
  /** ONE paid 700 of a loss of 400, and TWO 300 of 600. */
  async function afterPair(batch) {
    const lanes = new Lanes({ settings: { shardRecords: 1 } });
    expect((await lanes.submit([...member("ONE", "700", "400"), ...member("TWO", "300", "600")])).summary.status).toBe(
      "accepted",
    );
    const { verdicts } = await lanes.submit(batch);
    expect(await lanes.faults()).toEqual([]);
    return verdicts;
  }

  test.each([
    ["a member sent again balances with the stored one", member("ONE", "800", "500"), "AAAAA"],
    ["a member that balances only by itself does not", member("ONE", "700", "700"), "AARRR"],
    ["a newcomer joins", member("NEW", "5", "5"), "AAAAA"],
    ["all leave at once, naming the group nowhere", [...alone("ONE"), ...alone("TWO")], "AAWAAAAAAA"],
    [
      "one leaves, and the other is sent again to balance",
      [...alone("ONE"), ...member("TWO", "600", "600")],
      "AAWAAAAAAA",
    ],
    [
      "one leaves, and the other's mended claim is rejected",
      [...alone("ONE"), ...member("TWO", "600", "601")],
      "AARRRAARRR",
    ],
    [
      "one moves to a new group and takes that group down",
      [...member("ONE", "1", "2", 8), ...member("NEW", "2", "1", 8)],
      "AARRRAARRR",
    ],
    ["both policies are deleted", [p49({ 4: "ONE" }), p49({ 4: "TWO" })], "WW"],
    ["one is deleted and sent anew", [p49({ 4: "ONE" }), ...member("ONE", "700", "400")], "AAAAAA"],
    ["one is deleted and sent anew without its claim", [p49({ 4: "ONE" }), ...policy("ONE")], "RAA"],
  ])("%s", async (_, batch, verdicts) => {
    expect(await afterPair(batch)).toBe(verdicts);
  });
});

test("before 2019 a P20 has no MC Claim Key, and its later fields move up", async () => {
  const in2018 = (lines) => lines.map((line) => line.replace("2027", "2018"));
  const { lines } = await judge(in2018([...policy(), p20(), p20a(), p21()]));
  expect(lines("accepted.txt")[2]).toBe(
    "ZZ|2018|P20|POL|LOSS|7001|Y|500.00|1|20261201 09:30:00.250|20261201 09:30:00.250|1|1|A",
  );
  expect((await judge(in2018([...policy(), p20(), p20a({ 12: "1" }), p21()]))).finding(2000901).field).toBe(8);
  expect((await judge(in2018([...policy(), p20({ 7: "9" }), p20a(), p21()]))).causes).toEqual([2000051]);
});
