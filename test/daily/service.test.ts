import { describe, expect, it } from "vitest";
import { desk, claim as escrowClaim, NOVEMBER } from "../exports/escrow.ts";
import { onService } from "../service/service.ts";
import { CORN, claim, commodityTable, fileOf, payment, policy, SOYBEANS, YEAR } from "../simulation/records.ts";
import { linesOf, outstandingOf, statementOf, tryFile } from "./desk.ts";

const year = { year: YEAR };
const unbalanced = (key) => [policy(key), claim(key, 1, { paid: "100.00", owed: "90.00" })].flat();

describe("a dry run", () => {
  it(
    "makes no lane, takes no number, and is not remembered as an earlier sending",
    onService(async ({ xx }) => {
      const file = fileOf("XX", policy("K1"), payment("K1", "Y1", "10.00"));
      expect(await tryFile(xx, file)).toMatchObject({ state: "finished", status: "accepted" });
      expect(await xx.call("listLanes", {})).toEqual({ lanes: [] });
      const batch = await xx.submit(file);
      expect(batch.number).toBe(1);
      expect((await xx.results(batch))["summary.json"]).not.toMatch(/same bytes|dryRun/);
    }),
  );

  it(
    "shows what the batch would remove, and removes nothing",
    onService(async ({ xx }) => {
      await xx.submit(fileOf("XX", policy("K1"), payment("K1", "Y1", "10.00")));
      const { files } = await tryFile(xx, fileOf("XX", ["P49|K1|01"]));
      expect(JSON.parse(files["summary.json"]).movements.P12).toEqual({ removed: { records: 1, dollars: "10.00" } });
      expect((await xx.call("getStatus", {})).lanes[0].standing.P12.dollars).toBe("10.00");
    }),
  );
});

describe("what is outstanding", () => {
  it(
    "lists escrow apart, and a claim that comes back under new keys mends the old ones",
    onService(async ({ xx }) => {
      await xx.submit(fileOf("XX", unbalanced("K1")));
      expect((await xx.call("listOutstanding", {})).totals).toEqual({
        records: 3,
        byType: { P20A: { records: 1, dollars: "100.00" }, P21: { records: 1, dollars: "90.00" } },
        escrow: { records: 1, dollars: "100.00" },
      });
      const renamed = fileOf("XX", policy("K1"), claim("K1", 1, { paid: "100.00" })).replaceAll("K1C1", "NEW");
      const summary = JSON.parse((await xx.results(await xx.submit(renamed)))["summary.json"]);
      expect(summary.outstanding).toEqual({ mended: 3, again: 0, new: 0, earlier: 0 });
      expect(await outstandingOf(xx)).toEqual([]);
    }),
  );

  it(
    "lists only the latest version of a claim that is rejected twice, and keeps its escrow",
    onService(async ({ xx }) => {
      await xx.submit(fileOf("XX", unbalanced("K1")));
      const second = fileOf("XX", unbalanced("K1")).replace("K1C1D||E||881|20261110|100.00", "OTHER||M||||70.00");
      await xx.submit(second);
      expect((await xx.call("listOutstanding", {})).totals).toMatchObject({
        byType: { P20A: { records: 1, dollars: "70.00" }, P21: { records: 1, dollars: "90.00" } },
        escrow: { records: 1, dollars: "100.00" },
      });
      expect((await statementOf(xx, "outstanding")).files["resend.txt"]).not.toContain("K1C1D");
    }),
  );

  it(
    "is written as it was sent, and a delete with the records that came after it",
    onService(async ({ xx }) => {
      await xx.submit(fileOf("XX", policy("K1"), payment("K1", "OLD", "5.00")));
      const [producer, extra] = [policy("K2")[0], "P12|K2|Y1|00|40.00|20261105|Y|400.00"];
      await xx.submit(fileOf("XX", ["P49|K1|1", policy("K1")[0]], payment("K1", "NEW", "777.00"), [producer, extra]));
      const resent = (await statementOf(xx, "outstanding")).files["resend.txt"];
      expect(resent).toContain(`${extra}\n`);
      expect(
        linesOf(resent)
          .filter((line) => line.includes("|K1|"))
          .map((line) => line.split("|")[4]),
      ).toEqual(["1", "4170023", "NEW"]);
    }),
  );

  it(
    "ages a record from its first rejection, and brings a dismissed one back if it is rejected again",
    onService(async ({ cloud, xx }) => {
      const file = fileOf("XX", policy("K1"), payment("K1", "Y1", "-5.00"));
      await xx.submit(file);
      await expect(xx.call("dismiss", { reason: "No selection." })).rejects.toMatchObject({ status: 400 });
      expect((await xx.call("dismiss", { all: true, reason: "Never." })).dismissed.records).toBe(1);
      expect(await outstandingOf(xx)).toEqual([]);
      await cloud.clock.sleep(3 * 86_400_000);
      await xx.submit(file);
      expect(await outstandingOf(xx)).toMatchObject([{ batch: 2, firstBatch: 1, ageDays: 3, amount: "-5.00" }]);
    }),
  );
});

