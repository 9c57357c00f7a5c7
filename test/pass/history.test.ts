import { describe, expect, test } from "vitest";
import { pass } from "../../lib/formats/pass/index.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { claim, escrow, i60, keyedI65, p10, p12, p20, p20a, p21, p49, policy } from "./records.ts";

const CLAIMED = [...policy(), p20(), escrow(), p21()];
const WITHDRAWAL = [p20(), p20a({ 6: "NONE", 8: "N", 12: "0" })];

async function lanesWith(...batches) {
  const lanes = new Lanes({ settings: { shardRecords: 1 } });
  for (const batch of batches) await lanes.submit(batch);
  return lanes;
}
const held = (lanes, key = "pass/P/POL") => pass.inspect(key, lanes.lane("ZZ", 2027).entries.get(key));

describe("a renumbered claim", () => {
  const renumbered = (amount) => [p20({ 5: "NEW", 6: "7002" }), escrow({ 5: "NEW", 12: amount }), p21({ 10: "7002" })];

  test("takes the keys that a withdrawal gives up, with no warning, since no money leaves", async () => {
    const lanes = await lanesWith(CLAIMED);
    expect((await lanes.submit([...policy(), ...WITHDRAWAL, ...renumbered("500.00")])).verdicts).toBe("AAAAAAA");
    expect(await lanes.faults()).toEqual([]);
  });

  test("takes the withdrawal down with it, so the money stays", async () => {
    const lanes = await lanesWith(CLAIMED);
    expect((await lanes.submit([...policy(), ...WITHDRAWAL, ...renumbered("499.00")])).verdicts).toBe("AARRKRR");
    expect(held(lanes).records.find(({ type }) => type === "P20A").amount).toBe("500.00");
  });

  test("is told to add a withdrawal", async () => {
    const { finding } = await (await lanesWith(CLAIMED)).submit([...policy(), ...renumbered("500.00")]);
    expect(finding(2010601).message).toMatch(/add a withdrawal of claim 7001/);
  });

  test("falls with the claim that it takes from, when an MC group rejects that one", async () => {
    const lanes = await lanesWith([
      ...policy(),
      p20({ 7: "9" }),
      p20a(),
      p21({ 12: "9", 13: "600" }),
      ...policy("TWO"),
      ...claim({ key: "TWO", amount: "100", mc: 9, lost: "0" }),
    ]);
    expect((await lanes.submit([...policy(), ...WITHDRAWAL, ...renumbered("500.00")])).verdicts).toBe("AARRKRR");
  });
});

test("a supplement that replaces its claim names the money that it removes", async () => {
  const supplement = [
    p20({ 5: "L2" }),
    escrow({ 5: "L2", 6: "D2", 10: "500232", 12: "20.00" }),
    p21({ 7: "X2", 11: "20.00" }),
  ];
  const { verdicts, finding, summary } = await (await lanesWith(CLAIMED)).submit([...policy(), ...supplement]);
  expect(verdicts).toBe("AAWAA");
  expect(finding(2000011).message).toMatch(/removes \$500\.00 .*stood at \$500\.00, and stands at \$20\.00/);
  expect(summary.movements.P20A).toEqual({ removed: { records: 1, dollars: "500.00" } });
});

test("a delete names the money that is not accepted again", async () => {
  const lanes = await lanesWith([...CLAIMED, p12()]);
  const { verdicts, finding } = await lanes.submit([p49(), ...policy(), p12(), p20(), escrow({ 11: "" }), p21()]);
  expect(verdicts).toBe("WAAARRR");
  expect(finding(4900001).difference).toBe("-500.00");
});

describe("money that is lowered under the same keys", () => {
  const claimAt = (amount) => [...policy(), p20(), escrow({ 12: amount }), p21({ 11: amount })];
  const next = async (batch) => (await lanesWith([...CLAIMED, p12()])).submit(batch);

  test("is named on the claim's P20", async () => {
    const { verdicts, finding } = await next(claimAt("50.00"));
    expect([verdicts, finding(2000011).difference]).toEqual(["AAWAA", "-450.00"]);
    expect(finding(2000011).message).toMatch(/removes \$450\.00 .*stood at \$500\.00, and stands at \$50\.00/);
  });

  test.each(["DISB", "FRESH"])("is named on the withdrawal when the check moves to a new claim as %s", async (key) => {
    const moved = (amount) => [
      p20({ 5: "NEW", 6: "7002" }),
      escrow({ 5: "NEW", 6: key, 12: amount }),
      p21({ 10: "7002", 11: amount }),
    ];
    expect((await next([...policy(), ...WITHDRAWAL, ...moved("380")])).finding(2000011).difference).toBe("-120.00");
    expect((await next([...policy(), ...WITHDRAWAL, ...moved("500")])).verdicts).toBe("AAAAAAA");
  });

  test("is named on a payment, down to zero", async () => {
    const { verdicts, finding } = await next([p10(), p12({ 7: "0.00" })]);
    expect([verdicts, finding(1200704).difference]).toEqual(["AW", "-120.00"]);
    expect(finding(1200704).message).toContain("stood at $120.00, and stands at $0.00");
  });

  test("is named when the policy is deleted and sent anew", async () => {
    const { verdicts, finding } = await next([p49(), ...claimAt("499.00"), p12({ 7: "100" })]);
    expect([verdicts, finding(4900001).difference, finding(1200704).difference]).toEqual([
      "WAAAAAW",
      "-1.00",
      "-20.00",
    ]);
  });

  test("draws no warning when it is raised, sent again or split between checks", async () => {
    expect((await next([...claimAt("500.01"), p12({ 7: "120.01" })])).verdicts).toBe("AAAAAA");
    expect((await next([...claimAt("500"), p12()])).verdicts).toBe("AAAAAA");
    const split = [escrow({ 12: "300" }), escrow({ 6: "REST", 10: "500232", 12: "200" })];
    expect((await next([...policy(), p20(), ...split, p21()])).verdicts).toBe("AAAAAA");
  });
});

