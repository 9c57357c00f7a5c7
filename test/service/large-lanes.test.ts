import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { claim, desk, sample } from "../exports/escrow.ts";
import { fileOf } from "../simulation/records.ts";
import { breakRequests, onService } from "./service.ts";

const OUTAGE = Object.assign(new Error("The table is away."), { code: "ECONNREFUSED" });
const THREE_A_STEP = { WINNOW_STEP_ENTRIES: "3" };
/** Ten claims, of 100 to 1,000 dollars. They add up to 5,500. */
const TEN_CLAIMS = Array.from({ length: 10 }, (_, index) => claim(`K${index}`, [[100 * (index + 1), index + 1]]));

const withText = ({ packed: _, ...item }, text) => ({ ...item, text });

/** How many ledger entries each invocation of a function reads from now on. */
function entriesRead(cloud, functionName) {
  const counts = [];
  const before = cloud.tamper;
  let count = 0;
  cloud.tamper = (request, perform) => {
    for (const { Keys = [] } of Object.values(request.input.RequestItems ?? {})) count += Keys.length;
    return before(request, perform);
  };
  cloud.on("invocation", ({ name }) => {
    if (name === functionName) counts.push(count);
    if (name !== "api") count = 0;
  });
  return counts;
}

describe("a lane too large for one step", () => {
  it(
    "is audited a few entries at a time, and a fault on its last page is found",
    onService(async ({ cloud, operator }) => {
      await operator.submit(fileOf("XX", TEN_CLAIMS));
      const counts = entriesRead(cloud, "audit");
      const { result } = await operator.task("startAudit", {});
      expect(result).toMatchObject({ clean: true, lanes: [{ entries: 10 }] });
      expect(Math.max(...counts)).toBe(3);

      const last = cloud.dynamo.items("entry/").find(({ pk }) => pk.includes("K9"));
      cloud.dynamo.set(last, withText(last, "{"));
      const { lanes } = (await operator.task("startAudit", {})).result;
      expect(lanes[0].differences).toContainEqual(expect.stringMatching(/K9: It cannot be read/));
    }, THREE_A_STEP),
  );

  it(
    "is paid once, as it stood at the export's first step",
    onService(async (service) => {
      const { cloud } = service;
      const { setUp, send, exported, everyPayment } = desk(service);
      await setUp();
      await send("XX", ...TEN_CLAIMS);
      await send("YY", claim("K1", [[7, 1]]));
      const exporting = exported();
      const stepped = new Promise((resolve) =>
        cloud.on("invocation", ({ name }) => name === "export-srf" && resolve()),
      );
      await stepped;
      // While the export is held up after its first step, a batch raises one claim behind it and one ahead of it.
      const mend = breakRequests(cloud, ({ input }) => Object.values(input.RequestItems ?? {})[0]?.Keys, OUTAGE);
      expect(await send("XX", claim("K0", [[101, 1]]), claim("K9", [[1001, 10]]))).toBe("accepted");
      mend();
      expect(await exporting).toMatchObject({ totalAmount: "5507.00" });
      expect(await exported()).toMatchObject({ totalAmount: "2.00" });
      expect((await everyPayment()).toSorted((a, b) => Number(a - b))).toEqual([200n, 700n, 550000n]);
    }, THREE_A_STEP),
  );

  it(
    "has both its generations summed for the reprocessing report",
    onService(async ({ cloud, operator }) => {
      await operator.submit(fileOf("XX", TEN_CLAIMS));
      await operator.call("reprocess", { year: 2027 });
      await cloud.clock.sleep(600_000);
      const counts = entriesRead(cloud, "reprocessing-report");
      const { result } = await operator.task("startReprocessingReport", { year: 2027 });
      const standing = { records: 10, dollars: "5500.00" };
      expect(result.closing.P20A).toMatchObject({
        before: standing,
        after: standing,
        change: { records: 0, dollars: "0.00" },
      });
      expect(Math.max(...counts)).toBe(3);
    }, THREE_A_STEP),
  );

  it(
    "is written out whole for its AIP, with one header to a table",
    onService(async ({ cloud, operator }) => {
      await operator.submit(fileOf("XX", TEN_CLAIMS));
      const counts = entriesRead(cloud, "statement");
      const task = await operator.task("startStatement", { what: "ledger", aip: "XX", year: 2027 });
      const files = operator.download(task.files);
      const linesOf = (text) => text.trim().split(/\r?\n/);
      expect(linesOf(files["ledger.txt"]).sort()).toEqual(linesOf(fileOf("XX", TEN_CLAIMS)).sort());
      expect(linesOf(files["P20A.csv"]).map((line) => line.includes("Batch Number"))).toEqual([
        true,
        ...Array(10).fill(false),
      ]);
      expect(task.result.records).toBe(TEN_CLAIMS.flat().length);
      expect(Math.max(...counts)).toBe(3);
    }, THREE_A_STEP),
  );

  it.each([
    ["summary-and-detail", "50410.75", 4],
    ["detail", "49985.75", 5],
  ])(
    "gives a whole TRS extract of type %s",
    onService(
      async ({ cloud, operator }, type, totalAmount, totalCount) => {
        await operator.submit(sample("trs-summary-and-detail.xml"));
        const counts = entriesRead(cloud, "export-trs");
        const { result } = await operator.task("startTrsExport", { selection: { type } });
        expect(result).toMatchObject({ totalAmount, totalCount });
        expect(Math.max(...counts)).toBe(1);
      },
      { WINNOW_STEP_ENTRIES: "1" },
    ),
  );
});

