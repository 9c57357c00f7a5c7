import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { claim, desk, NOVEMBER } from "../exports/escrow.ts";
import { breakRequests, metricsOf, onService } from "../service/service.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { CORN, commodityTable, fileOf, payment, policy, SOYBEANS, YEAR } from "../simulation/records.ts";

const LANE = { aip: "XX", year: YEAR };
const SEPTEMBER = { from: "2026-09-01", to: "2026-09-30" };
const OCTOBER = { from: "2026-10-01", to: "2026-10-31" };
const BEHIND = { status: 409, code: "table-behind", message: expect.stringContaining("winnow restore") };

const atDesk = (test) =>
  onService(async (service, ...cases) => {
    const { cloud, operator } = service;
    const work = desk(service);
    await work.setUp();
    const rest = () => cloud.clock.sleep(30 * MINUTE);
    const tools = {
      rest,
      backup: () => rest().then(() => cloud.dynamo.backup()),
      rewind: (backup) => rest().then(() => cloud.dynamo.restore(backup)),
      restore: () => operator.task("startRestore", {}),
      /** The cents of every payment in every SRF file that was ever written, whatever the table says. */
      paid: () =>
        [...cloud.s3.objects]
          .filter(([name]) => name.endsWith(".srf"))
          .flatMap(([, { bytes }]) => bytes.toString().split("\n"))
          .filter((line) => /^D[NW]/.test(line))
          .map((line) => BigInt(line.slice(22, 42))),
    };
    await test({ ...service, ...work, ...tools }, ...cases);
  });

/** The table's items by their keys, less the traces of a restore itself, the list that the sweep tidies and the totals that a read keeps. */
function contentOf(items) {
  const kept = items.filter(
    ({ pk, body }) => !/^(awaited|outstanding\/|task\/restore-)/.test(pk) && !body?.includes("startRestore"),
  );
  return Object.fromEntries(kept.map((item) => [`${item.pk} ${item.sk}`, item]));
}

const isJournal = ({ service, input }) => service === "s3" && (input.Key ?? input.Prefix).startsWith("journal/");

/** Makes the service write as release 0.1.0 did, until the function that it returns is called. */
function withoutJournal(cloud) {
  const { tamper } = cloud;
  cloud.tamper = (request, perform) => {
    if (isJournal(request)) return {};
    if (request.action !== "PutItem") return perform();
    const { stamp: _, ...Item } = request.input.Item;
    return perform({ ...request.input, Item });
  };
  return () => {
    cloud.tamper = tamper;
  };
}

async function outstandingOf(caller) {
  const { totals, records } = await caller.call("listOutstanding", { year: YEAR });
  return { count: totals.records, policies: records.map(({ policy }) => policy) };
}

async function useEverything({ cloud, operator, xx, yy, send, exported }) {
  await operator.loadReference(commodityTable(CORN));
  await xx.submit(fileOf("XX", claim("K1", [[5000, 11]]), policy("K2", SOYBEANS)), { name: "first.txt" });
  await exported();
  await operator.call("suspend", { type: "P55" });
  // One entry is stored as bytes, and one is so large that it goes to S3.
  const payments = (key, count) =>
    Array.from({ length: count }, () => payment(key, randomBytes(7).toString("hex"), "1"));
  await yy.submit(fileOf("YY", policy("A"), ...payments("A", 30), policy("B"), ...payments("B", 3000)));

  const mend = breakRequests(cloud, ({ by }) => by === "report");
  await send("XX", policy("K3"));
  mend();
  await operator.call("abandonBatch", { ...LANE, number: 2, reason: "It cannot finish." });

  await send("XX", claim("K1", [[5000, 11]], { number: 2 }));
  await exported();
  await operator.call("releaseCheck", { hold: "2-1", reason: "The bank confirms it." });
  await operator.loadReference(commodityTable(CORN, SOYBEANS));
  await operator.reprocessing("reprocess", LANE);
  await operator.reprocessing("promote", LANE);
  await operator.task("startTrsExport", { selection: {} });

  // Export 3 is voided and paid again by export 4. No export has acted on the void of export 5.
  await send("YY", claim("C", [[300, 21, "20261010"]]), claim("D", [[40, 22, "20260910"]], { number: 2 }));
  await exported(OCTOBER);
  await operator.call("voidExport", { number: 3, reason: "Treasury returned the file." });
  await exported(OCTOBER);
  await exported(SEPTEMBER);
  await operator.call("voidExport", { number: 5, reason: "The file was never sent." });

  await send("YY", payment("NONE1", "PAY1", "1"), payment("NONE2", "PAY2", "2"));
  await yy.call("dismiss", { year: YEAR, policy: "NONE1", reason: "It was sent by mistake." });
  await outstandingOf(yy);
  for (const name of ["Kept", "Dropped"])
    await operator.call("saveDefinition", { definition: { name, frequency: "daily" } });
  await operator.call("savePerson", { email: "leaver@example.com", role: "operator" });
  await operator.call("removeDefinition", { name: "Dropped" });
  await operator.call("removePerson", { email: "leaver@example.com" });
}

