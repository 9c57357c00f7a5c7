import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { change, sample } from "../trs/extracts.ts";
import { scratchFolder, winnow } from "./command.ts";

const folder = scratchFolder();
const GOOD = sample("summary-and-detail");

test.each([
  ["a sound extract", GOOD, 0, "accepted"],
  ["one in UTF-16, gzipped", gzipSync(Buffer.from(`\uFEFF${GOOD}`, "utf16le")), 0, "accepted"],
  ["one with a bad voucher", change(GOOD, ["000104", "104"]), 1, "partial"],
  ["one with a wrong control total", change(GOOD, ["50410.75", "50410"]), 1, "rejected"],
  ["one cut short", GOOD.slice(0, 2000), 2, "refused"],
])("winnow check judges %s", async (name, content, exit, status) => {
  const result = await winnow(["check", folder.write(`${name}.xml`, content), "--out", folder.path(name), "--json"]);
  expect([result.status, result.json.format, result.json.status]).toEqual([exit, "trs", status]);
});

test("winnow submit stores each voucher once, and returns the flat files", async () => {
  const submit = (type) =>
    winnow([
      "submit",
      `events/samples/trs-${type}.xml`,
      "--state",
      folder.path("state"),
      "--out",
      folder.path(type),
      "--json",
    ]);
  expect((await submit("summary")).status).toBe(0);
  const { status, json } = await submit("summary-and-detail");
  expect(status).toBe(0);
  expect(json.recordTypes).toMatchObject({ Summary: { yearToDate: 4 }, FinancialTransaction: { yearToDate: 5 } });
  const rows = readFileSync(folder.path("summary-and-detail", "transactions.csv"), "utf8").trim().split("\r\n");
  expect(rows).toHaveLength(6);
});
