import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { SrfExport } from "../../lib/contract/exports.ts";
import type { TaskResults } from "../../lib/contract/resources.ts";
import { readSettings, SETTING_VARIABLES } from "../../lib/core/settings.ts";
import { generateBatch } from "../../lib/formats/pass/write/generate.ts";
import { PAGE_ENTRIES } from "../../lib/ledger/ledger.ts";
import { FUNCTIONS, type FunctionName, VARIABLES } from "../../lib/service/runtime/deployment.ts";
import { grouped } from "../../lib/values/words.ts";
import { type Bench, printTable, ROOT } from "../bench.ts";
import { type Cloud, type CloudOptions, newTableThroughput, startCloud } from "../simulated.ts";

const LARGEST_BATCH = 20_000_000;
const LANE_POLICIES = 2_000_000;
const RECORDS_A_POLICY = 8;
const CROWD = { batches: 12, records: 1_000_000 };
const AWS = { latency: { s3: 25, dynamo: 5 }, shardConcurrency: 20 };
/** The simulation has no SDK, so each request is charged this much computing for its signing and its HTTP. */
const REQUEST_SECONDS = 0.001;
const STAGES = ["split", "validate", "gather", "balance", "report"] as const;

interface Step {
  readonly name: string;
  waiting: number;
  computing: number;
  failed: boolean;
}

/** The service at its limits, in simulated time. Each run is a scale model: fewer records, in as many shards and steps. */
export async function measure(bench: Bench): Promise<void> {
  await largestBatch(bench.records);
  await crowd(Math.round(bench.records / 20));
}

async function largestBatch(records: number): Promise<void> {
  const scale = LARGEST_BATCH / records;
  const laneScale = (LANE_POLICIES * RECORDS_A_POLICY) / records;
  const { cloud, operator } = await startCloud({
    ...AWS,
    throughput: await newTableThroughput(),
    environment: { ...shardsFor(scale), [VARIABLES.stepEntries]: `${Math.ceil(PAGE_ENTRIES / laneScale)}` },
  });
  const steps = watch(cloud);
  const { state } = await cloud.clock.until(operator.submit(batchOf("XX", records)));
  if (state !== "finished") throw new Error(`The batch is ${state}.`);
  printSteps(`A batch of ${grouped(LARGEST_BATCH)}`, steps, STAGES, scale);

  const settings = JSON.parse(readFileSync(join(ROOT, "events/samples/srf-settings.json"), "utf8"));
  await cloud.clock.until(operator.call("saveSrfSettings", { settings }));
  const audit = await cloud.clock.until(operator.task<TaskResults["audit"]>("startAudit", {}));
  const dates = { from: "2026-01-01", to: "2027-02-28" };
  const paid = await cloud.clock.until(operator.task<SrfExport>("startSrfExport", dates));
  const checks = paid.result?.payments[0]?.checks;
  if (!audit.result?.clean || checks === undefined) throw new Error(JSON.stringify([audit, paid]));
  printSteps(`A lane of ${grouped(LANE_POLICIES)} policies`, steps, ["audit", "export-srf"], laneScale);
  console.log(`The full lane would hold ${grouped(Math.round(checks * laneScale))} escrow checks.\n`);
}

/** The table's throughput is scaled down with the batches, so the waits are those of the full size. */
async function crowd(records: number): Promise<void> {
  const scale = CROWD.records / records;
  const { reads, writes } = await newTableThroughput();
  const throughput = { reads: reads / scale, writes: writes / scale };
  const { cloud, operator } = await startCloud({ ...AWS, throughput, environment: shardsFor(scale) });
  const steps = watch(cloud);
  const begun = cloud.clock.now;
  let ended = begun;
  const { invoke } = cloud;
  cloud.invoke = async (name, event) => {
    const output = await invoke(name, event);
    if (name === "commit") ended = cloud.clock.now;
    return output;
  };
  const aips = Array.from({ length: CROWD.batches }, (_, index) => `A${String.fromCharCode(65 + index)}`);
  const batches = await cloud.clock.until(Promise.all(aips.map((aip) => operator.submit(batchOf(aip, records)))));
  const failed = batches.filter(({ state }) => state !== "finished").length;
  printSteps(`${CROWD.batches} batches of ${grouped(CROWD.records)} at once`, steps, STAGES, scale, 1);
  console.log(
    `${failed} batches failed. The last committed after ${((ended - begun) / 1000).toFixed(0)} s of waiting.`,
  );
  if (failed > 0 || cloud.violations.length > 0) process.exitCode = 1;
}

function shardsFor(scale: number): CloudOptions["environment"] {
  return { [SETTING_VARIABLES.shardRecords]: `${Math.ceil(readSettings({}).shardRecords / scale)}` };
}

function batchOf(aip: string, records: number): Buffer {
  return Buffer.from(`${[...generateBatch({ records, errors: 0.01, seed: 1, aip, year: 2027 })].join("\n")}\n`);
}

/** Notes each invocation's simulated time, and shares out this process's processor time among those that are running. */
function watch(cloud: Cloud): Step[] {
  const steps: Step[] = [];
  const running = new Set<Step>();
  let used = process.cpuUsage();
  const shareOut = (): void => {
    const { user, system } = process.cpuUsage(used);
    used = process.cpuUsage();
    for (const step of running) step.computing += (user + system) / 1e6 / running.size;
  };
  cloud.tamper = ({ by }, perform) => {
    const askers = [...running].filter(({ name }) => name === by);
    for (const step of askers) step.computing += REQUEST_SECONDS / askers.length;
    return perform();
  };
  const invoke = cloud.invoke.bind(cloud);
  cloud.invoke = async (name, event) => {
    const step = { name, waiting: 0, computing: 0, failed: true };
    const begun = cloud.clock.now;
    shareOut();
    running.add(step);
    try {
      const output = await invoke(name, event);
      step.failed = false;
      return output;
    } finally {
      shareOut();
      running.delete(step);
      step.waiting = (cloud.clock.now - begun) / 1000;
      steps.push(step);
    }
  };
  return steps;
}

/** Each function's longest step, with its times multiplied up to the full size. */
function printSteps(title: string, steps: Step[], names: readonly FunctionName[], scale: number, waits = scale): void {
  const secondsOf = ({ waiting, computing }: Step): number => waiting * waits + computing * scale;
  const rows = names.map((name) => {
    const own = steps.filter((step) => step.name === name);
    const longest = own.reduce((a, b) => (secondsOf(a) >= secondsOf(b) ? a : b));
    const share = secondsOf(longest) / FUNCTIONS[name].seconds;
    const failed = own.filter((step) => step.failed).length;
    const times = [longest.waiting * waits, longest.computing * scale].map((seconds) => seconds.toFixed(0));
    return [name, `${own.length}`, `${failed}`, ...times, `${(100 * share).toFixed(0)}%`];
  });
  printTable(
    [`${title}, from 1/${scale.toFixed(0)}`, "Steps", "Retried", "Waiting s", "Computing s", "Of timeout"],
    rows,
  );
  console.log();
}
