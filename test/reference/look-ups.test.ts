import { setTimeout } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { openReference } from "../../lib/reference/open.ts";
import { COUNTIES, COUNTY, DATE, DATE_HEADER, DATE_KEY, find, judged, loaded } from "./table-files.ts";

describe("choosing a table", () => {
  it("takes the batch's year, else the newest earlier one", async () => {
    const { tables } = await loaded({ [COUNTY]: COUNTIES, "2020_A00440_County_YTD.txt": COUNTIES });
    const years = [2019, 2020, 2026, 2027, 9999].map((year) => tables.table("A00440", year)?.year);
    expect(years).toEqual([undefined, 2020, 2020, 2027, 2027]);
    expect(tables.table("A00420", 2027)).toBeUndefined();
  });

  it("finds no deleted row, and takes an absent column as empty", async () => {
    const table = (await loaded({ [COUNTY]: COUNTIES })).tables.table("A00440", 2027);
    expect(await find(table, { "State Code": "46" })).toEqual([]);
    expect(await find(table, { "State Code": "31", Region: "" })).toHaveLength(1);
    expect(await find(table, { "State Code": "31", Region: "West" })).toEqual([]);
  });
});

describe("a table kept in parts", () => {
  const code = (number) => String(number).padStart(3, "0");
  const COUNTY_CODES = Array.from({ length: 300 }, (_, at) => code(at * 2 + 1));
  const TYPES = ["016", "026", "381"];
  /** Each county's three rows are far apart in the file, and so in different runs. */
  const rows = TYPES.flatMap((type) =>
    COUNTY_CODES.map((_, at) => `2027|0041|31|${COUNTY_CODES[(at * 7) % 300]}|${type}|003|20270815|`),
  );

  async function parted(cacheBytes) {
    const file = [DATE_HEADER, ...rows].join("\n");
    const { store, snapshot } = await loaded({ [DATE]: file }, { partSizes: { run: 12_000, block: 200 } });
    const get = vi.spyOn(store, "get");
    const table = (await openReference(store, snapshot.id, cacheBytes)).table("A00200", 2027);
    const typesIn = (county) =>
      table
        .by(DATE_KEY)(["0041", "31", county])
        .map((row) => row["Type Code"]);
    return { store, get, table, typesIn, size: file.length };
  }

  it("finds every row of every key in file order, and none between the keys", async () => {
    const { typesIn } = await parted(undefined);
    for (let county = 0; county <= 601; county++) {
      expect(await judged(() => typesIn(code(county)))).toEqual(county % 2 === 1 && county < 600 ? TYPES : []);
    }
  });

  it("narrows by further columns, and needs those that it is parted by", async () => {
    const { table } = await parted(undefined);
    const where = { "Type Code": "026", "County Code": "055", "State Code": "31", "Commodity Code": "0041" };
    expect(await find(table, where)).toMatchObject([where]);
    expect(() => table.by(["State Code"])).toThrow(/must give Commodity Code, State Code, County Code/);
  });

  it("reads only the manifest to open, and then only the blocks that it needs, once", async () => {
    const { get, typesIn, size } = await parted(undefined);
    expect(get).toHaveBeenCalledTimes(1);
    await Promise.all([judged(() => typesIn("055")), judged(() => typesIn("055"))]);
    const ranges = get.mock.calls.flatMap(([key, range]) => (range === undefined ? [] : [{ key, ...range }]));
    expect(ranges.reduce((sum, { start, end }) => sum + end - start, 0)).toBeLessThan(size / 15);
    expect(new Set(ranges.map(({ key }) => key)).size).toBe(ranges.length);
  });

  it("drops parts when the cache is full", async () => {
    const { get, typesIn } = await parted(3000);
    for (const county of COUNTY_CODES) await judged(() => typesIn(county));
    get.mockClear();
    expect(await judged(() => typesIn("001"))).toEqual(TYPES);
    expect(get).toHaveBeenCalled();
  });

  it("lets policies that each need more than the cache holds finish, side by side", async () => {
    const { store, get, typesIn } = await parted(1);
    let turn = 0;
    get.mockImplementation(async (key, range) => {
      if (++turn % 5 === 0) await setTimeout(turn % 3);
      return store.objects.get(key).subarray(range?.start, range?.end);
    });
    const policies = [0, 100, 200].map(async (from) => {
      let attempts = 0;
      const types = await judged(() => ++attempts && COUNTY_CODES.slice(from, from + 100).flatMap(typesIn));
      // One for the index, at most one for each county, and the one that gets through.
      expect(attempts).toBeLessThanOrEqual(102);
      return types.length;
    });
    expect(await Promise.all(policies)).toEqual([300, 300, 300]);
  });

  it("passes on a store's failure, and fetches again afterwards", async () => {
    const { get, typesIn } = await parted(undefined);
    get.mockRejectedValueOnce(new Error("Slow down."));
    await expect(judged(() => typesIn("055"))).rejects.toThrow("Slow down.");
    expect(await judged(() => typesIn("055"))).toEqual(TYPES);
  });
});
