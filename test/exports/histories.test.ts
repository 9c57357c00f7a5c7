import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Caller } from "../simulation/cloud/caller.ts";
import { Cloud } from "../simulation/cloud/cloud.ts";
import { deletion, policy } from "../simulation/records.ts";
import { fuzzing } from "../support/mutations.ts";
import { desk } from "./escrow.ts";

const POLICIES = ["K1", "K2"];
const YEAR_ROUND = { from: "2026-01-01", to: "2026-12-31" };
const OCTOBER = { from: "2026-10-01", to: "2026-10-31" };

/** The checks that were really written. One with a `key` keeps it on any policy. The others keep their policy. */
const CHECKS = [
  { number: 1, date: "20261010", dollars: 1, key: "DA" },
  { number: 2, date: "20261110", dollars: 10, key: "DB" },
  { number: 3, date: "20261110", dollars: 100, home: "K1" },
  { number: 4, date: "20261010", dollars: 1000, home: "K1" },
  { number: 5, date: "20261110", dollars: 10000, home: "K2" },
];

/** A claim with no checks is a withdrawal. */
const anyClaim = fc.record({ number: fc.integer({ min: 1, max: 3 }), checks: fc.subarray(CHECKS, { maxLength: 3 }) });
const anyPolicy = fc.record({
  key: fc.constantFrom(...POLICIES),
  claims: fc.uniqueArray(anyClaim, { minLength: 1, maxLength: 2, selector: ({ number }) => number }),
});
const anyBatch = fc.record({
  policies: fc.uniqueArray(anyPolicy, { minLength: 1, selector: ({ key }) => key }),
  mcKey: fc.constantFrom("", "", "", "7"),
});
const anyStep = fc.oneof(
  { weight: 6, arbitrary: anyBatch },
  { weight: 1, arbitrary: fc.record({ deleted: fc.constantFrom(...POLICIES) }) },
  { weight: 1, arbitrary: fc.record({ resent: fc.nat() }) },
  { weight: 4, arbitrary: fc.record({ dates: fc.constantFrom(YEAR_ROUND, YEAR_ROUND, OCTOBER) }) },
  { weight: 2, arbitrary: fc.record({ released: fc.nat() }) },
);

function recordsOf({ policies, mcKey }, batch) {
  return policies.flatMap(({ key, claims }) => [
    ...policy(key),
    ...claims.flatMap(({ number, checks }) => {
      const name = `${key}C${number}`;
      const own = checks.filter(({ home = key }) => home === key);
      if (own.length === 0) return [`P20|${key}|${name}|${number}|`, `P20A|${key}|${name}|${name}N||N||||0.00`];
      const total = own.reduce((sum, { dollars }) => sum + dollars, 0);
      return [
        `P20|${key}|${name}|${number}|${mcKey}`,
        ...own.map(
          (check) =>
            `P20A|${key}|${name}|${check.key ?? `${name}B${batch}D${check.number}`}||E||${check.number}|${check.date}|${check.dollars}`,
        ),
        `P21|${key}|IF1||${name}X|||${number}|${total}|${mcKey}|${mcKey && total}`,
      ];
    }),
  ]);
}

const sum = (amounts) => amounts.reduce((total, each) => total + Math.round(Number(each) * 100), 0);

async function play(operator, steps) {
  const { setUp, send, exported, files, everyPayment } = desk({ operator });
  await setUp();
  const sent = [];
  const holds = [];
  const released = new Map();
  /** By check number: the claims that have had it accepted, and the claims that have been paid for it. */
  const bearers = new Map(CHECKS.map(({ number }) => [number, new Set()]));
  const payees = new Map(CHECKS.map(({ number }) => [number, new Set()]));
  const spent = [];

  async function standing() {
    const found = [];
    for (const key of POLICIES)
      for (const { records } of (await operator.call("getPolicy", { key })).policies)
        for (const { type, text, amount } of records) {
          const fields = text.split("|");
          if (type !== "P20A" || fields[7] !== "E") continue;
          bearers.get(Number(fields[9])).add(fields[4]);
          found.push(amount);
        }
    return found;
  }

  async function exportAndCheck(dates) {
    const ledger = await standing();
    const made = await exported(dates);
    holds.push(...made.held);
    spent.push(...made.released);
    const table = Object.entries(await files(made)).find(([name]) => name.endsWith("disbursements.csv"))?.[1] ?? "";
    for (const row of table.split("\r\n").slice(1, -1)) {
      const [, , , key, claim, check] = row.split(",");
      const paidTo = payees.get(Number(check)).add(`${key}C${claim}`);
      // Never twice: a check is paid to a second claim only by a release.
      expect(paidTo.size).toBeLessThanOrEqual(1 + spent.filter((each) => each.check === Number(check)).length);
    }
    expect(new Set(spent.map(({ hold }) => hold)).size).toBe(spent.length);
    for (const { hold, amount } of spent) expect(released.get(hold)).toBe(amount);
    const paid = Number((await everyPayment()).reduce((a, b) => a + b, 0n));
    const written = CHECKS.filter(({ number }) => bearers.get(number).size > 0).map(({ dollars }) => dollars);
    expect(paid).toBeLessThanOrEqual(sum(written) + sum(spent.map(({ amount }) => amount)));

    // Never in silence: each dollar that stands has been paid or is listed, and only a true repeat is held back.
    const differences = made.changed.map(({ difference }) => difference);
    expect(paid + sum([...differences, made.heldAmount, made.outsideDates])).toBe(sum(ledger));
    for (const { check } of made.held) expect(bearers.get(check).size).toBeGreaterThan(1);
    return made;
  }

  async function release({ hold, amount }) {
    try {
      await operator.call("releaseCheck", { hold, reason: "It is owed." });
      released.set(hold, amount);
    } catch (error) {
      if (error.status !== 404) throw error;
    }
  }

  for (const step of steps) {
    if (step.policies) sent.push(recordsOf(step, sent.length));
    if (step.deleted) sent.push(deletion(step.deleted));
    if (step.policies || step.deleted) await send("XX", sent.at(-1));
    if ("resent" in step && sent.length > 0) await send("XX", sent[step.resent % sent.length]);
    if (step.dates) await exportAndCheck(step.dates);
    if ("released" in step && holds.length > 0) await release(holds[step.released % holds.length]);
  }
  for (const held of (await exportAndCheck(YEAR_ROUND)).held) await release(held);
  expect(await exportAndCheck(YEAR_ROUND)).toMatchObject({ held: [], outsideDates: "0.00" });
  return spent.length;
}

test("over any history, exports pay no check twice, and list every one that they do not pay", {
  timeout: 600_000,
}, async () => {
  let releasesPaid = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(anyStep, { minLength: 6, maxLength: 14 }), async (steps) => {
      const cloud = new Cloud({ environment: {} });
      releasesPaid += await cloud.clock.until(play(new Caller(cloud, "operator"), steps));
      expect(cloud.violations).toEqual([]);
    }),
    fuzzing(8),
  );
  expect(releasesPaid).toBeGreaterThan(0);
});
