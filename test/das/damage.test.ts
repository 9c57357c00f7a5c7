import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TYPE_12, TYPE_20 } from "../../lib/formats/das/layouts/layout.ts";
import { encodeFixedWidth } from "../../lib/input/fixed-width.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { fuzzing, mutate, mutations } from "../support/mutations.ts";
import { shownBy } from "../support/shown.ts";
import { acreage, at, creditToOther, draft, lossTotal, OTHER_POLICY, POLICY, paid, payment, total } from "./records.ts";

const BATCH = [payment(), lossTotal(), paid(2, -5)];
const latin1 = (text) => Buffer.from(text, "latin1");
const noticesOf = ({ summary }) => summary.notices.join("\n");

describe("the later 600-byte layout", () => {
  const later = (number) => payment({ 76: `00${number}`, 81: "00000034000{104022006" }).padEnd(600);

  test.each([
    ["with line ends", [later(1), later(2)]],
    ["without them", later(1) + later(2) + later(3)],
    ["trimmed", [later(1).trimEnd()]],
    ["in EBCDIC", encodeFixedWidth(later(1) + later(2), "ebcdic")],
    ["with no type 12", [`20${POLICY}`.padEnd(75).concat("001").padEnd(600)]],
  ])("is refused by name, %s", async (_, content) => {
    expect((await judge(content)).summary.refusal).toEqual({
      code: "later-version",
      message: expect.stringContaining("600-byte"),
    });
  });

  test("is not taken for 400-byte records that were padded to 600", async () => {
    expect((await judge(BATCH.map((record) => record.padEnd(600)))).verdicts).toBe("AAA");
  });

  test("counts no dollars where one record of it strays into a file", async () => {
    const { verdicts, summary } = await judge([...BATCH, later(3)]);
    expect([verdicts, summary.recordTypes[12].dollars.rejected]).toEqual(["AAAR", "0.00"]);
  });
});

describe("a file from a mainframe", () => {
  const described = (bytes) =>
    Buffer.concat([Buffer.from([(bytes.length + 4) >> 8, (bytes.length + 4) & 255, 0, 0]), bytes]);
  const records = (texts, encoding) => Buffer.concat(texts.map((text) => described(encodeFixedWidth(text, encoding))));

  test.each([
    ["EBCDIC", records(BATCH, "ebcdic")],
    ["ASCII", records(BATCH, "ascii")],
    [
      "trimmed records",
      records(
        BATCH.map((record) => record.trimEnd()),
        "ebcdic",
      ),
    ],
    ["blocks", described(records(BATCH, "ebcdic"))],
  ])("with descriptor words in %s is refused with the cause", async (_, content) => {
    expect((await judge(content)).summary.refusal.message).toContain("record descriptor word");
  });

  test.each([
    [
      "low-values in EBCDIC",
      encodeFixedWidth(BATCH.map((text) => text.trimEnd().padEnd(400, "\0")).join(""), "ebcdic"),
      /Low-values/,
    ],
    ["NUL padding at its end", `${BATCH.join("\n")}\n${"\0".repeat(900)}`, /NUL/],
    ["NEL in Latin-1", latin1(`${BATCH.join("\x85")}\x85`), /NEL/],
    ["NEL in UTF-8, after trimmed records", `${BATCH.map((text) => text.trimEnd()).join("\x85")}\x85`, /NEL/],
  ])("with %s is read, with a notice", async (_, content, notice) => {
    const result = await judge(content);
    expect([result.verdicts, noticesOf(result)]).toEqual(["AAA", expect.stringMatching(notice)]);
  });

  test("with no line ends is not cut at an ellipsis", async () => {
    expect((await judge(latin1(payment({ 30: "\x85" }) + paid(2, 5)))).verdicts).toBe("AA");
  });
});

