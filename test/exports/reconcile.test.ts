import * as fc from "fast-check";
import { expect, test } from "vitest";
import { merged, totalOf } from "../../lib/service/exports/escrow.ts";
import { reconcile } from "../../lib/service/exports/reconcile.ts";

const ALL = ["20260101", "20261231"];
const of = (amount, more) => ({ policy: "A", claim: 1, check: 7, date: "20261110", amount: `${amount}.00`, ...more });

test.each([
  ["is unchanged", [of(100)], 0, []],
  ["is raised", [of(130)], 30, []],
  ["gains a check", [of(100), of(25, { check: 8 })], 25, []],
  ["has its check reissued", [of(100, { check: 9, date: "20261201" })], 0, []],
  ["has its check split", [of(60), of(40, { check: 8 })], 0, []],
  ["is lowered", [of(70)], 0, [["lowered", "-30.00"]]],
  ["is lowered while another claim on the check rises", [of(70), of(30, { claim: 2 })], 30, [["lowered", "-30.00"]]],
  ["is withdrawn", [], 0, [["withdrawn", "-100.00"]]],
  ["is withdrawn beside a new claim", [of(100, { policy: "B", claim: 2, check: 8 })], 100, [["withdrawn", "-100.00"]]],
  ["comes back under another policy key, raised", [of(120, { policy: "B" })], 20, [["moved", "0.00"]]],
  ["comes back under another claim number, raised", [of(120, { claim: 2 })], 20, [["moved", "0.00"]]],
  ["comes back under another claim number", [of(100, { claim: 2 })], 0, [["moved", "0.00"]]],
])("an exported claim of $100 that %s", (_, accepted, dollarsDue, changes) => {
  const { due, changed } = reconcile(accepted, [of(100)], ...ALL);
  expect(totalOf(due)).toBe(BigInt(dollarsDue * 100));
  expect(changed.map(({ change, difference }) => [change, difference])).toEqual(changes);
});

test("a claim that has moved is known in its new place from then on", () => {
  const { exported } = reconcile([of(100, { policy: "B" })], [of(100)], ...ALL);
  expect(reconcile([of(100, { policy: "B", check: 9 })], exported, ...ALL)).toMatchObject({ due: [], changed: [] });
});

test("over any history, what was exported is all on record, covers the dates asked, and never passes a claim's peak", () => {
  const days = ["20261001", "20261101", "20261201"];
  const funding = fc
    .tuple(fc.integer({ min: 1, max: 2 }), fc.nat(2), fc.constantFrom(...days), fc.integer({ min: 1, max: 9 }))
    .map(([claim, check, date, dollars]) => of(dollars, { claim, check: claim * 10 + check, date }));
  const step = fc.tuple(
    fc.array(funding, { maxLength: 5 }).map(merged),
    fc.constantFrom(...days),
    fc.constantFrom(...days),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
      let exported = [];
      const paid = [];
      const peaks = { 1: 0n, 2: 0n };
      for (const [accepted, ...dates] of steps) {
        const found = reconcile(accepted, exported, ...dates.sort());
        exported = found.exported;
        paid.push(...found.due);
        expect(totalOf(exported)).toBe(totalOf(paid));
        expect(reconcile(accepted, exported, ...dates).due).toEqual([]);
        for (const claim of [1, 2]) {
          const own = (fundings) => totalOf(fundings.filter((each) => each.claim === claim));
          if (own(accepted) > peaks[claim]) peaks[claim] = own(accepted);
          expect(own(paid)).toBeLessThanOrEqual(peaks[claim]);
          expect(own(paid)).toBeGreaterThanOrEqual(
            own(accepted.filter(({ date }) => dates[0] <= date && date <= dates[1])),
          );
        }
      }
    }),
    { seed: 4085, numRuns: 500 },
  );
});
