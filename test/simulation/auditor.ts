import { isDeepStrictEqual } from "node:util";
import { gunzipSync } from "node:zlib";
import { loadFormat } from "../../lib/formats/index.ts";
import { laneName } from "../../lib/ledger/lane.ts";
import { toCents } from "../../lib/values/money.ts";
import { POLICIES } from "./files.ts";
import { Oracle } from "./oracle.ts";

const KEPT_BY_THE_SERVICE = ["verdicts.jsonl", "books.json", "outstanding.jsonl"];

const pass = await loadFormat("pass");

/** Once all is quiet, holds the lanes to the invariants, from what was sent and what the service then says. */
export async function auditLanes(world) {
  const { cloud, witness, operator, uploads } = world;
  const { batches } = await operator.call("listBatches");
  const ids = (list) => list.map(({ uploadId }) => uploadId).sort();
  cloud.demand(
    isDeepStrictEqual(ids(batches), ids(uploads)),
    "Invariant 1: the batches are not the uploads, once each.",
  );
  if (cloud.violations.length > 0) return undefined;

  const oracle = new Oracle(cloud, witness);
  const lanes = [...Map.groupBy(batches.toReversed(), laneName)].map(([name, own]) => ({
    name,
    head: witness.heads.get(name),
    batches: own.map((batch) => ({ ...batch, sent: uploads.find(({ uploadId }) => uploadId === batch.uploadId) })),
    demand: (holds, sentence) => cloud.demand(holds, `${sentence} (${name})`),
  }));
  for (const lane of lanes) {
    auditOrder(lane);
    oracle.inputs.set(
      lane.name,
      lane.batches.map((batch) => inputOf(world, lane, batch)),
    );
  }
  if (cloud.violations.length > 0) return undefined;
  for (const lane of lanes) {
    const states = await oracle.statesOf(lane.head.live);
    await auditBatches(world, lane, states);
    await auditReaders(world, lane, oracle);
    auditBalance(lane, states.at(-1));
    await auditReprocessing(lane, oracle, states);
  }
  for (const sent of world.dryRuns) await auditDryRun(world, sent, oracle);
  return oracle;
}

/** A dry run must say what a batch would have, after the last that had finished when it was stored or a later one. */
async function auditDryRun({ cloud, witness, operator }, sent, oracle) {
  const { uploadId, receivedAt, content, sender } = sent;
  const demand = (holds, sentence) => cloud.demand(holds, `${sentence} (dry run ${uploadId})`);
  const { state, files } = await operator.call("getDryRun", { uploadId });
  // The witness has seen to the cause of a failure. Nobody replays a dry run: its sender sends it again.
  if (state !== "finished") return demand(state === "failed", `Invariant 4: it is ${state}.`);
  cloud.count("dryRun");
  const { view, otherYears, job } = witness.dryRun(uploadId);
  demand(view.committed >= (sent.committed.get(laneName(view)) ?? 0), "Invariant 2: it missed a finished batch.");
  const identity = { aip: sent.aip, year: sent.year ?? view.year, number: view.committed + 1, receivedAt };
  const pinned = { reference: job.batch.reference, suspended: job.suspended };
  const input = { identity, ...pinned, content, fromAgency: sender === "operator", isDryRun: true };
  const expected = await oracle.judge(await oracle.stateAt(view), input, otherYears);
  auditResults(operator.download(files), expected.files, "it", demand);
}

function auditResults(results, expected, subject, demand) {
  const names = [...(expected?.keys() ?? [])].filter((file) => !KEPT_BY_THE_SERVICE.includes(file));
  demand(isDeepStrictEqual(Object.keys(results).sort(), names.sort()), `Invariant 2: ${subject} has the wrong files.`);
  for (const file of names) {
    demand(results[file] === expected.get(file).toString(), `${file} of ${subject} is not that of a fault-free run.`);
  }
}

/** S3's times are whole seconds, so within one second only the order of the URLs can be known. */
function wasStoredBefore(a, b) {
  const isKnowable = a.receivedAt === b.receivedAt ? a.expiresAt < b.expiresAt : a.receivedAt < b.receivedAt;
  return a.sender === b.sender && a.endedAt < b.endedAt && isKnowable;
}

function auditOrder({ batches, demand }) {
  for (const [index, { number, aip, year, sent }] of batches.entries()) {
    demand(number === index + 1, "Invariant 1: the numbers have a gap.");
    demand(aip === sent.aip && year === (sent.year ?? year), `Batch ${number} is in the wrong lane.`);
    const overtaken = batches.slice(index + 1).find((later) => wasStoredBefore(later.sent, sent));
    demand(!overtaken, `Invariant 1: batch ${overtaken?.number} was stored before batch ${number}.`);
  }
}

