import { describe, expect, test } from "vitest";
import { encodeFixedWidth } from "../../lib/input/fixed-width.ts";
import { judge } from "../support/lanes.ts";
import { escrow, p10, p11, p12, p14, p20, p20a, p21, policy, set, table } from "./records.ts";

const CLEAN = [...policy(), p11(), p12(), p20(), escrow(), p21()];
const text = (lines) => `${lines.join("\n")}\n`;
const cleanAccepted = (await judge(CLEAN)).lines("accepted.txt");
const RETURNED = "|1|20261201 09:30:00.250|20261201 09:30:00.250|1|1|";

describe("a file reads as the clean one, with a notice", () => {
  test.each([
    ["every value in quotes", CLEAN.map((line) => `"${line.replaceAll("|", '"|"')}"`), /Quotes/],
    ["some keys in quotes", CLEAN.with(3, p12({ 4: '"POL"' })), /Quotes/],
    ["each line in quotes", CLEAN.map((line) => `"${line}"`), /Quotes/],
    ["commas after each line", CLEAN.map((line) => `${line},,`), /commas/],
    ["quotes and semicolons", CLEAN.map((line) => `"${line}";`), /semicolons/],
    ["sqlcmd's header and count", ["Aip|Year|Type", "---|----|----", ...CLEAN, "", "(7 rows affected)"], /row count/],
    ["SQL*Plus's prompts", ["SQL> select * from batch;", ...CLEAN, "7 rows selected.", "SQL> spool off"], /prompt/],
    [
      "two result sets",
      [...CLEAN.slice(0, 4), "(4 rows)", "aip|ry|type|key", "---+--", ...CLEAN.slice(4), "(3 rows)"],
      /lines 5, 6, 7, 11/,
    ],
    ["NUL padding", text(CLEAN) + "\0".repeat(300_000), /NUL/],
    ["NUL padding after UTF-16", Buffer.from(text(CLEAN) + "\0".repeat(900), "utf16le"), /NUL/],
  ])("%s", async (_, file, notice) => {
    const { summary, lines } = await judge(file);
    expect([summary.status, lines("accepted.txt")]).toEqual(["accepted", cleanAccepted]);
    expect(summary.notices.join(" ")).toMatch(notice);
  });
});

test("a row count that disagrees is a finding, and words that may end a record are no header", async () => {
  const { verdicts, finding } = await judge([...CLEAN, "SMITH|FARMS|INC", "(9 rows affected)"]);
  expect(verdicts).toBe("AAAAAAA??");
  expect(finding(9990001)).toMatchObject({ received: "9", expected: "8" });
});

test.each([
  ["a header alone", "Aip|ReinsuranceYear|RecordType\n", /header row and no records/],
  ["an index column", text(CLEAN.map((line, at) => `${at}|${line}`)), /column 4, not 3/],
  ["EBCDIC", encodeFixedWidth(text(CLEAN), "ebcdic"), /EBCDIC/],
  [
    "UTF-16 after UTF-8",
    Buffer.concat([Buffer.from(text(policy())), Buffer.from(text([p12()]), "utf16le")]),
    /UTF-16 from line 3/,
  ],
  [
    "UTF-8 after UTF-16",
    Buffer.concat([Buffer.from(`\uFEFF${text(policy())}`, "utf16le"), Buffer.from(text([p12()]))]),
    /UTF-8 from line 3/,
  ],
  ["another kind of data", "name;900-11-2222;town\n", /3 fields separated by semicolons: "name;\*{7}2222;town"/],
])("the refusal of %s names the cause", async (_, file, cause) => {
  expect((await judge(file)).summary.refusal.message).toMatch(cause);
});

describe("a line that holds another record", () => {
  test.each([
    ["carried fields", p11() + p12()],
    ["the width of a returned record", `${p12()}|${p10({ 4: "NEXT" })}`],
    ["a record of another AIP", p11() + p12({ 1: "YY" })],
    ["a returned record", `${p11()}${RETURNED}A${p11({ 6: "NEXT" })}${RETURNED}A`],
  ])("is rejected and returned whole, though it looks like %s", async (_, line) => {
    const { verdicts, summary, lines } = await judge([...policy(), line]);
    expect(verdicts).toBe("AAR");
    expect(summary.findings.first.map(({ message }) => message).join()).toMatch(/start of another record/);
    expect(lines("rejected.txt")[0].replaceAll("|", "")).toContain(line.replaceAll("|", ""));
  });

  test("is not mistaken for keys that look like a start", async () => {
    expect(
      (await judge([p10({ 4: "AB" }), p14({ 4: "AB", 5: "2027" }), p11({ 4: "AB", 5: "2027", 6: "P01" })])).verdicts,
    ).toBe("AAA");
  });
});

