import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { submit, WinnowClient, waitForTask } from "../../lib/client/index.ts";
import { aipTable, policyKeys, prepayments, sourceOf } from "./batches.ts";
import { scratchFolder, serve, winnow } from "./command.ts";

const { path, write } = scratchFolder();
const { endpoint, events } = await serve(path("state"));
const run = (...args) => winnow([...args, "--endpoint", endpoint], { cwd: path() });
const send = (aip, policies, ...more) =>
  run("submit", write("batch.txt", prepayments(aip, policies)), "--json", ...more);
const operator = new WinnowClient({ endpoint });

describe("winnow serve", () => {
  it("takes ten batches each from twelve AIPs at once: no gaps, nothing lost, and a clean audit", async () => {
    const aips = [..."ABCDEFGHIJKL"].map((letter) => `T${letter}`);
    const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    const sendAll = (aip) => {
      const client = new WinnowClient({ endpoint, actAs: aip });
      const batchOf = (index) => sourceOf(prepayments(aip, policyKeys(`B${index}P`, 3), { year: 2026 }));
      return Promise.all(numbers.map((index) => submit(client, batchOf(index))));
    };
    for (const batches of await Promise.all(aips.map(sendAll))) {
      expect(batches.map(({ number }) => number).sort((a, b) => a - b)).toEqual(numbers);
      expect(batches.map(({ status }) => status)).toEqual(numbers.map(() => "accepted"));
    }
    const { result } = await waitForTask(operator, "audit", await operator.call("startAudit", {}));
    const lanes = aips.map((aip) => ({ aip, committed: 10, yearToDate: { P10: 30, P12: 30 } }));
    expect(result).toMatchObject({ clean: true, lanes });
    await expect.poll(() => new Set(events.map(({ aip, number }) => `${aip}/${number}`)).size).toBe(120);
    expect((await run("batches", "--json")).json.batches).toHaveLength(120);
  }, 360_000);

  it("tells a second process that the folder is held, and where to go", async () => {
    const second = await winnow(["batches", "--state", path("state")]);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(`--endpoint ${endpoint}`) });
  });

  it("says so when its port is taken", async () => {
    const second = await winnow(["serve", "--state", path("other"), "--port", new URL(endpoint).port]);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
  });

  it("refuses a web page of another origin", async () => {
    const response = await fetch(`${endpoint}/replays`, { method: "POST", headers: { origin: "https://example.com" } });
    expect(response.status).toBe(403);
    expect(response.headers.has("access-control-allow-origin")).toBe(false);
  });

  it("gives upload URLs that are for one length, and work once", async () => {
    const body = prepayments("UP", ["A"]);
    const { url, headers } = await operator.call("createUpload", { length: body.length });
    const put = async (content) =>
      (await fetch(url, { method: "PUT", body: content, headers: { "if-none-match": headers["if-none-match"] } }))
        .status;
    expect([await put(`${body} `), await put(body), await put(body)]).toEqual([403, 200, 412]);
  });
});

describe("an AIP", () => {
  it("sees its own batches, results and policies", async () => {
    expect(await send("QA", ["MINE"], "--as", "QA")).toMatchObject({ status: 0 });
    expect((await run("batches", "--as", "QA")).stdout).toMatch(
      /^Batch.*\nQA\/2027\/1 +finished +[\d-]+ [\d:]+ +\d+[sm] +accepted +2 +2 +0 +0 +0 +batch.txt\n$/,
    );
    expect((await run("policy", "MINE", "--as", "QA")).stdout).toMatch(/P12 +1 +1 +\$12\.50/);
    expect(await run("results", "QA/2027/1", "--as", "QA", "--out", "again")).toMatchObject({ status: 0 });
    expect(readFileSync(path("again/accepted.txt"), "utf8")).toContain("|MINE|");
  });

  it("reaches nothing of another's, and no operator's command", async () => {
    expect(await run("results", "QA/2027/1", "--as", "QB")).toMatchObject({ status: 2 });
    expect(await run("policy", "MINE", "--as", "QB", "--json")).toMatchObject({ status: 1, json: { policies: [] } });
    expect(await run("suspend", "P12", "--as", "QB")).toMatchObject({ status: 2 });
  });

  it("is who its role says, not who its file says", async () => {
    const { json } = await send("QA", ["POSING"], "--as", "QB");
    expect(json).toMatchObject({ batch: { aip: "QB" }, records: { accepted: 0 } });
  });
});

describe("an operator", () => {
  it("suspends a record type and resumes it, and both are recorded", async () => {
    expect((await run("suspend", "P12")).stdout).toBe("Suspended: P12\n");
    expect((await send("QS", ["A"])).json.recordTypes.P12).toMatchObject({ rejected: 1 });
    expect((await run("resume", "P12", "--json")).json).toEqual({ suspended: [] });
    expect(await send("QS", ["A"])).toMatchObject({ status: 0 });
    const { actions } = (await run("actions", "--limit", "2", "--json")).json;
    const by = expect.stringContaining("Winnow-operator");
    expect(actions).toMatchObject([
      { action: "resume", by, outcome: "done" },
      { action: "suspend", by, outcome: "done" },
    ]);
  });

  it("loads tables, and keeps the snapshot in force when one is damaged", async () => {
    const loaded = await run("reference", "load", write("good/2027_D00100_IceAip_YTD.txt", aipTable("QA")), "--json");
    expect(loaded.json.snapshot.tables).toMatchObject([{ code: "D00100", year: 2027, rows: 1 }]);
    write("bad/2027_D00100_IceAip_YTD.txt", `${aipTable("QA")}2027|QB|more|than|two\n`);
    expect(await run("reference", "load", "bad")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/line 3/i),
    });
    expect((await run("reference", "list")).stdout).toContain(`Snapshot ${loaded.json.snapshot.id}`);
  });

  it("reprocesses under new tables, promotes the result, and undoes that", async () => {
    expect(await send("QR", ["LATE"])).toMatchObject({ status: 1 });
    await run("reference", "load", write("newer/2027_D00100_IceAip_YTD.txt", aipTable("QA", "QR")));
    const stands = async () => (await operator.call("getPolicy", { key: "LATE" })).policies.length;

    const reprocessed = await run("reprocess", "--year", "2027", "--aip", "QR", "--out", "report", "--json");
    expect(reprocessed).toMatchObject({ status: 0, json: { changedRecords: 2, dollars: { newlyAccepted: "12.50" } } });
    expect(readFileSync(path("report/changes.csv"), "utf8")).toContain("LATE");
    expect(await stands()).toBe(0);
    expect(await run("promote")).toMatchObject({ status: 0 });
    expect(await stands()).toBe(1);
    expect(await run("audit", "--year", "2027")).toMatchObject({ status: 0, stdout: expect.stringContaining("clean") });
    expect(await run("promote", "--undo", "--year", "2027")).toMatchObject({ status: 0 });
    expect(await stands()).toBe(0);
  });
});
