import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, onTestFinished, test, vi } from "vitest";
import { compareFiles } from "../../cli/compare-files.ts";
import { inferFromFiles } from "../../cli/infer-layouts.ts";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { compareReturned } from "../../lib/learn/compare/compare.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { Lanes } from "../support/lanes.ts";
import { fullWidthBatch, madeUpClaims } from "./full-width.ts";

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const bytesOf = (content) =>
  Array.isArray(content) ? Buffer.from(content.map((line) => `${line}\n`).join("")) : content;
const compare = (files) =>
  compareReturned(
    Object.entries(files).map(([name, content]) => ({ name, source: bufferSource(bytesOf(content)) })),
    { tables: NO_TABLES, settings: DEFAULT_SETTINGS, folder: scratch() },
  );

const AT = "20260901 08:00:00.000";
const end = (id, result, batch = 1, at = AT) => `||${at}|${batch}|${id}|${result}`;
const p10 = (n, result, ...batch) => `ZZ|2027|P10|K${n}|100000${n}|205|19|41234567${n}|${end(n, result, ...batch)}`;
const p12 = (n, amount, date, result, ...batch) =>
  `ZZ|2027|P12|K${n}|Y${amount}|00|${amount}|${date}|Y||${end(n, result, ...batch)}`;
const p99z = (type, id, field, name, rule) =>
  `ZZ|2027|P99Z|${type}|${field}|${name}|${rule}|${AT}|1|${id}|R|412345679|`;

// Winnow accepts payments 1 and 4. It rejects 2 and 3, which are dated after the batch was received.
const RETURNED = {
  "accepted.txt": [1, 2, 3, 4].map((n) => p10(n, "A")).concat(p12(1, 10, 20260801, "A"), p12(2, 10, 20260902, "W")),
  "rejected.txt": [p12(3, 10, 20260902, "R"), p12(4, 10, 20260801, "R")],
  "exceptions.txt": [p99z("P12", 3, 8, "Payment Date", 777), p99z("P12", 4, 6, "Payment Type Code", 888)],
  "counts.txt": [`ZZ|9999|I90A|1|${AT}|P12|4|2|2|2|0`],
};

test("agreement is counted by record type and by each side's rules, as of the day that RMA received the batch", async () => {
  const { records, recordTypes, winnowRules, rmaRules, notices } = await compare(RETURNED);
  const each = { bothRejected: 1, onlyWinnowRejected: 1, onlyRmaRejected: 1, escrowDiffers: 0, notCompared: 0 };
  expect(records).toEqual({ compared: 8, bothAccepted: 5, ...each });
  expect(recordTypes.P12).toEqual({ compared: 4, bothAccepted: 1, ...each });
  expect(winnowRules).toMatchObject([
    {
      field: 8,
      rejected: 2,
      agreed: 1,
      sameField: 1,
      examples: [{ file: "accepted.txt", line: 6, policy: "K2", rmaResult: "W", winnowResult: "R" }],
    },
  ]);
  expect(rmaRules).toMatchObject([
    { rule: 888, text: "Payment Type Code", rejected: 1, agreed: 0, examples: [{ file: "rejected.txt", line: 2 }] },
    { rule: 777, rejected: 1, agreed: 1, sameField: 1, examples: [] },
  ]);
  expect(notices).toEqual([]);
});

test("the files may come in one zip, and one that is given twice counts once", async () => {
  const zip = zipSync(Object.fromEntries(Object.entries(RETURNED).map(([name, lines]) => [name, bytesOf(lines)])));
  const { records, rmaRules, notices } = await compare({ "all.zip": Buffer.from(zip), ...RETURNED });
  expect(records.compared).toBe(8);
  expect(rmaRules.map(({ rejected }) => rejected)).toEqual([1, 1]);
  expect(notices).toEqual([expect.stringContaining("8 lines that repeated a record")]);
});