describe("a restore", () => {
  it(
    "brings back every item as it was, from any moment and from an empty table",
    atDesk(async (service) => {
      const { cloud, operator, yy, backup, rewind, restore, exported, paid } = service;
      const moments = [[]];
      let writes = 0;
      const keep = () => ++writes % 11 === 0 && moments.push(cloud.dynamo.backup());
      cloud.on("item", keep);
      await useEverything(service);
      cloud.off("item", keep);
      const whole = await backup();
      expect(moments.length).toBeGreaterThan(10);
      expect(whole.some(({ packed }) => packed)).toBe(true);

      const journal = new Set(cloud.s3.objects.keys());
      for (const moment of moments) {
        // Each is a first restore: the journal forgets the actions of those before it.
        for (const name of cloud.s3.objects.keys()) if (!journal.has(name)) cloud.s3.objects.delete(name);
        await rewind(moment);
        expect((await restore()).result).toMatchObject({ lastExports: { srf: 5, trs: 1 }, unknownUploadCount: 0 });
        expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(whole));
      }

      await rewind([]);
      await restore();
      expect((await operator.task("startAudit", {})).result.clean).toBe(true);
      expect(await operator.call("listPeople")).toEqual({ people: [] });
      expect((await operator.call("listDefinitions")).definitions).toMatchObject([{ name: "Kept" }]);
      expect(await outstandingOf(yy)).toEqual({ count: 1, policies: ["NONE2"] });
      const { exports } = await operator.call("listExports", { kind: "srf" });
      expect(exports.filter((each) => each.void).map(({ number }) => number)).toEqual([5, 3]);
      // The released check and the dollars of export 5 are due, and those of export 3 are not due a third time.
      const next = await exported({ from: SEPTEMBER.from, to: NOVEMBER.to });
      expect(next).toMatchObject({ number: 6, totalAmount: "5040.00", released: [{ hold: "2-1" }] });
      expect(paid()).toEqual([500000n, 30000n, 30000n, 4000n, 500000n, 4000n]);
    }),
  );

  it(
    "keeps the batch numbers, so that the next batch and the next export go on from them",
    atDesk(async ({ xx, send, exported, backup, rewind, restore, paid }) => {
      await send("XX", claim("K1", [[5000, 11]]));
      const then = await backup();
      await exported();
      const second = await xx.submit(fileOf("XX", claim("K2", [[70, 12]])));
      await rewind(then);

      expect((await restore()).result.lanes).toEqual([{ ...LANE, committed: 2 }]);
      expect((await xx.call("getUpload", { uploadId: second.uploadId })).batch).toEqual(second);
      expect(await xx.submit(fileOf("XX", claim("K3", [[4, 13]])))).toMatchObject({ number: 3, state: "finished" });
      expect(await exported()).toMatchObject({ number: 2, totalAmount: "74.00", alreadyExported: "5000.00" });
      expect(paid()).toEqual([500000n, 7400n]);
    }),
  );

  it(
    "mends a backup that has a shard's record but not all of its entries",
    atDesk(async ({ cloud, send, backup, rewind, restore }) => {
      const moments = [];
      cloud.on(
        "item",
        ({ after }) => after?.pk.startsWith("items/") && moments.push([...cloud.dynamo.backup(), after]),
      );
      await send("XX", policy("K1"), policy("K2"));
      const whole = await backup();
      await rewind(moments[0].filter(({ pk }) => !pk.includes("K2")));
      await restore();
      expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(whole));
    }),
  );

  it(
    "takes in, for their sender and in order, files that were stored while the table was behind",
    atDesk(async ({ cloud, operator, xx, backup, rewind, restore, rest }) => {
      const then = await backup();
      const files = ["K1", "K2"].map((key) => fileOf("XX", policy(key)));
      const targets = [];
      for (const { length } of files) targets.push(await xx.call("createUpload", { length }));
      await rewind(then);
      cloud.odds = { lostEvent: 1 };
      for (const index of [1, 0]) {
        xx.put(targets[index], files[index]);
        await rest();
      }

      await restore();
      await operator.call("replayAll");
      await rest();
      expect((await xx.call("listBatches")).batches).toMatchObject([
        { ...LANE, number: 2, state: "finished", uploadId: targets[0].uploadId },
        { ...LANE, number: 1, state: "finished", uploadId: targets[1].uploadId },
      ]);
    }),
  );

  it(
    "that is cut short leaves the table behind, and goes on when it is run again",
    atDesk(async ({ cloud, xx, send, exported, backup, rewind, restore }) => {
      const then = await backup();
      for (const number of [1, 2, 3]) {
        await send("XX", claim(`K${number}`, [[100, number]]));
        await exported();
        await cloud.clock.sleep(24 * 60 * MINUTE);
      }
      const whole = await backup();
      await rewind(then);

      let writes = 0;
      const mend = breakRequests(cloud, ({ by, action }) => by === "restore" && action === "PutItem" && ++writes > 12);
      expect((await restore()).state).toBe("failed");
      mend();
      expect(cloud.dynamo.items("exports/")).toHaveLength(1);
      await expect(xx.upload("anything")).rejects.toMatchObject(BEHIND);
      expect((await restore()).state).toBe("done");
      expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(whole));
    }),
  );

  it(
    "goes on in further steps when one has not the time",
    atDesk(async ({ cloud, operator, send, backup, rewind, rest }) => {
      const then = await backup();
      for (let number = 1; number <= 12; number++) await send("XX", policy(`K${number}`));
      const whole = await backup();
      await rewind(then);
      let steps = 0;
      cloud.on("invocation", ({ name, error }) => {
        if (name === "restore") steps++;
        if (name === "restore") expect(error).toBeUndefined();
      });
      const { taskId } = await operator.call("startRestore");
      cloud.latency = { dynamo: 4000 };
      await rest();
      cloud.latency = {};
      expect((await operator.call("getTask", { taskId })).state).toBe("done");
      expect(steps).toBeGreaterThan(2);
      expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(whole));
    }),
  );

  it(
    "ends the console's sessions, and changes nothing in a table that lacks nothing",
    atDesk(async ({ cloud, send, backup, rewind, restore }) => {
      const session = { pk: "sessions", sk: "hash", version: 1, revision: 1, body: "{}" };
      cloud.dynamo.set(session, session);
      const then = await backup();
      expect((await restore()).result.restoredRecords).toBe(0);
      expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(then));
      await send("XX", policy("K1"));
      await rewind(then);
      await restore();
      expect(cloud.dynamo.items("sessions")).toEqual([]);
    }),
  );
});

