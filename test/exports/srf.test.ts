import { describe, expect, it } from "vitest";
import { breakRequests, onService } from "../service/service.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { diceFor } from "../simulation/cloud/dice.ts";
import { CORN, commodityTable, deletion, SOYBEANS, YEAR } from "../simulation/records.ts";
import { judge } from "../support/lanes.ts";
import { claim, desk, NOVEMBER, SETTINGS } from "./escrow.ts";

const atDesk = (test, environment = {}) =>
  onService(async (service, ...cases) => {
    const work = desk(service);
    await work.setUp();
    await test({ ...service, ...work }, ...cases);
  }, environment);
const sum = (cents) => cents.reduce((a, b) => a + b, 0n);

describe("an SRF export", () => {
  it(
    "pays each AIP its E and L disbursements of the dates, in a file that is accepted",
    atDesk(async ({ send, exported, files, operator }) => {
      const mixed = [
        ["100.10", 1],
        ["200.20", 2, "20261130", "L"],
        [400, "", "", "O"],
        [800, 3, "20261031"],
      ];
      expect(await send("XX", claim("K1", mixed), claim("=K2", [["0.01", 4, "20261101"]], { number: 2 }))).toBe(
        "accepted",
      );
      await send("YY", claim("K1", [[5000, 1]]));
      const made = await exported();
      expect(made).toMatchObject({
        number: 1,
        totalAmount: "5300.31",
        ledgerAmount: "5300.31",
        outsideDates: "800.00",
        totalCount: 2,
      });

      const got = await files(made);
      const [, header, detail, , tasBetc] = got["escrow-000001.srf"].split("\n");
      expect(header.slice(0, 22) + header.slice(32, 85)).toBe(
        "BNESCROW000001  000001000000000000005300315515CCD         00000001312345678",
      );
      expect(detail.slice(0, 65)).toBe("DN000001-XX-2027      00000000000000030031 SAMPLE CROP INSURER XX");
      expect([detail.slice(434, 443), detail.slice(603, 653).trim()]).toEqual(["000000039", "4000500060"]);
      expect(tasBetc.slice(22, 74)).toBe("     012        X4085000DISB    00000000000000030031");
      expect(got["escrow-000001-disbursements.csv"].split("\r\n").slice(1, 4)).toEqual([
        "000001-XX-2027,XX,2027,'=K2,2,4,2026-11-01,0.01",
        "000001-XX-2027,XX,2027,K1,1,1,2026-11-10,100.10",
        "000001-XX-2027,XX,2027,K1,1,2,2026-11-30,200.20",
      ]);
      expect(await operator.submit(got["escrow-000001.srf"])).toMatchObject({ aip: "SRF", status: "accepted" });

      const next = await exported({ from: "2026-10-01", to: "2026-11-30" });
      expect(next).toMatchObject({ totalAmount: "800.00", alreadyExported: "5300.31", ledgerAmount: "6100.31" });
      expect((await operator.submit((await files(next))[next.fileName])).status).toBe("accepted");
      expect(await files(made)).toEqual(got);
    }),
  );

  it(
    "may be a wire batch",
    atDesk(async ({ setUp, send, exported, files }) => {
      await setUp({ ...SETTINGS, method: "wire" });
      await send("XX", claim("K1", [[100, 1]]));
      const { summary } = await judge(
        (await files(await exported({ ...NOVEMBER, date: "2026-12-01" })))["escrow-000001.srf"],
      );
      expect(summary).toMatchObject({
        findings: { rules: [] },
        recordTypes: { DW: { dollars: { accepted: "100.00" } } },
      });
    }),
  );

  it(
    "warns of a Summary Date that is far ahead",
    atDesk(async ({ send, exported }) => {
      await send("XX", claim("K1", [[100, 1]]));
      const { notices } = await exported({ ...NOVEMBER, date: "2062-12-01" });
      expect(notices).toContainEqual(expect.stringMatching(/Summary Date should not be more.*2062-12-01/));
    }),
  );

  it(
    "counts no dollar twice, however its claim is sent again",
    atDesk(async ({ send, exported, everyPayment }) => {
      const sending = async (...records) => {
        expect(await send("XX", ...records)).toBe("accepted");
        const { totalAmount, changed } = await exported();
        return [totalAmount, ...changed.map(({ change, difference }) => `${change} ${difference}`)];
      };
      expect(await sending(claim("K1", [[1000, 1]]))).toEqual(["1000.00"]);
      expect(await sending(claim("K1", [[1000, 1]], { keys: "NEW" }))).toEqual(["0.00"]);
      expect(await sending(claim("K1", [[600, 1]]))).toEqual(["0.00", "lowered -400.00"]);
      expect(await sending(deletion("K1"))).toEqual(["0.00", "withdrawn -1000.00"]);
      expect(await sending(claim("K1", [[1250, 1]]))).toEqual(["250.00"]);
      expect(await sending(deletion("K1"), claim("K9", [[1250, 1]]))).toEqual(["0.00", "moved 0.00"]);
      expect(await everyPayment()).toEqual([25000n, 100000n]);
      expect(await exported()).toMatchObject({ number: 7, fileName: null, previousFile: 5, changed: [] });
    }),
  );

  it(
    "outlasts reprocessing, promotion and its undoing",
    atDesk(async ({ send, exported, operator }) => {
      await operator.loadReference(commodityTable(CORN));
      await send("XX", claim("K1", [[100, 1]]), claim("K2", [[20, 2]], { number: 2, commodity: SOYBEANS }));
      expect((await exported()).totalAmount).toBe("100.00");
      await operator.loadReference(commodityTable(SOYBEANS));
      await operator.reprocessing("reprocess", { year: YEAR });
      expect(await exported()).toMatchObject({ totalAmount: "0.00", changed: [] });
      await operator.reprocessing("promote", { year: YEAR });
      expect(await exported()).toMatchObject({
        totalAmount: "20.00",
        changed: [{ policy: "K1", change: "withdrawn" }],
      });
      await operator.reprocessing("undoPromotion", { year: YEAR });
      expect(await exported()).toMatchObject({ totalAmount: "0.00", changed: [{ policy: "K2", change: "withdrawn" }] });
    }),
  );

  it(
    "lists escrow awaiting correction, and pays it once its claim is accepted",
    atDesk(async ({ send, exported, files }) => {
      await send("XX", claim("K1", [[100, 1]], { owed: 90 }));
      const first = await exported();
      expect(first).toMatchObject({
        totalAmount: "0.00",
        awaitingCorrection: [{ policy: "K1", claim: 1, amount: "100.00" }],
      });
      expect((await files(first))["escrow-000001-attention.csv"]).toContain(
        "awaiting correction,XX,2027,K1,1,,,,100.00,1",
      );
      await send("XX", claim("K1", [[100, 1]]));
      expect(await exported()).toMatchObject({ totalAmount: "100.00", awaitingCorrection: [] });
    }),
  );

  it(
    "does not read a lane again that has not changed",
    atDesk(async ({ cloud, send, exported }) => {
      await send("XX", claim("K1", [[100, 1]]));
      await exported({ from: "2026-01-01", to: "2026-01-31" });
      breakRequests(cloud, ({ input }) => input.ExpressionAttributeValues?.[":pk"]?.startsWith("entry/"));
      expect((await exported()).totalAmount).toBe("100.00");
    }),
  );
});

