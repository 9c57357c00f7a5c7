import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { inferFromFiles } from "../../cli/infer-layouts.ts";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { recordTypes } from "../../lib/formats/pass/layouts/compile.ts";
import { PROVISIONAL } from "../../lib/formats/pass/provisional.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { inferLayouts } from "../../lib/learn/infer/infer.ts";
import { check } from "../../lib/library/check.ts";
import { judge, Lanes, RECEIVED, tablesFrom } from "../support/lanes.ts";
import { dollars, fullWidthBatch, madeUpClaims, TABLES } from "./full-width.ts";

const bytesOf = (content) => (Array.isArray(content) ? Buffer.from(`${content.join("\n")}\n`) : content);

async function infer(batches, { reference = TABLES, sampleSize } = {}) {
  const sources = batches.map((content, at) => ({ name: `batch-${at}`, source: bufferSource(bytesOf(content)) }));
  const tables = await tablesFrom(reference ?? undefined);
  const { years, notices } = await inferLayouts(sources, { tables, settings: DEFAULT_SETTINGS, sampleSize });
  const [{ recordTypes, file }] = years;
  const type = (code) => recordTypes.find((each) => each.code === code);
  const entry = (code) => JSON.parse(file.text).records.find((each) => each.code === code);
  return {
    years,
    notices,
    type,
    entry,
    reference: { ...reference, [file.name]: file.text },
    field: (code, name) => type(code).fields.find((each) => each.name === name),
    columns: (code) => Object.fromEntries(entry(code).fields.map(({ name, number }) => [name, number])),
  };
}

function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), bytesOf(content));
  return folder;
}

const made = (count, seed, options) => fullWidthBatch(madeUpClaims(count, seed), seed, options);
const ofType = (lines, ...types) => lines.filter((line) => types.includes(line.split("|")[2]));
const verdictsOf = ({ batch }) => batch.map(([verdict]) => verdict).join("");
const PUBLISHED = { "Location County Code": 7, "Insurance Plan Code": 8 };

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "seed %i: a full-width batch gets its verdicts with no edit by hand",
  async (seed) => {
    const wide = made(150, seed);
    const { columns, entry, reference } = await infer([wide.lines]);
    expect(columns("P21")).toEqual(wide.P21.columns);
    expect(columns("P14")).toEqual({ ...PUBLISHED, ...wide.P14.columns });
    expect([entry("P14").width, entry("P21").width]).toEqual([wide.P14.width, wide.P21.width]);

    const lanes = new Lanes({ reference });
    const submitted = await lanes.submit(wide.lines);
    expect(submitted.verdicts).toBe(verdictsOf(wide));
    expect(submitted.summary.layoutHint).toBeUndefined();
    expect(await lanes.faults()).toEqual([]);
    const checked = await check(bytesOf(wide.lines), { reference: scratch(reference), received: new Date(RECEIVED) });
    expect(`${await checked.file("accepted.txt")}`).toBe(`${submitted.files.get("accepted.txt")}`);
  },
);

test("a batch with no MC claims leaves the MC fields unplaced, and its claims are judged", async () => {
  const wide = made(100, 11, { mc: false });
  const { entry, reference } = await infer([wide.lines]);
  expect(entry("P21").unplaced).toEqual(["MC Claim Key", "Total Production Loss Amount"]);
  expect((await judge(wide.lines, { reference })).verdicts).toBe(verdictsOf(wide));
});

test("a batch with no claims places nothing that it cannot know, and the rules are then not checked", async () => {
  const wide = made(60, 12);
  const { entry, field, reference } = await infer([ofType(wide.lines, "P10", "P14", "P21")]);
  expect(entry("P21")).toEqual({
    code: "P21",
    width: wide.P21.width,
    fields: [],
    unplaced: Object.keys(wide.P21.columns),
  });
  expect(field("P21", "Claim Number").doubt).toBe("No policy has both such a record and a P20.");
  const { summary } = await judge(wide.lines, { reference });
  expect(summary.notChecked.map(({ rule }) => rule)).toContain(2101001);

  expect((await infer([ofType(wide.lines, "P10", "P14")])).entry("P21")).toBeUndefined();
});

test("a few claims are too few", async () => {
  const { field } = await infer([made(4, 13).lines]);
  expect(field("P21", "Indemnity Amount").status).toBe("unplaced");
});

