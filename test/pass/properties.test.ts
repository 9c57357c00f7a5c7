import * as fc from "fast-check";
import { expect, test } from "vitest";
import { pass } from "../../lib/formats/pass/index.ts";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { fuzzing, mutate, mutations } from "../support/mutations.ts";
import { GOOD_BATCHES } from "./layout-cases.ts";
import { escrow, p10, p11, p12, p20, p20a, p21, p49, policy, set } from "./records.ts";

const SAMPLE = ["A", "B"].flatMap((key) => [
  ...policy(key),
  p11({ 4: key }),
  p12({ 4: key }),
  p20({ 4: key, 5: key }),
  escrow({ 4: key, 5: key, 6: key }),
  p21({ 4: key }),
]);

test("in a damaged file, each record's start is counted or named in a finding", async () => {
  const startsIn = (line) => line.match(/ZZ\|2027\|P\d\dA?(?=\||$)/g)?.length ?? 0;
  await fc.assert(
    fc.asyncProperty(mutations, async (changes) => {
      const file = mutate(`${SAMPLE.join("\n")}\n`, changes);
      const { summary, records, lines } = await judge(file);
      if (summary.status === "refused") return;
      const rows = lines("findings.csv");
      for (const [index, line] of file
        .toString("latin1")
        .split(/\r\n?|\n/)
        .entries()) {
        if (startsIn(line) === 0) continue;
        const record = records.find((each) => each.line === index + 1);
        expect(record, line).toBeDefined();
        if (startsIn(line) === 1 && line.startsWith("ZZ|2027|P") && /^ZZ\|2027\|P\d\dA?(\||$)/.test(line)) continue;
        const named =
          rows
            .filter((row) => row.startsWith(`${index + 1},`))
            .join()
            .match(/ a P\d\dA? at value/g) ?? [];
        expect(named.length + 1, line).toBeGreaterThanOrEqual(startsIn(line));
        if (named.length > 0) expect(record.verdict).toMatch(/[RK?]/);
      }
    }),
    fuzzing(300),
  );
});

const small = (most) => fc.integer({ min: 1, max: most });
const claimChange = fc.record({
  number: small(3),
  keys: fc.tuple(small(3), small(3), small(3)),
  amount: fc.constantFrom(0, 100, 250),
  check: small(2),
  mc: fc.constantFrom("", "", 0, 8, 9),
  lost: fc.constantFrom(undefined, undefined, 0, 350),
  memo: fc.constantFrom(undefined, undefined, undefined, "A", "B"),
  slip: fc.constantFrom(0, 0, 0, 1),
});
const policyChange = fc.record({
  key: fc.constantFrom("A", "B", "C"),
  deletes: fc.constantFrom(false, false, false, true),
  payments: fc.uniqueArray(fc.tuple(small(2), fc.constantFrom(-50, 40, 90)), {
    maxLength: 2,
    selector: ([key]) => key,
  }),
  claims: fc.uniqueArray(claimChange, { maxLength: 2, selector: ({ number }) => number }),
});
const history = fc.array(fc.uniqueArray(policyChange, { minLength: 1, selector: ({ key }) => key }), {
  minLength: 2,
  maxLength: 7,
});

function linesOf({ key, deletes, payments, claims }) {
  const claimLines = ({ number, keys, amount, check, mc, lost = amount, memo, slip }) => {
    const own = { 4: key, 5: `L${key}${keys[0]}`, 6: `D${key}${keys[1]}`, 12: amount + slip };
    return [
      p20({ 4: key, 5: own[5], 6: number, 7: mc }),
      memo ? p20a({ ...own, 8: "P", 9: memo }) : escrow({ ...own, 10: check }),
      ...(amount === 0 ? [] : [p21({ 4: key, 7: `X${keys[2]}`, 10: number, 11: amount, 12: mc, 13: mc ? lost : "" })]),
    ];
  };
  return [
    ...(deletes ? [p49({ 4: key })] : []),
    ...(deletes && claims.length === 0 ? [] : policy(key)),
    ...payments.map(([payment, amount]) => p12({ 4: key, 5: payment, 7: amount })),
    ...claims.flatMap(claimLines),
  ];
}