test("what a query tool prints around the records is skipped, with a notice", async () => {
  const twelve = Array.from({ length: 12 }, (_, index) => paid(index + 3, 5));
  const header = ["RECORD", "-".repeat(400)];
  const result = await judge([...header, ...BATCH, "", "(3 rows affected)", ...header, ...twelve, "12 rows selected."]);
  expect([result.verdicts, noticesOf(result)]).toEqual(["A".repeat(15), expect.stringContaining("query tool")]);
});

describe("the lane", () => {
  test.each([
    ["1997-06-30", true],
    ["1997-07-01", false],
    ["2002-10-31", false],
    ["2002-11-01", true],
  ])("of 1998 gets a notice on %s: %s", async (day, isNoticed) => {
    const result = await judge([lossTotal()], { receivedAt: `${day}T18:00:00Z` });
    expect(noticesOf(result).includes("outside the usual window for reinsurance year 1998")).toBe(isNoticed);
  });

  test("is not chosen by a mistake in the first record", async () => {
    const typos = [payment({ 3: "ZY" }), lossTotal(undefined, { 50: "1989" })];
    const { verdicts, summary } = await judge([...typos, paid(2, 5), paid(3, 5)]);
    expect([verdicts, summary.batch.aip, summary.batch.year]).toEqual(["RRAA", "ZZ", 1998]);
  });

  test("is said to be a guess when Crop Year gave it, and a refund that fails there suggests --year", async () => {
    const lanes = new Lanes();
    expect(noticesOf(await lanes.submit([lossTotal(), paid(1, 90, { 17: "1999" })]))).not.toContain("guess");
    const refund = [paid(2, -30, { 17: "1999" })];
    const guessed = await lanes.submit(refund);
    expect(noticesOf(guessed)).toContain("1999 is a guess from Crop Year");
    expect(guessed.finding(11210005).message).toContain("--year");
    const told = await lanes.submit(refund, { year: 1998 });
    expect([told.verdicts, noticesOf(told).includes("guess")]).toEqual(["A", false]);
  });
});

test("a year that has lost its century gets a warning that says so", async () => {
  const { verdicts, finding } = await judge([payment({ 92: "04200097" })]);
  expect([verdicts, finding(11212007).message]).toEqual([
    "W",
    expect.stringContaining("0097 seems to have lost its century"),
  ]);
});

test.each([
  ["a zero-width space that shifts the record", payment().replace(POLICY, `${POLICY}\u200b`), "U+200B in column 21"],
  ["low-values in a number", payment({ 81: "\0".repeat(10) }), "Column 81 holds an invisible character, U+0000"],
  ["a tab in a filler", payment({ 200: "\t" }), "Column 200 holds an invisible character, U+0009"],
  ["NULL for a date", payment({ 92: "NULL    " }), "NULL is a database's mark for no value"],
])("%s is rejected, with its cause", async (_, record, cause) => {
  const { verdicts, lines } = await judge([paid(2, 5), record]);
  expect([verdicts, lines("findings.csv").join()]).toEqual(["AR", expect.stringContaining(cause)]);
});

describe("a lost line end", () => {
  const hidden = paid(7, 31, { 3: OTHER_POLICY });

  test.each([
    ["a whole record", payment(), "R", 401],
    ["a trimmed type 12", payment().trimEnd(), "R", 100],
    ["a trimmed type 20", lossTotal().trimEnd(), "R", 219],
    ["a record cut within its Key Reserve", payment().slice(0, 30), "R", 31],
    ["a record of another type", acreage("14").trimEnd(), "?", 21],
    ["a title", "Payments for the week that ended on Friday", "?", 43],
  ])("after %s is named, and the hidden record comes back", async (_, first, verdict, column) => {
    const { verdicts, summary, lines } = await judge([first + hidden, paid(2, 5)]);
    expect(verdicts).toBe(`${verdict}A`);
    expect(summary.findings.first.map(({ message }) => message)).toEqual([
      expect.stringContaining(`type 12 of policy ${OTHER_POLICY}, starts at column ${column}.`),
    ]);
    expect([...lines("rejected.txt"), ...lines("unknown.txt")].join()).toContain(hidden.trimEnd());
  });

  test("is not seen in check numbers, plain amounts or a generated record's parent", async () => {
    const checks = [1, 2, 3, 4].map((nth) => at(total("E", 20, { number: `00007041${nth}` }), { 35: "0" }));
    const { verdicts, lines } = await judge([
      lossTotal(checks),
      payment({ 90: "0" }),
      lossTotal([creditToOther(6)], { 76: "002" }),
    ]);
    expect([verdicts, (await judge(lines("accepted.txt"))).verdicts]).toEqual(["AAA", "AAAW"]);
  });
});

