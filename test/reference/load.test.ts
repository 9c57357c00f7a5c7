import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Refusal } from "../../lib/core/refusal.ts";
import { listReferenceFiles } from "../../lib/reference/folder.ts";
import { openReference } from "../../lib/reference/open.ts";
import { readSnapshot } from "../../lib/reference/snapshot.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { COUNTIES, COUNTY, find, load, loaded } from "./table-files.ts";

const AIPS = { "2027_D00100_IceAip_YTD.txt": "AIP Code\nQQ\n" };
const counties = Buffer.from(COUNTIES);
const listed = ({ tables }) => tables.map(({ code, year, rows }) => `${code} ${year} ${rows}`);

describe("a snapshot", () => {
  it("has the same id for the same tables, in any order, zipped or not", async () => {
    const id = async (files) => (await loaded(files)).snapshot.id;
    const plain = await id({ [COUNTY]: COUNTIES, ...AIPS });
    expect(await id({ ...AIPS, [`${COUNTY}.gz`]: gzipSync(COUNTIES) })).toBe(plain);
    const inOneZip = { adm: { [COUNTY]: counties, "2027_D00100_IceAip_YTD.txt": Buffer.from("AIP Code\r\nQQ\r\n") } };
    expect(await id({ "2027_ADM_YTD.zip": zipSync(inOneZip) })).toBe(plain);
    expect(await id({ [COUNTY]: COUNTIES.replace("Adams", "Adam"), ...AIPS })).not.toBe(plain);
  });

  it("replaces only the tables and years that it brings, and leaves its base as it was", async () => {
    const { store, snapshot: base } = await loaded({ [COUNTY]: COUNTIES, "2025_A00440_County.txt": COUNTIES, ...AIPS });
    const next = await load(store, { [COUNTY]: "State Code|County Code\n20|173\n" }, { base: base.id });
    expect(listed(next)).toEqual(["A00440 2025 2", "A00440 2027 1", "D00100 2027 1"]);
    expect(listed(await readSnapshot(store, base.id))).toEqual(["A00440 2025 2", "A00440 2027 2", "D00100 2027 1"]);
    const before = (await openReference(store, base.id)).table("A00440", 2027);
    expect(await find(before, { "State Code": "31" })).toHaveLength(1);
  });

  it("is not made when one table is damaged", async () => {
    const store = new MemoryStore();
    await expect(load(store, { [COUNTY]: COUNTIES, "2027_D00100_Aip.txt": "Name\nQ\n" })).rejects.toThrow(Refusal);
    expect([...store.objects.keys()].filter((key) => key.includes("snapshots"))).toEqual([]);
  });
});

describe("the files of a load", () => {
  it("skips other files, and says so", async () => {
    const { snapshot } = await loaded({
      ...AIPS,
      "notes.txt": "Tables for the year",
      "empty.txt": "",
      "guide.pdf": "%PDF-1.4",
      "list.xlsx": zipSync({ "[Content_Types].xml": counties }),
      [`${COUNTY}.bak`]: COUNTIES,
    });
    expect(listed(snapshot)).toEqual(["D00100 2027 1"]);
    expect(snapshot.notices).toEqual(Array(5).fill(expect.stringMatching(/^Skipped /)));
  });

  it("keeps a small table that no rule reads, and skips a big one however it is packed", async () => {
    const big = Buffer.alloc(9 * 2 ** 20, "not even a table");
    const { snapshot, tables } = await loaded({
      "2027_W00009_Reasons.csv": "Reason Code,Text\nA1,Hail\n",
      "2027_A01010_BaseRate_YTD.txt": big,
      "2027_A01040_Differential_YTD.txt.gz": gzipSync(big, { level: 1 }),
    });
    expect(await find(tables.table("W00009", 2027), { "Reason Code": "A1" })).toEqual([
      { "Reason Code": "A1", Text: "Hail" },
    ]);
    expect(snapshot.notices.filter((notice) => notice.includes("no rule reads"))).toHaveLength(2);
  });

  it("takes a table alone in a zip by the zip's name, and a copy beside it", async () => {
    const { snapshot } = await loaded({
      "2027_A00440_County.zip": zipSync({ "data.txt": counties }),
      [COUNTY]: COUNTIES,
    });
    expect(snapshot.tables).toMatchObject([{ rows: 2, deleted: 1, files: ["2027_A00440_County.zip", COUNTY] }]);
  });

  it.each([
    ["nothing", {}, /no reference table/],
    ["only other files", { "readme.txt": "Hello" }, /no reference table.*readme\.txt/],
    ["a damaged zip", { ...AIPS, "adm.zip": zipSync({ [COUNTY]: counties }).subarray(0, 60) }, /^adm\.zip: .*damaged/],
    ["a table as a workbook", { "2027_A00440_County.xlsx": zipSync({ mimetype: counties }) }, /xlsx: .*workbook/],
    ["an empty table", { [COUNTY]: "" }, /YTD\.txt: The file is empty/],
    ["two versions of a table", { [COUNTY]: COUNTIES, "2027_A00440_B.txt": `${COUNTIES}20|173||\n` }, /also holds/],
    ["a layout that is not JSON", { "p21.layout.json": "{,}" }, /^p21\.layout\.json: .*not valid JSON/],
  ])("refuses %s", async (_, files, message) => {
    await expect(loaded(files)).rejects.toMatchObject({ name: "Refusal", message: expect.stringMatching(message) });
  });
});

