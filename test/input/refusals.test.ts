import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it, onTestFinished } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { fileSource } from "../../lib/input/file-source.ts";
import { openInput } from "../../lib/input/open.ts";
import { CLEAN, open, read, rowsOf, utf16le } from "./saved-files.ts";

const bytes = Buffer.from(CLEAN);
const zip = Buffer.from(zipSync({ "batch.txt": bytes }));
const stored = Buffer.from(zipSync({ "batch.txt": bytes }, { level: 0 }));
const gzip = gzipSync(bytes);
const latin1 = (text) => Buffer.from(text, "latin1");

function changed(file, at, value) {
  const copy = Buffer.from(file);
  copy[at] = value;
  return copy;
}
/** Offsets into a zip's central directory entry. */
const ENTRY = { flags: 8, method: 10, unpackedSize: 24 };
const withEntry = (field, value) => changed(zip, zip.indexOf("PK\x01\x02") + ENTRY[field], value);

describe("opening a file", () => {
  it.each([
    ["no bytes", "", "empty-file"],
    ["only a byte-order mark", "\uFEFF", "empty-file"],
    ["only blank rows", utf16le("\uFEFF\r\n|||\r\n \r\n"), "empty-file"],
    ["an empty gzip", gzipSync(""), "empty-file"],
    ["an empty zip", zipSync({}), "empty-file"],
    ["a zip of clutter", zipSync({ ".DS_Store": bytes }), "empty-file"],
    ["an xlsx workbook", zipSync({ "[Content_Types].xml": bytes, xl: { "workbook.xml": bytes } }), "workbook"],
    ["an ods workbook", zipSync({ mimetype: bytes, "content.xml": bytes }), "workbook"],
    ["a workbook in a zip", zipSync({ "b.xlsx": zipSync({ "[Content_Types].xml": bytes }) }), "workbook"],
    ["an xls workbook", latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0"), "workbook"],
    ["a PDF", "%PDF-1.7\n", "pdf"],
    ["a PDF in a gzip", gzipSync("%PDF-1.7\n"), "pdf"],
    ["UTF-32", latin1("\xff\xfe\0\0Q\0\0\0"), "not-text"],
    ["a gzip cut short", gzip.subarray(0, -9), "damaged-archive"],
    ["a gzip with a wrong checksum", changed(gzip, gzip.length - 8, gzip.at(-8) ^ 1), "damaged-archive"],
    ["a gzip with text appended", Buffer.concat([gzip, bytes]), "damaged-archive"],
    ["a gzip with more after padding", Buffer.concat([gzip, Buffer.alloc(8), gzip]), "damaged-archive"],
    ["a gzip with more after long padding", Buffer.concat([gzip, Buffer.alloc(2 ** 21), gzip]), "damaged-archive"],
    ["a gzip with more after a padded block", Buffer.concat([Buffer.concat([gzip], 2 ** 18), gzip]), "damaged-archive"],
    ["a zip cut short", zip.subarray(0, -30), "damaged-archive"],
    ["a zip with one digit changed", changed(stored, stored.indexOf("1250"), 0x39), "damaged-archive"],
    ["a zip that understates its size", withEntry("unpackedSize", 5), "damaged-archive"],
    ["an encrypted zip", withEntry("flags", 1), "encrypted-archive"],
    ["a zip packed with LZMA", withEntry("method", 14), "unsupported-archive"],
    ["a zip of two data files", zipSync({ "a.txt": bytes, "b.txt": bytes }), "several-files"],
    ["a gzip in a gzip", gzipSync(gzip), "unsupported-archive"],
    ["a tar in a gzip", gzipSync(`${"b.txt".padEnd(257, "\0")}ustar\0`), "unsupported-archive"],
    ["7-Zip", latin1("7z\xbc\xaf\x27\x1c"), "unsupported-archive"],
  ])("refuses %s", async (_, file, code) => {
    await expect(open(file)).rejects.toMatchObject({ name: "Refusal", code });
  });

  it.each([
    ["plain", bytes],
    ["gzip", gzip],
    ["zip", zip],
  ])("takes a %s file at the size limit, and refuses one a byte past it", async (_, file) => {
    expect((await read(file, { maxUnpackedBytes: bytes.length })).rows).toHaveLength(4);
    await expect(open(file, { maxUnpackedBytes: bytes.length - 1 })).rejects.toThrow(/WINNOW_MAX_UNPACKED_BYTES/);
  });

  it.each([
    ["gzip", gzip],
    ["zip", zip],
  ])("does not blame a %s file for a source that fails", async (_, file) => {
    const fault = new Error("The store is down.");
    for (let failAt = 1; ; failAt++) {
      let reads = 0;
      const source = {
        size: file.length,
        read: async (start, end) => (++reads === failAt ? Promise.reject(fault) : file.subarray(start, end)),
      };
      const outcome = await openInput(source, DEFAULT_SETTINGS).catch((error) => error);
      if (reads < failAt) break;
      expect(outcome).toBe(fault);
    }
  });
});

describe("the line limit", () => {
  const line = (size) => "QQ|2027|P10|".padEnd(size, "x");

  it("takes 64 KiB, and refuses a byte more by its line number", async () => {
    expect((await read(`${CLEAN}${line(65_536)}\r\n`)).rows).toHaveLength(5);
    await expect(read(`${CLEAN}${line(65_537)}\n`)).rejects.toThrow(/^Line 5 is longer than the limit of 64 KiB/);
    await expect(read(CLEAN + line(2_000_000))).rejects.toThrow(/^Line 5 /);
  });

  it("counts bytes and not characters", async () => {
    await expect(read(`${"€".repeat(34)}\n`, { maxLineBytes: 100 })).rejects.toMatchObject({ code: "line-too-long" });
  });
});

describe("a file on disk", () => {
  it("is read whole however many reads it takes, and refused by name if it cannot be", async () => {
    const folder = await mkdtemp(join(tmpdir(), "winnow-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    await writeFile(join(folder, "batch.txt"), CLEAN.repeat(60_000));
    const { lines } = await rowsOf(await openInput(await fileSource(join(folder, "batch.txt")), DEFAULT_SETTINGS));
    expect([lines.length, lines.at(-1)]).toEqual([240_000, 240_000]);
    await expect(fileSource(join(folder, "gone.txt"))).rejects.toThrow(/gone\.txt: it does not exist/);
    await expect(fileSource(folder)).rejects.toThrow(/it is a folder/);
  });
});
