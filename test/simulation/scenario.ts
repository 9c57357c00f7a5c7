import { auditLane } from "./auditor.ts";
import { ApiError, Caller } from "./cloud/caller.ts";
import { MINUTE, SECOND } from "./cloud/clock.ts";
import { Cloud } from "./cloud/cloud.ts";
import { diceFor } from "./cloud/dice.ts";
import { CORN, commodityTable, randomFile, SOYBEANS, YEAR } from "./records.ts";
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
  twin: 0.5,
  deadExecution: 0.04,
};

const AIPS = ["XX", "YY"];
const SPAN = 4 * MINUTE;

/** One life of the service: uploads, readers and operators at work under faults, then calm, then the audit. */
export async function simulate(seed, tamper) {
  const dice = diceFor(-seed - 2);
  // Each seed has only some of the faults, since one fault can hide what another would show.
  const odds = Object.fromEntries(
    Object.entries(FAULTS).map(([name, most]) => [name, dice.chance(0.6) ? (most * dice.between(1, 10)) / 10 : 0]),
  );
  const environment = { WINNOW_SHARD_RECORDS: dice.pick(["6", "1000"]), WINNOW_STUCK_MINUTES: dice.pick(["1", "60"]) };
  const cloud = new Cloud({ seed, odds, environment });
  if (tamper !== undefined) cloud.tamper = tamper;
  const operator = new Caller(cloud, "operator");
  const world = { cloud, dice, operator, witness: new Witness(cloud), uploads: [], sightings: [], abandons: new Set() };
  try {
    await cloud.clock.until(underFaults(world));
    cloud.odds = {};
    await recover(world);
    await cloud.clock.until(audit(world));
  } catch (error) {
    cloud.violations.push(`The simulation stopped: ${error.stack}`);
  }
  const { violations, struck, meter, logs } = cloud;
  return { seed, violations, struck, requests: meter.requests, batches: world.uploads.length, logs };
}

function underFaults(world) {
  const { cloud, dice } = world;
  const sometimes = (times, act, span = SPAN) =>
    Array.from({ length: times }, () => cloud.clock.sleep(dice.between(0, span)).then(() => unlessRefused(act(world))));
  return Promise.all([
    // A short span makes uploads race for numbers.
    ...sometimes(dice.between(4, 9), upload, dice.pick([100, 5 * SECOND, SPAN])),
    ...sometimes(10, look),
    ...sometimes(dice.between(0, 3), () => cloud.invoke("sweep", {}).catch(() => undefined)),
    ...sometimes(dice.between(0, 4), mend),
    ...sometimes(dice.between(0, 2), configure),
    ...sometimes(dice.pick([0, 0, 1, 2]), reprocess),
    cloud.clock.sleep(SPAN),
  ]);
}

/** An operator may ask for what no longer makes sense, and be told so. */
function unlessRefused(work) {
  return work.catch((error) => {
    if (!(error instanceof ApiError && [404, 409].includes(error.status))) throw error;
  });
}

async function upload({ cloud, dice, uploads }) {
  const aip = dice.chance(0.75) ? "XX" : "YY";
  const content = randomFile(dice, aip);
  const uploadId = await new Caller(cloud, aip).upload(content, { year: YEAR });
  uploads.push({ aip, content, uploadId, at: cloud.clock.now });
}

async function look({ cloud, dice, witness, sightings }) {
  const [aip, key] = [dice.pick(AIPS), `K${dice.between(1, 5)}`];
  const committed = () => witness.heads.get(aip)?.live.committed ?? 0;
  const earliest = committed();
  const { policies } = await new Caller(cloud, aip).call("getPolicy", { key });
  sightings.push({ aip, key, earliest, latest: committed(), records: policies.flatMap(({ records }) => records) });
}

async function mend({ dice, operator, abandons }) {
  if (dice.chance(0.3)) return operator.call("replayAll");
  const { batches } = await operator.call("listBatches", { unfinished: true });
  for (const { aip, year, number, uploadId } of batches.filter(({ state }) => state !== "waiting")) {
    if (dice.chance(0.6)) {
      await operator.call("replayBatch", { aip, year, number });
    } else {
      abandons.add(uploadId);
      await operator.call("abandonBatch", { aip, year, number, reason: "It is in the way." });
    }
  }
}

function configure({ dice, operator }) {
  if (dice.chance(0.4)) return operator.call(dice.pick(["suspend", "suspend", "resume"]), { type: "P12" });
  return operator.loadReference(commodityTable(...dice.pick([[CORN], [CORN, SOYBEANS]])));
}

async function reprocess(world) {
  const { cloud, dice, operator } = world;
  const pause = () => cloud.clock.sleep(dice.between(0, dice.pick([SECOND, MINUTE])));
  const fire = () => cloud.invoke("year-end", { year: YEAR }).catch(() => undefined);
  if (dice.chance(0.5)) await operator.loadReference(commodityTable(CORN));
  if (dice.chance(0.3)) await Promise.all([fire(), fire()]);
  else await operator.call("reprocess", { year: YEAR, restart: dice.chance(0.2) });
  for (const name of ["promote", "undoPromotion", "promote"]) {
    if (dice.chance(0.35)) return;
    // An upload just before gives the switch something to catch up with, or a run to overtake.
    if (dice.chance(0.4)) await upload(world);
    await pause();
    await operator.call(name, { year: YEAR });
  }
}

/** With the faults over, the runbook must be enough: the sweep, `replay --all`, and asking again for what failed. */
async function recover({ cloud, operator }) {
  const { clock } = cloud;
  for (let round = 0; round < 8; round++) {
    await clock.drain();
    const swept = await clock.until(cloud.invoke("sweep", {}));
    const { batches } = await clock.until(operator.call("replayAll"));
    const { lanes = [] } = (await clock.until(unlessRefused(operator.call("getReprocessing", { year: YEAR })))) ?? {};
    const unsettled = lanes.filter(({ state }) => state !== "ready" && state !== "promoted");
    for (const { aip } of unsettled) await clock.until(operator.call("reprocess", { year: YEAR, aip }));
    if (batches.length + unsettled.length + swept.failedBatches + swept.stuckBatches === 0) return clock.drain();
  }
  cloud.violations.push("Invariant 4: the runbook does not bring the service to rest.");
}

async function audit(world) {
  const { cloud, operator, uploads } = world;
  for (const aip of new Set(uploads.map((each) => each.aip))) await auditLane(world, aip);
  const { result } = await operator.task("startAudit");
  cloud.demand(result?.clean, `The service's own audit found: ${result?.lanes.flatMap((lane) => lane.differences)}`);
}
