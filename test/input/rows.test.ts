import { describe, expect, it } from "vitest";
import { headRows } from "../../lib/input/rows.ts";
import { CLEAN, isRecord, open, RECORDS, read } from "./saved-files.ts";

const [first, second] = RECORDS;
const HEADER = "AIP Code|Reinsurance Year|Record Type Code|Key";

describe("delimiters", () => {
  it.each([
    ["tabs", "\t"],
    ["commas", ","],
    ["semicolons", ";"],
  ])("reads %s, bare or quoted, and keeps the lines as sent", async (name, delimiter) => {
    for (const quote of ["", '"']) {
      const sent = RECORDS.map((record) => quote + record.replaceAll("|", quote + delimiter + quote) + quote);
      expect(await read(sent.join("\n"))).toMatchObject({
        rows: RECORDS,
        sent,
        notices: expect.stringContaining(name),
      });
    }
  });

  it.each([
    ['QQ,2027,P12,"1,200.00"', "QQ|2027|P12|1,200.00"],
    ["QQ;2027;P12;1200,50", "QQ|2027|P12|1200,50"],
    ['QQ,2027,P12,"say ""no""",""', 'QQ|2027|P12|say "no"|'],
    ['QQ, "2027" , "P12", "a,b"', "QQ|2027|P12|a,b"],
    ['QQ,2027,P12,6" pipe,"A" frame', 'QQ|2027|P12|6" pipe|"A" frame'],
    ["QQ,2027,P12,K,,,,", "QQ|2027|P12|K||||"],
    ['QQ,2027,P12,"a|b",c|d', "QQ|2027|P12|a\uFFFDb|c\uFFFDd"],
    ['QQ|2027|P12|"a|b"| c,d ', "QQ|2027|P12|a\uFFFDb| c,d "],
  ])("reads %s as %s", async (line, row) => {
    expect((await read(line)).rows).toEqual([row]);
  });

  it("is not misled by a title that is full of commas", async () => {
    expect((await read(`Payments, claims, debts, and more\n${CLEAN}`)).rows).toEqual(RECORDS);
  });

  it("reads a quoted line break as one row, which starts on its first line", async () => {
    expect(await read('QQ,2027,P10,"a\r\n\r\nb",c\r\nQQ,2027,P10,d\r\n')).toMatchObject({
      rows: ["QQ|2027|P10|a\uFFFD\uFFFDb|c", "QQ|2027|P10|d"],
      lines: [1, 4],
    });
  });

  it("lets an unclosed quote spoil only its own row", async () => {
    expect(await read('QQ,2027,P10,"a,b\njunk\nQQ,2027,P10,c",d\nQQ,2027,P10,"e\n')).toMatchObject({
      rows: ['QQ|2027|P10|"a\uFFFD|b', "junk", 'QQ|2027|P10|c"|d', 'QQ|2027|P10|"e\uFFFD'],
      lines: [1, 2, 3, 4],
      notices: expect.stringContaining("opens on line 1"),
    });
  });
});

describe("what is dropped", () => {
  it("drops blank rows and bare delimiters, and keeps the editor's line numbers", async () => {
    expect(await read(`\n${first}\n \t\n|||\n | |\n\u00a0\n${second}\n`)).toMatchObject({
      rows: [first, second],
      lines: [2, 7],
      notices: "Skipped as blank: lines 1, 3, 4, 5, 6.",
    });
    expect((await read('QQ,2027,P10\n,,\n"","",""\n')).rows).toEqual(["QQ|2027|P10"]);
  });

  it.each([
    HEADER,
    "QQ payments for 2027",
    "QQ 2027 PAYMENTS",
    "QQ 2027 BATCH 12",
    "Exported 2026-09-01 10:15|||||",
    "Reinsurance Year|2027",
    "# batch 7",
    "sep=|",
    "1|2|3|4|5|6",
  ])("drops the title or header %s, and names its line", async (title) => {
    expect(await read(`${title}\n${CLEAN}`)).toMatchObject({
      rows: RECORDS,
      lines: [2, 3, 4, 5],
      notices: "Skipped as a title or header: line 1.",
    });
  });

  it("drops a header whose cells hold line breaks", async () => {
    expect(await read('"AIP\nCode",Year,"Record\nType"\nQQ,2027,P10\n')).toMatchObject({
      rows: ["QQ|2027|P10"],
      lines: [4],
    });
  });

  it.each([
    "QQ2027|P10|NORTH|0000731|204|31",
    "2027|P10|NORTH",
    "|QQ|2027|P10|NORTH",
    "Q|20X7|1O|NORTH|0000731",
    "QQ|20",
    "QQ,2027,P10,NORTH",
    "QQ 2027 P10 NORTH 0000731 204 31",
    "QQ2027P10NORTH000073120431",
    "QQ~2027~P10~North~0000731~204~31",
    "1250.75|20260812|Y",
    "20260812|Y",
  ])("keeps the damaged record %s at the top", async (damaged) => {
    expect((await read(`${HEADER}\n${damaged}\n${CLEAN}`)).rows).toEqual([damaged, ...RECORDS]);
  });

  it("drops a later line only if it repeats the header exactly", async () => {
    const { rows, notices } = await read([HEADER, first, HEADER, `${HEADER}|More`, second, "Total: 2", ""].join("\n"));
    expect(rows).toEqual([first, `${HEADER}|More`, second, "Total: 2"]);
    expect(notices).toContain("repeat of the header: line 3.");
  });

  it("takes nothing for a title where there is no record, or pages of text before one", async () => {
    expect((await read("Dear all\nSee below\n")).rows).toHaveLength(2);
    expect((await read(`${"Some prose\n".repeat(21)}${first}\n`)).rows).toHaveLength(22);
  });

  it("says so where values have spaces around them, or rows end in a delimiter", async () => {
    expect((await read(CLEAN.replaceAll("|", " | "))).notices).toMatch(/Spaces around values/);
    expect((await read(CLEAN.replaceAll("\n", "|\n"))).notices).toMatch(/end with a delimiter/);
  });
});

describe("the head's rows", () => {
  it("are the trimmed cells of its records", async () => {
    expect(headRows(await open('Title\n QQ ;2027;"P10"\nnote\n'), isRecord)).toEqual([["QQ", "2027", "P10"]]);
    expect(headRows(await open("<xml/>"), isRecord)).toEqual([]);
  });

  it("leave out a line that the head cuts short", async () => {
    const rows = headRows(await open(`${first}\n`.repeat(10_000)), isRecord);
    expect(new Set(rows.map((cells) => cells.join("|")))).toEqual(new Set([first]));
  });
});
