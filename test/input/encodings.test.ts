import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { CLEAN, open, RECORDS, read, utf16be, utf16le, windows1252 } from "./saved-files.ts";

const [first, second, third, fourth] = RECORDS;
const bytes = Buffer.from(CLEAN);

describe("a file saved another way", () => {
  it("has no notice when it is clean", async () => {
    expect(await read(CLEAN)).toMatchObject({ rows: RECORDS, lines: [1, 2, 3, 4], notices: "" });
  });

  it.each([
    ["a byte-order mark", `\uFEFF${CLEAN}`, /byte-order/],
    ["marks where files were joined", `\uFEFF${first}\n\x1a\uFEFF${second}\n\uFEFF${third}\n${fourth}\n`, /byte-order/],
    ["UTF-16LE", utf16le(`\uFEFF${CLEAN}`), /UTF-16, little/],
    ["UTF-16BE", utf16be(`\uFEFF${CLEAN}`), /UTF-16, big/],
    ["UTF-16LE with no mark", utf16le(CLEAN), /UTF-16, little/],
    ["UTF-16BE with no mark", utf16be(CLEAN), /UTF-16, big/],
    ["UTF-16 and a one-byte Ctrl-Z", Buffer.concat([utf16le(CLEAN), Buffer.of(0x1a)]), /Ctrl-Z/],
    ["Windows-1252", windows1252(CLEAN), /Windows-1252/],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n"), /CRLF/],
    ["CR", CLEAN.replaceAll("\n", "\r"), /carriage return/],
    ["mixed line ends", `${first}\r\n${second}\r${third}\n${fourth}\r`, /carriage return/],
    ["no final line end", CLEAN.trimEnd(), /no line end/],
    ["a final Ctrl-Z", `${CLEAN}\x1a`, /Ctrl-Z/],
    ["a Ctrl-Z that ends the last record", `${CLEAN.trimEnd()}\x1a`, /Ctrl-Z/],
    ["gzip", gzipSync(CLEAN), /gzip/],
    ["two gzip members", Buffer.concat([gzipSync(bytes.subarray(0, 50)), gzipSync(bytes.subarray(50))]), /gzip/],
    ["gzip padded to a tape block", Buffer.concat([gzipSync(CLEAN), Buffer.alloc(2 ** 21)]), /gzip/],
    ["zip", zipSync({ "batch.txt": bytes }), /batch\.txt was read/],
    ["a stored zip", zipSync({ "batch.txt": bytes }, { level: 0 }), /zip/],
    [
      "a zip with a file manager's clutter",
      zipSync({ out: { "b.txt": bytes, ".DS_Store": bytes, "Thumbs.db": bytes }, __MACOSX: { "._b.txt": bytes } }),
      /out\/b\.txt was read/,
    ],
    ["UTF-16 in a zip", zipSync({ "b.txt": utf16le(`\uFEFF${CLEAN}`) }), /UTF-16/],
  ])("gives the same rows and lines with %s", async (_, file, notice) => {
    expect(await read(file)).toMatchObject({
      rows: RECORDS,
      lines: [1, 2, 3, 4],
      notices: expect.stringMatching(notice),
    });
  });

  it("reads a first accent that comes long after the head", async () => {
    const { rows, lines } = await read(windows1252(`${`${first}\n`.repeat(30_000)}${fourth}\n`));
    expect([rows.at(-1), lines.at(-1)]).toEqual([fourth, 30_001]);
  });

  it("decides each line's encoding by itself", async () => {
    const line = `${fourth}\n`;
    const file = Buffer.concat([Buffer.from(line), Buffer.from("\uFEFF"), windows1252(line), Buffer.from(line)]);
    expect((await read(file)).rows).toEqual([fourth, fourth, fourth]);
  });

  it("keeps a Ctrl-Z within a line, and reads on after it", async () => {
    expect((await read(`QQ|2027|P10|A\x1aB\n${second}\n`)).rows).toEqual(["QQ|2027|P10|A\x1aB", second]);
  });
});

describe("the other streams", () => {
  it("give fixed-width EBCDIC with no line ends as it is, and assume nothing", async () => {
    const file = Buffer.alloc(400 * 2000, Buffer.of(0xf1, 0xf2, 0xd4, 0x40, 0xc0));
    const input = await open(gzipSync(file));
    expect(input.head.equals(file.subarray(0, 256 * 1024))).toBe(true);
    expect(Buffer.concat(await Array.fromAsync(input.bytes())).equals(file)).toBe(true);
    expect([...input.notices]).toEqual(["The file is a gzip archive, and was unpacked."]);
  });

  it("give a document of one long line as text, in small pieces, with its line ends", async () => {
    const document = `<a>${"é€𝄞x".repeat(200_000)}</a>\r\n`;
    const pieces = await Array.fromAsync((await open(document)).text());
    expect(pieces.join("") === document).toBe(true);
    expect(Math.max(...pieces.map((piece) => Buffer.byteLength(piece)))).toBeLessThan(400_000);
  });

  it("give blank lines too, and can be read twice", async () => {
    const input = await open("a\n\nb\n");
    const expected = [{ firstLine: 1, lines: ["a", "", "b"], hasSpaces: false, hasQuotes: false }];
    expect([await Array.fromAsync(input.lines()), await Array.fromAsync(input.lines())]).toEqual([expected, expected]);
  });
});
