import { isDeepStrictEqual } from "node:util";
import { loadFormat } from "../../lib/formats/index.ts";
import { toCents } from "../../lib/values/money.ts";
import { faultFreeRun } from "./oracle.ts";
import { YEAR } from "./records.ts";

const pass = await loadFormat("pass");

/** Once all is quiet, holds one lane to the seven invariants, from what was sent and what the API now says. */
export async function auditLane({ cloud, witness, operator, uploads, sightings, abandons }, aip) {
  const demand = (holds, sentence) => cloud.demand(holds, `${sentence} (${aip})`);
  const batches = (await operator.call("listBatches", { aip })).batches.reverse();
  const sent = uploads.filter((upload) => upload.aip === aip);
  const ids = (list) => list.map(({ uploadId }) => uploadId).sort();
  demand(
    batches.every(({ number }, index) => number === index + 1),
    "Invariant 1: the numbers have a gap.",
  );
  demand(isDeepStrictEqual(ids(batches), ids(sent)), "Invariant 1: the batches are not the uploads, once each.");
  if (cloud.violations.length > 0) return;

  const inputs = batches.map((batch) => {
    const { number, uploadId, state } = batch;
    const { content, at } = sent.find((upload) => upload.uploadId === uploadId);
    const { reference, suspended } = witness.slot(aip, number);
    const isAbandoned = state === "abandoned";
    const isOver = state === "finished" || (isAbandoned && abandons.has(uploadId));
    demand(isOver, `Invariant 4: batch ${number} is ${state}.`);
    const since = witness.standings.slice(witness.standings.findLastIndex(({ from }) => from < at));
    const wasInForce = since.some(
      (each) => each.reference === reference && isDeepStrictEqual(each.suspended, suspended),
    );
    demand(wasInForce, `Invariant 5: batch ${number} is pinned to what was not in force.`);
    const told = cloud.announced.filter((event) => event.uploadId === uploadId);
    const isTold = told.length > 0 && told.every((event) => (event.status === "abandoned") === isAbandoned);
    demand(isTold, `The end of batch ${number} was not announced as it was.`);
    const receivedAt = new Date(at - (at % 1000)).toISOString();
    return { identity: { aip, year: YEAR, number, receivedAt }, snapshot: reference, content, suspended, isAbandoned };
  });
  if (cloud.violations.length > 0) return;

  const head = witness.heads.get(aip);
  const expected = new Map();
  for (const { generation, basis } of [...witness.generations.get(aip).values(), head.candidate ?? head.live]) {
    const judged = inputs.map((input, index) =>
      index < basis?.through ? { ...input, snapshot: basis.reference } : input,
    );
    if (!expected.has(generation)) expected.set(generation, await faultFreeRun(cloud, judged));
  }
  const states = expected.get(head.live.generation);

  for (const batch of batches) {
    const { files, writes } = states[batch.number];
    const results = await operator.results(batch);
    const names = [...(files?.keys() ?? [])].filter((name) => name !== "verdicts.jsonl");
    demand(
      isDeepStrictEqual(Object.keys(results).sort(), names.sort()),
      `Invariant 2: batch ${batch.number} has the wrong files.`,
    );
    for (const name of names) {
      demand(
        results[name] === files.get(name).toString(),
        `${name} of batch ${batch.number} is not that of a fault-free run.`,
      );
    }
    const items = cloud.dynamo
      .items(`entry/${aip}/${YEAR}/g${head.live.generation}/`)
      .filter((item) => item.batch === batch.number && item.attempt === batch.attempt);
    demand(
      items.length === writes,
      `Invariant 7: batch ${batch.number} left ${items.length} items for ${writes} changes.`,
    );
  }
  demand(isDeepStrictEqual(head.live.yearToDate, states.at(-1).yearToDate), "The year-to-date counts are wrong.");

  for (const { key, records, earliest, latest } of sightings.filter((sighting) => sighting.aip === aip)) {
    const possible = [...witness.generations.get(aip).keys()].flatMap((each) =>
      expected.get(each).slice(earliest, latest + 1),
    );
    const isWhole = possible.some((state) => isDeepStrictEqual(recordsIn(state, key), records));
    demand(isWhole, `Invariant 2: a reader saw ${key} as it stood after none of batches ${earliest} to ${latest}.`);
  }

  const held = [];
  for (const key of ["K1", "K2", "K3", "K4", "K5"]) {
    const records = (await operator.call("getPolicy", { aip, key })).policies.flatMap((policy) => policy.records);
    demand(isDeepStrictEqual(records, recordsIn(states.at(-1), key)), `${key} is not as a fault-free run leaves it.`);
    demand(total(records, "P12") >= 0n, `Invariant 6: the payments of ${key} are below zero.`);
    held.push(...records);
  }
  demand(total(held, "P20A") === total(held, "P21"), "Invariant 6: disbursements and indemnities differ.");

  // Only a first reprocessing is compared with the first generation, and only while it has never been live.
  if (head.candidate?.generation === 2 && head.epoch === 1) {
    const changed = changedVerdicts(states, expected.get(2).slice(0, head.candidate.committed + 1));
    demand(
      head.candidate.changedRecords === changed,
      `Reprocessing counts ${head.candidate.changedRecords} changes, not ${changed}.`,
    );
  }
}

function recordsIn({ entries }, policy) {
  const held = pass.policyKeys(policy).filter((key) => entries.get(key) !== undefined);
  return JSON.parse(JSON.stringify(held.flatMap((key) => pass.inspect(key, entries.get(key))?.records ?? [])));
}

function total(records, type) {
  return records.filter((record) => record.type === type).reduce((sum, { amount }) => sum + toCents(amount), 0n);
}

function changedVerdicts(befores, afters) {
  const verdictsOf = (states) =>
    states.flatMap(({ files }) => String(files?.get("verdicts.jsonl") ?? "").match(/"[AWRK?]",(?=null|")/g) ?? []);
  const before = verdictsOf(befores);
  return verdictsOf(afters).filter((verdict, index) => verdict !== before[index]).length;
}
