import { describe, expect, test } from "vitest";
import { encodeFixedWidth } from "../../lib/input/fixed-width.ts";
import { judge } from "../support/lanes.ts";
import { one } from "./files.ts";

const inEbcdic = (lines) => encodeFixedWidth(lines.join(""), "ebcdic");
/** The third record is the payment, and its PayeeName starts at position 44. */
const IN_NAME = 2 * 850 + 45;

describe("in EBCDIC", () => {
  test.each([0x41, 0x51, 0x69, 0xff])("the byte %i, which is above 3F, is valid", async (byte) => {
    const { summary, causes } = await judge(inEbcdic(one("N")).fill(byte, IN_NAME, IN_NAME + 1));
    expect([summary.status, causes]).toEqual(["accepted", []]);
  });

  test.each(["00", "05", "20", "3E"])("the byte %s is rejected, and named as it is in the file", async (hex) => {
    const { finding } = await judge(inEbcdic(one("N")).fill(Number.parseInt(hex, 16), IN_NAME, IN_NAME + 1));
    expect(finding(30000002)).toMatchObject({ field: 26, received: `hexadecimal ${hex}` });
  });
});

describe("a lost line end", () => {
  const lines = one("N", { payments: [{}, {}] });
  test.each([
    ["after a whole record", lines[3] + lines[4], 30000001, 851],
    ["after a trimmed record", lines[3].trimEnd() + lines[4], 30000001, 341],
    ["in a line that was then padded", (lines[3].trimEnd() + lines[4].trimEnd()).slice(0, 850), 30000018, 341],
    ["after a line that is no record", `TOTAL${lines[4]}`, 30000003, 6],
  ])("%s is named, with the record that it hides", async (_, joined, rule, position) => {
    const { summary, finding } = await judge(lines.toSpliced(3, 2, joined));
    expect(summary.status).toBe("rejected");
    expect(finding(rule).message).toContain(`a DN record starts at position ${position},`);
  });

  test("is named for each record that it hides", async () => {
    const { finding } = await judge(lines.toSpliced(3, 3, lines.slice(3, 6).join("")));
    expect(finding(30000001).message).toMatch(/DN record starts at position 851, a DX record starts at position 1701/);
  });

  test("is not seen in other filler, which gets a notice", async () => {
    const { summary } = await judge(lines.map((text, at) => `${text.slice(0, 842)}0000000${at}`));
    expect(summary.status).toBe("accepted");
    expect(summary.notices).toContainEqual(expect.stringContaining("filler of a DN record is not blank"));
  });
});

test.each([
  ["2026-12-31", []],
  ["2027-01-01", [30008011]],
  ["2062-12-01", [30008011]],
  ["0001-01-01", [30000023]],
  ["1900-01-01", [30000023]],
  ["9999-12-31", [30000023]],
])("a Summary Date of %s, received on 1 December 2026, is accepted with the warnings %j", async (date, warnings) => {
  const { summary, causes } = await judge(one("N", { header: { 8: date } }));
  expect([summary.status, causes]).toEqual(["accepted", warnings]);
});

test.each([
  ["a key", { 23: "NULL" }, "rejected", 30000024, undefined],
  ["an edited field", { 36: "NULL" }, "rejected", 30036002, "an empty field"],
  ["a TIN, which PIR does not edit", { dx: [{ 70: "\\N" }] }, "accepted", 30000025, "an empty field"],
  ["a name", { dx: [{ 68: "Null" }] }, "accepted", 30000025, "an empty field"],
])("a database's mark for no value is named in %s", async (_, payment, status, rule, expected) => {
  const { summary, finding } = await judge(one("N", { payments: [payment] }));
  expect([summary.status, finding(rule).expected ?? undefined]).toEqual([status, expected]);
  expect(finding(rule).message).toContain("mark for no value");
});

test("a payment's sums are reported as not checked when an amount cannot be read", async () => {
  const { summary } = await judge(one("N", { payments: [{ dt: [{ 85: "X" }], dp: [{ 94: "X" }] }] }));
  expect(summary.notChecked.map(({ rule }) => rule)).toEqual(expect.arrayContaining([30085011, 30094012]));
});

describe("a Standard Payment Request is refused by name", () => {
  const request = [
    `H ${"AGENCY PAYMENTS".padEnd(40)}502`,
    `01    ${"7".padStart(14, "0")}Vendor`,
    `12${"A7".padEnd(16)}0000004200`,
    `T ${" ".repeat(10)}00000001   000000000004200`,
    `E ${[5, 1, 4200].map((each) => `${each}`.padStart(18, "0")).join("")}`,
  ];
  const padded = request.map((text) => text.padEnd(850));
  test.each([
    ["as it is", padded],
    ["trimmed", request],
    ["in EBCDIC with no line ends", inEbcdic(padded)],
    ["without its header", padded.slice(1)],
  ])("%s", async (_, content) => {
    expect((await judge(content)).summary.refusal?.message).toContain("Standard Payment Request");
  });
});
