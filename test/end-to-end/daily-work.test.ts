import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { scratchFolder, serve, winnow } from "./command.ts";

const scratch = scratchFolder();
const { endpoint } = await serve(scratch.path("state"));
const ask = (...args) => winnow([...args, "--endpoint", endpoint, "--as", "ZZ", "--json"]);
const into = (folder) => ["--out", scratch.path(folder)];
const read = (...names) => readFileSync(scratch.path(...names), "utf8");
const SAMPLE = "events/samples/batch-1.txt";

it("walks the loop: dry run, submit, mend, resend, nothing outstanding, reconciled", async () => {
  await winnow(["reference", "load", "events/samples/reference", "--endpoint", endpoint]);
  const records = { sent: 22, accepted: 14, rejected: 7, escrow: 1, unknown: 0 };
  expect(await ask("submit", SAMPLE, "--dry-run", ...into("tried"))).toMatchObject({
    status: 1,
    json: { dryRun: true, records },
  });
  expect((await ask("submit", SAMPLE, ...into("first"))).json).toMatchObject({ batch: { number: 1 }, records });
  expect((await ask("outstanding")).json.lanes[0].totals).toMatchObject({ records: 8, escrow: { dollars: "9480.50" } });

  const resend = scratch.path("first", "resend.txt");
  expect(await winnow(["mend", resend, "--out", resend, "--json"])).toMatchObject({
    status: 2,
    json: { code: "bad-option" },
  });
  const { json } = await winnow(["mend", resend, ...into("mended.txt"), "--dates", "month-first", "--json"]);
  expect(json.repairs.map(({ to }) => to)).toEqual(["0011", "20260901", "1200.00"]);
  // No tool can know which of a claim's amounts is wrong, or when a payment was made.
  const byHand = (text) => text.replace("3360.20", "3360.25").replace("1200.00||", "1200.00|20260903|");
  const second = await ask("submit", scratch.write("second.txt", byHand(read("mended.txt"))), ...into("second"));
  expect(second).toMatchObject({ status: 0, json: { outstanding: { mended: 8, again: 0, new: 0, earlier: 0 } } });
  expect((await ask("outstanding")).json.lanes).toEqual([]);
  expect((await ask("status")).json.lanes[0].standing).toMatchObject({
    P12: { records: 4, dollars: "4700.00", byCode: { "00": { dollars: "3500.00" }, "04": { dollars: "1200.00" } } },
    P20A: { records: 3, dollars: "29480.50", byCode: { E: { dollars: "27730.50" }, M: { dollars: "1750.00" } } },
  });

  await winnow(["mend", SAMPLE, ...into("whole.txt"), "--dates", "month-first"]);
  const extract = byHand(read("whole.txt"));
  const reconcile = (text, folder) => ask("reconcile", scratch.write(`${folder}.txt`, text), ...into(folder));
  const reordered = extract.replace("2140.00", "2140").split("\n").reverse().join("\n");
  expect(await reconcile(reordered, "agreed")).toMatchObject({
    status: 0,
    json: { inFile: 22, inLedger: 22, differences: 0 },
  });
  const drifted = await reconcile(
    extract.replace("2140.00", "2100.00").replace("NE-3001|PAY-1", "NE-3001|PAY-9"),
    "drifted",
  );
  expect(drifted).toMatchObject({ status: 1, json: { missing: 1, extra: 1, different: 1 } });
  expect(read("drifted", "differences.csv")).toContain(
    "different,4,P12,IA-1001,PAY-1,Payment Amount,2100.00,2140.00,-40.00,",
  );

  await ask("ledger", ...into("ledger"));
  expect(read("ledger", "P12.csv").split("\r\n")[0]).toContain("AIP Payment Key,Payment Type Code,Payment Amount");
  await ask("results", "ZZ/2027/1", "--as-sent", ...into("sent"));
  expect(read("sent", "batch-1.txt")).toBe(readFileSync(SAMPLE, "utf8"));
  await ask("reference", "pull", ...into("tables"));
  const checked = await winnow(["check", SAMPLE, "--reference", scratch.path("tables"), ...into("checked"), "--json"]);
  expect(checked.json.notChecked).toEqual(JSON.parse(read("first", "summary.json")).notChecked);
  expect(read("checked", "findings.csv")).toBe(read("first", "findings.csv"));
});
