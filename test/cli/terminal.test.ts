import { expect, onTestFinished, test, vi } from "vitest";
import { printSummary } from "../../cli/print-summary.ts";
import { p10, p12 } from "../pass/records.ts";
import { judge } from "../support/lanes.ts";

function printed(summary, stored) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  printSummary(summary, { out: "out", json: false, stored });
  return log.mock.lastCall[0];
}

test("2,000 findings of one rule do not hide another's", async () => {
  const unknown = Array.from({ length: 2000 }, (_, index) => `ZZ|2027|P77|K${index}`);
  const { summary } = await judge([p10(), ...unknown, p12().replace(/\|Y$/, "|Q")]);
  const text = printed(summary, true);
  expect(text).toMatch(/2,000 errors, rule \d+/);
  expect(text).toContain("…and 1,997 more");
  expect(text).toContain("Line 2,002, P12");
  expect(text.split("\n").length).toBeLessThan(50);
});

test("only check says that it used no history and stored nothing", async () => {
  const { summary } = await judge([p10()]);
  expect(printed(summary, false)).toContain("used no history and stored nothing");
  expect(printed(summary, true)).not.toContain("stored nothing");
});

test("what a batch replaced and removed is shown by type and by record", async () => {
  const { summary } = await judge([p10()]);
  const movements = {
    P20: { replaced: { records: 1, dollars: "20000.00" }, removed: { records: 12, dollars: "9000.00" } },
    P49: { notStored: { records: 1 } },
  };
  const firstRemoved = [{ line: 4, recordType: "P20", policy: "MO-7", key: "L1", amount: "750.00" }];
  const text = printed({ ...summary, movements, firstRemoved }, true);
  expect(text).toMatch(/P20 +1 +\$20,000\.00 +12 +\$9,000\.00/);
  expect(text).toMatch(/MO-7 +P20 +L1 +\$750\.00 +4\n +…and 11 more, in removals\.csv/);
  expect(text).not.toContain("P49");
});
