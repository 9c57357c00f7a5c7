import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { builtInSentences, fingerprintOf } from "../../lib/formats/pass/exhibit-sentences.ts";
import { recordTypes } from "../../lib/formats/pass/layouts/compile.ts";
import { LAYOUTS } from "../../lib/formats/pass/layouts/index.ts";
import { asCsv, asPrinted, imported, read } from "../learn/import/exhibits.ts";
import { Lanes } from "../support/lanes.ts";

/** Each exhibit, and the fields at which its scan is damaged or it contradicts itself. */
const EXHIBITS = [
  ["P12", "pass-p12-payment-ry2025.txt", []],
  ["P20", "pass-p20-loss-total-ry2027.txt", [7]],
  ["P20A", "pass-p20a-disbursement-ry2024.txt", [4, 10, 11, 12]],
  ["P24", "pass-p24-lgm-indemnity-ry2027.txt", [8]],
  ["I65", "pass-i65-cat-fee-debt-ry2020.txt", [17, 18]],
];
const textOf = (file) => readFileSync(`../shared/specs/${file}`, "utf8");
const importAll = () => imported(EXHIBITS.map(([, file]) => textOf(file)));

describe.each(EXHIBITS)("%s", (code, file, damaged) => {
  const layout = LAYOUTS.find((each) => each.code === code);
  const rows = Object.values(layout.fields).sort((a, b) => a.number - b.number);

  test("reads as the built-in layout, but for its doubts", async () => {
    const { exhibit, doubts } = await imported(textOf(file));
    expect(`${exhibit.code} (${exhibit.year})`).toBe(layout.exhibit);
    expect([...new Set(doubts.map(({ field }) => field))]).toEqual(damaged);
    expect(exhibit.fields.map(({ number, name, output }) => [number, name, output])).toEqual(
      rows.map(({ number, name, output = false }) => [number, name, output]),
    );
    for (const { number, type, length, format, output, required } of exhibit.fields) {
      if (output || damaged.includes(number)) continue;
      const row = rows[number - 1];
      // I65's Commodity Year is Character, with the format of a year.
      expect([`${format === "CCYY" ? "Numeric" : type} ${length}`, required === "yes"]).toEqual([
        row.type.label,
        row.required ?? false,
      ]);
    }
  });

  test("loads as the built-in layout, with the same rules", async () => {
    const { file: written } = await imported(textOf(file));
    const shape = async (documents) => {
      const { fields, rules, sentWidth, returned } = (await recordTypes(2027, documents)).get(code);
      const described = fields.map(({ label, index, type, required = false, oneOf, table }) => [
        label,
        index,
        type.form,
        required,
        oneOf,
        table?.code,
      ]);
      return [described, [...rules.values()].map(({ id, message }) => [id, message]), sentWidth, returned.length];
    };
    expect(await shape([{ name: written.name, content: JSON.parse(written.text) }])).toEqual(await shape([]));
  });

  test("has the sentences whose fingerprints are built in", () => {
    const { fields, sentences } = read(textOf(file));
    const all = [...fields.flatMap((field) => field.sentences), ...sentences];
    expect(new Set(all.map(fingerprintOf))).toEqual(builtInSentences(layout.exhibit));
  });

  test("reads the same from a spreadsheet and from printed pages", () => {
    const scanned = read(textOf(file));
    const flagsOf = ({ output, businessKey, required }) =>
      `${output ? "*" : ""}${businessKey === "yes" ? "K" : ""}${required === "yes" ? "R" : ""}`;
    const rowsOf = ({ fields }) =>
      fields.map((field) => [
        field.name,
        field.type,
        field.length,
        field.format.slice(0, 21).replace(/^\$9+/, ""),
        flagsOf(field),
        ...field.sentences,
      ]);
    const again = {
      code,
      name: layout.name,
      year: scanned.year,
      rows: rowsOf(scanned),
      recordRules: scanned.sentences,
    };
    const printed = (level) =>
      [31, 44, 57, 70].map((rulesWidth) => asPrinted(again, { level, rulesWidth, nameWidth: 6 + (rulesWidth >> 2) }));
    for (const text of [asCsv(again), ...printed(0), ...printed(1)]) {
      expect(rowsOf(read(text))).toEqual(again.rows);
      expect(read(text).sentences).toEqual(again.recordRules);
    }
    // Between centred cells, a sentence that names no field may go to the next one. None is lost.
    const apart = (rows) => [rows.map((row) => row.slice(0, 5)), rows.flatMap((row) => row.slice(5))];
    for (const text of printed(0.5)) expect(apart(rowsOf(read(text)))).toEqual(apart(again.rows));
  });
});

test("the samples are judged as before, and so is what follows them", async () => {
  const { reference } = await importAll();
  const [plain, laidOut] = [new Lanes(), new Lanes({ reference })];
  for (const sample of ["batch-1.txt", "batch-2.txt"]) {
    const batch = readFileSync(`events/samples/${sample}`);
    const [before, after] = [await plain.submit(batch), await laidOut.submit(batch)];
    for (const name of ["accepted.txt", "rejected.txt", "exceptions.txt", "counts.txt"])
      expect(after.lines(name)).toEqual(before.lines(name));
    expect(after.summary.notChecked).toEqual(before.summary.notChecked);
  }
});

test("nothing in the importer knows a record code", () => {
  for (const name of readdirSync("lib/learn/import", { recursive: true }).filter((each) => each.endsWith(".ts"))) {
    const code = readFileSync(`lib/learn/import/${name}`, "utf8").replace(/\/\*\*.*?\*\/|^ *\/\/.*?$/gms, "");
    expect(code, name).not.toMatch(/\b[PI]\d\d[A-Z]?\b/);
  }
});
