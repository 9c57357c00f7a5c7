import * as fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { editionOf } from "../../lib/reference/editions.ts";
import { openReference } from "../../lib/reference/open.ts";
import { putManifest, putPart } from "../../lib/reference/snapshot.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { margins } from "../pass/records.ts";
import { DATE, DATE_HEADER, find, load } from "./table-files.ts";

const TINY = { run: 150, block: 40 };
const dated = (date) => `2027_A00200_Date_${date}.txt`;
/** A row is its county, its billing day in August, its Deleted Date and its Released Date. */
const dates = (...rows) =>
  [
    `${DATE_HEADER}|Released Date`,
    ...rows.map(([county, day, gone = "", out = ""]) => `2027|0041|31|${county}|016|003|202708${day}|${gone}|${out}`),
    "",
  ].join("\n");

async function inTurn(loads, { store = new MemoryStore(), base = null } = {}) {
  let snapshot = { id: base };
  for (const files of loads) snapshot = await load(store, files, { base: snapshot.id, partSizes: TINY });
  const table = (await openReference(store, snapshot.id)).table("A00200", 2027);
  const days = {};
  for (const county of ["001", "003", "005"]) {
    const rows = await find(table, { "Commodity Code": "0041", "State Code": "31", "County Code": county });
    if (rows.length > 0) days[county] = rows.map((row) => row["Premium Billing Date"].slice(6)).join();
  }
  return { days, snapshot };
}

const daysAfter = async (...loads) => (await inTurn(loads)).days;

it.each([
  ["2027_A00200_Date_YTD.txt", "whole", ""],
  ["2027_A00200_Date_YTD_20261101.txt", "whole", "20261101"],
  ["2027_A00200_Date_2026-11-01.txt", "dated", "20261101"],
  ["2027_A00200_Date_20261341.txt", "whole", ""],
  ["2027_A00200_Date_Daily.txt", "daily", ""],
  ["2027_ADM_Daily_20260806.zip/2027_A00200_Date_YTD.txt", "daily", "20260806"],
  ["copy_20261201.zip/2027_A00200_Date_20260806.txt", "dated", "20260806"],
])("%s is a %s file of date '%s'", (path, kind, date) => {
  expect(editionOf(path)).toEqual({ kind, date });
});

