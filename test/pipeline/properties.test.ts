import * as fc from "fast-check";
import { expect, test } from "vitest";
import { claim, escrow, p10, p11, p12, p14, p20, p20a, p21, p49 } from "../pass/records.ts";
import { Lanes } from "../support/lanes.ts";

const SEEDED = { seed: 20270701, numRuns: Number(process.env.WINNOW_PROPERTY_RUNS ?? 60) };

// Few keys and few amounts, so that keys collide, claims balance and groups form by chance.
const key = fc.constantFrom("A", "B", "C", "D");
const amount = fc.constantFrom("10", "10.00", "20", "-10", "0", "10.01", "x");
const mc = fc.constantFrom("", "", 1, 2);
const number = fc.constantFrom(1, 2);
const piece = fc.oneof(
  {
    weight: 6,
    arbitrary: fc
      .record({ key, number, mc, amount: fc.constantFrom("10", "20"), lost: fc.constantFrom("10", "20") })
      .map((each) => claim({ ...each, lost: each.mc && each.lost })),
  },
  fc.tuple(key, amount, number).map(([key, amount, n]) => [p12({ 4: key, 5: `Y${n}`, 6: `0${n * 2 - 2}`, 7: amount })]),
  fc
    .tuple(key, key, amount)
    .map(([key, other, amount]) => [
      p20({ 4: key }),
      p20a({ 4: key, 8: "P", 9: other, 12: amount }),
      p21({ 4: key, 11: "10" }),
    ]),
  fc
    .tuple(key, amount)
    .map(([key, amount]) => [
      p20({ 4: key, 5: `E${key}`, 6: 3 }),
      escrow({ 4: key, 5: `E${key}`, 6: `E${key}`, 12: amount }),
      p21({ 4: key, 7: "E", 10: 3, 11: "10" }),
    ]),
  key.chain((key) =>
    fc.constantFrom(
      [p49({ 4: key })],
      [p49({ 4: key })],
      [p11({ 4: key })],
      [p10({ 4: key })],
      [`ZZ|2027|P77|${key}`],
      [p12({ 4: "" })],
    ),
  ),
);
const batch = fc
  .tuple(fc.array(piece, { minLength: 1, maxLength: 5 }), fc.subarray(["A", "B", "C", "D"], { minLength: 3 }))
  .map(([pieces, keys]) => [...keys.flatMap((key) => [p10({ 4: key }), p14({ 4: key })]), ...pieces.flat()]);
const withShuffle = batch.chain((lines) =>
  fc.tuple(fc.constant(lines), fc.shuffledSubarray([...lines.keys()], { minLength: lines.length })),
);
const series = (each) => fc.array(each, { minLength: 1, maxLength: 4 });

test("the order of records never changes a verdict or a count", async () => {
  await fc.assert(
    fc.asyncProperty(series(withShuffle), async (batches) => {
      const [plain, shuffled] = [new Lanes(), new Lanes()];
      for (const [lines, order] of batches) {
        const expected = await plain.submit(lines);
        const actual = await shuffled.submit(order.map((index) => lines[index]));
        expect(actual.verdicts).toBe(order.map((index) => expected.verdicts[index]).join(""));
        expect(actual.summary.recordTypes).toEqual(expected.summary.recordTypes);
      }
    }),
    SEEDED,
  );
});

test("the number of shards changes no byte of the results or of the ledger", async () => {
  await fc.assert(
    fc.asyncProperty(series(batch), fc.integer({ min: 1, max: 8 }), async (batches, shardRecords) => {
      const [whole, sharded] = [new Lanes(), new Lanes({ settings: { shardRecords } })];
      const texts = ({ files }) => Object.fromEntries([...files].map(([name, bytes]) => [name, bytes.toString()]));
      for (const lines of batches) expect(texts(await sharded.submit(lines))).toEqual(texts(await whole.submit(lines)));
      expect(sharded.lanes).toEqual(whole.lanes);
    }),
    SEEDED,
  );
});

const AMOUNT_FIELDS = { P12: 7, P20A: 12, P21: 11 };

/** The cents in some lines' amounts of one type, counted apart from the engine. */
function centsIn(lines, type) {
  const amounts = lines
    .map((line) => line.split("|"))
    .flatMap((fields) => (fields[2] === type ? [fields[AMOUNT_FIELDS[type] - 1]] : []));
  return amounts
    .filter((text) => text !== "x")
    .reduce((sum, text) => sum + BigInt(text.includes(".") ? text.replace(".", "") : `${text}00`), 0n);
}

test("each line comes back once, dollars sent are those accepted plus those rejected, and the ledger stays sound", async () => {
  await fc.assert(
    fc.asyncProperty(series(batch), async (batches) => {
      const lanes = new Lanes({ settings: { shardRecords: 5 } });
      for (const sent of batches) {
        const { summary, lines, verdicts } = await lanes.submit(sent);
        const [accepted, rejected, unknown] = ["accepted.txt", "rejected.txt", "unknown.txt"].map(lines);
        const queues = { A: [...accepted], R: [...rejected], "?": [...unknown] };
        for (const [index, line] of sent.entries())
          expect(queues[verdicts[index].replace("K", "R").replace("W", "A")].shift().slice(0, line.length)).toBe(line);
        expect(Object.values(queues).flat()).toEqual([]);
        for (const type of Object.keys(AMOUNT_FIELDS)) {
          const dollars = summary.recordTypes[type]?.dollars ?? { sent: "0", accepted: "0", rejected: "0" };
          const cents = [dollars.sent, dollars.accepted, dollars.rejected].map((text) => BigInt(text.replace(".", "")));
          expect(cents).toEqual([centsIn(sent, type), centsIn(accepted, type), centsIn(rejected, type)]);
        }
        expect(await lanes.faults()).toEqual([]);
      }
    }),
    SEEDED,
  );
});