test.each([
  [`${p12()}|${RETURNED}A`, "A"],
  [`${p12()}|${RETURNED}`, "A"],
  [`${p12()}|1|2|3|4|5|6|7`, "R"],
  [`${p12()}||5`, "R"],
])("a returned record is known by what its output fields hold: %s", async (line, verdict) => {
  expect((await judge([p10(), line])).verdicts).toBe(`A${verdict}`);
});

test("a type's records come back at one width, and can be sent again as they are", async () => {
  const first = await judge([...policy(), p11({ 9: "c" }), p11({ 6: "TWO", 7: "a" }), p11({ 6: "THREE" })]);
  const returned = first.lines("accepted.txt");
  // Six fields of the layout, three that are carried, and six output fields.
  expect(returned.slice(2).map((line) => line.split("|").length)).toEqual([15, 15, 15]);
  expect(first.summary.notices.join()).toMatch(/P11 records have up to 3 fields/);
  expect((await judge(returned)).lines("accepted.txt")).toEqual(returned);
  expect((await judge(returned.map((line) => line.slice(0, -1)))).lines("accepted.txt")).toEqual(returned);
});

test.each([
  [p10({ 8: "NULL" }), "W", /mark for no value/, "empty"],
  [p12({ 8: "\\N" }), "R", /mark for no value/, "empty"],
  [p12({ 5: "NULL" }), "R", /mark for no value/, "a value"],
  [p12({ 5: "PAY\u200B" }), "R", /character 4 is U\+200B/, undefined],
  [p12({ 5: "PAY\u00A0B" }), "R", /U\+00A0/, undefined],
  [p12({ 8: "00010101" }), "W", /placeholder/, undefined],
  [p12({ 7: "99999999999.9" }), "R", /at most 10 digits before the point.*It has 11/, undefined],
  [p12({ 7: "-9999999999.99" }), "R", /14 characters, and the field holds 13/, undefined],
])("%s gets %s, with its cause", async (line, verdict, cause, expected) => {
  const { verdicts, summary } = await judge(line.includes("P10") ? [line] : [p10(), line]);
  expect([verdicts.at(-1), summary.findings.first[0].expected]).toEqual([verdict, expected]);
  expect(summary.findings.first[0].message).toMatch(cause);
});

test("the lane is the commonest AIP and year among the opening records", async () => {
  const { verdicts, summary } = await judge([p10({ 1: "ZY", 2: "2072" }), p10({ 4: "B" }), p10({ 4: "C" })]);
  expect([verdicts, summary.batch.aip, summary.batch.year]).toEqual(["RAA", "ZZ", 2027]);
});

test.each([
  ["2026-06-30", true],
  ["2026-07-01", false],
  ["2031-10-31", false],
  ["2031-11-01", true],
])("a batch of 2027 received on %s has a notice about its year: %s", async (day, hasNotice) => {
  const { summary } = await judge([p10()], { receivedAt: `${day}T18:00:00.000Z` });
  expect([summary.status, summary.notices.some((notice) => notice.includes("window"))]).toEqual([
    "accepted",
    hasNotice,
  ]);
});

describe("with an output field among those that are sent", () => {
  const fields = [
    { number: 13, name: "MC Claim Key" },
    { number: 14, name: "Total Production Loss Amount" },
  ];
  const reference = { "a.layout.json": { from: 2027, records: [{ code: "P21", width: 24, outputs: [12], fields }] } };
  const withPlace = p21({ 12: "", 13: "9", 14: "500.00" });

  test.each([
    ["left out", p21({ 12: "9", 13: "500.00" }), "AAAAA"],
    ["kept empty, at full width", set(withPlace, { 18: "" }), "AAAAA"],
    ["kept empty in a short record", withPlace, "AARRR"],
  ])("%s", async (_, line, verdicts) => {
    expect((await judge([...policy(), p20({ 7: "9" }), p20a(), line], { reference })).verdicts).toBe(verdicts);
  });

  test("values in the places of output fields are not thrown away", async () => {
    const line = set(p21(), { 19: "a", 20: "b", 21: "c", 22: "d", 23: "e", 24: "f" });
    expect((await judge([...policy(), p20(), p20a(), line], { reference })).causes).toEqual([2100051]);
  });
});

test("a layout file for I records that ends is refused, since it would never apply", async () => {
  const file = { from: 2010, until: 2012, records: [{ code: "I60", width: 20 }] };
  await expect(judge([p10()], { reference: { "a.layout.json": file } })).rejects.toThrow(/"until" cannot be used/);
});

test("a table is read without what a query tool printed, and refused if its row count disagrees", async () => {
  const commodities = (count) => ({
    "2027_A00420_Commodity_YTD.txt": table(
      "Commodity Code|Commodity Name",
      "----|----",
      "0041|Corn",
      "",
      `(${count} rows affected)`,
    ),
  });
  expect((await judge([p10(), p14(), p14({ 5: "B", 9: "0011" })], { reference: commodities(1) })).verdicts).toBe("AAR");
  await expect(judge([p10()], { reference: commodities(2) })).rejects.toThrow(/row count says 2, and the table has 1/);
});