test("batches are judged in the order received, each against those before it", async () => {
  const later = [2, "20260905 08:00:00.000"];
  const first = [p10(1, "A"), p12(1, 10, 20260801, "A")];
  const refund = [p10(1, "A", ...later), p12(1, -10, 20260801, "A", ...later)];
  expect((await compare({ refund, first })).records).toMatchObject({ compared: 4, bothAccepted: 4 });
  const alone = await compare({ refund });
  expect(alone.records.onlyWinnowRejected).toBe(1);
  expect(alone.notices).toEqual([expect.stringContaining("without the 1 batch before it")]);
});

test("what cannot be compared is counted and told, never taken for agreement", async () => {
  const { records, rmaRules, notices } = await compare({
    "a.txt": [
      p10(1, "A"),
      p10(2, "Q"),
      p10(3, "R"),
      `ZZ|2027|P77|K1|x|${end(1, "A")}`,
      "ZZ|2027|P10|K9|1000009|205|19",
    ],
    "counts.txt": RETURNED["counts.txt"],
    "notes.html": ["<html><body>Notes</body></html>"],
  });
  expect(records).toMatchObject({ compared: 2, bothAccepted: 1, onlyRmaRejected: 1, notCompared: 2 });
  expect(rmaRules).toMatchObject([{ rule: null, rejected: 1 }]);
  const told = ["notes.html was left out", "a.txt, line 5", "lacks at least 4 records", "no P99Z", "P77", "Code Q"];
  expect(notices).toEqual(told.map((words) => expect.stringContaining(words)));
  await expect(compare({ sent: readFileSync("events/samples/batch-1.txt") })).rejects.toThrow("no returned record");
});

test("Winnow agrees with all of its own results for the sample batches", async () => {
  const lanes = new Lanes();
  const files = {};
  let sent = 0;
  for (const n of [1, 2]) {
    const { summary, lines } = await lanes.submit(readFileSync(`events/samples/batch-${n}.txt`));
    sent += summary.records.sent - summary.records.unknown;
    for (const name of ["accepted", "rejected", "exceptions", "counts"]) files[`${name}-${n}`] = lines(`${name}.txt`);
  }
  const { records, winnowRules } = await compare(files);
  expect(records.bothAccepted + records.bothRejected).toBe(sent);
  expect(records.escrowDiffers).toBe(0);
  expect(winnowRules.filter(({ field, rejected, sameField }) => sameField !== (field > 0 ? rejected : 0))).toEqual([]);
});

function printed() {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  return () => log.mock.lastCall[0];
}

function saved(files) {
  const folder = scratch();
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), bytesOf(lines));
  return Object.keys(files).map((name) => join(folder, name));
}

test("the command prints the share and examples, and no Tax ID", async () => {
  const last = printed();
  expect(await compareFiles(saved(RETURNED), {})).toBe(1);
  expect(last()).toMatch(/^Winnow agrees with RMA on 6 of 8 records \(75\.0%\), in 1 batch\./);
  expect(last()).toContain("rejected.txt, line 2, policy K4: RMA R, Winnow A");
  expect(last()).not.toContain("41234567");
  await compareFiles(saved(RETURNED), { json: true });
  expect(last()).not.toContain("41234567");
});

test("full-width returned files get the hint, and agree once a layout is inferred from them", async () => {
  const claims = madeUpClaims(80, 5).map((claim) => ({ ...claim, isInForce: true }));
  const files = { "accepted.txt": [], "rejected.txt": [] };
  const ids = {};
  for (const [verdict, line] of fullWidthBatch(claims, 5).batch) {
    const type = line.split("|")[2];
    ids[type] = (ids[type] ?? 0) + 1;
    const outputs = `${type === "P20" ? "|Y|0.00" : ""}|${end(ids[type], verdict)}`;
    files[verdict === "A" ? "accepted.txt" : "rejected.txt"].push(line + outputs);
  }
  const [paths, out, last] = [saved(files), scratch(), printed()];
  expect(await compareFiles(paths, {})).toBe(1);
  expect(last()).toMatch(/^The layout is probably not yours/);
  await inferFromFiles(paths, { out, json: true });
  expect(await compareFiles(paths, { reference: out })).toBe(0);
});
