import * as fc from "fast-check";
import { expect, test } from "vitest";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { Lanes } from "../support/lanes.ts";
import { fuzzing } from "../support/mutations.ts";
import { at, creditToOther, draft, fee, lossTotal, OTHER_POLICY, POLICY, paid, reversal, total } from "./records.ts";

const check = (number, amount) => total("E", amount, { number: `00000800${number}` });

async function after(stored, batch) {
  const lanes = new Lanes();
  await lanes.submit(stored);
  return lanes.submit(batch);
}

test("a supplement under a stored Record Number is warned of the check and the credit that it removes", async () => {
  const { verdicts, finding, summary } = await after(
    [lossTotal([check(1, 7300), creditToOther(60)])],
    [lossTotal([check(2, 450)])],
  );
  expect(verdicts).toBe("W");
  expect(finding(12011004).message).toContain("It removes $7,300.00 with code E and $60.00 with code P.");
  expect(summary.movements).toMatchObject({
    12: { removed: { records: 1, dollars: "60.00" } },
    20: { replaced: { records: 1, dollars: "7360.00" } },
  });
});

test.each([
  ["a total's amount", [lossTotal([check(1, 90)])], [lossTotal([check(1, 80)])]],
  ["a check number", [lossTotal([check(1, 90)])], [lossTotal([check(2, 90)])]],
  ["a Claim Number", [lossTotal()], [lossTotal(undefined, { 42: "00000502" })]],
  ["a payment's amount", [paid(1, 90)], [paid(1, 80)]],
  ["a CAT fee, upward", [fee(1, 30)], [fee(1, 50, { 92: "07012020" })]],
])("a correction of %s gets no warning", async (_, stored, batch) => {
  expect((await after(stored, batch)).verdicts).toBe("A");
});

test("another payment under a stored Record Number is warned of the one that it removes", async () => {
  const { finding } = await after([paid(1, 1500)], [paid(1, 20, { 92: "09011998" })]);
  expect(finding(11208004).message).toContain("It removes $1,500.00");
});

test("a stored check under a new Record Number and claim is warned of", async () => {
  const { verdicts, finding } = await after(
    [lossTotal([check(1, 640)], { 76: "005" })],
    [lossTotal([check(1, 640)], { 42: "00000777" })],
  );
  expect([verdicts, finding(12015006).message]).toEqual([
    "W",
    expect.stringContaining("Record 005 has this one too, so its $640.00"),
  ]);
});

test("a stored credit memo under a new Record Number is warned of, unless it differs", async () => {
  const again = (memo) => after([lossTotal([creditToOther(60)])], [lossTotal([memo], { 76: "002" })]);
  const { verdicts, finding } = await again(creditToOther(60));
  expect(verdicts).toBe("W");
  expect(finding(12014003).message).toContain("Record 001 has this one too, so its $60.00");
  const others = [creditToOther(61), total("M", 60), total("P", 60, { number: "310520028", date: "10061998" })];
  for (const memo of others) expect((await again(memo)).verdicts).toBe("A");
});

test("a generated type 12 that comes back without its source flag counts no credit twice", async () => {
  const lanes = new Lanes();
  const { lines } = await lanes.submit([lossTotal([creditToOther(60)])]);
  await lanes.submit(lines("accepted.txt").map((line) => line.slice(0, 350)));
  expect((await standingInLedger(lanes))[12]).toEqual({ records: 1, cents: 6000n });
});

test("after any batches, the audit is clean and what stands is what the summaries say", () => {
  const amount = fc.constantFrom(-20, -10, 10, 20, 30);
  const number = fc.integer({ min: 1, max: 3 });
  const anyTotal = fc
    .tuple(
      fc.constantFrom(draft, creditToOther, (sum) => total("M", sum)),
      amount,
    )
    .map(([make, sum]) => make(sum));
  const record = fc
    .tuple(
      fc.constantFrom(POLICY, OTHER_POLICY),
      fc.oneof(
        fc.tuple(fc.constantFrom(paid, fee, reversal), number, amount).map(([make, ...values]) => make(...values)),
        fc
          .tuple(fc.array(anyTotal, { minLength: 1, maxLength: 4 }), number, fc.nat(1))
          .map(([totals, nth, claim]) => lossTotal(totals, { 78: `${nth}`, 48: `${claim}` })),
      ),
    )
    .map(([policy, text]) => at(text, { 3: policy }));
  const batch = fc.tuple(fc.array(record, { minLength: 1, maxLength: 5 }), fc.boolean());
  const property = fc.asyncProperty(fc.array(batch, { minLength: 3, maxLength: 5 }), async (batches) => {
    const lanes = new Lanes({ year: 1998, settings: { shardRecords: 2 } });
    const summaries = [];
    for (const [records, isSentBack] of batches) {
      const { summary, lines } = await lanes.submit(records);
      summaries.push(summary);
      if (isSentBack && summary.records.accepted > 0)
        summaries.push((await lanes.submit(lines("accepted.txt"))).summary);
      expect(await lanes.faults()).toEqual([]);
      expect(standingBySummaries(summaries)).toEqual(await standingInLedger(lanes));
    }
  });
  return fc.assert(property, fuzzing(12));
});
