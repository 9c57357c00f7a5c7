import { laneName } from "../../lib/ledger/lane.ts";
import { ApiError, Caller } from "./cloud/caller.ts";
import { MINUTE, SECOND } from "./cloud/clock.ts";
import { FILES, POLICIES, spillingFiles } from "./files.ts";
import { CORN, commodityTable, SOYBEANS, YEAR } from "./records.ts";

// What AIPs, operators and AWS itself do during a seed.

const AIPS = ["XX", "XX", "XX", "YY"];
const ALL_DATES = { from: "2026-07-01", to: "2027-06-30" };

/** An operator may ask for what makes no sense by the time that it arrives, and be told so. */
export function unlessRefused(work) {
  return work.catch((error) => {
    if (!(error instanceof ApiError && [404, 409].includes(error.status))) throw error;
  });
}

export function upload(world, isDryRun = false) {
  const { dice, kinds, contents } = world;
  const aip = dice.pick(AIPS);
  const file = FILES[dice.pick(kinds)](dice, aip);
  // The same bytes sent again get a notice, which the oracle does not write.
  if (contents.has(file.content)) return upload(world, isDryRun);
  contents.add(file.content);
  return send(world, aip, { ...file, isDryRun });
}

export function dryRun(world) {
  return upload(world, true);
}

export async function uploadSpilling(world) {
  for (const file of spillingFiles(world.dice, "XX")) await send(world, "XX", file);
}

export async function send(
  { cloud, dice, witness, uploads, dryRuns, stampsAtStart },
  aip,
  { agency, year, content, isDryRun },
) {
  const sender = agency ? "operator" : aip;
  const caller = new Caller(cloud, sender);
  const target = await caller.call(isDryRun ? "createDryRun" : "createUpload", {
    year,
    length: Buffer.byteLength(content),
  });
  const begunAt = cloud.clock.now;
  await cloud.clock.sleep(dice.between(0, dice.pick([50, 50, 5 * SECOND])));
  const endedAt = cloud.clock.now;
  const at = stampsAtStart ? begunAt : endedAt;
  caller.put(target, content, at);
  const { uploadId, expiresAt } = target;
  const receivedAt = new Date(at - (at % SECOND)).toISOString();
  const committed = new Map([...witness.heads].map(([lane, { live }]) => [lane, live.committed]));
  const sent = { sender, aip: agency ?? aip, year, content, uploadId, expiresAt, endedAt, receivedAt, committed };
  (isDryRun ? dryRuns : uploads).push(sent);
}

export async function look({ cloud, dice, witness, sightings }, aip = dice.pick(AIPS), key = dice.pick(POLICIES)) {
  const lane = { aip, year: YEAR };
  const committed = () => witness.heads.get(laneName(lane))?.live.committed ?? 0;
  const earliest = committed();
  const { policies } = await new Caller(cloud, aip).call("getPolicy", { key, year: YEAR });
  sightings.push({ ...lane, key, earliest, latest: committed(), records: policies.flatMap(({ records }) => records) });
}

export function sweep({ cloud }) {
  return cloud.invoke("sweep", {}).catch(() => undefined);
}

export async function mend({ dice, operator, abandons }) {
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

export function configure({ dice, operator }) {
  if (dice.chance(0.4)) return operator.call(dice.pick(["suspend", "suspend", "resume"]), { type: "P12" });
  return operator.loadReference(commodityTable(...dice.pick([[CORN], [CORN, SOYBEANS]])));
}

export async function reprocess(world) {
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

/** The operator takes whatever new files the log has to Treasury, even if the task that made one has failed. */
export async function exportEscrow({ operator, sentToTreasury }) {
  const task = await operator.task("startSrfExport", ALL_DATES);
  for (const { kind, number, taskId } of (await operator.call("listExports", { kind: "srf" })).exports) {
    if (sentToTreasury.has(taskId)) continue;
    const fetched = await operator.call("getExport", { kind, number });
    sentToTreasury.set(taskId, { ...fetched.export, contents: operator.download(fetched.files) });
  }
  return task;
}

/** Besides an export, the operator may try one without paying, or say that a file was never paid. */
export async function payEscrow(world) {
  const { dice, operator, sentToTreasury } = world;
  if (dice.chance(0.25)) await operator.task("startSrfDryRun", ALL_DATES);
  await exportEscrow(world);
  const paying = [...sentToTreasury.values()].filter(({ fileName }) => fileName !== null);
  if (paying.length === 0 || dice.chance(0.7)) return;
  const { number, taskId } = dice.pick(paying);
  await operator.call("voidExport", { number, reason: "The bank sent it back." });
  world.voided.add(taskId);
  world.cloud.count("voidedExport");
}

export function outage({ cloud, dice }) {
  const service = dice.pick(["dynamo", "dynamo", "s3", "s3", "sfn", "events", "lambda"]);
  return cloud.beginOutage(service, dice.between(20 * SECOND, 10 * MINUTE), { isSilent: dice.chance(0.4) });
}

export async function backUp(world) {
  world.backup = world.cloud.dynamo.backup();
}