describe("dated files", () => {
  const whole = { [DATE]: dates(["001", "01"], ["003", "01"]) };

  it("give each key its latest row, however they are ordered and shared among loads", async () => {
    const rows = fc.uniqueArray(fc.tuple(fc.constantFrom("001", "003", "005"), fc.boolean()), {
      selector: ([county]) => county,
    });
    const file = fc.record({ day: fc.integer({ min: 10, max: 28 }), rows, load: fc.nat(2) });
    const files = fc.uniqueArray(file, { selector: ({ day }) => day, minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(files, async (changes) => {
      const expected = { "001": "01", "003": "01" };
      const loads = [{ ...whole }, {}, {}];
      for (const { day, rows, load } of changes.toSorted((a, b) => a.day - b.day)) {
        loads[load][dated(`202609${day}`)] = dates(
          ...rows.map(([county, isGone]) => [county, day, isGone ? `202609${day}` : ""]),
        );
        for (const [county, isGone] of rows) expected[county] = isGone ? undefined : `${day}`;
      }
      expect(await daysAfter(...loads.filter((each) => Object.keys(each).length > 0))).toEqual(expected);
    });
    await fc.assert(property, { seed: 200, numRuns: 60 });
  });

  it("take their dates from their zips, and may be loaded again to no effect", async () => {
    const zip = (day) => zipSync({ "2027_A00200_Date_Daily.txt": Buffer.from(dates(["001", day])) });
    const files = { "b_Daily_20260901.zip": zip("02"), "a_Daily_20260902.zip": zip("03") };
    const once = await inTurn([whole, files]);
    expect(once.days).toEqual({ "001": "03", "003": "01" });
    expect((await inTurn([whole, files, files])).snapshot.id).toBe(once.snapshot.id);
  });

  it("may have other columns, in another order", async () => {
    const change = `Premium Billing Date|Insurance Plan Code|${DATE_HEADER.replace(/\|Premium.*/, "")}
20270809|2|2027|41|31|3|16|3`;
    expect(await daysAfter(whole, { [dated(20260901)]: change })).toEqual({ "001": "01", "003": "09" });
  });

  it("do not undo what a whole table released or deleted later", async () => {
    const fresh = { [DATE]: dates(["001", "20", "", "20261101"], ["003", "20", "20261101"]) };
    const stale = { [dated(20260901)]: dates(["001", "02"], ["003", "02"], ["005", "02"]) };
    expect(await daysAfter(fresh, stale)).toEqual({ "001": "20", "005": "02" });
  });

  it("are outdated by a whole table of a later date, and outlast one of an earlier date", async () => {
    const [early, late] = [{ [dated(20260901)]: dates(["003", "02"]) }, { [dated(20261101)]: dates(["005", "04"]) }];
    const october = { [dated("YTD_20261001")]: dates(["001", "03"], ["005", "03"]) };
    const expected = { "001": "03", "005": "04" };
    expect(await daysAfter(whole, early, late, october)).toEqual(expected);
    expect(await daysAfter({ ...early, ...late, ...october })).toEqual(expected);
    const { days, snapshot } = await inTurn([october, late, early]);
    expect(days).toEqual(expected);
    expect(snapshot.notices).toEqual([`Skipped ${dated(20260901)}: the whole table of 20261001 is later.`]);
  });

  it("are replaced by a whole table with no date, with a notice", async () => {
    const { days, snapshot } = await inTurn([{ [dated(20260901)]: dates(["005", "02"]) }, whole]);
    expect(days).toEqual({ "001": "01", "003": "01" });
    expect(snapshot.notices).toEqual([expect.stringContaining("A whole table replaced A00200 for 2027")]);
  });

  it("are applied in the order of their loads when their dates are the same or missing", async () => {
    for (const name of [dated("Daily"), dated(20260901)]) {
      const loads = ["09", "02"].map((day) => ({ [name]: dates(["001", day]) }));
      expect(await daysAfter(whole, ...loads)).toEqual({ "001": "02", "003": "01" });
    }
  });

  it("merge into a table stored with only the first release's fields, even one that repeats a key", async () => {
    const store = new MemoryStore();
    const row = (county, day) => `\n2027|0041|31|${county}|016|003|202708${day}|`;
    const body = `\r0041|31|001${row("001", "01")}${row("001", "02")}\r0041|31|003${row("003", "01")}`;
    const blocks = [{ firstKey: "0041|31|001", lastKey: "0041|31|003", start: 0, end: body.length }];
    const runs = [{ part: await putPart(store, body), blocks }];
    const table = {
      ...{ code: "A00200", year: 2027, files: [DATE], rows: 3, deleted: 0, columns: DATE_HEADER.split("|") },
      partedBy: ["Commodity Code", "State Code", "County Code"],
      index: await putPart(store, JSON.stringify({ version: 1, runs })),
    };
    const base = await putManifest(store, { version: 1, tables: [table], layouts: [] });
    const { days } = await inTurn([{ [dated(20260901)]: dates(["003", "07"]) }], { store, base });
    expect(days).toEqual({ "001": "01,02", "003": "07" });
  });
});

describe("two rows with one key", () => {
  const refusal = (files) => load(new MemoryStore(), files, { partSizes: TINY }).catch((error) => error);

  it("are refused by their lines, however far apart", async () => {
    const file = dates(["001", "01"], ["003", "01"], ["005", "01"], ["007", "01"], ["1", "02"]);
    expect(await refusal({ [DATE]: file })).toMatchObject({
      code: "conflicting-rows",
      message: expect.stringMatching(/line 2, and .*line 6: .*County Code 001.* differ in Premium Billing Date/),
    });
  });

  it("are refused in two files of one date, and in any table that rules read", async () => {
    const twins = { [dated("20260901_a")]: dates(["001", "01"]), [dated("20260901_b")]: dates(["001", "02"]) };
    expect((await refusal(twins)).message).toMatch(/_a\.txt, line 2, and .*_b\.txt, line 2/);
    const alcs = "Agency Location Code|CARS Reporter Flag\n12345678|Y\n12345678|N\n";
    expect((await refusal({ "2027_W00010_Alc.txt": alcs })).message).toContain("differ in CARS Reporter Flag");
    const lgm = margins({ expected: "40", actual: "30" }, { expected: "40", actual: "300" });
    expect((await refusal({ "2027_A00600_Lgm.txt": lgm })).message).toContain("differ in Month2 Actual");
  });

  it("are ordered by their own dates", async () => {
    const file = dates(["001", "09", "", "20261101"], ["001", "01", "", "20260801"]);
    expect(await daysAfter({ [DATE]: file })).toEqual({ "001": "09" });
  });

  it("load if they agree, or if one is deleted", async () => {
    const lgm = margins({ expected: "40", actual: "30.5" }, { expected: "40.00", actual: "30.5000" });
    expect((await refusal({ "2027_A00600_Lgm.txt": lgm })).tables).toHaveLength(1);
    const file = { [dated(20260901)]: dates(["001", "01", "20260901"], ["001", "02"]) };
    expect(await daysAfter({ [DATE]: dates(["001", "05"]) }, file)).toEqual({ "001": "02" });
  });
});
