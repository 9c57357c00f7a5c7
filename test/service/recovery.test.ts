import { describe, expect, it } from "vitest";
import { sessionOf } from "../simulation/cloud/caller.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { fileOf, payment, policy, YEAR } from "../simulation/records.ts";
import { addressOf, breakRequests, heldKeys, metricsOf, onService } from "./service.ts";

const paying = (paymentKey) => fileOf("XX", policy("K1"), payment("K1", paymentKey, "10"));
const QUIET = { lostUploads: 0, failedBatches: 0, stuckBatches: 0 };

/** Batch 1 fails after its ledger items are written, and batch 2 waits behind it. */
async function holdLane({ cloud, xx }) {
  const mend = breakRequests(cloud, ({ by, action }) => by === "report" && action === "PutObject");
  const batches = [await xx.submit(paying("Y1")), await xx.submit(paying("Y2"))];
  mend();
  return batches;
}

async function statesLater({ cloud, operator }) {
  await cloud.clock.sleep(MINUTE);
  return (await operator.call("listBatches")).batches.reverse().map(({ state }) => state);
}

describe("a failed batch", () => {
  it(
    "shows nothing of itself, and holds its own lane only",
    onService(async (service) => {
      const { cloud, xx, yy } = service;
      expect(await holdLane(service)).toMatchObject([
        { state: "failed", stage: "report" },
        { state: "waiting", heldBy: 1 },
      ]);
      expect(await heldKeys(xx, "K1", "P12")).toEqual([]);
      expect((await xx.call("getBatch", { aip: "XX", year: YEAR, number: 1 })).files).toEqual([]);
      expect((await yy.submit(fileOf("YY", policy("K1")))).state).toBe("finished");
      expect(await cloud.invoke("sweep", {})).toEqual({ ...QUIET, failedBatches: 1 });
      expect([metricsOf(cloud, "BatchFailures"), metricsOf(cloud, "FailedBatches")]).toEqual([[1], [1]]);
    }),
  );

  it(
    "is replayed under its own number and received time",
    onService(async (service) => {
      const [failed] = await holdLane(service);
      await service.cloud.clock.sleep(48 * 60 * MINUTE);
      expect((await service.operator.call("replayBatch", addressOf(failed))).batch).toMatchObject({ attempt: 2 });
      expect(await statesLater(service)).toEqual(["finished", "finished"]);
      const summary = JSON.parse((await service.xx.results(failed))["summary.json"]);
      expect(summary.batch).toMatchObject({ number: 1, receivedAt: failed.receivedAt });
      expect(await heldKeys(service.xx, "K1", "P12")).toEqual(["Y1", "Y2"]);
    }),
  );

  it(
    "is among those that a replay of all waits for, until there are none",
    onService(async (service) => {
      await holdLane(service);
      expect((await service.operator.call("replayAll")).batches).toMatchObject([{ number: 1 }, { number: 2 }]);
      expect(await statesLater(service)).toEqual(["finished", "finished"]);
      expect(await service.operator.call("replayAll")).toEqual({ batches: [] });
    }),
  );

  it(
    "frees its lane when abandoned, and its late commit changes nothing",
    onService(async (service) => {
      const { cloud, operator, xx } = service;
      const [failed] = await holdLane(service);
      const { batch } = await operator.call("abandonBatch", { ...addressOf(failed), reason: "Sent by mistake." });
      expect(batch).toMatchObject({
        state: "abandoned",
        abandoned: { by: sessionOf("operator"), reason: "Sent by mistake." },
      });
      const run = { ...addressOf(failed), generation: 1, attempt: 1 };
      await cloud.invoke("report", { run });
      expect(await cloud.invoke("commit", { run })).toMatchObject({ committed: false });
      expect(await statesLater(service)).toEqual(["abandoned", "finished"]);
      expect(await heldKeys(xx, "K1", "P12")).toEqual(["Y2"]);
      await expect(operator.call("replayBatch", addressOf(failed))).rejects.toMatchObject({ status: 409 });
    }),
  );

  it(
    "takes no step under rules other than those that it began with",
    onService(async (service) => {
      const { cloud } = service;
      const [failed] = await holdLane(service);
      const [item] = cloud.dynamo.items("runs/");
      cloud.dynamo.set(item, { ...item, body: item.body.replace('"ruleSet":"', '"ruleSet":"before-') });
      const run = { ...addressOf(failed), generation: 1, attempt: 1 };
      await expect(cloud.invoke("report", { run })).rejects.toMatchObject({ name: "RulesChanged" });
    }),
  );

  it(
    "cannot commit before it has been reported",
    onService(async (service) => {
      const [failed] = await holdLane(service);
      const run = { ...addressOf(failed), generation: 1, attempt: 1 };
      await expect(service.cloud.invoke("commit", { run })).rejects.toMatchObject({ name: "UnfinishedRun" });
    }),
  );
});

