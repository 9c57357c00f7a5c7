import {
  appendFileSync,
  createReadStream,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { generateFile } from "../../cli/generate-file.ts";
import { check } from "../../lib/index.ts";
import { writeFiles } from "../../lib/storage/output-folder.ts";
import { scratchFolder } from "../end-to-end/command.ts";
import { p10, p12 } from "../pass/records.ts";

const { path, write } = scratchFolder();
const good = Buffer.from(`${p10()}\n`);
const bad = Buffer.from(`${p10()}\n${p12()}|too|many|fields|||||||||||x\nnonsense\n`);
const received = new Date("2026-12-01T15:30:00Z");
const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
const kept = (folder) => readdirSync(folder).filter((name) => name.includes(".kept-"));

describe("a results folder", () => {
  test("has its earlier results replaced in silence while nobody has edited them", async () => {
    const out = path("plain");
    await check(bad, { out });
    const { summary, notices } = await check(good, { out });
    expect(notices).toEqual([]);
    expect(readdirSync(out).sort()).toEqual(summary.files.toSorted());
  });

  test("keeps the user's own files, and sets aside one that has a result's name", async () => {
    write("own/transactions.csv", "mine");
    write("own/summary.json", '{"files":["transactions.csv"]}');
    const { notices } = await check(good, { out: path("own") });
    expect(contents(path("own"))).toMatchObject({
      "transactions.csv": "mine",
      "summary.kept-1.json": '{"files":["transactions.csv"]}',
    });
    expect(notices).toEqual([expect.stringContaining("summary.json as summary.kept-1.json")]);
  });

  test("loses the files of another format that its summary lists", async () => {
    const out = path("formats");
    await check(good, { out });
    const samples = join(import.meta.dirname, "../../events/samples");
    const xml = readdirSync(samples, { recursive: true }).find((name) => `${name}`.endsWith(".xml"));
    const { summary } = await check(join(samples, `${xml}`), { out });
    expect(summary.files).not.toContain("counts.txt");
    expect(readdirSync(out).sort()).toEqual(summary.files.toSorted());
  });

  test.each(["rejected.txt", "findings.csv", "report.html", "summary.json"])(
    "has an edited %s set aside, each time under a new name",
    async (name) => {
      const out = path(`edited-${name}`);
      await check(bad, { out });
      for (const number of [1, 2]) {
        appendFileSync(join(out, name), "\n");
        const edited = readFileSync(join(out, name), "utf8");
        const { notices } = await check(bad, { out });
        expect(notices).toEqual([expect.stringContaining("changed since")]);
        expect(contents(out)[name.replace(".", `.kept-${number}.`)]).toBe(edited);
        expect(kept(out)).toHaveLength(number);
      }
    },
  );

  test("notices an edit that keeps a file's length", async () => {
    const out = path("same-length");
    await check(bad, { out });
    writeFileSync(join(out, "unknown.txt"), contents(out)["unknown.txt"].replace("nonsense", "NONSENSE"));
    await check(good, { out });
    expect(kept(out)).toEqual(["unknown.kept-1.txt"]);
  });

  test("whose summary has no checksums loses nothing", async () => {
    const out = path("released");
    const { summary } = await check(bad, { out });
    writeFileSync(join(out, "summary.json"), JSON.stringify({ ...summary, checksums: undefined }));
    writeFileSync(join(out, "rejected.txt"), "mended");
    await check(good, { out });
    expect(contents(out)).toMatchObject({ "rejected.kept-1.txt": "mended", "rejected.txt": "" });
  });

  test("keeps the earlier results when a file is refused", async () => {
    const out = path("refused");
    await check(bad, { out });
    const before = Object.values(contents(out));
    await check(Buffer.from("%PDF-1.7\n"), { out });
    expect(Object.values(contents(out))).toEqual(expect.arrayContaining(before));
    expect(JSON.parse(contents(out)["summary.json"]).status).toBe("refused");
    expect(contents(out)).not.toHaveProperty(["accepted.txt"]);
  });

  test("is untouched by a run that does not end", async () => {
    const out = path("broken");
    await check(bad, { out });
    const before = contents(out);
    const failing = writeFiles(out, async (draft) => {
      writeFileSync(join(draft, "accepted.txt"), "half");
      throw new Error("The disk is full.");
    });
    await expect(failing).rejects.toThrow("full");
    expect(contents(out)).toEqual(before);
  });

  test("never has a link in it written through", async () => {
    mkdirSync(path("linked"));
    symlinkSync(write("precious.txt", "mine"), path("linked/accepted.txt"));
    await check(good, { out: path("linked") });
    expect(readFileSync(path("precious.txt"), "utf8")).toBe("mine");
  });

  test("is refused when the input is one of its result files, by any path", async () => {
    const input = write("input/rejected.txt", good);
    symlinkSync(input, path("soft.txt"));
    linkSync(input, path("hard.txt"));
    symlinkSync(path("input"), path("alias"));
    for (const given of [input, path("soft.txt"), path("hard.txt"), createReadStream(input)])
      await expect(check(given, { out: path("alias") })).rejects.toMatchObject({ code: "bad-folder" });
    expect(contents(path("input"))).toEqual({ "rejected.txt": good.toString() });
  });
});

test("generate sets aside a different file at --out, and not its own output", async () => {
  const said = vi.spyOn(console, "error").mockImplementation(() => {});
  const options = { records: 5, errors: 0, seed: 1, aip: "ZZ", year: 2027, out: write("made/batch.txt", "mine") };
  await generateFile(options);
  await generateFile(options);
  expect(contents(path("made"))).toEqual({ "batch.kept-1.txt": "mine", "batch.txt": expect.stringContaining("|P10|") });
  expect(said).toHaveBeenCalledOnce();
  said.mockRestore();
});

describe("the library's options", () => {
  test("are read as the command reads them", async () => {
    const plain = await check(good, { received });
    const settings = { timeZone: undefined, maxRecords: "10" };
    const loose = await check(good, { aip: "zz", year: "2027", received: "2026-12-01T09:30", settings });
    expect(plain.summary.status).toBe("accepted");
    expect(loose.summary).toEqual(plain.summary);
  });

  test.each([
    [{ aip: "ZZZ" }, "aip"],
    [{ year: 27 }, "year"],
    [{ received: new Date("never") }, "received"],
    [{ out: 5 }, "out"],
    [{ settings: { timeZone: "Mars/Olympus" } }, "settings.timeZone"],
    [{ settings: { shardRecords: 0 } }, "settings.shardRecords"],
    [{ settings: { maxRecords: Number.NaN } }, "settings.maxRecords"],
    [{ settings: { timezone: "UTC" } }, "no setting timezone"],
  ])("%j is refused by name", async (options, name) => {
    await expect(check(good, options)).rejects.toMatchObject({
      name: "Refusal",
      message: expect.stringContaining(name),
    });
  });
});