describe("an AIP with no payee", () => {
  const ONLY_YY = { ...SETTINGS, payees: { YY: SETTINGS.payees.YY } };

  it(
    "is left out while the others are paid, and is paid once it has one",
    atDesk(async ({ send, exported, setUp, files, operator, everyPayment }) => {
      await setUp(ONLY_YY);
      await send("XX", claim("K1", [[100, 1]]), claim("K2", [[9, 2]], { owed: 8 }));
      await send("YY", claim("K1", [[7, 1]]));
      const leftOut = [{ aip: "XX", year: YEAR, reason: expect.stringMatching(/^\$100\.00 is due to XX.*no payee/) }];
      const sums = { totalAmount: "7.00", ledgerAmount: "7.00", alreadyExported: "0.00", attentionCount: 0, leftOut };
      expect((await operator.task("startSrfDryRun", NOVEMBER)).result).toMatchObject(sums);
      const first = await exported();
      expect(first).toMatchObject(sums);
      expect(first.notices).toContainEqual(expect.stringMatching(/XX\/2027 is left out.*winnow export payee XX/));
      expect(Object.values(await files(first)).join()).not.toContain("XX");

      expect((await exported()).error).toMatchObject({ code: "no-payee" });
      await setUp();
      expect(await exported()).toMatchObject({ number: 2, totalAmount: "100.00", alreadyExported: "7.00" });
      expect(await everyPayment()).toEqual([10000n, 700n]);
    }),
  );

  it(
    "keeps its voids, holds and releases",
    atDesk(async ({ send, exported, setUp, operator }) => {
      await send("XX", claim("K1", [[100, 1]]));
      await send("YY", claim("K1", [[7, 1]]));
      await exported();
      await send("XX", claim("K1", [[100, 1]], { number: 2 }));
      await exported();
      await operator.call("releaseCheck", { hold: "2-1", reason: "Both are owed." });
      await operator.call("voidExport", { number: 1, reason: "Treasury returned the file." });
      await setUp(ONLY_YY);
      const without = await exported();
      expect(without).toMatchObject({ totalAmount: "7.00", released: [], leftOut: [{ aip: "XX" }] });
      expect(without.notices.join()).not.toContain("of XX/2027 no longer counts");
      await setUp();
      expect(await exported()).toMatchObject({ totalAmount: "200.00", released: [{ hold: "2-1" }] });
      expect(await exported()).toMatchObject({ totalAmount: "0.00" });
    }),
  );

  it(
    "is not left out while nothing is due to it",
    atDesk(async ({ send, exported, setUp }) => {
      await setUp(ONLY_YY);
      await send("XX", claim("K1", [[100, 1, "20261031"]]));
      const made = await exported();
      expect(made).toMatchObject({ totalAmount: "0.00", outsideDates: "100.00" });
      expect(made.leftOut).toBeUndefined();
    }),
  );
});

