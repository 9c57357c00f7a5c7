import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { claim, debt, fileOf, payment, policy, YEAR } from "../simulation/records.ts";
import { heldKeys, metricsOf, onService } from "./service.ts";

const paying = (aip, paymentKey, amount) => fileOf(aip, policy("K1"), payment("K1", paymentKey, amount));

describe("a batch", () => {
  it(
    "is judged against the batches before it",
    onService(async ({ xx }) => {
      const statuses = [];
      for (const [key, amount] of [
        ["Y1", "100"],
        ["Y2", "-60"],
        ["Y3", "-40.01"],
      ]) {
        statuses.push((await xx.submit(paying("XX", key, amount))).status);
      }
      expect(statuses).toEqual(["accepted", "accepted", "partial"]);
      const { policies } = await xx.call("getPolicy", { key: "K1" });
      expect(policies).toMatchObject([{ aip: "XX", year: YEAR, format: "pass" }]);
      expect(policies[0].records.filter(({ type }) => type === "P12")).toMatchObject([
        { batch: 1, amount: "100.00" },
        { batch: 2, amount: "-60.00" },
      ]);
      expect((await xx.call("listLanes")).lanes).toMatchObject([{ committed: 3, yearToDate: { P10: 1, P12: 2 } }]);
    }),
  );

  it(
    "gives its submitter the result files, and none of the service's own",
    onService(async ({ xx }) => {
      const results = await xx.results(await xx.submit(paying("XX", "Y1", "5")));
      const texts = ["accepted", "counts", "exceptions", "rejected", "resend", "unknown"].map((name) => `${name}.txt`);
      expect(Object.keys(results).sort()).toEqual([...texts, "findings.csv", "report.html", "summary.json"].sort());
      expect(JSON.parse(results["summary.json"]).batch).toMatchObject({ aip: "XX", number: 1, reference: null });
    }),
  );

  it(
    "that cannot be read is finished as refused, and holds nothing up",
    onService(async ({ xx, operator }) => {
      expect(await xx.submit("", { year: YEAR })).toMatchObject({ number: 1, state: "finished", status: "refused" });
      expect(await xx.submit(paying("XX", "Y1", "5"))).toMatchObject({ number: 2, status: "accepted" });
      const nobodys = await operator.submit("%PDF-1.7");
      expect(nobodys).toMatchObject({ aip: "00", year: 0, status: "refused" });
      expect(await operator.results(nobodys)).toHaveProperty(["summary.json"]);
    }),
  );

  it(
    "is announced and measured when it finishes",
    onService(async ({ cloud, xx }) => {
      const { uploadId } = await xx.submit(paying("XX", "Y1", "-5"));
      await cloud.clock.sleep(MINUTE);
      const records = { sent: 3, accepted: 2, rejected: 1, escrow: 0, unknown: 0 };
      expect(cloud.announced).toEqual([
        { version: 1, aip: "XX", year: YEAR, number: 1, uploadId, status: "partial", records },
      ]);
      expect(["BatchesFinished", "RecordsAccepted", "RecordsRejected"].map((name) => metricsOf(cloud, name))).toEqual([
        [1],
        [2],
        [1],
      ]);
    }),
  );

  it(
    "may hold a policy of 20,000 records, which the next batch builds on",
    onService(async ({ cloud, xx, operator }) => {
      const payments = Array.from({ length: 19_998 }, (_, index) =>
        payment("K1", `Y${(index * 7919).toString(36)}`, "1.01"),
      );
      const batch = await xx.submit(fileOf("XX", policy("K1"), payments));
      expect(batch).toMatchObject({ status: "accepted", records: { accepted: 20_000 } });
      expect(cloud.dynamo.items("entry/")).toMatchObject([{ spilledTo: expect.any(String) }]);
      expect((await xx.submit(paying("XX", "OVER", "-20197.99"))).status).toBe("partial");
      expect((await xx.submit(paying("XX", "ALL", "-20197.98"))).status).toBe("accepted");
      expect(await heldKeys(xx, "K1", "P12")).toHaveLength(19_999);
      expect((await operator.task("startAudit")).result.clean).toBe(true);
    }),
  );

  it(
    "with a policy past the limit is refused",
    onService(
      async ({ xx }) => {
        expect((await xx.submit(paying("XX", "Y1", "5"))).status).toBe("refused");
      },
      { WINNOW_MAX_POLICY_RECORDS: "2" },
    ),
  );

  it(
    "of debts sees the policies of other years",
    onService(async ({ xx }) => {
      const before = await xx.submit(fileOf("XX", debt("K1")), { year: 9999 });
      await xx.submit(fileOf("XX", policy("K1")));
      const after = await xx.submit(fileOf("XX", debt("K1")), { year: 9999 });
      expect([before.records.accepted < 2, after.status]).toEqual([true, "accepted"]);
    }),
  );
});

describe("the list of batches", () => {
  it(
    "comes in pages, lane by lane and the newest first",
    onService(async ({ xx, yy, operator }) => {
      for (const caller of [xx, xx, xx, yy, yy]) await caller.submit(fileOf(caller.who, policy("K1")));
      const pages = [await operator.call("listBatches", { limit: 2 })];
      while (pages.at(-1).cursor)
        pages.push(await operator.call("listBatches", { limit: 2, cursor: pages.at(-1).cursor }));
      expect(pages.map(({ batches }) => batches.map(({ aip, number }) => aip + number))).toEqual([
        ["XX3", "XX2"],
        ["XX1", "YY2"],
        ["YY1"],
      ]);
      expect((await operator.call("listBatches", { unfinished: true })).batches).toEqual([]);
    }),
  );
});

describe("the audit", () => {
  const damaged = (damage) =>
    onService(async ({ cloud, xx, operator }) => {
      await xx.submit(fileOf("XX", policy("K1"), claim("K1", 1, { paid: "70.00" })));
      await xx.submit(fileOf("XX", policy("K2")));
      expect((await operator.task("startAudit")).result).toMatchObject({ clean: true, lanes: [{ committed: 2 }] });
      const expected = damage(cloud);
      const { result } = await operator.task("startAudit");
      expect(result.clean).toBe(false);
      expect(result.lanes[0].differences.join("\n")).toMatch(expected);
    });
  const entry = (cloud) => cloud.dynamo.items("entry/").find(({ pk }) => pk.includes("K1"));
  const rewrite = (cloud, edit) => {
    const { packed, text = String(gunzipSync(packed)), ...item } = entry(cloud);
    cloud.dynamo.set(item, { ...item, text: edit(text) });
  };

  it(
    "finds an entry that is gone",
    damaged((cloud) => {
      cloud.dynamo.set(entry(cloud), undefined);
      return /has lost an entry that XX\/2027\/1\/g1-a1 wrote/;
    }),
  );

  it(
    "finds a claim that no longer balances",
    damaged((cloud) => {
      rewrite(cloud, (text) => text.replace('"70.00"', '"70.01"'));
      return /K1: .*70\.01/;
    }),
  );

  it(
    "finds an entry that cannot be read",
    damaged((cloud) => {
      rewrite(cloud, () => "{");
      return /K1: /;
    }),
  );

  it(
    "finds a gap in the numbers",
    damaged((cloud) => {
      cloud.dynamo.set(cloud.dynamo.items("batches/")[0], undefined);
      return /no batch 1/;
    }),
  );

  it(
    "finds a result that is gone",
    damaged((cloud) => {
      cloud.s3.objects.delete(`data/results/XX/${YEAR}/2/g1-a1/accepted.txt`);
      return /Batch 2 has lost accepted.txt/;
    }),
  );
});
