import { expect, test, vi } from "vitest";
import { printSummary } from "../../cli/print-summary.ts";
import { judge } from "../support/lanes.ts";

/** Policies with one claim of $100 each. `tail` gives a P21's fields from 10 on. */
function claims(count, tail, p14 = () => "001|02|0041|2027") {
  return Array.from({ length: count }, (_, n) => [
    `ZZ|2027|P10|K${n}|${1000001 + n}|205|19`,
    `ZZ|2027|P14|K${n}|F||${p14(n)}`,
    `ZZ|2027|P20|K${n}|L${n}|7|`,
    `ZZ|2027|P20A|K${n}|L${n}|D${n}||D||||100.00`,
    `ZZ|2027|P21|K${n}|F||X|||${tail(n)}`,
  ]).flat();
}
const own = () => "7|100.00";
const wide = () => "UH|0.500|||x|7|100.00";
const hinted = async (lines, options) => (await judge(lines, options)).summary.layoutHint?.recordTypes;

test("a full-width batch is told first that the layout is probably not its own", async () => {
  const { summary, files } = await judge(claims(3, wide));
  const { message } = summary.layoutHint;
  expect(message).toMatch(/^The layout is probably not yours: 3 of 3 P21 records failed.*winnow layout infer/);
  expect(summary.notices[0]).toBe(message);

  const page = files.get("report.html").toString();
  expect(page.match(/<section id="(\w+)"/)[1]).toBe("layout");
  expect(page.match(/winnow layout infer/g)).toHaveLength(1);

  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  printSummary(summary, { out: "results", json: false, stored: true });
  const [[printed]] = log.mock.calls;
  log.mockRestore();
  expect(printed.startsWith("The layout is probably not yours")).toBe(true);
  expect(printed.match(/probably not yours/g)).toHaveLength(1);
});

test("an amount that is well formed but in another column is suspected, though only the P20 has the error", async () => {
  expect(await hinted(claims(3, () => "7|55.00|||100.00"))).toEqual(["P21"]);
});

test("a type that only fell with a misread parent is not named", async () => {
  expect(await hinted(claims(12, own, () => "001|02|A|B|0041|2027"))).toEqual(["P14"]);
});

test("there is no hint for a few faults, a minority, a suspension or a missing P10", async () => {
  expect(await hinted(claims(3, () => "7|99.00"))).toBeUndefined();
  expect(await hinted(claims(12, (n) => (n < 6 ? wide() : own())))).toBeUndefined();
  expect(await hinted(claims(12, own), { suspended: ["P21"] })).toBeUndefined();
  expect(await hinted(claims(12, own).filter((line) => !line.includes("|P10|")))).toBeUndefined();
});