describe("a lane that cannot be read", () => {
  const entryOf = (cloud, aip) => cloud.dynamo.items(`entry/${aip}/`).at(-1);

  it.each([
    ["is lost", () => undefined],
    ["is not JSON", (item) => withText(item, "{")],
    ["is not gzip", (item) => ({ ...item, packed: Buffer.from("garbled") })],
    ["has another shape", (item) => withText(item, '{"version":1}')],
    ["is of a later format", (item) => ({ ...item, version: 2 })],
  ])(
    "is left out of an export while an entry %s, and paid once it is mended",
    onService(async (service, _, damage) => {
      const { cloud } = service;
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("XX", claim("K1", [[100, 1]]));
      await send("YY", claim("K1", [[7, 1]]));
      const whole = entryOf(cloud, "XX");
      cloud.dynamo.set(whole, damage(whole));
      const first = await exported();
      expect(first).toMatchObject({ totalAmount: "7.00", ledgerAmount: "7.00", leftOut: [{ aip: "XX", year: 2027 }] });
      expect(first.notices).toContainEqual(expect.stringContaining("XX/2027 is left out"));
      cloud.dynamo.set(whole, whole);
      const second = await exported();
      expect(second).toMatchObject({ totalAmount: "100.00", alreadyExported: "7.00" });
      expect(second.leftOut).toBeUndefined();
    }),
  );

  it(
    "keeps what was paid, and its holds with their releases",
    onService(async (service) => {
      const { cloud, operator } = service;
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("YY", claim("K1", [[7, 1]]));
      await send("XX", claim("K1", [[100, 1]]));
      await exported();
      await send("XX", claim("K1", [[100, 1]], { number: 2 }));
      const [{ hold }] = (await exported()).held;
      await operator.call("releaseCheck", { hold, reason: "Both are owed." });
      await send("XX", claim("K2", [[20, 2]]));
      const whole = entryOf(cloud, "XX");
      cloud.dynamo.set(whole, undefined);
      expect(await exported()).toMatchObject({
        totalAmount: "0.00",
        alreadyExported: "7.00",
        leftOut: [{ aip: "XX" }],
      });
      cloud.dynamo.set(whole, whole);
      expect(await exported()).toMatchObject({ totalAmount: "120.00", released: [{ hold }] });
    }),
  );

  it.each([
    ["601 checks", 601, (index) => [index + 1, `K${index}D`], /more than the 600 escrow checks.*for one year\. Raise/],
    [
      "151 checks that repeat each other",
      151,
      () => [1, "SAME"],
      /the 600 escrow checks.*may be a repeat counts 4 times/,
    ],
  ])(
    "is left out when its %s are more than the function has memory for",
    onService(
      async (service, _, length, checkOf, words) => {
        const { setUp, send, exported } = desk(service);
        await setUp();
        for (let index = 0, records = []; index < length; index++) {
          const [check, key] = checkOf(index);
          records.push(claim(`K${index}`, [[1, check]]).map((line) => line.replace(`K${index}C1D0`, key)));
          // One batch may not have a Disbursement Key twice.
          if (key === "SAME" || index === length - 1) await send("XX", ...records.splice(0));
        }
        await send("YY", claim("K1", [[7, 1]]));
        const reason = expect.stringMatching(words);
        expect(await exported()).toMatchObject({ totalAmount: "7.00", leftOut: [{ aip: "XX", reason }] });
      },
      { AWS_LAMBDA_FUNCTION_MEMORY_SIZE: "1" },
    ),
  );

  it(
    "is never paid again when one block of its register is lost, and outlasts the work bucket",
    onService(async (service) => {
      const { objects } = service.cloud.s3;
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("XX", ...TEN_CLAIMS);
      await exported();
      for (const key of objects.keys()) if (key.startsWith("work/")) objects.delete(key);
      expect(await exported()).toMatchObject({ totalAmount: "0.00", alreadyExported: "5500.00", notices: [] });

      const { registers } = JSON.parse(service.cloud.dynamo.items("exports/srf").at(-1).body);
      const { exported: list } = JSON.parse(gunzipSync(objects.get(`data/${registers["XX/2027"]}`).bytes)).content;
      expect(list.blocks).toHaveLength(4);
      objects.delete(`data/${list.blocks[2]}`);
      await send("YY", claim("K1", [[7, 1]]));
      expect(await exported()).toMatchObject({ totalAmount: "7.00", leftOut: [{ aip: "XX" }] });
    }, THREE_A_STEP),
  );

  it(
    "keeps its void for later while the list of what the voided file paid is lost",
    onService(async (service) => {
      const { cloud, operator } = service;
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("XX", claim("K1", [[100, 1]]));
      await exported();
      await operator.call("voidExport", { number: 1, reason: "Treasury returned the file." });
      const name = `data/${JSON.parse(cloud.dynamo.items("exports/srf")[0].body).paid}`;
      const list = cloud.s3.objects.get(name);
      cloud.s3.objects.delete(name);
      await send("YY", claim("K1", [[7, 1]]));
      expect(await exported()).toMatchObject({ totalAmount: "7.00", leftOut: [{ aip: "XX" }] });
      cloud.s3.objects.set(name, list);
      expect(await exported()).toMatchObject({ totalAmount: "100.00" });
      expect(await exported()).toMatchObject({ totalAmount: "0.00" });
    }),
  );

  it(
    "is never paid again when its register is lost",
    onService(async (service) => {
      const { objects } = service.cloud.s3;
      const { setUp, send, exported } = desk(service);
      await setUp();
      await send("XX", claim("K1", [[100, 1]]));
      await exported();
      for (const key of objects.keys()) if (key.startsWith("data/exports/escrow/")) objects.delete(key);
      await send("YY", claim("K1", [[7, 1]]));
      expect(await exported()).toMatchObject({ totalAmount: "7.00", leftOut: [{ aip: "XX" }] });
      expect(await exported()).toMatchObject({ totalAmount: "0.00", leftOut: [{ aip: "XX" }] });
    }),
  );
});
