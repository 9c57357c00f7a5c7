import { parseArgs } from "node:util";

interface Outcome {
  readonly violations: readonly string[];
  readonly struck: Readonly<Record<string, number>>;
  readonly requests: number;
  readonly batches: number;
  readonly logs: readonly string[];
}

const USAGE =
  "Usage: node scripts/simulate.ts [--from SEED] [--seeds COUNT] [--minutes MOST] [--sabotage NAME] [--logs]";

// The simulation is test code, which has no types for the compiler to check.
const load = <T>(file: string): Promise<T> => import(new URL(`../test/simulation/${file}`, import.meta.url).href);
const { simulate } = await load<{ simulate(seed: number, sabotage: unknown): Promise<Outcome> }>("scenario.ts");
const { SABOTAGES } = await load<{ SABOTAGES: Record<string, unknown> }>("sabotage.ts");

const { values } = parseArgs({
  options: {
    from: { type: "string", default: "1" },
    seeds: { type: "string", default: "100" },
    minutes: { type: "string", default: "Infinity" },
    sabotage: { type: "string" },
    logs: { type: "boolean" },
  },
});
const [from, seeds, minutes] = [Number(values.from), Number(values.seeds), Number(values.minutes)];
const sabotage = values.sabotage === undefined ? undefined : SABOTAGES[values.sabotage];
if (
  !Number.isInteger(from) ||
  !Number.isInteger(seeds) ||
  seeds < 1 ||
  !(minutes > 0) ||
  (values.sabotage && !sabotage)
) {
  console.error(`${USAGE}\nThe sabotages are ${Object.keys(SABOTAGES).join(", ")}.`);
  process.exit(2);
}

const totals = { run: 0, failed: 0, batches: 0, requests: 0 };
const struck: Record<string, number> = {};
for (let seed = from; seed < from + seeds && process.uptime() < minutes * 60; seed++) {
  const outcome = await simulate(seed, sabotage);
  if (values.logs) console.log(outcome.logs.join("\n"));
  totals.run++;
  totals.batches += outcome.batches;
  totals.requests += outcome.requests;
  for (const [fault, times] of Object.entries(outcome.struck)) struck[fault] = (struck[fault] ?? 0) + times;
  if (outcome.violations.length === 0) continue;
  totals.failed++;
  console.log(`Seed ${seed} failed:\n  ${outcome.violations.slice(0, 5).join("\n  ")}`);
}
console.table(struck);
console.log(
  `${totals.run - totals.failed} of ${totals.run} seeds passed: ${totals.batches} batches, ${totals.requests} requests.`,
);
process.exitCode = totals.failed === 0 ? 0 : 1;
