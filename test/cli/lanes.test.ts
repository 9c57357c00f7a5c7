import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const root = join(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const extract = join(root, "events/samples/trs-summary.xml");

function winnow(...args) {
  const command = [join(root, "bin/winnow.js"), ...args, "--state", "state", "--json"];
  return spawnSync(process.execPath, command, { cwd: folder, encoding: "utf8" });
}

function answerTo(...args) {
  const { status, stdout, stderr } = winnow(...args);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("an operator can name the agency's lanes and their batches", () => {
  answerTo("submit", extract);
  expect(answerTo("batches", "--aip", "trs").batches).toMatchObject([{ aip: "TRS", year: 9999, number: 1 }]);
  expect(answerTo("results", "TRS/9999/1").status).toBe("accepted");
  expect(answerTo("reprocess", "--aip", "TRS", "--year", "9999").changedRecords).toBe(0);
  expect(answerTo("promote", "--aip", "TRS").lanes).toMatchObject([{ aip: "TRS", state: "promoted" }]);
  expect(answerTo("audit", "--aip", "TRS")).toMatchObject({ clean: true, lanes: [{ aip: "TRS" }] });
  expect(answerTo("replay", "TRS/9999/1").batches).toMatchObject([{ state: "finished" }]);
  expect(winnow("abandon", "TRS/9999/1", "--reason", "late").stderr).toContain("TRS/9999/1 has finished");
  expect(JSON.parse(winnow("policy", "S1", "--aip", "SRF").stdout)).toEqual({ policies: [] });
});

test.each([
  ["submit", extract, "--aip", "TRS"],
  ["batches", "--as", "SRF"],
  ["batches", "--aip", "ABC"],
])("%s refuses what is no AIP Code (%#)", (...args) => {
  expect(winnow(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("two letters or digits") });
});