describe("layout files", () => {
  it("are replaced by name, and checked all together", async () => {
    const { store, snapshot } = await loaded({ "b.layout.json": "[1]", "c.layout.json": "\uFEFF[2]\r\n" });
    const checkLayouts = vi.fn(async () => {});
    const next = await load(
      store,
      { "b.layout.json": "[3]", "a.layout.json": "[4]" },
      { base: snapshot.id, checkLayouts },
    );
    const expected = [
      { name: "a.layout.json", content: [4] },
      { name: "b.layout.json", content: [3] },
      { name: "c.layout.json", content: [2] },
    ];
    expect(checkLayouts).toHaveBeenCalledExactlyOnceWith(expected);
    expect((await openReference(store, next.id)).layouts).toEqual(expected);
  });

  it("refuse the load when their check does", async () => {
    const checkLayouts = () => Promise.reject(new Refusal("bad-layout", "Two fields are number 9."));
    await expect(loaded({ "a.layout.json": "{}" }, { checkLayouts })).rejects.toThrow("Two fields are number 9.");
  });
});

describe("a reference folder", () => {
  it("gives its files in order, without hidden ones or folders, and is refused if it has none", async () => {
    const folder = await mkdtemp(join(tmpdir(), "winnow-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    await mkdir(join(folder, "old"));
    await writeFile(join(folder, ".DS_Store"), "x");
    await expect(listReferenceFiles(folder)).rejects.toThrow(/holds no files/);
    await expect(listReferenceFiles(join(folder, "gone"))).rejects.toThrow(/does not exist/);
    await writeFile(join(folder, "b.txt"), "bb");
    await writeFile(join(folder, "a.txt"), "a");
    const files = [
      { name: "a.txt", source: { size: 1 } },
      { name: "b.txt", source: { size: 2 } },
    ];
    expect(await listReferenceFiles(folder)).toMatchObject(files);
    expect(await listReferenceFiles(join(folder, "a.txt"))).toMatchObject(files.slice(0, 1));
  });
});

describe("a table that no rule reads", () => {
  const RULES = "Rule ID|Message\n";

  it("may come in several files, whose rows are all kept", async () => {
    const { snapshot } = await loaded({
      "2027_D00001_A.txt": `${RULES}1|One\n`,
      "2027_D00001_B.txt": `${RULES}2|Two\n`,
    });
    expect(listed(snapshot)).toEqual(["D00001 2027 2"]);
  });

  it.each([
    ["a short row", "2027_D00001_A.txt", `${RULES}1\n`],
    ["no header", "2027_D00001_A.txt", "1|2\n"],
    ["no bytes", "2027_D00001_A.txt", ""],
    ["a damaged zip", "2027_D00001_A.zip", zipSync({ "a.txt": counties }).subarray(0, 60)],
    ["a workbook", "2027_D00001_A.xlsx", zipSync({ mimetype: counties })],
  ])("is skipped by name for %s", async (_, name, file) => {
    const { snapshot } = await loaded({ ...AIPS, [name]: file });
    expect(listed(snapshot)).toEqual(["D00100 2027 1"]);
    expect(snapshot.notices).toEqual([expect.stringMatching(/^Skipped .*2027_D00001_A/)]);
  });

  it("is not one that a layout file names", async () => {
    const files = { "2027_D00001_A.txt": `${RULES}1\n`, "a.layout.json": '{ "table": "D00001" }' };
    await expect(loaded(files)).rejects.toMatchObject({ code: "damaged-table" });
  });
});

it("skips LGM margins that have a row for each month, and says why", async () => {
  const long = "Commodity Code|State Code|Calendar Month Number|Expected Gross Margin Amount\n0815|19|2|40\n";
  const { snapshot } = await loaded({ ...AIPS, "2021_A00600_Lgm_YTD.txt": long });
  expect(listed(snapshot)).toEqual(["D00100 2027 1"]);
  expect(snapshot.notices).toEqual([expect.stringMatching(/^Skipped 2021_A00600_Lgm_YTD.txt: .*row for each month/)]);
});
