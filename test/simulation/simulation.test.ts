import { describe, expect, it } from "vitest";
import { SABOTAGES } from "./sabotage.ts";
import { FAULTS, simulate } from "./scenario.ts";

const SEEDS = Array.from({ length: 25 }, (_, index) => index + 1);

describe("the service under seeded faults", () => {
  it("keeps every invariant, with each kind of fault striking", async () => {
    const struck = new Set();
    for (const seed of SEEDS) {
      const outcome = await simulate(seed);
      expect(outcome.violations, `seed ${seed}`).toEqual([]);
      for (const fault of Object.keys(outcome.struck)) struck.add(fault);
    }
    expect([...struck].sort()).toEqual(Object.keys(FAULTS).sort());
  });

  it("lives the same life again from the same seed", async () => {
    const story = async () => {
      const { struck, requests, logs } = await simulate(7);
      return { struck, requests, logs: logs.map((line) => JSON.parse(line)).map(({ message, run }) => [message, run]) };
    };
    expect(await story()).toEqual(await story());
  });

  it.each(Object.keys(SABOTAGES))("is caught with the sabotage %s", async (name) => {
    let violations = [];
    for (let seed = 1; seed <= 100 && violations.length === 0; seed++) {
      ({ violations } = await simulate(seed, SABOTAGES[name]));
    }
    expect(violations.join("\n")).toMatch(/Invariant|fault-free/);
  });
});
