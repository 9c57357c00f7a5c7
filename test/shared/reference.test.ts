import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { listReferenceFiles } from "../../lib/reference/folder.ts";
import { loadReference } from "../../lib/reference/load.ts";
import { openReference } from "../../lib/reference/open.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { find } from "../reference/table-files.ts";

async function loadFolder(folder) {
  const store = new MemoryStore();
  const options = { base: null, settings: DEFAULT_SETTINGS, checkLayouts: async () => {} };
  const snapshot = await loadReference(store, await listReferenceFiles(folder), options);
  return { snapshot, tables: await openReference(store, snapshot.id) };
}

describe("the government's own tables", () => {
  it("loads RMA's as they are, with every row counted", async () => {
    const { snapshot, tables } = await loadFolder("../shared/data/adm");
    expect(snapshot.tables).toHaveLength(14);
    for (const { files, rows, deleted } of snapshot.tables) {
      const lines = readFileSync(`../shared/data/adm/${files[0]}`, "utf8").trimEnd().split("\n");
      expect(rows + deleted).toBe(lines.length - 1);
    }
    const story = { "State Code": "19", "County Code": "169" };
    expect(await find(tables.table("A00440", 2027), story)).toMatchObject([{ "County Name": "Story" }]);
    const nursery = { ...story, "Commodity Code": "0073", "Type Code": "056", "Practice Code": "008" };
    expect(await find(tables.table("A00200", 2012), nursery)).toMatchObject([{ "Premium Billing Date": "20120301" }]);
  });

  it("loads RMA's ICE folder, where two files have one code", async () => {
    const { snapshot } = await loadFolder("../shared/data/ice");
    expect(snapshot.tables.map(({ code, files }) => [code, files.length])).toEqual([
      ["D00001", 2],
      ["D00063", 1],
    ]);
  });

  it("loads Treasury's SAM export, and skips the files beside it", async () => {
    const { snapshot, tables } = await loadFolder("../shared/data/treasury");
    expect(snapshot.tables).toMatchObject([{ code: "SAM", year: null, rows: 654 }]);
    const rows = await find(tables.table("SAM", 2027), { AID: "028", MAIN: "0406", BETC: "AP" });
    expect(rows[0]).toMatchObject({ A: "X", SUB: "000", IsCredit: "1", "Effective Date": "19871001" });
  });
});