test("two columns that always hold the same amount are both named, and neither is chosen", async () => {
  const wide = made(100, 14, { twin: ({ loss }) => dollars(loss) });
  const { field } = await infer([wide.lines]);
  const { status, best, runnerUp, doubt } = field("P21", "Indemnity Amount");
  expect(status).toBe("unplaced");
  expect([best.column, runnerUp.column]).toContain(wide.P21.columns["Indemnity Amount"]);
  expect(doubt).toBe(`The batch does not tell column ${best.column} from column ${runnerUp.column}.`);
  expect(field("P21", "Claim Number").column).toBe(wide.P21.columns["Claim Number"]);
});

test("a twin of the Claim Number does not hide the amount", async () => {
  const wide = made(100, 16, { twin: ({ number }) => number });
  const { field } = await infer([wide.lines]);
  expect(field("P21", "Claim Number").status).toBe("unplaced");
  expect(field("P21", "Indemnity Amount").column).toBe(wide.P21.columns["Indemnity Amount"]);
});

test("without tables, a code that has look-alikes is unplaced, and the table is asked for", async () => {
  const { field } = await infer([made(60, 15).lines], { reference: null });
  expect(field("P14", "Commodity Code")).toMatchObject({
    status: "unplaced",
    doubt: expect.stringContaining("A00420"),
  });
  expect(field("P14", "Location County Code").column).toBe(7);
});

test("crops with some lapsed codes beat a constant valid code, and serial numbers that are mostly valid do not", async () => {
  const crops = ["0041", "0041", "0041", "0041", "0081", "0081", "0011", "0021", "0051", "0777"];
  const serials = ["0011", "0015", "0018", "0021", "0041", "0051", "0075", "0081", "0091", "0092"];
  const commodityAmong = async (codes) => {
    const lines = Array.from({ length: 40 }, (_, n) => `ZZ|2027|P14|K${n}|F||001|02|0041|x|${codes[n % 10]}`);
    return (await infer([lines])).field("P14", "Commodity Code").column;
  };
  expect(await commodityAmong(crops)).toBe(11);
  expect(await commodityAmong(serials)).toBeUndefined();
});

test("county codes that lost their zeros stay in place, and ones that moved are found", async () => {
  const { lines, P14 } = made(60, 17);
  const change = (how) => lines.map((line) => (line.includes("|P14|") ? how(line.split("|")).join("|") : line));
  const stripped = await infer([change((cells) => cells.with(6, `${Number(cells[6])}`))]);
  expect(stripped.field("P14", "Location County Code")).toMatchObject({ status: "kept", column: 7 });
  const moved = await infer([change((cells) => [...cells.with(6, "X"), cells[6]])]);
  expect(moved.columns("P14")["Location County Code"]).toBe(P14.width - 5);
});

test("a sample finds the same columns, in any order of the lines", async () => {
  const wide = made(1200, 18);
  const [forward, backward] = [
    await infer([wide.lines], { sampleSize: 300 }),
    await infer([wide.lines.toReversed()], { sampleSize: 300 }),
  ];
  expect(forward.type("P21").sampled).toBeLessThan(forward.type("P21").records / 2);
  expect(forward.columns("P21")).toEqual(wide.P21.columns);
  expect(backward.years).toEqual(forward.years);
});

test("a claim that is sent again in another batch is not added to itself, and each year has its file", async () => {
  const wide = made(100, 19);
  const nextYear = wide.lines.map((line) => line.replace("ZZ|2027", "ZZ|2028"));
  const { years, columns } = await infer([wide.lines, nextYear, gzipSync(bytesOf(wide.lines))]);
  expect(columns("P21")).toEqual(wide.P21.columns);
  expect(years.map(({ file }) => file.name)).toEqual(["2027-inferred.layout.json", "2028-inferred.layout.json"]);
});

test("the width is left open where empty fields at the end are left off, and ignores a stray or final delimiter", async () => {
  const { lines, P21 } = made(80, 20);
  const widthOf = async (change) => (await infer([lines.map(change)])).entry("P21").width;
  const ofP21 = (change) => (line, at) => (line.includes("|P21|") ? change(line, at) : line);
  expect(await widthOf(ofP21((line, at) => (at % 40 === 0 ? `${line}|x|y` : `${line}|x`)))).toBeUndefined();
  expect(await widthOf(ofP21((line, at) => (at % 40 === 0 ? `${line}||` : `${line}|`)))).toBe(P21.width + 1);
  expect(await widthOf((line) => `${line}|`)).toBe(P21.width);
});