describe("a payee that the settings take", () => {
  it.each([
    { name: "NULL", routingNumber: "000000000", accountNumber: "NULL", tin: "000000000" },
    { name: "~".repeat(47), routingNumber: "800000006", accountNumber: "-".repeat(50), tin: "999999999" },
    { name: "123-45-6789 ", routingNumber: "000000039", accountNumber: "0" },
  ])(
    "cannot make the file fail its check, and so stop the others' payments: %j",
    atDesk(async ({ send, exported, setUp }, XX) => {
      for (const [index, method] of ["ach", "wire"].entries()) {
        await setUp({ ...SETTINGS, method, payees: { XX } });
        await send("XX", claim(`K${index}`, [["99999999.99", index + 1]]));
        expect(await exported()).toMatchObject({ totalAmount: "99999999.99" });
      }
    }),
  );
});

describe("nothing is exported", () => {
  it(
    "without settings",
    onService(async ({ operator }) => {
      await expect(operator.call("startSrfExport", NOVEMBER)).rejects.toMatchObject({
        status: 400,
        code: "no-settings",
      });
    }),
  );

  it(
    "while no AIP that is due money has a payee, or the file would be rejected",
    atDesk(async ({ send, exported, setUp, operator }) => {
      await send("XX", claim("K1", [[100, 1]]));
      await setUp({ ...SETTINGS, payees: {} });
      expect((await exported()).error).toMatchObject({ code: "no-payee", message: expect.stringContaining("XX") });
      await setUp();
      await operator.loadReference({ "2027_W00010_Alc.txt": "Agency Location Code|CARS Reporter Flag\n12000001|Y\n" });
      expect((await exported()).error).toMatchObject({
        code: "fails-check",
        message: expect.stringContaining("12345678"),
      });
      await setUp({ ...SETTINGS, agencyLocationCode: "12000001" });
      expect(await exported()).toMatchObject({ number: 1, totalAmount: "100.00" });
    }),
  );

  it(
    "when the record of earlier exports is lost",
    atDesk(async ({ cloud, send, exported, everyPayment }) => {
      await send("XX", claim("K1", [[100, 1]]));
      await exported();
      for (const key of cloud.s3.objects.keys())
        if (key.startsWith("data/exports/escrow/")) cloud.s3.objects.delete(key);
      expect((await exported()).state).toBe("failed");
      expect(await everyPayment()).toEqual([10000n]);
    }),
  );
});

