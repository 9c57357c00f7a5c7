import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { onService } from "../service/service.ts";
import { CORN, commodityTable } from "../simulation/records.ts";

const ID = "00000000-0000-4000-8000-000000000001";
const BATCH = { aip: "ZZ", year: 2027, number: 1 };
const run = { ...BATCH, generation: 1, attempt: 1 };

const inProject = (path) => new URL(`../../${path}`, import.meta.url);
const sample = (name) => JSON.parse(readFileSync(inProject(`events/${name}.json`), "utf8"));

/** The sample batch is uploaded, and then nothing happens but by a sample event. */
function byHand(test) {
  return onService(async ({ cloud, operator }) => {
    cloud.newId = () => ID;
    cloud.odds = { lostEvent: 1 };
    const idle = { StartExecution: {}, DescribeExecution: { status: "RUNNING" } };
    cloud.tamper = ({ action }, perform) => idle[action] ?? perform();
    await operator.upload(readFileSync(inProject("events/samples/batch-1.txt")));
    const play = (name, more) => cloud.invoke(name, { ...sample(name), ...more });
    const playAll = async (names, more) => {
      const outputs = [];
      for (const name of names) outputs.push(await play(name, more));
      return outputs;
    };
    await test({ operator, play, playAll });
  });
}

const STAGES = ["split", "validate", "gather", "balance", "report"];
const WHOLE = ["intake", ...STAGES, "commit"];

describe("the sample events", () => {
  it("are one for each function", () => {
    const names = (folder, ending) =>
      readdirSync(inProject(folder)).flatMap((file) => (file.endsWith(ending) ? file.slice(0, -ending.length) : []));
    expect(names("events", ".json").sort()).toEqual(Object.keys(FUNCTIONS).sort());
    expect(names("functions", ".ts").sort()).toEqual(Object.keys(FUNCTIONS).sort());
  });

  it(
    "take the sample batch from intake to its results",
    byHand(async ({ play, playAll }) => {
      expect(await playAll(WHOLE)).toEqual([
        { batchItemFailures: [] },
        { run, shards: [0] },
        null,
        { run, shards: [0] },
        null,
        { run, compare: false },
        { run, committed: true },
      ]);
      expect(JSON.parse((await play("api")).body).batch).toMatchObject({ ...BATCH, state: "finished" });
    }),
  );

  it(
    "fail it, which the sweep then counts",
    byHand(async ({ playAll }) => {
      const [, failed, swept] = await playAll(["intake", "fail", "sweep"]);
      expect(failed).toEqual({ failure: "Sandbox.Timedout: Task timed out after 900.00 seconds" });
      expect(swept).toMatchObject({ failedBatches: 1 });
    }),
  );

  it(
    "reprocess it at the year's end, and report on that",
    byHand(async ({ operator, play, playAll }) => {
      await playAll(WHOLE);
      expect(await play("year-end")).toEqual({ year: 2027 });
      const again = sample("compare");
      await playAll(STAGES, again);
      expect([await play("compare"), await play("commit", again)]).toEqual([again, { ...again, committed: true }]);
      await operator.call("startReprocessingReport", { year: 2027 });
      expect(await playAll(["reprocessing-report", "reprocessing-report"])).toMatchObject([
        { done: false },
        { done: true },
      ]);
      expect((await operator.call("getTask", { taskId: ID })).result.changedRecords).toBe(0);
    }),
  );

  it(
    "write its ledger",
    byHand(async ({ operator, playAll }) => {
      await playAll(WHOLE);
      await operator.call("startStatement", { what: "ledger" });
      await playAll(["statement", "statement"]);
      expect((await operator.call("getStatement", { taskId: ID })).result.records).toBe(14);
    }),
  );

  it(
    "audit it",
    byHand(async ({ operator, playAll }) => {
      await playAll(WHOLE);
      await operator.call("startAudit");
      await playAll(["audit", "audit"]);
      expect((await operator.call("getTask", { taskId: ID })).result).toMatchObject({
        clean: true,
        lanes: [{ aip: "ZZ" }],
      });
    }),
  );

  it(
    "find that the table needs no restoring",
    byHand(async ({ operator, play, playAll }) => {
      await playAll(WHOLE);
      const { taskId } = await operator.call("startRestore");
      expect(await play("restore")).toMatchObject({ taskId, done: true });
      expect((await operator.call("getTask", { taskId })).result).toMatchObject({ restoredRecords: 0 });
    }),
  );

  it(
    "export its escrow",
    byHand(async ({ operator, playAll }) => {
      await playAll(WHOLE);
      await operator.call("saveSrfSettings", { settings: sample("samples/srf-settings") });
      await operator.call("startSrfExport", { from: "2026-07-01", to: "2027-06-30" });
      expect(await playAll(["export-srf", "export-srf"])).toMatchObject([{ done: false }, { done: true }]);
      expect((await operator.call("getTask", { taskId: ID })).result).toMatchObject({ payments: [{ aip: "ZZ" }] });
    }),
  );

  it(
    "write a TRS extract, and start those that are due",
    byHand(async ({ operator, play }) => {
      await operator.call("startTrsExport", { selection: {} });
      expect(await play("export-trs")).toMatchObject({ done: true });
      await operator.call("saveDefinition", { definition: { name: "Month", frequency: "monthly" } });
      expect(await play("due-extracts")).toEqual({ date: "2026-12-01", due: ["Month"] });
    }),
  );

  it(
    "load reference tables",
    byHand(async ({ operator, play }) => {
      const [[name, content]] = Object.entries(commodityTable(CORN));
      const { uploads } = await operator.call("createReferenceLoad", { files: [{ name, length: content.length }] });
      operator.put(uploads[0], content);
      await operator.call("startReferenceLoad", { taskId: ID });
      expect(await play("load-reference")).toMatchObject({ done: true });
      expect((await operator.call("getReference")).snapshot.tables).toMatchObject([{ code: "A00420" }]);
    }),
  );
});

describe("a function", () => {
  it(
    "names what is wrong with an event",
    byHand(async ({ play }) => {
      await expect(play("validate", { shard: -1 })).rejects.toMatchObject({
        name: "BadEvent",
        message: expect.stringContaining("shard"),
      });
    }),
  );

  it(
    "that reads the queue gives back only the messages that it could not take",
    byHand(async ({ play }) => {
      const [good] = sample("intake").Records;
      const Records = [
        { messageId: "garbled", body: "{" },
        { messageId: "test", body: '{"Event":"s3:TestEvent"}' },
        { messageId: "stray", body: good.body.replace(ID, "nobody+asked") },
        good,
      ];
      const { batchItemFailures } = await play("intake", { Records });
      expect(batchItemFailures).toEqual([{ itemIdentifier: "garbled" }, { itemIdentifier: "stray" }]);
      expect((await play("api")).statusCode).toBe(200);
    }),
  );
});