test("two indemnity types are found, though one always shares its claim with the other", async () => {
  const lines = Array.from({ length: 20 }, (_, n) => [
    `ZZ|2027|P10|K${n}|${1000001 + n}|205|19`,
    `ZZ|2027|P14|K${n}|F||001|02|0041|2027`,
    `ZZ|2027|P20|K${n}|L${n}|${500 + n}|`,
    `ZZ|2027|P20A|K${n}|L${n}|D${n}||D||||${n < 10 ? 100 + n : 100 + n + 3 * n}`,
    `ZZ|2027|P23|K${n}|F||X|a|b|${100 + n}|${500 + n}|c`,
    ...(n < 10 ? [] : [`ZZ|2027|P21|K${n}|F||X|||a|b|c|d|e|${500 + n}|${3 * n}`]),
  ]).flat();
  const { columns, type } = await infer([lines]);
  expect(columns("P23")).toEqual({ "Claim Number": 11, "Indemnity Amount": 10 });
  expect(columns("P21")).toEqual({ "Claim Number": 15, "Indemnity Amount": 16 });
  expect(type("P14").fitsAsBuilt).toBe(true);
});

test("an I60's date is the one that its I65 has", async () => {
  const lines = Array.from({ length: 6 }, (_, n) => [
    `ZZ|2026|I60|E${n}|20260101|x|2026031${n}|`,
    `ZZ|2026|I65|E${n}|D|K||||2026031${n}|655.00|20260101|20260201|2026|0041|||001`,
  ]).flat();
  const { columns, years } = await infer([lines]);
  expect(columns("I60")).toEqual({ "Debt Delinquency Date": 7 });
  expect(years[0].file.name).toBe("9999-inferred.layout.json");
});

test("every provisional type gets a sound layout at a full width, and keeps its sensitive fields", async () => {
  const types = await recordTypes(2027, []);
  const codes = PROVISIONAL.filter((code) => code.startsWith("P"));
  const lines = codes.flatMap((code) =>
    Array.from({ length: 6 }, (_, n) => `ZZ|2027|${code}|K${n}|${Array(60).fill("not what it should be").join("|")}`),
  );
  const { entry, reference } = await infer([lines]);
  const laidOut = await recordTypes(2027, (await tablesFrom(reference)).layouts);
  const sensitiveOf = (type) => type.inputs.filter(({ sensitive }) => sensitive).map(({ label }) => label);
  for (const code of codes) {
    expect(entry(code)).toMatchObject({ width: 70, fields: [] });
    expect(sensitiveOf(laidOut.get(code))).toEqual(sensitiveOf(types.get(code)));
  }
});

test("a type that the user's own layout file describes is left to it, and an unknown type is named", async () => {
  const mine = { from: 2027, records: [{ code: "P14", fields: [{ number: 11, name: "Commodity Year" }] }] };
  const lines = [...made(40, 21).lines, "ZZ|2027|P77|K1|x"];
  const { entry, notices } = await infer([lines], { reference: { "mine.layout.json": mine } });
  expect(entry("P14")).toBeUndefined();
  expect(notices).toEqual([expect.stringContaining("describe P14"), expect.stringContaining("no layout for P77")]);
});

test("a file that is no PASS batch is refused by name", async () => {
  await expect(infer([readFileSync("events/samples/das-1998.txt")])).rejects.toThrow("batch-0: Its format is DAS");
  await expect(infer([Buffer.alloc(0)])).rejects.toThrow("nothing to learn from");
});

test("the command prints its evidence and no Tax ID, and replaces only a file that is as it wrote it", async () => {
  const [first, second] = [made(60, 22), made(60, 23)];
  const [folder, out] = [
    scratch({ "1.txt": first.lines, "2.txt": second.lines, "few.txt": made(3, 24).lines }),
    scratch(TABLES),
  ];
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const run = (name) => inferFromFiles([join(folder, name)], { out, reference: out });
  const path = join(out, "2027-inferred.layout.json");

  await run("1.txt");
  const [[printed]] = log.mock.calls;
  expect(printed).toMatch(
    new RegExp(
      `Indemnity Amount: column ${first.P21.columns["Indemnity Amount"]}\n +\\d+ of 60 claims .* The runner-up is column \\d+`,
    ),
  );
  expect(printed + readFileSync(path)).not.toMatch(/4000000\d\d/);

  await run("few.txt");
  expect(log.mock.lastCall[0]).toContain("a claim that has a P21 is accepted even if it is out of balance");
  expect(printed).not.toContain("out of balance");

  await run("2.txt");
  expect(readFileSync(path, "utf8")).toContain(`"width": ${second.P21.width}`);
  const edited = readFileSync(path, "utf8").replace('"until": 2027', '"until": 2028');
  writeFileSync(path, edited);
  await expect(run("1.txt")).rejects.toThrow("Nothing was written");
  expect(readFileSync(path, "utf8")).toBe(edited);
  expect(readdirSync(out)).toHaveLength(4);
});