describe("the settings", () => {
  it(
    "are shown, recorded and logged without account numbers and TINs",
    atDesk(async ({ cloud, operator }) => {
      const shown = JSON.stringify([
        await operator.call("getSrfSettings"),
        await operator.call("listActions"),
        cloud.logs,
      ]);
      expect(shown).toContain("******0030");
      expect(shown).not.toMatch(/1000200030|"000000001"/);
    }),
  );

  it(
    "are refused with the name of what is wrong",
    atDesk(async ({ setUp }) => {
      const payees = { XX: { ...SETTINGS.payees.XX, routingNumber: "000000038" } };
      await expect(setUp({ ...SETTINGS, agencyLocationCode: undefined, payees })).rejects.toThrow(
        /agencyLocationCode: expected 8 digits.*payees\.XX\.routingNumber: .*check digit/,
      );
    }),
  );
});

describe("the dollars are exported once", () => {
  it(
    "by a request that is sent again, which gives the same export",
    atDesk(async ({ send, exported, operator }) => {
      await send("XX", claim("K1", [[100, 1]]));
      const first = await exported({ ...NOVEMBER, requestId: "mine" });
      expect(await exported({ ...NOVEMBER, requestId: "mine" })).toEqual(first);
      await expect(
        operator.call("startSrfExport", { ...NOVEMBER, to: "2026-12-31", requestId: "mine" }),
      ).rejects.toMatchObject({ status: 409 });
    }),
  );

  it(
    "by four exports at once",
    atDesk(async ({ send, exported, everyPayment }) => {
      await send("XX", claim("K1", [[100, 1]]));
      const made = await Promise.all([1, 2, 3, 4].map(() => exported()));
      expect(made.map(({ number }) => number).sort()).toEqual([1, 2, 3, 4]);
      expect(await everyPayment()).toEqual([10000n]);
    }),
  );

  const ONE_A_BLOCK = { WINNOW_STEP_ENTRIES: "1" };
  const ODDS = {
    crashBefore: 0.05,
    crashAfter: 0.05,
    lostReply: 0.1,
    throttle: 0.01,
    stall: 0.03,
    twin: 0.4,
    deadExecution: 0.05,
  };
  it.each(Array.from({ length: 12 }, (_, seed) => seed))("among crashes, twins and lost replies (seed %i)", (seed) =>
    atDesk(
      async ({ cloud, send, exported, everyPayment, operator }) => {
        const told = [];
        cloud.dice = diceFor(seed);
        for (const dollars of [100, 250]) {
          cloud.odds = {};
          await send("XX", claim("K1", [[dollars, 1]], { keys: `D${dollars}` }));
          await send("YY", claim(`K${dollars}`, [[dollars, dollars]], { number: dollars }));
          cloud.odds = ODDS;
          told.push(...(await Promise.all([exported(), exported(), exported()])));
        }
        cloud.odds = {};
        await exported();
        await cloud.clock.sleep(60 * MINUTE);
        expect(sum(await everyPayment())).toBe(60000n);
        for (const made of told.filter(({ number }) => number))
          expect((await operator.call("getExport", { kind: "srf", number: made.number })).export).toEqual(made);
      },
      seed % 2 === 0 ? {} : ONE_A_BLOCK,
    )(),
  );
});