function inputOf({ cloud, witness, abandons }, { demand }, batch) {
  const { aip, year, number, uploadId, state, sent } = batch;
  const { reference, suspended } = witness.slot(batch, number);
  const isAbandoned = state === "abandoned";
  demand(state === "finished" || (isAbandoned && abandons.has(uploadId)), `Invariant 4: batch ${number} is ${state}.`);
  const since = witness.standings.slice(witness.standings.findLastIndex(({ from }) => from < sent.endedAt));
  const wasInForce = since.some((each) => each.reference === reference && isDeepStrictEqual(each.suspended, suspended));
  demand(wasInForce, `Invariant 5: batch ${number} is pinned to what was not in force.`);
  const told = cloud.announced.filter((event) => event.uploadId === uploadId);
  const isTold = told.length > 0 && told.every((event) => (event.status === "abandoned") === isAbandoned);
  demand(isTold, `The end of batch ${number} was not announced as it was.`);
  const { receivedAt, content, sender } = sent;
  const identity = { aip, year, number, receivedAt };
  return { identity, reference, content, fromAgency: sender === "operator", suspended, isAbandoned };
}

async function auditBatches({ cloud, operator }, { name, head, batches, demand }, states) {
  const items = cloud.dynamo.items(`entry/${name}/g${head.live.generation}/`);
  const storedIn = ({ text, packed, spilledTo }) => {
    const bytes = spilledTo === undefined ? packed : cloud.s3.objects.get(`data/${spilledTo}`).bytes;
    return bytes === undefined ? text : gunzipSync(bytes).toString();
  };
  for (const { aip, year, number, attempt, status, changedRecords } of batches) {
    const { files, writes, entries } = states[number];
    const results = await operator.results({ aip, year, number });
    if (changedRecords !== undefined) {
      const noted = JSON.parse(results["summary.json"]);
      const isNoted = /judged again when the year was reprocessed/.test(noted.notices.shift());
      const plain = files.get("summary.json").toString();
      const agrees = isDeepStrictEqual({ ...noted, checksums: null }, { ...JSON.parse(plain), checksums: null });
      demand(isNoted && agrees, `The summary of batch ${number} is not that of a fault-free run, with its notice.`);
      results["summary.json"] = plain;
      cloud.count("changedVerdicts");
    }
    auditResults(results, files, `batch ${number}`, demand);
    const own = items.filter((item) => item.batch === number && item.attempt === attempt);
    demand(own.length === writes, `Invariant 7: batch ${number} left ${own.length} items for ${writes} changes.`);
    for (const item of own) {
      const key = JSON.parse(item.pk.slice(item.pk.indexOf('"')));
      demand(storedIn(item) === entries.get(key), `Batch ${number} did not leave ${key} as a fault-free run does.`);
    }
    if (status === "accepted") cloud.count(`accepted ${JSON.parse(results["summary.json"]).format}`);
  }
  demand(isDeepStrictEqual(head.live.yearToDate, states.at(-1).yearToDate), "The year-to-date counts are wrong.");
}

async function auditReaders({ witness, sightings }, { name, head, demand }, oracle) {
  for (const { key, records, earliest, latest } of sightings.filter((sighting) => laneName(sighting) === name)) {
    const histories = await Promise.all(witness.everLive(head).map((view) => oracle.statesOf(view)));
    const possible = histories.flatMap((states) => states.slice(earliest, latest + 1));
    const lost = witness.liveBeforeRestore.get(name);
    if (earliest <= lost?.committed && lost.committed <= latest) possible.push(await oracle.stateShownBy(lost));
    const isWhole = possible.some((state) => isDeepStrictEqual(recordsIn(state, key), records));
    demand(isWhole, `Invariant 2: a reader saw ${key} as it stood after none of batches ${earliest} to ${latest}.`);
  }
}

function auditBalance({ demand }, state) {
  const held = POLICIES.map((key) => recordsIn(state, key));
  demand(
    held.every((records) => total(records, "P12") >= 0n),
    "Invariant 6: the payments of a policy are below zero.",
  );
  demand(
    total(held.flat(), "P20A") === total(held.flat(), "P21"),
    "Invariant 6: disbursements and indemnities differ.",
  );
}

/** Only a first reprocessing is compared with the first generation, and only while it has never been live. */
async function auditReprocessing({ head: { candidate, epoch }, demand }, oracle, states) {
  if (candidate?.generation !== 2 || epoch !== 1) return;
  const verdictsOf = (all) =>
    all.flatMap(({ files }) => String(files?.get("verdicts.jsonl") ?? "").match(/"[AWRK?]",(?=null|")/g) ?? []);
  const before = verdictsOf(states);
  const changed = verdictsOf(await oracle.statesOf(candidate)).filter((each, index) => each !== before[index]).length;
  demand(
    candidate.changedRecords === changed,
    `Reprocessing counts ${candidate.changedRecords} changes, not ${changed}.`,
  );
}

export function recordsIn({ entries }, policy) {
  const held = pass.policyKeys(policy).filter((key) => entries.get(key) !== undefined);
  return JSON.parse(JSON.stringify(held.flatMap((key) => pass.inspect(key, entries.get(key))?.records ?? [])));
}

export function total(records, type) {
  return records.filter((record) => record.type === type).reduce((sum, { amount }) => sum + toCents(amount), 0n);
}
