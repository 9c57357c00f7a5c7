import { describe, expect, it } from "vitest";
import { addressOf, onService } from "../service/service.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { judge } from "../support/lanes.ts";
import { desk, sample } from "./escrow.ts";

const COLLECTIONS = sample("trs-summary-and-detail.xml");
const listed = async (operator) => (await operator.call("listExports", { kind: "trs" })).exports;

describe("a TRS export", () => {
  it.each([
    ["summary", "50410.75", 4],
    ["summary-and-detail", "50410.75", 4],
    ["detail", "49985.75", 5],
  ])(
    "of type %s holds what was accepted, and is accepted itself",
    onService(async (service, type, totalAmount, totalCount) => {
      await service.operator.submit(COLLECTIONS);
      const { result } = await service.operator.task("startTrsExport", { selection: { type } });
      expect(result).toMatchObject({ kind: "trs", number: 1, totalAmount, totalCount, selection: { pii: false } });
      const { summary } = await judge((await desk(service).files(result))[result.fileName]);
      expect([summary.format, summary.status]).toEqual(["trs", "accepted"]);
    }),
  );

  it(
    "is empty where nothing is stored, and exports are listed a page at a time",
    onService(async ({ operator }) => {
      await Promise.all([1, 2, 3].map(() => operator.task("startTrsExport", { selection: {} })));
      const page = await operator.call("listExports", { kind: "trs", limit: 2 });
      expect(page.exports).toMatchObject([{ number: 3, totalAmount: "0.00", totalCount: 0 }, { number: 2 }]);
      expect(await operator.call("listExports", { kind: "trs", cursor: page.cursor })).toMatchObject({
        exports: [{ number: 1 }],
      });
      await expect(operator.call("getExport", { kind: "trs", number: 4 })).rejects.toMatchObject({ status: 404 });
    }),
  );
});

describe("saved definitions", () => {
  const withDefinitions = (test) =>
    onService(async ({ cloud, operator }, ...cases) => {
      for (const frequency of ["daily", "weekly", "monthly"])
        await operator.call("saveDefinition", { definition: { name: frequency, frequency } });
      const fire = (date) => cloud.invoke("due-extracts", { scheduledTime: `${date}T08:00:00Z` });
      await test({ cloud, operator, fire }, ...cases);
    });

  it.each([
    ["2026-11-26", []],
    ["2026-11-27", ["daily"]],
    ["2026-11-28", ["weekly"]],
    ["2026-12-01", ["daily", "monthly"]],
  ])(
    "that are due on %s are %j",
    withDefinitions(async ({ fire }, date, due) => expect(await fire(date)).toEqual({ date, due })),
  );

  it(
    "make one extract each, however often the schedule fires",
    withDefinitions(async ({ cloud, operator, fire }) => {
      await operator.submit(COLLECTIONS);
      await operator.call("removeDefinition", { name: "daily" });
      cloud.odds = { twin: 1 };
      await Promise.all([fire("2026-12-01"), fire("2026-12-01")]);
      await cloud.clock.sleep(60 * MINUTE);
      await fire("2026-12-01");
      await cloud.clock.sleep(60 * MINUTE);
      expect(await listed(operator)).toMatchObject([
        {
          by: "scheduler",
          from: "2026-11-01",
          to: "2026-11-30",
          totalAmount: "50410.75",
          fileName: expect.stringMatching(/^monthly_20261130_/),
        },
      ]);
      await expect(operator.call("removeDefinition", { name: "daily" })).rejects.toMatchObject({ status: 404 });
    }),
  );
});

describe("an AIP", () => {
  it.each([
    ["SRF", sample("srf-payments.txt")],
    ["TRS", COLLECTIONS],
  ])(
    "can neither send nor read %s files",
    onService(async ({ operator, xx }, aip, content) => {
      const own = await xx.submit(content);
      expect(own).toMatchObject({ aip: "XX", status: "refused" });
      expect(Object.keys(await xx.results(own)).sort()).toEqual(["findings.csv", "report.html", "summary.json"]);
      expect((await operator.call("listLanes", { aip })).lanes).toEqual([]);

      const batch = await operator.submit(content, { aip: "XX" });
      expect(batch).toMatchObject({ aip, number: 1, status: "accepted" });
      await expect(xx.call("getUpload", { uploadId: batch.uploadId })).rejects.toMatchObject({ status: 404 });
      for (const [name, request] of [
        ["getBatch", addressOf(batch)],
        ["listBatches", { aip }],
        ["getPolicy", { aip, key: "ACH-0001" }],
      ])
        await expect(xx.call(name, request)).rejects.toMatchObject({ status: 403 });
      expect(await xx.call("getPolicy", { key: "ACH-0001" })).toEqual({ policies: [] });
      expect((await xx.call("listBatches")).batches).toMatchObject([{ aip: "XX" }]);
    }),
  );

  it(
    "can neither make nor read an export",
    onService(async ({ operator, xx }) => {
      const { taskId } = await operator.task("startTrsExport", { selection: {} });
      for (const [name, request] of [
        ["getTask", { taskId }],
        ["getExport", { kind: "trs", number: 1 }],
        ["listExports", { kind: "trs" }],
        ["startTrsExport", { selection: {} }],
        ["startSrfExport", { from: "2026-11-01", to: "2026-11-30" }],
        ["getSrfSettings"],
        ["listDefinitions"],
      ])
        await expect(xx.call(name, request)).rejects.toMatchObject({ status: 403 });
    }),
  );
});
