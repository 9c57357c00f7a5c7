import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../lib/core/refusal.ts";
import { readExhibits } from "../../../lib/learn/import/read/read-exhibits.ts";
import { fuzzing, mutate, mutations } from "../../support/mutations.ts";
import { asCsv, asPrinted, asTabs, INSPECTION, read } from "./exhibits.ts";

const flag = (flags, letter) => (flags.includes(letter) ? "yes" : "no");
const EXPECTED = {
  code: "P71",
  name: "Orchard Inspection",
  year: 2027,
  fields: INSPECTION.rows.map(([name, type, length, format, flags, ...sentences], index) => ({
    number: index + 1,
    name,
    type,
    length,
    format,
    output: flags.includes("*"),
    businessKey: flag(flags, "K"),
    required: flag(flags, "R"),
    sentences,
  })),
  sentences: INSPECTION.recordRules,
  doubts: [],
};
const TABS = asTabs(INSPECTION);
const printedByChromium = (name) => readFileSync(new URL(`./${name}.txt`, import.meta.url), "utf8");

describe("every form of an exhibit gives the same rows", () => {
  test.each([
    ["tab-separated", TABS],
    ["tab-separated, with a page for each row", asTabs(INSPECTION, 1)],
    ["tab-separated, with Windows line ends", TABS.replaceAll("\n", "\r\n")],
    ["tab-separated, without its last empty cells", TABS.replace(/\t+$/gm, "")],
    ["tab-separated, with curly quotes", TABS.replace(/"(\w+)"/g, "“$1”")],
    ["tab-separated, with a column of comments", TABS.replace(/^(?:[^\t\n]*\t){9}.*$/gm, "$&\tAsk the agent")],
    ["a spreadsheet's CSV", asCsv(INSPECTION)],
    ["a spreadsheet's CSV with semicolons", asCsv(INSPECTION, ";")],
    ["a spreadsheet's tab-separated text", asCsv(INSPECTION, "\t")],
    ["printed", asPrinted(INSPECTION)],
    ["printed, without form feeds", asPrinted(INSPECTION, { formFeed: "" })],
    ["pdftotext's own, with cells at the top of their rows", printedByChromium("pdftotext-top")],
    ["pdftotext's own, with centred cells", printedByChromium("pdftotext-middle")],
    ["pdftotext's own, with cells at the bottom", printedByChromium("pdftotext-bottom")],
  ])("%s", (_, text) => expect(read(text)).toMatchObject(EXPECTED));

  test("printed at any width, alignment and page length", () => {
    const shapes = fc.record({
      nameWidth: fc.integer({ min: 12, max: 40 }),
      rulesWidth: fc.integer({ min: 28, max: 90 }),
      level: fc.constantFrom(0, 0.5, 1),
      linesToPage: fc.integer({ min: 4, max: 60 }),
      formFeed: fc.constantFrom("\f", ""),
    });
    return fc.assert(
      fc.property(shapes, (shape) => void expect(read(asPrinted(INSPECTION, shape))).toMatchObject(EXPECTED)),
      fuzzing(60),
    );
  });

  test.each([asTabs, asCsv, asPrinted])("names and sentences that look like a header or a row", (form) => {
    const rows = [
      ["Recovery Of Earlier Reinsurance Year", "Numeric", 4, "CCYY", ""],
      ["Visit Date 2", "Date", 8, "CCYYMMDD", "R"],
    ];
    const recordRules = ["A Visit Date 30 days old is stale."];
    const { fields, sentences } = read(form({ ...INSPECTION, rows: [...INSPECTION.rows, ...rows], recordRules }));
    expect(fields.slice(21)).toMatchObject(rows.map(([name, type, length]) => ({ name, type, length })));
    expect(sentences).toEqual(recordRules);
  });

  test("columns in another order, with one that Winnow has no use for", () => {
    const text =
      "Record Code: P71\nField Name,Owner,Req?,Field Number,Max Length,Data Type,Rules\nBlock,Ann,Y,1,3,Numeric,Any.\n";
    expect(read(text).fields).toMatchObject([
      { number: 1, name: "Block", length: 3, required: "yes", sentences: ["Any."] },
    ]);
  });

  test.each([asTabs, asCsv, asPrinted])("two exhibits in one file", (form) => {
    const second = JSON.parse(JSON.stringify({ ...INSPECTION, year: 2028 }).replaceAll("P71", "P72"));
    const [a, b, ...others] = readExhibits("both.txt", form(INSPECTION) + form(second));
    expect(a).toMatchObject(EXPECTED);
    expect([b.code, b.year, b.fields.length, others.length]).toEqual(["P72", 2028, 21, 0]);
  });
});

