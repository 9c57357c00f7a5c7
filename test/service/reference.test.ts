import { describe, expect, it } from "vitest";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { CORN, commodityTable, fileOf, payment, policy, SOYBEANS, YEAR } from "../simulation/records.ts";
import { breakRequests, onService } from "./service.ts";

const SOY = fileOf("XX", policy("K1", SOYBEANS));
const PLANS = { [`${YEAR}_A00460_InsurancePlan_YTD.txt`]: "Insurance Plan Code\n02\n" };

describe("reference tables", () => {
  it(
    "judge the batches received after their load, which name the snapshot",
    onService(async ({ xx, operator }) => {
      expect(await xx.call("getReference")).toEqual({ snapshot: null });
      expect((await xx.submit(SOY)).status).toBe("accepted");
      const { snapshot } = (await operator.loadReference(commodityTable(CORN))).result;
      expect(snapshot.tables).toMatchObject([{ code: "A00420", year: YEAR, rows: 1 }]);
      expect(await xx.call("getReference")).toEqual({ snapshot: { ...snapshot, loadedBy: "an operator" } });
      const summary = JSON.parse((await xx.results(await xx.submit(SOY)))["summary.json"]);
      expect(summary).toMatchObject({ status: "partial", batch: { reference: snapshot.id } });
    }),
  );

  it(
    "stay pinned to a batch through a replay, and so do suspensions",
    onService(async ({ cloud, xx, operator }) => {
      const mend = breakRequests(cloud, ({ by }) => by === "gather");
      await xx.submit(SOY);
      mend();
      await operator.loadReference(commodityTable(CORN));
      await operator.call("suspend", { type: "P10" });
      await operator.call("replayAll");
      await cloud.clock.sleep(MINUTE);
      expect((await xx.call("listBatches")).batches).toMatchObject([{ status: "accepted" }]);
    }),
  );

  it(
    "from two loads at once are all kept",
    onService(async ({ operator }) => {
      await Promise.all([commodityTable(CORN), PLANS].map((files) => operator.loadReference(files)));
      expect((await operator.call("getReference")).snapshot.tables).toMatchObject([
        { code: "A00420" },
        { code: "A00460" },
      ]);
    }),
  );

  it(
    "take in a dated file by key",
    onService(async ({ xx, operator }) => {
      await operator.loadReference(commodityTable(SOYBEANS));
      const change = { [`${YEAR}_A00420_Commodity_20260901.txt`]: `Commodity Code\n${CORN}\n` };
      expect((await operator.loadReference(change)).result.snapshot.tables).toMatchObject([{ rows: 2 }]);
      expect((await xx.submit(SOY)).status).toBe("accepted");
    }),
  );

  it(
    "are not put back by a late twin of an earlier load",
    onService(async ({ cloud, operator }) => {
      const { taskId } = await operator.loadReference(commodityTable(CORN));
      const { snapshot } = (await operator.loadReference(commodityTable(CORN, SOYBEANS))).result;
      await cloud.invoke("load-reference", { taskId });
      expect(await operator.call("getReference")).toEqual({ snapshot });
    }),
  );

  it(
    "that are damaged are refused by line, and the snapshot in force stays",
    onService(async ({ operator }) => {
      const { snapshot } = (await operator.loadReference(PLANS)).result;
      const load = await operator.loadReference(commodityTable(CORN, "0081|more|fields"));
      expect(load).toMatchObject({ state: "refused", error: { message: expect.stringMatching(/line 3/i) } });
      expect(await operator.call("getReference")).toEqual({ snapshot });
    }),
  );

  it(
    "are refused if one was never uploaded",
    onService(async ({ operator }) => {
      const { taskId } = await operator.call("createReferenceLoad", { files: [{ name: "a.txt", length: 1 }] });
      expect(await operator.task("startReferenceLoad", { taskId })).toMatchObject({
        state: "refused",
        error: { code: "not-uploaded" },
      });
    }),
  );
});

describe("a suspension", () => {
  it(
    "rejects its record type until it is lifted",
    onService(async ({ xx, operator }) => {
      const file = fileOf("XX", policy("K1"), payment("K1", "Y1", "5"));
      await operator.call("suspend", { type: "p12" });
      expect(await xx.call("listSuspensions")).toEqual({ suspended: ["P12"] });
      expect((await xx.submit(file)).records).toMatchObject({ accepted: 2, rejected: 1 });
      expect(await operator.call("resume", { type: "P12" })).toEqual({ suspended: [] });
      expect((await xx.submit(file)).status).toBe("accepted");
    }),
  );

  it(
    "of a type that does not exist is refused",
    onService(async ({ operator }) => {
      await expect(operator.call("suspend", { type: "P21Z" })).rejects.toMatchObject({
        status: 400,
        code: "unknown-record-type",
      });
    }),
  );

  it(
    "of an SRF or TRS type is refused, as it would stop nothing",
    onService(async ({ operator }) => {
      for (const type of ["DX", "Summary"])
        await expect(operator.call("suspend", { type })).rejects.toThrow(`There is no record type ${type} to suspend`);
      await operator.call("suspend", { type: "20" });
      expect(await operator.call("suspend", { type: "payment" })).toEqual({ suspended: ["20", "PAYMENT"] });
    }),
  );
});
