import * as fc from "fast-check";
import { expect, test } from "vitest";
import { srf } from "../../lib/formats/srf/index.ts";
import { LAYOUT_OF_CODE } from "../../lib/formats/srf/layouts/layouts.ts";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { Lanes } from "../support/lanes.ts";
import { fuzzing, mutate, mutations } from "../support/mutations.ts";
import { batch, file, one, TABLES } from "./files.ts";

const LONG = { timeout: 600_000 };
const full = { payments: [{ dt: [{}], dp: [{}] }, { 24: 125050 }] };
const SAMPLES = [
  file([batch("N", full), batch("W", { header: { 6: "S2" } }), batch("A", { header: { 6: "S3" } })]),
  file([batch("C", full), batch("C", { header: { 19: 200 } })]),
];
const cents = (amount) => BigInt(amount.replace(".", ""));

test("conservation: each record of a damaged file is counted, or its line has a finding that says so", LONG, () =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(...SAMPLES), mutations, async (sample, changes) => {
      const content = mutate(`${sample.join("\n")}\n`, changes);
      const lanes = new Lanes();
      const { summary, records, lines } = await lanes.submit(content);
      if (summary.refusal) {
        expect(summary.refusal.message).not.toBe("");
        return;
      }
      expect(await lanes.faults()).toEqual([]);
      const sent = content.toString("latin1").split(/\r\n?|\n/);
      const starts = (text) => sample.filter((each) => text.includes(each.slice(0, 60)));
      const named = lines("findings.csv").filter((row) => row.includes("line end seems to be missing"));
      const isCut = summary.notices.some((notice) => notice.includes("no line ends"));
      if (!isCut) {
        const hiding = sent.filter((text) => starts(text.slice(2)).some((each) => text.endsWith(each)));
        expect(named.length).toBeGreaterThanOrEqual(hiding.length);
        expect(records.length).toBeGreaterThanOrEqual(sent.filter((text) => starts(text).length > 0).length);
      }
      if (summary.status === "rejected") return;
      // Where anything is accepted, every payment in the file is counted with its own amount.
      const payments = [...content.toString("latin1").matchAll(/D[NCWIA].{20}(\d{20})/g)].map(([, each]) =>
        BigInt(each),
      );
      const counted = records.filter(({ type, amount }) => /^D[NCWIA]$/.test(type) && amount !== null);
      expect(counted.map(({ amount }) => cents(amount))).toEqual(payments);
    }),
    fuzzing(100),
  ),
);

test("histories: what stands is what the summaries accepted, and no schedule or check stands twice", LONG, () => {
  const anyBatch = fc.record({
    number: fc.integer({ min: 998, max: 1003 }),
    amounts: fc.array(fc.integer({ min: 1, max: 999 }), { minLength: 1, maxLength: 3 }),
    isSound: fc.constantFrom(true, true, true, false),
  });
  const anyFile = fc.tuple(fc.constantFrom("N", "W", "C"), fc.array(anyBatch, { minLength: 1, maxLength: 3 }));
  return fc.assert(
    fc.asyncProperty(fc.array(anyFile, { minLength: 2, maxLength: 5 }), async (files) => {
      const lanes = new Lanes();
      const summaries = [];
      const taken = [];
      let accepted = 0n;
      for (const [kind, given] of files) {
        const batches = given.map(({ number, amounts, isSound }) =>
          batch(kind, {
            header: kind === "C" ? { 19: number } : { 6: `S${number}` },
            payments: amounts.map((amount) => ({ 24: amount })),
            trailer: isSound ? {} : { 97: 9 },
          }),
        );
        const { summary } = await lanes.submit(file(batches));
        summaries.push(summary);
        for (const [at, { number, amounts }] of given.entries()) {
          if (summary.details.batches[at].verdict !== "accepted") continue;
          taken.push(...(kind === "C" ? amounts.map((_, step) => number + step) : [`S${number}`]));
          accepted += batches[at].amount;
        }
      }
      expect(await lanes.faults()).toEqual([]);
      expect(new Set(taken).size).toBe(taken.length);
      const standing = await standingInLedger(lanes);
      expect(standing).toEqual(standingBySummaries(summaries));
      expect(Object.values(standing).reduce((sum, each) => sum + each.cents, 0n)).toBe(accepted);
    }),
    fuzzing(20),
  );
});

const TAX_IDS = ["518273946", "518-27-3946", "51-8273946"];

async function expectHidden(lines, place) {
  const lanes = new Lanes({ reference: TABLES });
  // The second file repeats the first one's schedule numbers, and so has findings that name them.
  const shown = [];
  for (const _ of [1, 2]) shown.push(...(await lanes.submit(lines)).files.values());
  for (const { entries } of lanes.lanes.values())
    for (const [key, value] of entries) shown.push(JSON.stringify(srf.inspect(key, value).records));
  expect(new RegExp(TAX_IDS.join("|")).exec(shown.join("\n"))?.[0], place).toBeUndefined();
}

test("privacy: a Tax ID in any field or filler is in no result", LONG, () => {
  const places = SAMPLES.flatMap((sample) =>
    sample.flatMap((text, line) => {
      const { fields, fillerStart } = LAYOUT_OF_CODE.get(text.slice(0, 2));
      const wide = [...fields, { id: "filler", start: fillerStart, end: 850 }].filter(
        ({ start, end }) => end - start > 8,
      );
      return wide.map((field) => ({ sample, line, field }));
    }),
  );
  return fc.assert(
    fc.asyncProperty(fc.nat(places.length - 1), fc.constantFrom(...TAX_IDS), fc.boolean(), (at, taxId, isLeft) => {
      const { sample, line, field } = places[at];
      const width = field.end - field.start;
      const value = (taxId.length > width ? TAX_IDS[0] : taxId)[isLeft ? "padEnd" : "padStart"](width);
      const text = sample[line].slice(0, field.start) + value + sample[line].slice(field.end);
      return expectHidden(sample.with(line, text), `${text.slice(0, 2)} ${field.id}`);
    }),
    fuzzing(40),
  );
});

test.each(TAX_IDS)("privacy: %s is in no result as a key, on an unknown line or past a record's end", async (taxId) => {
  const lines = one("N", { header: { 6: taxId }, payments: [{ 23: taxId, 28: taxId }] });
  await expectHidden(lines, "keys");
  await expectHidden([...lines.with(2, lines[2] + taxId), taxId, `ZZ ${taxId}`.padEnd(850)], "lines");
});

test("privacy: a header that was stored unmasked is shown masked", () => {
  const header = one("N", { header: { 6: TAX_IDS[0] } })[1].trimEnd();
  const value = JSON.stringify({ version: 1, schedules: [{ code: "BN", file: 1, payments: 1, cents: "1", header }] });
  expect(JSON.stringify(srf.inspect(`srf/schedule/${TAX_IDS[0]}`, value))).not.toContain(TAX_IDS[0]);
});
