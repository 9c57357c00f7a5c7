import { describe, expect, it } from "vitest";
import { claim, fileOf, payment, policy, YEAR } from "../simulation/records.ts";
import { loseBooks } from "../simulation/situations.ts";
import { Witness } from "../simulation/witness.ts";
import { onService } from "./service.ts";

const THREE_A_STEP = { WINNOW_STEP_ENTRIES: "3" };
const NEXT = fileOf("XX", policy("A1"), payment("A1", "Y1", "5.00"));

/** Sends four batches of three policies, each with a refund that is rejected. Returns the books that were then lost. */
async function laneWithNoBooks({ cloud, xx }) {
  for (const name of "ABCD") {
    const policies = [1, 2, 3].map((number) => policy(name + number));
    await xx.submit(fileOf("XX", policies, payment(`${name}1`, "Y1", "-5.00")));
  }
  return loseBooks(cloud);
}

/** Gives, for each invocation of report from now on, how many entries it read and whose summaries or results it touched. */
function reportSteps(cloud) {
  const steps = [];
  let step = { entries: 0, batches: new Set() };
  cloud.tamper = ({ by, input }, perform) => {
    if (by !== "report") return perform();
    for (const { Keys } of Object.values(input.RequestItems ?? {})) step.entries += Keys.length;
    const [, number] = /^results\/XX\/\d+\/(\d+)\/.*\/(summary.json|verdicts.jsonl)$/.exec(input.Key) ?? [];
    if (number !== undefined) step.batches.add(Number(number));
    return perform();
  };
  cloud.on("invocation", ({ name }) => {
    if (name !== "report") return;
    steps.push([step.entries, ...step.batches]);
    step = { entries: 0, batches: new Set() };
  });
  return steps;
}

function expectBooksBack(cloud, lost) {
  const back = [...lost].filter(([name]) => name.endsWith("outstanding.jsonl") || name.includes("/4/g1-"));
  expect(back).toHaveLength(5);
  for (const [name, text] of back) {
    const read = name.endsWith(".json") ? JSON.parse : String;
    expect(read(cloud.s3.objects.get(name).bytes), name).toEqual(read(text));
  }
}

describe("a lane whose batches left no books, as those of the first release did not", () => {
  it(
    "has them worked out by its next batch, a few entries or one batch to a step",
    onService(async (service) => {
      const { cloud, xx } = service;
      const lost = await laneWithNoBooks(service);
      const steps = reportSteps(cloud);
      const batch = await xx.submit(NEXT);
      expect(steps).toEqual([[3], [3], [3], [3], [0, 1], [0, 2], [0, 3], [0, 4], [0, 5]]);
      expectBooksBack(cloud, lost);
      const summary = JSON.parse((await xx.results(batch))["summary.json"]);
      expect(summary.outstanding).toEqual({ mended: 1, again: 0, new: 0, earlier: 3 });
    }, THREE_A_STEP),
  );

  it(
    "takes one more step for them when it is small, and none the next time",
    onService(async (service) => {
      const { cloud, xx } = service;
      await laneWithNoBooks(service);
      const steps = reportSteps(cloud);
      await xx.submit(NEXT);
      await xx.submit(fileOf("XX", policy("E1")));
      expect(steps).toEqual([
        [12, 1, 2, 3, 4],
        [0, 5],
        [0, 6],
      ]);
    }),
  );

  it(
    "counts a rejected disbursement as mended when its claim is accepted under other keys",
    onService(async ({ cloud, xx }) => {
      await xx.submit(fileOf("XX", policy("A1"), claim("A1", 7, { paid: "90.00", owed: "100.00" })));
      loseBooks(cloud);
      const renamed = claim("A1", 7, { paid: "100.00" }).map((record) => record.replaceAll("A1C7", "NEW"));
      const batch = await xx.submit(fileOf("XX", policy("A1"), renamed));
      const summary = JSON.parse((await xx.results(batch))["summary.json"]);
      expect(summary.outstanding).toEqual({ mended: 3, again: 0, new: 0, earlier: 0 });
    }),
  );

  it(
    "has them worked out for a dry run too",
    onService(async (service) => {
      const { cloud, xx } = service;
      const lost = await laneWithNoBooks(service);
      const target = await xx.call("createDryRun", { length: NEXT.length });
      xx.put(target, NEXT);
      const hasEnded = ({ state }) => state === "finished" || state === "failed";
      expect(await xx.poll("getDryRun", { uploadId: target.uploadId }, hasEnded)).toMatchObject({ status: "accepted" });
      expectBooksBack(cloud, lost);
    }, THREE_A_STEP),
  );

  it(
    "gets the same bytes when steps crash or run twice, and a status is working them out as well",
    onService(async (service) => {
      const { cloud, xx } = service;
      new Witness(cloud);
      const lost = await laneWithNoBooks(service);
      cloud.odds = { twin: 1, crashAfter: 0.03, lostReply: 0.2 };
      const [batch] = await Promise.all([xx.submit(NEXT), xx.call("getStatus", { year: YEAR })]);
      await cloud.clock.sleep(1_800_000);
      expect(batch).toMatchObject({ number: 5, status: "accepted" });
      expect(cloud.struck.crashAfter).toBeGreaterThan(0);
      expectBooksBack(cloud, lost);
    }, THREE_A_STEP),
  );
});
