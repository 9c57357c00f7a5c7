import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { fileSource } from "../../lib/input/file-source.ts";
import { openInput } from "../../lib/input/open.ts";

const folder = mkdtempSync(join(tmpdir(), "winnow-large-"));
afterAll(() => rmSync(folder, { recursive: true }));

const LINES = Array.from(
  { length: 4000 },
  (_, line) => `${line}|Peña|${`${line % 10}`.repeat((line * 37) % 3001)}\r\n`,
).join("");

async function open(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return openInput(await fileSource(join(folder, name)), DEFAULT_SETTINGS);
}

test.each([
  ["lines of UTF-8", LINES, "utf8"],
  ["lines of Windows-1252", LINES, "latin1"],
  ["lines of UTF-16", LINES, "utf16le"],
  ["one long line", LINES.replaceAll("\r\n", "😀"), "utf8"],
])("%s are read whole from a file on disk, whose reads use the same memory again", async (name, text, encoding) => {
  const input = await open(name, Buffer.from(text, encoding));
  expect(text.length).toBeGreaterThan(5 * 2 ** 20);
  expect((await Array.fromAsync(input.text())).join("") === text).toBe(true);
});

test("a file that gets shorter while it is read is refused", async () => {
  const input = await open("shrinking", LINES);
  truncateSync(join(folder, "shrinking"), 4 * 2 ** 20);
  await expect(Array.fromAsync(input.lines())).rejects.toThrow("got shorter");
});
