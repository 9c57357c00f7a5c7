import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { importLayouts } from "../../../cli/import-layouts.ts";
import { asCsv, asTabs, INSPECTION } from "./exhibits.ts";

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "winnow-import-"));
});
afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

const LAYOUT = "2027-rma-P71.layout.json";

/** Imports a file with this content into the folder that holds it, and returns what was printed. */
async function run(content, options = {}) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  writeFileSync(join(folder, "exhibit.txt"), content);
  await importLayouts([join(folder, "exhibit.txt")], { out: folder, ...options });
  return log.mock.calls.at(-1)[0];
}

test("prints every sentence that is not a rule, and the next step", async () => {
  const printed = await run(asTabs(INSPECTION));
  expect(printed).toContain("P71 Orchard Inspection, from 2027");
  expect(printed).toContain("21 fields, 7 of them output.");
  expect(printed).toContain("record: An orchard must be inspected at least once in five years.");
  expect(printed).toContain("field 11: Estimated Tree Count comes from aerial pictures.");
  expect(printed).toContain(`winnow check BATCH --reference ${folder}`);
});

test("gives the same as JSON, from UTF-16 too", async () => {
  const [exhibit] = JSON.parse(
    await run(Buffer.from(`\uFEFF${asCsv(INSPECTION)}`, "utf16le"), { json: true }),
  ).exhibits;
  expect(exhibit).toMatchObject({ code: "P71", from: 2027, file: join(folder, LAYOUT), doubts: [] });
  expect(exhibit.fields).toHaveLength(21);
});

test("can be run again, but leaves an edited layout file alone", async () => {
  await run(asTabs(INSPECTION));
  await run(asCsv(INSPECTION));
  const edited = readFileSync(join(folder, LAYOUT), "utf8").replace("Block Number", "Row Number");
  writeFileSync(join(folder, LAYOUT), edited);
  await expect(run(asTabs(INSPECTION))).rejects.toThrow(/Nothing was written/);
  expect(readFileSync(join(folder, LAYOUT), "utf8")).toBe(edited);
});

test.each([
  ["%PDF-1.7\n", /pdftotext -layout/],
  ["\f\f\n", /OCR/],
  ["ZZ|2027|P10|POL|0410017|205|19\n", /holds no row/],
])("says what to do with %j, and writes nothing", async (content, advice) => {
  await expect(run(content)).rejects.toThrow(advice);
  expect(readdirSync(folder)).toEqual(["exhibit.txt"]);
});
