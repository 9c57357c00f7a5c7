import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Refusal } from "../../lib/core/refusal.ts";
import { COUNTIES, COUNTY, DATE, DATE_HEADER, find, loaded } from "./table-files.ts";

const ADAMS = { "State Code": "08", "County Code": "001", "County Name": "Adams", "Deleted Date": "" };
const MARGIN = "2027_A00600_LgmGrossMargin_YTD.txt";
const MARGIN_KEY = {
  "Commodity Code": "0815",
  "State Code": "31",
  "Type Code": "804",
  "Practice Code": "902",
  "Sales Effective Date": "20260820",
};

/** One row, with a space in each month's name and no default-value columns. */
function margins(month2) {
  const months = ["Expected", "Actual"].flatMap((kind) =>
    Array.from({ length: 10 }, (_, at) => `Month ${at + 2} ${kind} Gross Margin Amount`),
  );
  const header = [...Object.keys(MARGIN_KEY), "County Code", "Market Symbol Code", ...months];
  return `${header.join("|")}\n${Object.values(MARGIN_KEY).join("|")}|998||${month2}${"|".repeat(19)}\n`;
}

describe("a table saved another way", () => {
  it.each([
    ["as RMA saves it", COUNTIES.replaceAll("\n", "\r\n")],
    ["in UTF-16 with tabs", Buffer.from(`\uFEFF${COUNTIES.replaceAll("|", "\t")}`, "utf16le")],
    ["with quotes and commas", COUNTIES.replace(/.+/g, (line) => `"${line.replaceAll("|", '","')}"`)],
    ["with quotes and pipes", COUNTIES.replace(/.+/g, (line) => `"${line.replaceAll("|", '"|"')}"`)],
    ["with a title and blank rows", `Nebraska and Colorado counties in force, as of 1 July 2026\n\n${COUNTIES}|||\n`],
    ["with spaces and a trailing delimiter", COUNTIES.replaceAll("|", " | ").replaceAll("\n", "|\n")],
    ["with other header names", COUNTIES.replace(/.*/, "STATE_CODE|countyCode|COUNTY_NAME|deleted date")],
    ["with its columns in another order", "County Name|Deleted Date|County Code|State Code\nAdams||001|08\n"],
    ["joined from two files", `State Code|County Code|County Name|Deleted Date\n20|173|Sedgwick|\n${COUNTIES}`],
  ])("gives the same row %s", async (_, file) => {
    const { tables } = await loaded({ [COUNTY]: file });
    expect(await find(tables.table("A00440", 2027), { "State Code": "08" })).toEqual([ADAMS]);
  });

  it("has its lost leading zeros restored, with a notice", async () => {
    const { tables, snapshot } = await loaded({ [COUNTY]: COUNTIES.replace("08|001", "8|1") });
    expect(await find(tables.table("A00440", 2027), { "County Code": "001" })).toEqual([ADAMS]);
    expect(snapshot.notices).toEqual([`${COUNTY}: Lost leading zeros were restored in State Code, County Code.`]);
  });

  it("gives margins under RMA's names, empty ones too", async () => {
    const { tables } = await loaded({ [MARGIN]: margins("-12.5000") });
    expect(await find(tables.table("A00600", 2027), MARGIN_KEY)).toMatchObject([
      { "Month2 Expected Gross Margin Amount": "-12.5000", "Month11 Actual Gross Margin Amount": "" },
    ]);
  });

  it("is known as Treasury's SAM export by its header, for any year", async () => {
    const file = 'AID,A,MAIN,SUB,Name,BETC,IsCredit,Effective Date\n12,X,85,0,"Fund, Crops",DISB,0,2/3/2001\n';
    const { tables } = await loaded({ "export (2).csv": file });
    expect(await find(tables.table("SAM", 1999), { AID: "012", MAIN: "0085" })).toMatchObject([
      { SUB: "000", Name: "Fund, Crops", "Effective Date": "20010203" },
    ]);
  });
});

describe("a damaged table", () => {
  const date = (row) => `${DATE_HEADER}\n2027|0041|31|055|016|003|20270815|\n${row}\n`;

  it.each([
    [COUNTY, COUNTIES.replace("County Code", "Cnty"), "line 1: the header lacks County Code."],
    [COUNTY, COUNTIES.replace("County Name", "state_code"), "line 1: the header names State Code twice."],
    [
      COUNTY,
      "08|001|Adams|\n",
      "line 1: the table must start with a header row that names its columns, such as State Code.",
    ],
    [COUNTY, `${COUNTIES}\n20|17`, "line 6: the row has 2 fields, and the header has 4."],
    [COUNTY, `${COUNTIES}20|173|Sedg|wick|x\n`, "line 5: the row has 5 fields, and the header has 4."],
    [COUNTY, `${COUNTIES}20|NaN|Sedgwick|\n`, 'line 5: County Code must be a code of 3 digits, not "NaN".'],
    [COUNTY, `${COUNTIES}|173|Sedgwick|\n`, "line 5: State Code is empty."],
    [COUNTY, `${COUNTIES}20|173.0|Sedgwick|\n`, 'line 5: County Code must be a code of 3 digits, not "173.0".'],
    [COUNTY, `${COUNTIES}20|173|Sedgwick|NULL\n`, 'line 5: Deleted Date must be a date as CCYYMMDD, not "NULL".'],
    [
      DATE,
      date("2027|0041|31|055|016|002|20270230|"),
      'line 3: Premium Billing Date must be a date as CCYYMMDD, not "20270230".',
    ],
    [DATE, date("27|0041|31|055|016|002|20270815|"), 'line 3: Commodity Year must be a year as CCYY, not "27".'],
    [
      MARGIN,
      margins("12,5"),
      'line 2: Month2 Expected Gross Margin Amount must be a plain number such as -1234.56, not "12,5".',
    ],
    [
      "2027_W00010_Alc.txt",
      "Agency Location Code|CARS Reporter Flag\n12345678|NULL\n",
      'line 2: CARS Reporter Flag must be Y or N (or 1 or 0, or TRUE or FALSE), not "NULL".',
    ],
    ["2027_D00100_Aip.txt", "AIP Code|Text\nQQ\n", "line 2: the row has 1 field, and the header has 2."],
  ])("%s is refused by line and cause (%#)", async (name, file, cause) => {
    await expect(loaded({ [name]: file })).rejects.toMatchObject({
      code: "damaged-table",
      message: `${name}, ${cause}`,
    });
  });

  it("never crashes the reader, however it is mutated", async () => {
    const edit = fc.tuple(fc.nat(COUNTIES.length), fc.nat(4), fc.constantFrom("", "|", "\n", '"', ",", "\0", "x"));
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      const file = edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), COUNTIES);
      const outcome = await loaded({ [COUNTY]: file }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(Refusal);
      else expect(await find(outcome.tables.table("A00440", 2027), {})).toHaveLength(outcome.snapshot.tables[0].rows);
    });
    await fc.assert(property, { seed: 440, numRuns: 400 });
  });
});
