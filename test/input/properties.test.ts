import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { Refusal } from "../../lib/core/refusal.ts";
import { CLEAN, open, openInPieces, RECORDS, read, rowsOf, utf16be, utf16le, windows1252 } from "./saved-files.ts";

const seeded = (numRuns) => ({ seed: 2027, numRuns });
const MESSY = `Title\r\n\r\n${RECORDS[0]}\r${RECORDS[3]}\r\n\x1a${RECORDS[1]}\n\n${RECORDS[3]}\x1a`;
const CSV = `${CLEAN.replaceAll("|", ",")}QQ,2027,P10,"a,\r\n""b""",c\r\n`;
const FILES = {
  "UTF-8": Buffer.from(`\uFEFF${MESSY}\n\uFEFFQQ|2027|P10|𝄞`),
  "UTF-16LE": utf16le(`\uFEFF${MESSY}\nQQ|2027|P10|𝄞`),
  "UTF-16BE": utf16be(MESSY),
  "Windows-1252": windows1252(MESSY),
  CSV: Buffer.from(CSV),
};

describe("where the bytes are split", () => {
  it.each(Object.entries(FILES))("changes nothing in %s, at any byte or at all of them", async (_, file) => {
    const whole = await read(file);
    const offsets = [...file.keys()];
    for (const cut of offsets) expect(await rowsOf(await openInPieces(file, [cut]))).toEqual(whole);
    expect(await rowsOf(await openInPieces(file, offsets))).toEqual(whole);
  });

  it("changes nothing in a very long line of mixed encodings", async () => {
    const file = Buffer.concat([Buffer.from(`a\r${"é€x".repeat(120_000)}`), windows1252("é\r\nb")]);
    const text = async (cuts) => (await Array.fromAsync((await openInPieces(file, cuts)).text())).join("");
    const whole = await text([]);
    const cuts = fc.array(fc.nat(file.length), { minLength: 1, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(cuts, async (each) => (await text(each)) === whole),
      seeded(15),
    );
  });
});

describe("a spreadsheet's file", () => {
  it("gives back the cells that were saved", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a1é,;"\t '), maxLength: 5 });
    const table = fc.array(fc.array(cell, { maxLength: 5 }), { minLength: 1, maxLength: 6 });
    const saved = fc.asyncProperty(table, fc.constantFrom(",", ";", "\t"), async (tails, delimiter) => {
      const rows = tails.map((tail) => ["QQ", "2027", "P10", ...tail]);
      const quote = (text) =>
        text.includes(delimiter) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
      const file = rows.map((cells) => cells.map(quote).join(delimiter)).join("\r\n");
      expect((await read(file)).rows).toEqual(rows.map((cells) => cells.join("|")));
    });
    await fc.assert(saved, seeded(300));
  });
});

describe("a mutated file", () => {
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('\r\n|,"\0 ')), fc.nat(255));
  const mutation = fc.record({ at: fc.nat(), remove: fc.nat(3), insert: fc.array(byte, { maxLength: 3 }) });
  const mutants = (file) =>
    fc
      .array(mutation, { minLength: 1, maxLength: 5 })
      .map((list) =>
        list.reduce(
          (bytes, { at, remove, insert }) =>
            Buffer.from(Array.from(bytes).toSpliced(at % bytes.length, remove, ...insert)),
          Buffer.from(file),
        ),
      );
  const orRefusal = (promise) =>
    promise.catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));

  it.each(Object.entries(FILES))("in %s has each line in one row, or named in a notice", async (_, file) => {
    const accountedFor = fc.asyncProperty(mutants(file), async (mutant) => {
      const input = await orRefusal(open(mutant));
      if (input === undefined) return;
      const editor = (await Array.fromAsync(input.text())).join("").split(/\r\n|\r|\n/);
      const { lines, sent, notices } = await rowsOf(input);
      const inRows = sent.flatMap((text, row) => text.split("\n").map((part, offset) => [lines[row] + offset, part]));
      for (const [line, text] of inRows) expect(text).toBe(editor[line - 1]);
      const skipped = notices.match(/^Skipped.*/gm)?.flatMap((notice) => notice.match(/\d+/g).map(Number)) ?? [];
      const count = editor.length - Number(editor.at(-1) === "");
      expect([...inRows.map(([line]) => line), ...skipped].sort((a, b) => a - b)).toEqual(
        Array.from({ length: count }, (_, at) => at + 1),
      );
    });
    await fc.assert(accountedFor, seeded(400));
  });

  it.each([
    ["gzip", gzipSync(CLEAN)],
    ["zip", zipSync({ "b.txt": Buffer.from(CLEAN) }, { mtime: "2026-09-01" })],
  ])("in a %s archive is refused, or gives the records unharmed", async (_, file) => {
    const neverWrong = fc.asyncProperty(mutants(file), async (mutant) => {
      const result = await orRefusal(read(mutant));
      if (result?.notices.includes("archive")) expect(result.rows).toEqual(RECORDS);
    });
    await fc.assert(neverWrong, seeded(500));
  });
});