describe("a second disbursement of a claim", () => {
  const withSecond = (changes, total = "1000") =>
    judge([...policy(), p20(), escrow(), escrow({ 6: "TWO", ...changes }), p21({ 11: total })]);

  test("is warned of the first when it has the same check, date and amount", async () => {
    const { verdicts, finding } = await withSecond({ 10: "0500231", 12: "500" });
    expect(verdicts).toBe("AAAAWA");
    expect(finding(2011006).message).toContain("line 4 has them too, so its $500.00 counts twice");
  });

  test("draws no warning when one of the three differs", async () => {
    for (const [changes, total] of [[{ 10: "500232" }], [{ 11: "20261006" }], [{ 12: "1" }, "501"]])
      expect((await withSecond(changes, total)).verdicts).toBe("AAAAAA");
  });
});

describe("escrow that awaits correction", () => {
  const mistyped = [...policy(), p20({ 6: "7010" }), escrow(), p21()];

  test("is cleared when its keys are accepted under another Claim Number", async () => {
    expect(held(await lanesWith(mistyped)).notes).toEqual([expect.stringMatching(/awaits correction/)]);
    expect(held(await lanesWith(mistyped, CLAIMED)).notes).toEqual([]);
  });

  test("is a rejected change when its claim stands", async () => {
    const { notes } = held(await lanesWith(mistyped, CLAIMED, mistyped));
    expect(notes).toEqual([expect.stringMatching(/^A change to claim 7001 was rejected in batch 3/)]);
  });

  test("is counted once when it is rejected again under another number", async () => {
    expect(held(await lanesWith(mistyped, mistyped.with(2, p20({ 6: "7100" })))).notes).toHaveLength(1);
  });
});

describe("MC Claim Keys", () => {
  const pair = [
    ...policy("ONE"),
    ...claim({ key: "ONE", mc: 9, lost: "400" }),
    ...policy("TWO"),
    ...claim({ key: "TWO", mc: 9, lost: "600" }),
  ];

  test("a key of zero names no group", async () => {
    expect((await judge([...policy(), p20({ 7: "00000000" }), p20a(), p21({ 12: "0" })])).verdicts).toBe("AAAAA");
  });

  test("two keys reject a claim in a year whose P20 has no such field", async () => {
    const lines = [
      ...policy(),
      p20().slice(0, -1),
      p20a(),
      p21({ 12: "8", 13: "1" }),
      p21({ 7: "B", 11: "0", 12: "9", 13: "2" }),
    ];
    expect((await judge(lines.map((line) => line.replace("|2027|P", "|2015|P")))).causes).toEqual([2000009]);
  });

  test("a claim with two keys leaves the stored group as it was", async () => {
    const lanes = await lanesWith(pair);
    const before = lanes.lane("ZZ", 2027).entries.get("pass/MC/9");
    await lanes.submit([
      ...policy(),
      p20({ 7: "9" }),
      p20a(),
      p21(),
      p20({ 5: "B", 7: "8" }),
      p20a({ 5: "B", 6: "B", 12: "0" }),
    ]);
    expect(lanes.lane("ZZ", 2027).entries.get("pass/MC/9")).toBe(before);
  });

  test("a memo may name a policy whose delete is rejected, and not one whose delete stands", async () => {
    const memo = (other) => [p49({ 4: other }), ...policy(), p20(), p20a({ 8: "P", 9: other }), p21()];
    expect((await (await lanesWith(pair)).submit(memo("ONE"))).verdicts).toBe("RAAAAA");
    expect((await (await lanesWith(policy("LONE"))).submit(memo("LONE"))).verdicts).toBe("AAARRR");
  });
});

test("a delete is warned of a debt that names the policy, unless the policy is sent anew", async () => {
  const lanes = await lanesWith(policy(), [i60(), keyedI65()]);
  expect((await lanes.submit([p49(), p10()])).verdicts).toBe("AA");
  expect((await lanes.submit([p49()])).finding(4900403).message).toMatch(/I65 2027\/DEBT of DEBTOR/);
});

test("a delete is not warned of a memo that the same batch takes back", async () => {
  const lanes = await lanesWith([...policy("OTHER"), ...policy(), p20(), p20a({ 8: "P", 9: "OTHER" }), p21()]);
  expect((await lanes.submit([p49({ 4: "OTHER" }), ...policy(), p20(), p20a(), p21()])).verdicts).toBe("AAAAAA");
});