describe("an operator", () => {
  it(
    "can abandon neither a waiting batch nor a finished one, and each try is recorded",
    onService(async (service) => {
      const { operator } = service;
      const [, waiting] = await holdLane(service);
      const abandon = () => operator.call("abandonBatch", { ...addressOf(waiting), reason: "No." });
      await expect(abandon()).rejects.toThrow("waiting behind batch 1");
      await operator.call("replayAll");
      await statesLater(service);
      await expect(abandon()).rejects.toThrow("has finished");
      const first = await operator.call("listActions", { limit: 2 });
      const rest = await operator.call("listActions", { cursor: first.cursor });
      const by = sessionOf("operator");
      expect([...first.actions, ...rest.actions]).toMatchObject([
        { by, action: "abandonBatch", outcome: "refused", request: { number: 2, reason: "No." } },
        { by, action: "replayAll", outcome: "done", at: expect.stringMatching(/^2027-03-01T15/) },
        { by, action: "abandonBatch", outcome: "refused" },
      ]);
    }),
  );
});

describe("the sweep", () => {
  it(
    "takes in an upload whose event was lost, at the time that it was uploaded",
    onService(async ({ cloud, xx }) => {
      cloud.odds = { lostEvent: 1 };
      const uploadId = await xx.upload(paying("Y1"));
      await cloud.clock.sleep(5 * MINUTE);
      expect(await cloud.invoke("sweep", {})).toEqual({ ...QUIET, lostUploads: 1 });
      expect((await xx.call("getUpload", { uploadId })).batch).toMatchObject({
        number: 1,
        receivedAt: "2027-03-01T15:00:00.000Z",
      });
      expect(await cloud.invoke("sweep", {})).toEqual(QUIET);
    }),
  );

  it(
    "stops looking for an upload a day after its URL expired",
    onService(async ({ cloud, xx }) => {
      await xx.call("createUpload", { length: 1 });
      const awaitedAfter = async (hours) => {
        await cloud.clock.sleep(hours * 60 * MINUTE);
        await cloud.invoke("sweep", {});
        return cloud.dynamo.items("awaited").length;
      };
      expect([await awaitedAfter(24), await awaitedAfter(1)]).toEqual([1, 0]);
    }),
  );

  it(
    "marks a batch failed whose execution died outside a Catch",
    onService(async (service) => {
      service.cloud.odds = { deadExecution: 1 };
      await service.xx.upload(paying("Y1"));
      expect(await statesLater(service)).toEqual(["running"]);
      await service.cloud.invoke("sweep", {});
      expect((await service.operator.call("listBatches")).batches).toMatchObject([
        { failure: expect.stringContaining("ABORTED") },
      ]);
    }),
  );

  it(
    "counts a batch as stuck after an hour, and a replay then overtakes it",
    onService(async (service) => {
      const { cloud, xx, operator } = service;
      const honest = cloud.tamper;
      cloud.tamper = ({ action }, perform) =>
        ({ StartExecution: {}, DescribeExecution: { status: "RUNNING" } })[action] ?? perform();
      await xx.upload(paying("Y1"));
      await cloud.clock.sleep(59 * MINUTE);
      expect(await cloud.invoke("sweep", {})).toEqual(QUIET);
      await cloud.clock.sleep(2 * MINUTE);
      expect(await cloud.invoke("sweep", {})).toEqual({ ...QUIET, stuckBatches: 1 });
      cloud.tamper = ({ action }, perform) =>
        action === "DescribeExecution" ? { status: "RUNNING" } : honest({}, perform);
      await operator.call("replayAll");
      await cloud.clock.sleep(MINUTE);
      expect((await operator.call("listBatches")).batches).toMatchObject([{ state: "finished", attempt: 2 }]);
    }),
  );

  it(
    "sends the event that a commit could not",
    onService(async ({ cloud, xx }) => {
      const mend = breakRequests(cloud, ({ service }) => service === "events");
      await xx.submit(paying("Y1"));
      await cloud.clock.sleep(MINUTE);
      mend();
      expect(cloud.announced).toEqual([]);
      expect(await cloud.invoke("sweep", {})).toEqual(QUIET);
      await cloud.invoke("sweep", {});
      expect(cloud.announced).toMatchObject([{ number: 1, status: "accepted" }]);
    }),
  );
});

describe("a task whose execution dies", () => {
  it(
    "is failed when next asked about",
    onService(async ({ cloud, xx, operator }) => {
      await xx.submit(paying("Y1"));
      cloud.odds = { deadExecution: 1 };
      expect(await operator.task("startAudit")).toMatchObject({ state: "failed", error: { code: "fault" } });
    }),
  );
});
