import { expect, it } from "vitest";
import { breakRequests, onService } from "../service/service.ts";
import { diceFor } from "../simulation/cloud/dice.ts";
import { randomFile } from "../simulation/files.ts";
import { CORN, commodityTable, YEAR } from "../simulation/records.ts";
import { linesOf, outstandingOf, statementOf, tryFile } from "./desk.ts";

const SEEDS = Number(process.env.WINNOW_SEEDS ?? 6);
const year = { year: YEAR };

// By record type: how many fields are sent, and the places of its key, its amount and its code.
const PLACES = {
  P10: { width: 7, key: 3 },
  P14: { width: 10, key: 4 },
  P12: { width: 9, key: 4, amount: 6, code: 5 },
  P20: { width: 7, key: 4 },
  P20A: { width: 12, key: 5, amount: 11, code: 7 },
  P21: { width: 13, key: 6, amount: 10 },
  P49: { width: 5, key: 3 },
};
const cents = (amount = "0.00") => BigInt(amount.replace(".", ""));
const trimmed = (line) => line.replace(/\|+$/, "");

function recordsIn(returned = "") {
  return linesOf(returned).map((line) => {
    const cells = line.split("|");
    const [, , type, policy] = cells;
    const { width, key, amount, code } = PLACES[type];
    const text = trimmed(cells.slice(0, width).join("|"));
    return { name: `${type} ${policy} ${cells[key]}`, type, policy, text, amount: cells[amount], code: cells[code] };
  });
}

/** A plain model, which knows only the returned records. The files never change a claim's keys. */
function modelOf(results, dismissals) {
  const [standing, open] = [new Map(), new Map()];
  for (const [batch, files] of results) {
    const accepted = recordsIn(files["accepted.txt"]);
    for (const { policy } of accepted.filter(({ type }) => type === "P49"))
      for (const records of [standing, open])
        for (const [name, record] of records) if (record.policy === policy) records.delete(name);
    for (const record of accepted) {
      open.delete(record.name);
      if (record.type !== "P49") standing.set(record.name, record);
    }
    for (const record of recordsIn(files["rejected.txt"]))
      open.set(record.name, { ...record, batch, firstBatch: open.get(record.name)?.firstBatch ?? batch });
  }
  const isDismissed = ({ policy, batch }) => dismissals.some((each) => each.policy === policy && batch <= each.through);
  return { standing: [...standing.values()], open: [...open.values()].filter((record) => !isDismissed(record)) };
}

function totals(records, nameOf) {
  const sums = {};
  for (const record of records) {
    const [count, sum] = sums[nameOf(record)] ?? [0, 0n];
    sums[nameOf(record)] = [count + 1, sum + cents(record.amount)];
  }
  return sums;
}

async function holdToModel(xx, batches, dismissals) {
  const results = [];
  for (const batch of batches) results.push([batch.number, await xx.results(batch)]);
  const { standing, open } = modelOf(results, dismissals);

  const [lane] = (await xx.call("getStatus", year)).lanes;
  const pair = ({ records, dollars }) => [records, cents(dollars)];
  const expected = totals(standing, ({ type }) => type);
  // A P20 stands for the dollars of its disbursements.
  if (expected.P20) expected.P20[1] = expected.P20A[1];
  const types = Object.entries(lane.standing);
  expect(Object.fromEntries(types.map(([type, total]) => [type, pair(total)]))).toEqual(expected);
  const codes = types.flatMap(([type, { byCode = {} }]) =>
    Object.entries(byCode).map(([code, total]) => [`${type} ${code}`, pair(total)]),
  );
  const coded = standing.filter(({ code }) => code !== undefined);
  expect(Object.fromEntries(codes)).toEqual(totals(coded, ({ type, code }) => `${type} ${code}`));

  const listed = (await outstandingOf(xx, year)).map(
    (each) => `${each.recordType} ${each.policy} ${each.key} ${each.batch} ${each.firstBatch}`,
  );
  expect(listed.sort()).toEqual(open.map(({ name, batch, firstBatch }) => `${name} ${batch} ${firstBatch}`).sort());
  expect(lane.outstanding.records).toBe(open.length);

  const written = linesOf((await statementOf(xx, "ledger", year)).files["ledger.txt"]).map(trimmed);
  expect(written.sort()).toEqual(standing.map(({ text }) => text).sort());
  const resent = linesOf((await statementOf(xx, "outstanding", year)).files["resend.txt"]).map(trimmed);
  expect(resent).toEqual(expect.arrayContaining(open.map(({ text }) => text)));
  const parents = resent.filter((line) => !open.some(({ text }) => text === line));
  // A rejected delete brings whatever it would otherwise remove. Any other record needs only its P10 and P14.
  const deleting = open.filter(({ type }) => type === "P49").map(({ policy }) => policy);
  const isNeeded = (line) => /\|P1[04]\|/.test(line) || deleting.includes(line.split("|")[3]);
  expect(parents.filter((line) => !isNeeded(line) || !written.includes(line))).toEqual([]);
}

const withoutTimes = (text = "") => text.replace(/\d{8} \d\d:\d\d:\d\d\.\d{3}|(?<=\|\d+\|)\d{8}(?=\|\d{8} )/g, "");

it.each(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
  "status, outstanding and ledger follow a plain model, and a dry run foretells its batch (seed %i)",
  onService(async ({ cloud, operator, xx }, seed) => {
    const dice = diceFor(seed);
    const [batches, dismissals] = [[], []];
    for (let step = 0; step < 8; step++) {
      const file = randomFile(dice, "XX");
      const tried = await tryFile(xx, file, year);
      const breaks = step > 0 && dice.chance(0.25);
      const mend = breaks && breakRequests(cloud, ({ by, action }) => by === "report" && action === "PutObject");
      const batch = await xx.submit(file, year);
      const address = { aip: "XX", ...year, number: batch.number };
      expect(batch).toMatchObject({ number: step + 1, state: breaks ? "failed" : "finished" });
      if (breaks) {
        mend();
        await (dice.chance(0.5)
          ? operator.call("replayBatch", address)
          : operator.call("abandonBatch", { ...address, reason: "A test." }));
      }
      const ended = await xx.poll("getBatch", address, ({ batch: { state } }) =>
        ["finished", "abandoned"].includes(state),
      );
      if (ended.batch.state === "finished") {
        batches.push(batch);
        const real = await xx.results(batch);
        for (const name of ["accepted.txt", "rejected.txt", "resend.txt", "findings.csv", "removals.csv"])
          expect(withoutTimes(tried.files[name])).toBe(withoutTimes(real[name]));
        const [foretold, summary] = [tried.files, real].map((files) => JSON.parse(files["summary.json"]));
        expect(foretold).toMatchObject({ dryRun: true, status: summary.status, outstanding: summary.outstanding });
      }
      if (dice.chance(0.3)) {
        const policy = `K${dice.between(1, 5)}`;
        const { dismissed } = await xx.call("dismiss", { ...year, policy, reason: "A test." });
        if (dismissed.records > 0) dismissals.push({ policy, through: step + 1 });
      }
      if (step % 2 === 1) await holdToModel(xx, batches, dismissals);
    }

    await operator.loadReference(commodityTable(CORN));
    for (const name of ["reprocess", "promote", "undoPromotion"]) {
      await operator.reprocessing(name, year);
      await holdToModel(xx, batches, dismissals);
    }
  }),
);