it(
  "status makes as many requests of a long lane as of a short one",
  onService(async ({ cloud, xx, yy }) => {
    await yy.submit(fileOf("YY", unbalanced("K0")));
    for (let batch = 0; batch < 6; batch++)
      await xx.submit(fileOf("XX", unbalanced(`K${batch}`), unbalanced(`L${batch}`)));
    await cloud.clock.sleep(60_000);
    const before = cloud.tamper;
    let requests = 0;
    cloud.tamper = (request, perform) => ++requests && before(request, perform);
    await yy.call("getStatus", {});
    const short = requests;
    await xx.call("getStatus", {});
    expect([short > 0, requests - short]).toEqual([true, short]);
  }),
);

it(
  "an AIP reaches no other's dry run, statement, file or figures",
  onService(async ({ xx, yy }) => {
    const file = fileOf("XX", unbalanced("K1"));
    const { uploadId } = await tryFile(xx, file);
    await xx.submit(file);
    const { taskId } = await statementOf(xx, "ledger");
    await expect(yy.call("getDryRun", { uploadId })).rejects.toMatchObject({ status: 404 });
    await expect(yy.call("getStatement", { taskId })).rejects.toMatchObject({ status: 404 });
    await expect(yy.call("getBatchUpload", { aip: "XX", ...year, number: 1 })).rejects.toMatchObject({ status: 403 });
    await expect(yy.call("listOutstanding", {})).rejects.toMatchObject({ status: 404 });
    expect(await yy.call("getStatus", {})).toEqual({ lanes: [] });
    expect(xx.download([await xx.call("getBatchUpload", { aip: "XX", ...year, number: 1 })])).toEqual({
      "batch-1": file,
    });
  }),
);

it(
  "findings come in pages, by rule or by search",
  onService(async ({ xx }) => {
    const keys = ["K1", "K2", "K3"];
    await xx.submit(fileOf("XX", ...keys.map((key) => [policy(key), payment(key, "Y1", "-5.00")])));
    const address = { aip: "XX", ...year, number: 1 };
    const first = await xx.call("listFindings", { ...address, rule: 1200702, limit: 2 });
    const second = await xx.call("listFindings", { ...address, rule: 1200702, limit: 2, cursor: first.cursor });
    expect([...first.findings, ...second.findings].map(({ line }) => line)).toEqual(["3", "6", "9"]);
    expect(second.cursor).toBeUndefined();
    const { findings } = await xx.call("listFindings", { ...address, rule: 1200702, search: "k2" });
    expect(findings).toMatchObject([{ policy: "K2" }]);
  }),
);

it(
  "a promotion counts a lost claim once, and tells its AIP",
  onService(async ({ cloud, operator, xx }) => {
    const file = fileOf("XX", policy("K1", SOYBEANS), claim("K1", 1, { paid: "250.50" }));
    const batch = await xx.submit(file);
    await xx.submit(file);
    await operator.loadReference(commodityTable(CORN));
    await operator.reprocessing("reprocess", year);
    const { result } = await operator.task("startReprocessingReport", year);
    expect(result.dollars).toEqual({ newlyAccepted: "0.00", newlyRejected: "250.50" });
    expect(result.closing.P20A.change).toEqual({ records: -1, dollars: "-250.50" });
    expect((await statementOf(xx, "changes")).result.records).toBe(0);

    await operator.reprocessing("promote", year);
    // The P14 and the claim's three records change, in each of two batches.
    expect(linesOf((await statementOf(xx, "changes")).files["changes.csv"])).toHaveLength(1 + 8);
    expect(JSON.parse((await xx.results(batch))["summary.json"]).notices[0]).toMatch(/verdicts of 4 records changed/);
    await operator.reprocessing("undoPromotion", year);
    expect(JSON.stringify(cloud.announced)).toMatch(/promoted.*undone/);
    expect((await xx.results(batch))["summary.json"]).not.toContain("reprocessed");
  }),
);

