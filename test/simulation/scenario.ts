import { SETTINGS } from "../exports/escrow.ts";
import * as actors from "./actors.ts";
import { auditLanes } from "./auditor.ts";
import { Caller } from "./cloud/caller.ts";
import { MINUTE, SECOND } from "./cloud/clock.ts";
import { Cloud } from "./cloud/cloud.ts";
import { diceFor } from "./cloud/dice.ts";
import { auditExports } from "./export-auditor.ts";
import { FILES, POLICIES } from "./files.ts";
import { YEAR } from "./records.ts";
import { SITUATIONS } from "./situations.ts";
import { Witness } from "./witness.ts";

/** The highest odds of each fault, for each request, event or step that it can strike. */
export const FAULTS = {
  duplicateEvent: 0.5,
  lateEvent: 0.4,
  lostEvent: 0.3,
  testEvent: 0.3,
  throttle: 0.04,
  unprocessed: 0.4,
  stale: 0.3,
  shortPage: 0.5,
  crashBefore: 0.04,
  crashAfter: 0.04,
  lostReply: 0.15,
  stall: 0.02,
  hang: 0.01,
  reset: 0.05,
  cutBody: 0.05,
  twin: 0.5,
  deadExecution: 0.04,
};

const SPAN = 4 * MINUTE;
/** A value large enough to spill costs as much as several seeds, so few seeds have one. */
const SEEDS_A_SPILL = 200;

/**
 * One life of the service: uploads, readers and operators at work under faults, then calm, then the audit. A sabotage's
 * situation takes the place of the random work and faults.
 */
export async function simulate(seed, sabotage) {
  const situation = SITUATIONS[sabotage?.situation];
  const world = situation === undefined ? worldOf(seed) : calmWorld(seed, situation);
  const { cloud, operator } = world;
  sabotage?.apply?.(cloud);
  Object.assign(cloud.odds, sabotage?.odds);
  if (sabotage?.needs) world[sabotage.needs] ||= 1;
  try {
    if (world.exports > 0) await cloud.clock.until(operator.call("saveSrfSettings", { settings: SETTINGS }));
    await cloud.clock.until((situation?.play ?? underFaults)(world));
    if (world.restores) await disaster(world);
    await recover(world);
    await cloud.clock.until(audit(world));
  } catch (error) {
    cloud.violations.push(`The simulation stopped: ${error.stack}`);
  }
  const { violations, struck, meter, logs } = cloud;
  if (meter.throttled > 0) cloud.count("fullTable");
  return { seed, violations, struck, requests: meter.requests, batches: world.uploads.length, logs };
}

/** Each seed has only some of the faults and kinds of file, since one can hide what another would show. */
function worldOf(seed) {
  const dice = diceFor(-seed - 2);
  const odds = Object.fromEntries(
    Object.entries(FAULTS).map(([name, most]) => [name, dice.chance(0.6) ? (most * dice.between(1, 10)) / 10 : 0]),
  );
  const environment = { WINNOW_SHARD_RECORDS: dice.pick(["6", "1000"]), WINNOW_STUCK_MINUTES: dice.pick(["1", "60"]) };
  const throughput = dice.chance(0.15) ? { reads: dice.between(20, 100), writes: dice.between(3, 20) } : undefined;
  const cloud = new Cloud({ seed, odds, environment, throughput });
  const other = dice.pick(Object.keys(FILES));
  return {
    ...newWorld(cloud, dice),
    kinds: dice.chance(0.3) ? ["pass"] : ["pass", other],
    spills: seed % SEEDS_A_SPILL === 1,
    exports: dice.pick([0, 0, 0, 1, 2, 3]),
    restores: dice.chance(0.15),
    // AWS does not say whether an object's time is its PUT's start or its end, so seeds try both.
    stampsAtStart: dice.chance(0.5),
  };
}

function calmWorld(seed, { environment, exports = 0 }) {
  const world = newWorld(new Cloud({ seed, environment }), diceFor(-seed - 2));
  world.witness.isCalm = true;
  return { ...world, exports };
}

