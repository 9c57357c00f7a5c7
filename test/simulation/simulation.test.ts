import { describe, expect, it } from "vitest";
import { SABOTAGES } from "./sabotage.ts";
import { FAULTS, simulate } from "./scenario.ts";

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
  it("keeps every invariant, with each kind of fault striking and each case coming up", async () => {
    const struck = new Set();
    for (const seed of SEEDS) {
      const outcome = await simulate(seed);
      expect(outcome.violations, `seed ${seed}`).toEqual([]);
      for (const fault of Object.keys(outcome.struck)) struck.add(fault);
    }
    expect([...Object.keys(FAULTS), ...CASES].filter((each) => !struck.has(each))).toEqual([]);
  });

  it("lives the same life again from the same seed", async () => {
    const story = async () => {
      const { struck, requests, logs } = await simulate(7);
      return { struck, requests, logs: logs.map((line) => JSON.parse(line)).map(({ message, run }) => [message, run]) };
    };
    expect(await story()).toEqual(await story());
  });

  it.each(Object.entries(SABOTAGES))("is caught with the sabotage %s", async (_, sabotage) => {
    let found = "";
    // Seed 1 is a slow one, with a value that spills.
    for (let seed = 2; seed <= 200 && !sabotage.says.test(found); seed++) {
      found = (await simulate(seed, sabotage)).violations.join("\n");
    }
    expect(found).toMatch(sabotage.says);
  });
});