test("after any history the audit is clean, the summaries account for what stands, and no key stands twice", async () => {
  await fc.assert(
    fc.asyncProperty(history, async (batches) => {
      const lanes = new Lanes({ settings: { shardRecords: 6 } });
      const summaries = [];
      for (const batch of batches) summaries.push((await lanes.submit(batch.flatMap(linesOf))).summary);
      expect(await lanes.faults()).toEqual([]);
      expect(await standingInLedger(lanes)).toEqual(standingBySummaries(summaries));
      for (const [key, value] of lanes.lane("ZZ", 2027).entries) {
        const keys = pass.inspect(key, value)?.records.map((record) => `${record.type} ${record.key}`) ?? [];
        expect(new Set(keys).size).toBe(keys.length);
      }
    }),
    fuzzing(60),
  );
});

async function shownAndReturned(batch) {
  const lanes = new Lanes();
  const { files } = await lanes.submit(batch);
  const text = (...names) => names.map((name) => files.get(name)?.toString()).join();
  const held = [...lanes.lanes.values()].flatMap(({ entries }) => [...entries].map((entry) => pass.inspect(...entry)));
  return {
    shown:
      text("findings.csv", "exceptions.txt", "summary.json", "report.html") +
      JSON.stringify(held.map((each) => [each?.records, each?.notes])),
    returned: text("accepted.txt", "rejected.txt", "unknown.txt"),
  };
}

/** Nine bare digits stay where they are a record's own key, or a well-formed amount or check number. */
const OWN_OR_NUMERIC = {
  P11: [6],
  P12: [5, 7],
  P13: [6],
  P14: [5],
  P15: [6],
  P16: [6, 10, 11],
  P19: [6],
  P20: [5],
  P20A: [6, 10, 12],
  P21: [7, 11],
  P22: [7, 15],
  P23: [7, 9],
  P24: [7, 9, 12],
  P25: [7, 9],
  P26: [10],
  P27: [8],
  P28: [7, 9],
  I65: [5],
};

test.each(GOOD_BATCHES)(
  "a Tax ID in any field of $record is shown nowhere, and is returned",
  async ({ record, batch }) => {
    const cells = record.split("|");
    for (let number = 1; number <= cells.length; number++) {
      const mayStay = number === 4 || OWN_OR_NUMERIC[cells[2]]?.includes(number);
      for (const taxId of mayStay ? ["900-11-2222"] : ["900-11-2222", "900112222"]) {
        const { shown, returned } = await shownAndReturned([...batch.slice(0, -1), set(record, { [number]: taxId })]);
        expect(shown.includes(taxId), `field ${number}`).toBe(false);
        if (returned !== ",,") expect(returned).toContain(taxId);
      }
    }
  },
);

const DISGUISED = ["900.11.2222", "900\u201311\u20132222", "90\u22120112222", "900\u00a011\u00a02222"];
/** No field of these records takes so long a value. */
const BURIED = ["0410017205900112222", "0410017205900-11-222219", "0410017205 90.0112222"];

test.each(DISGUISED.concat(BURIED))("the Tax ID in %s is shown nowhere, whichever field holds it", async (taxId) => {
  for (const batch of [[p10()], [...policy(), p20(), p21(), p20a()]]) {
    const record = batch.at(-1);
    for (let number = 1; number <= record.split("|").length; number++) {
      // A well-formed key may look like an EIN.
      if (taxId.length === 10 && [4, 5, 6].includes(number)) continue;
      const { shown } = await shownAndReturned([...batch.slice(0, -1), set(record, { [number]: taxId })]);
      expect(shown, `field ${number} of ${record}`).not.toMatch(/90.?0.?11.?2/);
    }
  }
});

test("long keys and amounts that are well formed stay readable beside a fault", async () => {
  const key = "19205041001727";
  const { shown } = await shownAndReturned([
    p10({ 4: key }),
    p12({ 4: key, 5: "8800112222", 7: "1234567890.00", 9: "X" }),
  ]);
  expect(shown).toContain(`${key}|8800112222|00|1234567890.00`);
});

test.each([
  ["a carried field", p11({ 7: "900112222", 8: "SURNAME" })],
  ["a carried field of a rejected record", p11({ 5: "NONE", 7: "900112222", 8: "SURNAME" })],
  ["an unknown line", "ZZ|2027|P77|POL|900112222|SURNAME"],
])("%s is masked whole", async (_, line) => {
  const { shown, returned } = await shownAndReturned([...policy(), line]);
  expect(shown).not.toMatch(/900112222|SURNAME/);
  expect(returned).toContain("900112222|SURNAME");
});