describe("a damaged scan", () => {
  const damaged = (from, to) => {
    expect(TABS).toMatch(from);
    return read(TABS.replace(from, to));
  };

  test.each([
    ["Greek and Cyrillic letters", /\tY\t|CCYY/g, (text) => text.replaceAll("Y", "Υ").replaceAll("C", "С")],
    ["a misread record code", "P71\t\t9", "P7l\t\t9"],
    ["a type cut in two", "Visit Reason Code\tCharacter", "Visit Reason Code\tCharact\tter"],
    ["a misspelt type", "Block Number\tNumeric", "Block Number\tNumerlc"],
    ["a row that lost its Output cell", "P71\t\t8", "P71\t8"],
    ["struck-out words", 'Routine, "R",', 'Routine, "R", <del>Wind, "W",</del>'],
    [
      "a struck-out number and length",
      "\t10\tBlock Number\tNumeric\t3",
      "\t<del>11</del> 10\tBlock Number\tNumeric\t~~2~~3",
    ],
    [
      "a row struck out cell by cell",
      "P71\t\t10",
      "<del>P71</del>\t\t<del>10</del>\t<del>Row Count</del>\t<del>Numeric</del>\t<del>2</del>\t\t\t\t<del>Any.</del>\nP71\t\t10",
    ],
    ["a row struck out whole", "P71\t\t10", "<s>P71\t\t10\tRow Count\tNumeric\t2\t\t\tY\tAny.</s>\nP71\t\t10"],
    ["a name broken over rows", /Visit Reason Code(\t.*Routine,) /, `Visit Reason$1\n\t\t\tCode${"\t".repeat(6)}`],
    ["a number on a row of its own", "1 and 500", `1 and\n${"\t".repeat(9)}500`],
    ["a page header with no heading", "agree with the", `agree\nRecord Code: P71\n${"\t".repeat(9)}with the`],
    ["a footer within a sentence", "agree with the", `agree\nMay 14, 2026\tExhibit P71\n${"\t".repeat(9)}with the`],
    ["a sentence broken over rows", "must agree with the", `must agree\n${"\t".repeat(9)}with the`],
  ])("reads through %s", (_, from, to) => expect(damaged(from, to)).toMatchObject(EXPECTED));

  test.each([
    ["letters for digits", "\t10\tBlock", "\tlO\tBlock", 10, /reads "lO"/],
    ["a wrong number", "\t10\tBlock", "\t70\tBlock", 10, /reads "70"/],
    ["a word for a number", "\t10\tBlock", "\t#REF!\tBlock", 10, /reads "#REF!"/],
    ["no number", "\t10\tBlock", "\t\tBlock", 10, /reads ""/],
    [
      "a name cut across cells",
      "Visit Reason Code\tCharacter",
      "Visit Reas\ton Charact\tter",
      7,
      /taken as "Visit Reason Code"/,
    ],
    ["a row read twice", "P71\t*\t11", "P71\t\t10\tBlook Nurnber\tNumeric\t8\t\t\t\t\nP71\t*\t11", 10, /second row/],
  ])("mends %s, and says so", (_, from, to, field, text) =>
    expect(damaged(from, to)).toMatchObject({ ...EXPECTED, doubts: [{ field, text: expect.stringMatching(text) }] }),
  );

  test("does not guess the column of a lone flag where two columns were joined", () => {
    expect(damaged("CCYYMMDD\t\tY\tVisit", "CCYYMMDD\tY\tVisit").fields[7]).toMatchObject({
      businessKey: "unsure",
      required: "unsure",
    });
    expect(damaged("CCYY\tY\tY", "CCYY\tY Y").fields[1]).toMatchObject({ businessKey: "yes", required: "yes" });
  });

  test("does not guess the column of a printed flag that stands between the two", () => {
    const text = asPrinted(INSPECTION).replace(/(Visit Date +Date +8 +CCYYMMDD +) {2}Y/, "$1Y  ");
    expect(read(text).fields[7]).toMatchObject({ businessKey: "unsure", required: "unsure" });
  });

  test("keeps a printed line that fits no column", () => {
    const text = asPrinted(INSPECTION).replace(/^(?=P71 +8 )/m, "Note: every date must be in Central time.\n");
    expect(read(text).doubts).toMatchObject([{ hidesRule: true, text: expect.stringContaining("Central time") }]);
  });

  test("is read or refused, whatever the damage", () => {
    const forms = fc.constantFrom(TABS, asCsv(INSPECTION), asPrinted(INSPECTION));
    return fc.assert(
      fc.property(forms, mutations, (text, changes) => {
        try {
          const numbers = read(mutate(Buffer.from(text), changes).toString()).fields.map(({ number }) => number);
          expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }),
      fuzzing(60),
    );
  });
});

test("a text that is no exhibit is refused", () => {
  expect(() => read("ZZ|2027|P10|POL|0410017|205|19\n")).toThrow(/holds no row with a field's number/);
  expect(() => read("Field Number,Field Name,Data Type,Max Length,Rules\n1,Block,Numeric,3,\n")).toThrow(
    /which record type/,
  );
});
