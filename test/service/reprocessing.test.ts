import { describe, expect, it } from "vitest";
import { yearEndedBy } from "../../lib/service/reprocessing/year-end.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { diceFor } from "../simulation/cloud/dice.ts";
import { randomFile } from "../simulation/files.ts";
import { CORN, claim, commodityTable, debt, deletion, fileOf, policy, SOYBEANS, YEAR } from "../simulation/records.ts";
import { breakRequests, heldKeys, onService } from "./service.ts";

const year = { year: YEAR };
const claiming = (key, commodity, paid) => fileOf("XX", policy(key, commodity), claim(key, 1, { paid }));
const claimsHeld = async (caller) => (await caller.call("listLanes", year)).lanes[0].yearToDate.P20;

/** Two accepted claims, and then a table under which the soybean one would not have been. */
async function withNewTable({ xx, operator }) {
  const batches = [
    await xx.submit(claiming("K1", CORN, "100.00")),
    await xx.submit(claiming("K2", SOYBEANS, "250.50")),
  ];
  await operator.loadReference(commodityTable(CORN));
  return batches;
}

describe("reprocessing", () => {
  it(
    "under unchanged rules and tables changes nothing",
    onService(async ({ cloud, xx, operator }) => {
      const dice = diceFor(4);
      await operator.loadReference(commodityTable(CORN));
      const batches = [];
      for (let number = 1; number <= 12; number++) {
        await operator.call(number % 4 === 0 ? "suspend" : "resume", { type: "P12" });
        batches.push(await xx.submit(randomFile(dice, "XX"), year));
      }
      const everything = () =>
        Promise.all([
          ...batches.map((batch) => xx.results(batch)),
          ...["K1", "K2", "K3", "K4", "K5"].map((key) => xx.call("getPolicy", { key })),
        ]);
      const before = await everything();
      await cloud.clock.sleep(200 * 24 * 60 * MINUTE);
      expect(await operator.reprocessing("reprocess", year)).toMatchObject({
        changedRecords: 0,
        lanes: [{ state: "ready", batchesDone: 12 }],
      });
      const { closing } = (await operator.task("startReprocessingReport", year)).result;
      expect(closing.P10.before.records).toBeGreaterThan(0);
      for (const { before: was, after: is } of Object.values(closing)) expect(is).toEqual(was);
      expect((await operator.reprocessing("promote", year)).lanes).toMatchObject([
        { state: "promoted", generation: 2 },
      ]);
      expect(await everything()).toEqual(before);
    }),
  );

  it(
    "reports each changed record, why, the dollars moved and the closing totals",
    onService(async (service) => {
      const { operator, xx } = service;
      await withNewTable(service);
      await operator.reprocessing("reprocess", year);
      const { result, files } = await operator.task("startReprocessingReport", year);
      // The P14 falls, and with it the P20, the P20A and the P21, each of which carries the $250.50.
      expect(result).toMatchObject({ changedRecords: 4, dollars: { newlyAccepted: "0.00", newlyRejected: "250.50" } });
      expect(result.closing.P20A).toEqual({
        change: { records: -1, dollars: "-250.50" },
        before: { records: 2, dollars: "350.50" },
        after: { records: 1, dollars: "100.00" },
      });
      const report = operator.download(files);
      const rows = report["changes.csv"].trim().split("\r\n");
      expect(rows).toHaveLength(5);
      expect(rows[1]).toMatch(/^XX,2,2,P14,K2,A,R,,\d+,,"?Now breaks: .*Commodity/);
      expect(JSON.parse(report["reprocessing.json"]).changes.map(({ after }) => after)).toEqual(["R", "K", "R", "R"]);
      expect(report["report.html"]).toContain("-$250.50");
      expect(await claimsHeld(xx)).toBe(2);
    }),
  );

  it(
    "is promoted after catching up, and undone after catching up again",
    onService(async (service) => {
      const { operator, xx } = service;
      const [, soybeans] = await withNewTable(service);
      const statusOfSoybeans = async () => JSON.parse((await xx.results(soybeans))["summary.json"]).status;
      await operator.reprocessing("reprocess", year);
      await xx.submit(claiming("K3", CORN, "1.00"));
      expect((await operator.reprocessing("promote", year)).lanes).toMatchObject([
        { state: "promoted", batchesDone: 3 },
      ]);
      expect([await claimsHeld(xx), await heldKeys(xx, "K2", "P20"), await statusOfSoybeans()]).toEqual([
        2,
        [],
        "partial",
      ]);
      await xx.submit(claiming("K4", CORN, "1.00"));
      expect((await operator.reprocessing("undoPromotion", year)).lanes).toMatchObject([{ state: "ready" }]);
      expect([await claimsHeld(xx), await statusOfSoybeans()]).toEqual([4, "accepted"]);
      expect((await operator.task("startAudit")).result.clean).toBe(true);
      await expect(operator.call("undoPromotion", year)).rejects.toMatchObject({ status: 409 });
    }),
  );

  it(
    "resumes at the batch that failed, and holds up no upload meanwhile",
    onService(async (service) => {
      const { cloud, operator, xx } = service;
      await withNewTable(service);
      const mend = breakRequests(cloud, ({ by, input }) => by === "compare" && String(input.Key).includes("/2/g2-"));
      expect((await operator.reprocessing("reprocess", year)).lanes).toMatchObject([
        { state: "failed", batchesDone: 1 },
      ]);
      expect((await xx.submit(claiming("K3", CORN, "1.00"))).state).toBe("finished");
      mend();
      expect(await operator.reprocessing("reprocess", year)).toMatchObject({
        changedRecords: 4,
        lanes: [{ generation: 2, batchesDone: 3 }],
      });
      const started = [...cloud.sfn.executions.keys()].flatMap((arn) => arn.match(/\d-g2-a\d/) ?? []);
      expect(started).toEqual(["1-g2-a1", "2-g2-a1", "2-g2-a2", "3-g2-a1"]);
    }),
  );

  it(
    "takes an execution for each batch, so no history grows with the lane",
    onService(async ({ cloud, xx, operator }) => {
      for (let number = 1; number <= 30; number++) await xx.upload(fileOf("XX", policy("K1")));
      await cloud.clock.sleep(10 * MINUTE);
      expect((await operator.reprocessing("reprocess", year)).lanes).toMatchObject([{ batchesDone: 30 }]);
      const histories = [...cloud.sfn.executions]
        .filter(([arn]) => arn.includes("-g2-"))
        .map(([, { events }]) => events);
      expect([histories.length, new Set(histories).size]).toEqual([30, 1]);
    }),
  );

  it(
    "shows a batch only as much of another year as it first saw",
    onService(async ({ xx, operator }) => {
      await xx.submit(fileOf("XX", policy("K1")));
      const statuses = [];
      for (const key of ["K1", "K2"]) statuses.push((await xx.submit(fileOf("XX", debt(key)), { year: 9999 })).status);
      await xx.submit(fileOf("XX", policy("K2"), deletion("K1")));
      expect(statuses[0] === "accepted" && statuses[1] !== "accepted").toBe(true);
      expect(await operator.reprocessing("reprocess", { year: 9999 })).toMatchObject({
        changedRecords: 0,
        lanes: [{ batchesDone: 2 }],
      });
    }),
  );

  it(
    "is refused for a year with no batches, as is a promotion of nothing",
    onService(async ({ xx, operator }) => {
      await xx.submit(claiming("K1", CORN, "1.00"));
      await expect(operator.call("reprocess", { year: 2026 })).rejects.toThrow("no batches for 2026");
      await expect(operator.call("promote", year)).rejects.toThrow("Nothing has been reprocessed");
    }),
  );
});

describe("the year-end schedule", () => {
  it(
    "starts one run however often it fires, even after that run is promoted",
    onService(async (service) => {
      const { cloud, operator } = service;
      await withNewTable(service);
      const fire = () => cloud.invoke("year-end", { scheduledTime: "2027-07-01T07:00:00Z" });
      await Promise.all([fire(), fire()]);
      await operator.reprocessing("promote", year);
      await fire();
      expect((await operator.call("getReprocessing", year)).lanes).toMatchObject([
        { state: "promoted", generation: 2 },
      ]);
    }),
  );

  it.each([
    ["2027-07-01T05:00:00Z", undefined, 2027],
    ["2027-06-30T14:00:00Z", undefined, 2027],
    ["2028-02-15T05:00:00Z", undefined, 2027],
    ["2028-01-01T06:00:00Z", "12-31", 2027],
  ])("firing at %s, with last day %s, means %i", (time, lastDay, ended) => {
    expect(yearEndedBy(new Date(time), lastDay)).toBe(ended);
  });
});