describe("while the table is behind", () => {
  async function payAndRewind({ send, exported, backup, rewind }) {
    await send("XX", claim("K1", [[5000, 11]]));
    const then = await backup();
    await exported();
    await rewind(then);
    return then;
  }

  it(
    "nothing can be sent, changed or exported, and the sweep rings the alarm",
    atDesk(async (service) => {
      const { cloud, operator, xx, paid } = service;
      const then = await payAndRewind(service);
      await expect(xx.upload("anything")).rejects.toMatchObject(BEHIND);
      const requests = {
        startSrfExport: NOVEMBER,
        startTrsExport: { selection: {} },
        suspend: { type: "P20" },
        reprocess: LANE,
        replayAll: {},
      };
      for (const [route, request] of Object.entries(requests)) {
        await expect(operator.call(route, request), route).rejects.toMatchObject(BEHIND);
      }
      await cloud.invoke("sweep", {});
      expect(metricsOf(cloud, "StuckBatches")).toEqual([1]);

      const butActions = (items) => contentOf(items.filter(({ pk }) => pk !== "actions"));
      expect(butActions(cloud.dynamo.backup())).toEqual(butActions(then));
      expect((await operator.call("listActions")).actions[0]).toMatchObject({
        action: "replayAll",
        outcome: "refused",
      });
      expect(paid()).toEqual([500000n]);
    }),
  );

  it(
    "the list of exports says that it may lack some",
    atDesk(async (service) => {
      const { operator, restore } = service;
      const listed = () => operator.call("listExports", { kind: "srf" });
      await payAndRewind(service);
      expect(await listed()).toEqual({ exports: [], notices: [expect.stringContaining("winnow restore")] });
      await restore();
      expect(await listed()).toEqual({ exports: [expect.objectContaining({ number: 1 })] });
    }),
  );

  it(
    "the files of an export are not given, since it may have been voided",
    atDesk(async ({ operator, send, exported, files, backup, rewind, restore }) => {
      await send("XX", claim("K1", [[5000, 11]]));
      const made = await exported();
      const then = await backup();
      await operator.call("voidExport", { number: 1, reason: "Treasury returned the file." });
      await rewind(then);
      await expect(files(made)).rejects.toMatchObject(BEHIND);
      await restore();
      expect((await operator.call("getExport", { kind: "srf", number: 1 })).export.void).toMatchObject({ number: 1 });
    }),
  );

  it(
    "an AIP is told that a missing batch may exist, and must not be sent again",
    atDesk(async ({ xx, send, rewind, restore }) => {
      await send("XX", policy("K1"));
      await rewind([]);
      for (const route of ["getBatch", "getBatchUpload", "listFindings"])
        await expect(xx.call(route, { ...LANE, number: 1 })).rejects.toMatchObject({
          status: 404,
          message: expect.stringMatching(/no batch XX\/2027\/1.*may exist.*must not be sent again/),
        });
      expect(await xx.call("listNotices")).toEqual({ notices: [expect.stringContaining("winnow restore")] });
      await restore();
      expect(await xx.call("listNotices")).toEqual({ notices: [] });
      await expect(xx.call("getBatch", { ...LANE, number: 2 })).rejects.toMatchObject({
        message: "There is no batch XX/2027/2.",
      });
    }),
  );

  it(
    "outstanding records can be read, though their totals were not kept, and nothing can be dismissed or voided",
    atDesk(async ({ operator, yy, send, exported, backup, rewind }) => {
      await send("XX", claim("K1", [[5000, 11]]));
      await exported();
      await send("YY", payment("NONE1", "PAY1", "1"), payment("NONE2", "PAY2", "2"));
      const dismiss = (policy) => yy.call("dismiss", { year: YEAR, policy, reason: "It was sent by mistake." });
      await dismiss("NONE1");
      await send("YY", payment("NONE3", "PAY3", "3"));
      const then = await backup();
      await send("XX", policy("K2"));
      await rewind(then);
      await expect(dismiss("NONE2")).rejects.toMatchObject(BEHIND);
      await expect(operator.call("voidExport", { number: 1, reason: "Returned." })).rejects.toMatchObject(BEHIND);
      expect(await outstandingOf(yy)).toEqual({ count: 2, policies: ["NONE2", "NONE3"] });
    }),
  );

  it(
    "an export is refused even if some later write has slipped in",
    atDesk(async (service) => {
      const { cloud, operator, exported, restore, paid } = service;
      await payAndRewind(service);
      const { tamper } = cloud;
      cloud.tamper = ({ action }, perform) => (action === "ListObjectsV2" ? {} : perform());
      await operator.call("suspend", { type: "P55" });
      cloud.tamper = tamper;

      expect(await exported()).toMatchObject({ state: "refused", error: { code: "table-behind" } });
      await restore();
      expect(await exported()).toMatchObject({ totalAmount: "0.00" });
      expect(paid()).toEqual([500000n]);
    }),
  );

  it(
    "an export is refused if only the record of an old one is gone",
    atDesk(async ({ cloud, send, exported, backup, rewind, paid }) => {
      await send("XX", claim("K1", [[5000, 11]]));
      await exported();
      for (const key of ["K2", "K3"]) await cloud.clock.sleep(24 * 60 * MINUTE).then(() => send("XX", policy(key)));
      await rewind((await backup()).filter(({ pk }) => pk !== "exports/srf"));
      expect(await exported()).toMatchObject({ state: "refused", error: { code: "not-in-journal" } });
      expect(paid()).toEqual([500000n]);
    }),
  );

  it(
    "the same check is paid twice if S3 is never looked at",
    atDesk(async (service) => {
      await payAndRewind(service);
      service.cloud.tamper = ({ action }, perform) => (action === "ListObjectsV2" ? {} : perform());
      await service.exported();
      expect(service.paid()).toEqual([500000n, 500000n]);
    }),
  );
});

