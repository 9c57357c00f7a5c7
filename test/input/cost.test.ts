import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { CLEAN } from "./saved-files.ts";

const moduleUrl = (path) => JSON.stringify(new URL(`../../lib/${path}.ts`, import.meta.url).href);

/** Reads a file in a process of its own, which reports what that took. */
async function readApart(file, limit) {
  const folder = await mkdtemp(join(tmpdir(), "winnow-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "batch"), file);
  const script = `
    import { registerHooks } from "node:module";
    const packages = [];
    registerHooks({ load: (url, context, next) => (url.includes("node_modules") && packages.push(url), next(url, context)) });
    const { DEFAULT_SETTINGS } = await import(${moduleUrl("core/settings")});
    const { fileSource } = await import(${moduleUrl("input/file-source")});
    const { openInput } = await import(${moduleUrl("input/open")});
    const { readRows } = await import(${moduleUrl("input/rows")});
    let outcome = 0;
    try {
      const input = await openInput(await fileSource("batch"), { ...DEFAULT_SETTINGS, maxUnpackedBytes: ${limit} });
      for await (const { rows } of readRows(input, () => true)) outcome += rows.length;
    } catch (error) {
      outcome = error.code;
    }
    console.log(JSON.stringify({ outcome, packages, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], {
    cwd: folder,
  });
  return JSON.parse(stdout);
}

describe("the cost of reading", () => {
  it("loads no package for a plain file", async () => {
    expect(await readApart(CLEAN, 1000)).toMatchObject({ outcome: 4, packages: [] });
  });

  it.each([
    ["records", "QQ|2027|P10|K\n"],
    ["blank lines", "\n"],
    ["one long line", "x"],
  ])("refuses a small archive of %s that unpacks past the limit, without holding it", async (_, fill) => {
    const megabyte = gzipSync(Buffer.alloc(2 ** 20, fill));
    const { outcome, megabytes } = await readApart(Buffer.concat(Array(400).fill(megabyte)), 300 * 2 ** 20);
    expect(outcome).toBe("too-large");
    expect(megabytes).toBeLessThan(256);
  });
});