it(
  "reference history, use and remove say what they change",
  onService(async ({ operator, xx }) => {
    const first = (await operator.loadReference(commodityTable(CORN))).result;
    expect(first.changes).toEqual(["Added table A00420 for 2027, with 1 row."]);
    const second = (await operator.loadReference(commodityTable(CORN, SOYBEANS))).result;
    expect(second.changes).toEqual(["Changed table A00420 for 2027: it had 1 row, and has 2."]);
    expect((await statementOf(xx, "reference")).files).toEqual({
      "2027_A00420_YTD.txt": "Commodity Code\n0041\n0081\n",
    });

    const soybeans = fileOf("XX", policy("K1", SOYBEANS));
    await operator.call("useReference", { snapshot: first.snapshot.id });
    expect((await xx.submit(soybeans)).status).toBe("partial");
    expect((await operator.call("removeReference", { name: "a00420" })).changes).toEqual([
      "Removed table A00420 for 2027.",
    ]);
    expect((await xx.submit(soybeans)).status).toBe("accepted");
    const { history } = await operator.call("listReferenceHistory", {});
    expect(history.map(({ action }) => action)).toEqual(["remove", "use", "load", "load"]);
    await expect(operator.call("useReference", { snapshot: "0000" })).rejects.toMatchObject({ status: 404 });
    await expect(operator.call("removeReference", { name: "A00420" })).rejects.toMatchObject({ status: 404 });
  }),
);

describe("an SRF export", () => {
  const voidIt = ({ operator }, number) => operator.call("voidExport", { number, reason: "Treasury sent it back." });

  it(
    "can be previewed without paying or numbering anything",
    onService(async (service) => {
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("XX", escrowClaim("K1", [[100, 1]]));
      const { result, files } = await service.operator.task("startSrfDryRun", NOVEMBER);
      expect(result).toMatchObject({ dryRun: true, totalAmount: "100.00", fileName: null });
      expect(files.filter(({ name }) => !name.endsWith(".csv"))).toEqual([]);
      expect(await exported()).toMatchObject({ number: 1, totalAmount: "100.00" });
    }),
  );

  it(
    "that is voided falls due again once, and no other export's dollars do",
    onService(async (service) => {
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("XX", escrowClaim("K1", [[100, 1]]));
      await exported();
      await send(
        "XX",
        escrowClaim("K1", [
          [100, 1],
          [30, 2],
        ]),
        escrowClaim("K2", [[7, 3]]),
      );
      expect((await exported()).totalAmount).toBe("37.00");
      // The claim's first check is issued anew, so the dollars to be freed have moved.
      await send(
        "XX",
        escrowClaim("K1", [
          [100, 9],
          [30, 2],
        ]),
      );
      expect((await exported()).totalAmount).toBe("0.00");

      expect(await voidIt(service, 1)).toMatchObject({ alreadyVoid: false, void: { amount: "100.00" } });
      expect((await service.operator.task("startSrfDryRun", NOVEMBER)).result.totalAmount).toBe("100.00");
      expect((await exported({ from: "2026-12-01", to: "2026-12-31" })).totalAmount).toBe("0.00");
      expect((await exported()).totalAmount).toBe("100.00");
      expect((await voidIt(service, 1)).alreadyVoid).toBe(true);
      expect((await exported()).totalAmount).toBe("0.00");
      await expect(voidIt(service, 3)).rejects.toMatchObject({ status: 409 });
      expect((await service.operator.call("getExport", { kind: "srf", number: 1 })).export.void.number).toBe(1);
    }),
  );

  it(
    "has one payee changed without the others",
    onService(async (service) => {
      const before = (await desk(service).setUp()).settings.payees;
      const { settings } = await service.operator.call("savePayee", { code: "YY", accountNumber: "5550001234" });
      expect(settings.payees).toEqual({ ...before, YY: { ...before.YY, accountNumber: "******1234" } });
      await expect(service.operator.call("savePayee", { code: "QQ", name: "NEW" })).rejects.toMatchObject({
        status: 400,
      });
    }),
  );
});
