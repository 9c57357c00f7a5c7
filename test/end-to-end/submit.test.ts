import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { policyKeys, prepayments } from "./batches.ts";
import { scratchFolder, winnow } from "./command.ts";

const { path, write } = scratchFolder();
const submit = (file, state, more = [], options = {}) =>
  winnow(["submit", file, "--state", path(state), "--out", path(`${state}-out`), "--json", ...more], options);

describe("winnow submit --state", () => {
  it("judges a batch against what an earlier process left in the folder", async () => {
    const refund = (amount) => `QA|2027|P10|A|0004417|310|20\nQA|2027|P12|A|BACK|00|${amount}|20260804|Y\n`;
    const first = await submit(write("first.txt", prepayments("QA", ["A"])), "history");
    expect(first).toMatchObject({ status: 0, json: { status: "accepted", batch: { number: 1 } } });
    expect(first.stderr).toMatch(/^winnow: Made a new state folder.*\n(?:.* \(\d+ s\)\n)*$/);
    // $12.50 stands paid, so a refund of a cent more would take the total below zero.
    expect(await submit(write("more.txt", refund("-12.51")), "history")).toMatchObject({ status: 1 });
    const third = await submit(write("all.txt", refund("-12.50")), "history");
    expect(third).toMatchObject({ status: 0, json: { batch: { number: 3 } } });
    expect(readdirSync(path("history-out")).sort()).toEqual(third.json.files.toSorted());
  });

  it("gives the verdicts that check gives, over many shards, and leaves no work objects", async () => {
    const wrong = prepayments("QA", policyKeys("W", 7)).replaceAll("|Y\n", "|N\n");
    const file = write("many.txt", prepayments("QA", policyKeys("P", 300)) + wrong);
    const sent = await submit(file, "shards", [], { env: { WINNOW_SHARD_RECORDS: "60" } });
    expect(sent.json.records).toMatchObject({ sent: 614, accepted: 607, rejected: 7 });

    await winnow(["check", file, "--out", path("checked"), "--received", sent.json.batch.receivedAt]);
    expect(readFileSync(path("shards-out/findings.csv"), "utf8")).toBe(
      readFileSync(path("checked/findings.csv"), "utf8"),
    );
    expect(readFileSync(path("shards/logs/functions.log"), "utf8")).not.toContain('"ERROR"');
    expect(readdirSync(path("shards/s3/winnow-work"))).toEqual([]);
  });

  it("passes an upload and a result that are too large for one request to fauxqs", async () => {
    const unknown = policyKeys("QA|2027|P99|", 3000)
      .map((start) => `${start}|${"x".repeat(6000)}\n`)
      .join("");
    await submit(write("large.txt", prepayments("QA", ["A"]) + unknown), "large");
    expect(readFileSync(path("large-out/unknown.txt"), "utf8") === unknown).toBe(true);
  });

  it("exits 2 for a file that is no batch, which still finishes with a summary", async () => {
    const refused = await submit(write("paper.pdf", "%PDF-1.7\n"), "refused");
    expect(refused).toMatchObject({ status: 2, json: { status: "refused" } });
    expect(await submit(write("empty.txt", ""), "refused")).toMatchObject({ status: 2, json: { status: "refused" } });
  });

  it("reaches only its own servers, whatever the user's AWS settings say", async () => {
    const env = {
      AWS_PROFILE: "absent",
      AWS_USE_FIPS_ENDPOINT: "true",
      AWS_REGION: "eu-west-1",
      AWS_SESSION_TOKEN: "x",
    };
    expect(await submit(write("a.txt", prepayments("QA", ["A"])), "profile", [], { env })).toMatchObject({ status: 0 });
  });

  it.each([
    [["submit", "a.txt"], "--state DIR"],
    [["submit", "a.txt", "--state", "s", "--endpoint", "http://127.0.0.1:1"], "not both"],
    [["submit", "absent.txt", "--state", "s"], "absent.txt"],
    [["submit", "a.txt", "--state", "s", "--reference", "absent"], "absent"],
    [["submit", "a.txt", "--state", "a.txt"], "is a file"],
    [["submit", "a.txt", "--state", "future"], "newer Winnow"],
    [["replay", "--state", "s"], "--all"],
    [["replay", "12", "--state", "s"], "AIP/YEAR/NUMBER"],
  ])("refuses %j by its cause, and starts no state folder", async (args, cause) => {
    write("a.txt", prepayments("QA", ["A"]));
    write("future/winnow-state.json", '{"version":2}');
    const { status, stderr } = await winnow(args, { cwd: path() });
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
    expect(existsSync(path("s"))).toBe(false);
  });
});
