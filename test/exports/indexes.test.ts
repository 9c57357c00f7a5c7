import * as fc from "fast-check";
import { expect, test } from "vitest";
import { CompactIndex } from "../../lib/service/exports/compact-index.ts";
import { Listing } from "../../lib/service/exports/listing.ts";
import { MarkCensus } from "../../lib/service/exports/mark-census.ts";

test("a compact index gives what a search of the list does, even for keys with one hash", () => {
  // The first two have the same 32-bit FNV-1a hash.
  const key = fc.constantFrom("costarring", "liquid", "a", "b", "c", "");
  fc.assert(
    fc.property(fc.array(key), fc.array(fc.tuple(key, fc.boolean())), (keys, asked) => {
      const items = keys.map((key, at) => ({ key, at }));
      const index = new CompactIndex(items, ({ key }) => key);
      let left = items;
      for (const [key, all] of asked) {
        const own = left.filter((item) => item.key === key);
        expect(index.peek(key)).toBe(own.at(-1));
        const taken = all ? own : own.slice(-1);
        expect(all ? index.popAll(key) : [index.pop(key) ?? []].flat()).toEqual(taken);
        left = left.filter((item) => !taken.includes(item));
      }
    }),
    { seed: 4085 },
  );
});

test("a census finds the marks that two claims have, however much it has grown in between", () => {
  const census = new MarkCensus();
  const numbers = Array.from({ length: 20_000 }, (_, number) => number);
  for (const number of numbers) census.note(`mark ${number}`, number + 1);
  for (const number of numbers) census.note(`mark ${number}`, number % 7 === 0 ? 99_999 : number + 1);
  const isShared = census.sharedTest();
  expect(numbers.filter((number) => isShared(`mark ${number}`))).toEqual(numbers.filter((number) => number % 7 === 0));
});

test("listings that are joined keep every row in order, and the first hundred items", () => {
  const rowOf = (number) => `${number} ${"é".repeat(999)}\n`;
  const whole = new Listing(rowOf);
  let next = 0;
  for (const length of [30, 2500, 0, 5]) {
    const part = new Listing(rowOf);
    for (let count = 0; count < length; count++) part.add(next++);
    whole.append(part);
  }
  const numbers = Array.from({ length: 2535 }, (_, number) => number);
  expect(whole).toMatchObject({ count: 2535, first: numbers.slice(0, 100) });
  expect([...whole.rows()].join("") === numbers.map(rowOf).join("")).toBe(true);
});