function newWorld(cloud, dice) {
  return {
    cloud,
    dice,
    operator: new Caller(cloud, "operator"),
    witness: new Witness(cloud),
    contents: new Set(),
    uploads: [],
    dryRuns: [],
    voided: new Set(),
    sightings: [],
    abandons: new Set(),
    sentToTreasury: new Map(),
  };
}

function underFaults(world) {
  const { cloud, dice } = world;
  const sometimes = (times, act, span = SPAN) =>
    Array.from({ length: times }, () =>
      cloud.clock.sleep(dice.between(0, span)).then(() => actors.unlessRefused(act(world))),
    );
  // A short span makes uploads race for numbers.
  const uploadSpan = dice.pick([100, 5 * SECOND, SPAN]);
  return Promise.all([
    ...sometimes(dice.between(3, 7), actors.upload, uploadSpan),
    ...sometimes(world.spills ? 1 : 0, actors.uploadSpilling),
    ...sometimes(dice.pick([0, 0, 1, 2]), actors.dryRun),
    ...sometimes(8, actors.look),
    ...sometimes(dice.between(0, 3), actors.sweep),
    ...sometimes(dice.between(0, 4), actors.mend),
    ...sometimes(dice.between(0, 2), actors.configure),
    ...sometimes(dice.pick([0, 0, 1, 2]), actors.reprocess),
    ...sometimes(world.exports, actors.payEscrow),
    ...sometimes(dice.pick([0, 0, 1, 2]), actors.outage, uploadSpan + 2 * SECOND),
    ...sometimes(world.restores ? 1 : 0, actors.backUp),
    cloud.clock.sleep(SPAN),
  ]);
}

/** The table is put back in time. People go on working, both before the operator restores it and after. */
async function disaster(world) {
  const { cloud, operator, witness } = world;
  const work = () => {
    const acts = [actors.upload, actors.sweep, actors.mend, ...(world.exports > 0 ? [actors.payEscrow] : [])];
    return cloud.clock.until(Promise.all(acts.map((act) => actors.unlessRefused(act(world)))));
  };
  // On AWS a restored table is a new one, which nothing that was already running can reach.
  await cloud.clock.drain();
  cloud.dynamo.restore(world.backup);
  await work();
  for (let tries = 1; ; tries++) {
    const { state, error, result } = await cloud.clock.until(operator.task("startRestore", {}));
    if (result?.restoredRecords > 0) cloud.count("restoredTable");
    if (state === "done") break;
    if (state === "refused" || tries === 50) throw new Error(`The restore ended as ${state}: ${error.message}`);
  }
  witness.endRestore();
  await work();
}

/** With the faults over, the runbook must be enough: the sweep, `replay --all`, and asking again for what failed. */
async function recover({ cloud, operator }) {
  const { clock } = cloud;
  cloud.odds = {};
  cloud.throughput = undefined;
  for (let round = 0; round < 8; round++) {
    await clock.drain();
    const swept = await clock.until(cloud.invoke("sweep", {}));
    const { batches } = await clock.until(operator.call("replayAll"));
    const asked = actors.unlessRefused(operator.call("getReprocessing", { year: YEAR }));
    const { lanes = [] } = (await clock.until(asked)) ?? {};
    const unsettled = lanes.filter(({ state }) => state !== "ready" && state !== "promoted");
    for (const { aip } of unsettled) await clock.until(operator.call("reprocess", { year: YEAR, aip }));
    if (batches.length + unsettled.length + swept.failedBatches + swept.stuckBatches === 0) return clock.drain();
  }
  cloud.violations.push("Invariant 4: the runbook does not bring the service to rest.");
}

async function audit(world) {
  const { cloud, operator } = world;
  for (const key of POLICIES) await actors.look(world, "XX", key);
  const oracle = await auditLanes(world);
  if (oracle === undefined) return;
  if (world.exports > 0) {
    const { state, error } = await actors.exportEscrow(world);
    cloud.demand(state === "done", `The last export ended as ${state}: ${error?.message}`);
    await auditExports(world, oracle);
  }
  const { result } = await operator.task("startAudit");
  cloud.demand(result?.clean, `The service's own audit found: ${result?.lanes.flatMap((lane) => lane.differences)}`);
}