describe("a record whose writer died before copying it to the journal", () => {
  it(
    "is copied before its export's files are handed out",
    atDesk(async ({ cloud, send, exported, files, backup, rewind, restore, paid }) => {
      await send("XX", claim("K1", [[5000, 11]]));
      const then = await backup();
      const copiesExport = (request) => isJournal(request) && String(request.input.Body).includes('"pk":"exports/srf"');
      const mend = breakRequests(cloud, copiesExport);
      await exported();
      mend();
      expect(Object.keys(await files({ kind: "srf", number: 1 }))).toContain("escrow-000001.srf");

      await rewind(then);
      await restore();
      expect(await exported()).toMatchObject({ number: 2, totalAmount: "0.00" });
      expect(paid()).toEqual([500000n]);
    }),
  );
});

describe("what was written before there was a journal", () => {
  it(
    "is no obstacle to a restore that does not go back so far",
    atDesk(async ({ cloud, send, exported, backup, rewind, restore }) => {
      const upgrade = withoutJournal(cloud);
      await send("XX", claim("K1", [[5000, 11]]));
      await exported();
      const then = await backup();
      upgrade();
      await send("XX", claim("K2", [[70, 12]]));
      await exported();
      const whole = await backup();
      await rewind(then);
      await restore();
      expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(whole));
    }),
  );

  it(
    "stops exports, if an export of that time is lost",
    atDesk(async ({ cloud, send, exported, backup, rewind, restore, paid }) => {
      const upgrade = withoutJournal(cloud);
      await send("XX", claim("K1", [[5000, 11]]));
      const then = await backup();
      await exported();
      upgrade();
      await rewind(then);
      for (const task of [await exported(), await restore()]) {
        expect(task).toMatchObject({ state: "refused", error: { code: "not-in-journal" } });
      }
      expect(paid()).toEqual([500000n]);
    }),
  );

  it(
    "is not confused with the files of an export that failed",
    atDesk(async ({ cloud, send, exported }) => {
      await send("XX", claim("K1", [[5000, 11]]));
      const mend = breakRequests(cloud, ({ input }) => input.Item?.pk === "exports/srf");
      expect((await exported()).state).toBe("failed");
      mend();
      expect(await exported()).toMatchObject({ number: 1, totalAmount: "5000.00" });
    }),
  );

  it(
    "stops the restore, if a later batch builds on one that is lost",
    atDesk(async ({ cloud, send, backup, rewind, restore }) => {
      const then = await backup();
      const upgrade = withoutJournal(cloud);
      await send("XX", policy("K1"));
      await backup();
      upgrade();
      await send("XX", policy("K2"));
      await rewind(then);
      expect((await restore()).error).toMatchObject({ message: expect.stringContaining("lacks batch XX/2027/1.") });
      expect(contentOf(cloud.dynamo.backup())).toEqual(contentOf(then));
    }),
  );

  it(
    "is listed, if it is an upload whose sender is lost",
    atDesk(async ({ cloud, xx, backup, rewind, restore }) => {
      const then = await backup();
      const upgrade = withoutJournal(cloud);
      const { uploadId } = await xx.submit(fileOf("XX", policy("K1")));
      await rewind(then);
      upgrade();
      expect((await restore()).result).toMatchObject({ unknownUploadCount: 1, unknownUploads: [{ uploadId }] });
    }),
  );
});