describe("seeded properties", () => {
  const SAMPLE = readFileSync("events/samples/das-1998.txt", "latin1");
  const START = /(?:12|20)ZZ\d{12}1998/g;

  test.each([
    ["whole", SAMPLE],
    ["trimmed", SAMPLE.replace(/ +$/gm, "")],
  ])("each start of a record in the damaged sample, %s, is counted or named", (_, sample) => {
    const property = fc.asyncProperty(mutations, async (changes) => {
      const bytes = mutate(latin1(sample), changes);
      const lanes = new Lanes();
      const { summary, records, files, lines } = await lanes.submit(bytes);
      if (summary.status === "refused") return void expect(summary.refusal.message).not.toBe("");
      const text = bytes.toString("latin1");
      const returned = ["accepted.txt", "rejected.txt", "unknown.txt"].map((name) =>
        Buffer.from(files.get(name)).toString("latin1"),
      );
      for (const start of new Set(text.match(START)))
        expect(returned.join("\n").split(start).length).toBeGreaterThanOrEqual(text.split(start).length);
      if (summary.notices.some((notice) => /no line ends|NEL/.test(notice))) return;
      for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
        const starts = [...line.replaceAll("\x1a", (mark, at) => (at === 0 ? "" : mark)).matchAll(START)];
        if (starts.length > 0) expect(records.map((record) => record.line)).toContain(index + 1);
        if (starts.some((start) => start.index > 0))
          expect(
            lines("findings.csv")
              .filter((row) => row.startsWith(`${index + 1},`))
              .join(),
          ).toContain("Another record");
      }
      expect(await lanes.faults()).toEqual([]);
    });
    return fc.assert(property, fuzzing(40));
  });

  test.each(["412875390", "412-87-5390", "41-2875390"])(
    "the Tax ID %s is shown nowhere, wherever it is put",
    async (id) => {
      const planted = [TYPE_12, TYPE_20].flatMap((layout) =>
        layout.fields
          .flatMap(({ begin, size, picture }) => {
            // Nine digits in the place of a check number are a check number.
            const isCheck = picture === "9(09)" && begin === 87 && id.length === 9;
            return size < id.length || isCheck
              ? []
              : [begin, begin + size - id.length].map((column) => ({ begin, size, column }));
          })
          .map(({ begin, size, column }, index) => {
            const good = layout === TYPE_12 ? payment() : lossTotal([draft(9)]);
            return at(at(good, { 14: `${100 + index}`, [begin]: " ".repeat(size) }), { [column]: id });
          }),
      );
      const others = [
        `10${POLICY} ${id}`,
        `${id} DOE`,
        `12${id} DOE`,
        `${payment().trimEnd()}10${POLICY}${id}`,
        `${payment()}${id}`,
      ];
      // A report shows only the first few findings of a rule, so the records go in several batches.
      for (let from = 0; from < planted.length + others.length; from += 5) {
        const batch = [...planted, ...others].slice(from, from + 5);
        const lanes = new Lanes();
        const result = await lanes.submit([paid(9, 1), ...batch]);
        expect(await shownBy(result, lanes)).not.toMatch(/412.?87.?539|41.?287539/);
      }
      const { lines } = await judge([payment({ 40: id }), `10${POLICY} ${id}`]);
      expect([lines("accepted.txt")[0], lines("unknown.txt")[0]]).toEqual([
        expect.stringContaining(id),
        expect.stringContaining(id),
      ]);
    },
  );
});
