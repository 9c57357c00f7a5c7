import * as fc from "fast-check";
import { expect, test } from "vitest";
import { recordTypes } from "../../lib/formats/pass/layouts/compile.ts";
import { parseLine } from "../../lib/formats/pass/read/parse.ts";
import { PlainParser } from "../../lib/formats/pass/read/plain-parser.ts";
import { fuzzing } from "../support/mutations.ts";

const types = await recordTypes(2027, []);
const plain = new PlainParser({ aip: "ZZ", yearText: "2027", types });
const cell = fc.constantFrom(
  "",
  "",
  "A",
  "0041",
  "-1.50",
  "NULL",
  "ZZ",
  "2027",
  "P12",
  '"',
  " A",
  "A B",
  "é",
  "\u200B",
  "\t",
  "~",
);
const line = fc
  .tuple(
    fc.constantFrom("ZZ|2027", "ZZ|2027", "ZZ|2026", " ZZ|2027"),
    fc.constantFrom(...types.keys()),
    fc.array(cell, { maxLength: 9 }),
  )
  .map(([opening, code, cells]) => [opening, code, ...cells].join("|"));

test("a line that the quick parser takes has the fields that the full one gives it, and only visible ASCII", () => {
  let taken = 0;
  fc.assert(
    fc.property(line, (text) => {
      const ascii = Uint8Array.from(text, (each) => Math.min(each.charCodeAt(0), 0x7f));
      const entry = { position: 1, line: 1, ordinal: 1, group: "", text, ascii };
      const [quick, full] = [plain.parse(entry), parseLine(entry, types)];
      if (quick === undefined) return;
      taken++;
      expect([quick.type.code, quick.key, quick.cells]).toEqual([full.type.code, full.key, full.cells]);
      expect(text).toMatch(/^[!-~]+$/);
    }),
    fuzzing(2000),
  );
  expect(taken).toBeGreaterThan(100);
});
