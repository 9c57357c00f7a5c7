import { describe, expect, it } from "vitest";
import { SABOTAGES } from "./sabotage.ts";
import { FAULTS, simulate } from "./scenario.ts";
import { SITUATIONS } from "./situations.ts";

const SEEDS = Array.from({ length: 30 }, (_, index) => index + 1);
const FORMATS = ["pass", "das", "edas", "srf", "trs"];
const CASES = [
  "outage",
  "fullTable",
  "spilledValue",
  "paidExport",
  "dryRun",
  "restoredTable",
  ...FORMATS.map((format) => `accepted ${format}`),
];

describe("the service under seeded faults", () => {
  const outcomes = new Map();
  const outcomeOf = (seed) => outcomes.get(seed) ?? outcomes.set(seed, simulate(seed)).get(seed);

  it.each(SEEDS)("keeps every invariant in seed %i", async (seed) => {
    expect((await outcomeOf(seed)).violations).toEqual([]);
  });

  it("keeps them when a restore loses a commit that a reader saw, as in seed 6811", async () => {
    expect((await simulate(6811)).violations).toEqual([]);
  });

  it("meets each kind of fault and each case in those seeds", async () => {
    const struck = [];
    for (const seed of SEEDS) struck.push(...Object.keys((await outcomeOf(seed)).struck));
    expect([...Object.keys(FAULTS), ...CASES].filter((each) => !struck.includes(each))).toEqual([]);
  });

  it("lives the same life again from the same seed", async () => {
    const story = async () => {
      const { struck, requests, logs } = await simulate(7);
      return { struck, requests, logs: logs.map((line) => JSON.parse(line)).map(({ message, run }) => [message, run]) };
    };
    expect(await story()).toEqual(await story());
  });

  it.each(Object.keys(SITUATIONS))("keeps every invariant in the situation %s", async (situation) => {
    expect((await simulate(2, { situation })).violations).toEqual([]);
  });

  it.each(Object.entries(SABOTAGES))("is caught with the sabotage %s", async (_, sabotage) => {
    let found = "";
    // Seed 1 is a slow one, with a value that spills.
    const last = sabotage.situation === undefined ? 200 : 2;
    for (let seed = 2; seed <= last && !sabotage.says.test(found); seed++) {
      found = (await simulate(seed, sabotage)).violations.join("\n");
    }
    expect(found).toMatch(sabotage.says);
  });
});
