import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { TYPE_12, TYPE_20 } from "../../lib/formats/das/layouts/layout.ts";
import { Columns } from "../../lib/formats/das/read/record.ts";
import { readZoned } from "../../lib/formats/das/read/zoned.ts";
import { writeRecord } from "../../lib/formats/das/write/write.ts";
import { encodeFixedWidth, readFixedWidth } from "../../lib/input/fixed-width.ts";
import { bufferSource, openInput } from "../../lib/input/open.ts";
import { judge, Lanes } from "../support/lanes.ts";
import {
  acreage,
  at,
  creditToOther,
  draft,
  fee,
  lossTotal,
  OTHER_POLICY,
  POLICY,
  paid,
  payment,
  reversal,
  total,
} from "./records.ts";

const BATCH = [
  payment(),
  lossTotal([draft(5), creditToOther(60)]),
  paid(2, 5, { 79: "09" }),
  acreage("14"),
  paid(3, -5),
];
const VERDICTS = "AAR?A";

/** Code page 037 by its runs of letters, worked out apart from the product's table. */
const EBCDIC_RUNS = {
  64: " ",
  192: "{ABCDEFGHI",
  208: "}JKLMNOPQR",
  226: "STUVWXYZ",
  240: "0123456789",
  21: "\x85",
  37: "\n",
  13: "\r",
};
function ebcdic(text) {
  const codeOf = (character) => {
    const [first, run] = Object.entries(EBCDIC_RUNS).find(([, run]) => run.includes(character));
    return Number(first) + run.indexOf(character);
  };
  return Buffer.from([...text].map(codeOf));
}

const ended = (lineEnd, records = BATCH) => records.map((record) => record + lineEnd).join("");

test.each([TYPE_12, TYPE_20])("the fields of type $type cover 400 columns with no gap or overlap", ({ fields }) => {
  let next = 1;
  for (const [index, { number, begin, size }] of fields.entries()) {
    expect([number, begin]).toEqual([index + 1, next]);
    next += size;
  }
  expect(next).toBe(401);
});

test.each([
  ["000001234E", 12345n],
  ["000001234N", -12345n],
  ["0000012345", 12345n],
  ["000001234{", 12340n],
  ["000001234}", -12340n],
  ["999999999R", -9999999999n],
])("zoned %s is %i cents", (text, cents) => expect(readZoned(text)).toBe(cents));

describe("however the file was saved", () => {
  test.each([
    ["no final line end", BATCH.join("\n")],
    [
      "trimmed records",
      ended(
        "\r\n",
        BATCH.map((record) => record.trimEnd()),
      ),
    ],
    ["extra blanks", ended("  \n")],
    ["blank lines, a byte-order mark and a Ctrl-Z", `\uFEFF\n${ended("\n\n")}\x1a`],
    ["files joined", `\uFEFF${ended("\n", BATCH.slice(0, 2))}\x1a\uFEFF${ended("\r\n", BATCH.slice(2))}`],
    ["a title", `1998 payments, run 12/20/1998\n${ended("\n")}`],
    ["one line end after the last record", `${ended("")}\n`],
    ["no line ends and the last record trimmed", ended("").trimEnd()],
    ["UTF-16", Buffer.from(`\uFEFF${ended("\r\n")}`, "utf16le")],
    ["gzipped EBCDIC", gzipSync(ebcdic(ended("")))],
    ["EBCDIC with ASCII line ends", Buffer.concat(BATCH.flatMap((record) => [ebcdic(record), Buffer.from("\n")]))],
  ])("%s gives the same verdicts", async (_, content) => expect((await judge(content)).verdicts).toBe(VERDICTS));

  test.each([
    ["CRLF", "\r\n", Buffer.from],
    ["CR", "\r", Buffer.from],
    ["no line ends", "", Buffer.from],
    ["EBCDIC with no line ends", "", ebcdic],
    ["EBCDIC with NL", "\x85", ebcdic],
    ["EBCDIC with LF", "\n", ebcdic],
  ])("%s is returned as it was sent", async (_, lineEnd, encode) => {
    const [clean, { files }] = [await judge(BATCH), await judge(encode(ended(lineEnd)))];
    for (const name of ["accepted.txt", "rejected.txt", "unknown.txt"])
      expect(Buffer.from(files.get(name))).toEqual(encode(ended(lineEnd, clean.lines(name))));
  });

  test("a finding's line is the editor's, or the record's number", async () => {
    const linesOf = async (content) => (await judge(content)).records.map(({ line }) => line);
    expect(await linesOf(`Payments\n${ended("\n\n")}`)).toEqual([2, 4, 6, 8, 10]);
    expect(await linesOf(ended(""))).toEqual([1, 2, 3, 4, 5]);
  });

  test("a damaged first record is reported, not taken for a title", async () => {
    expect((await judge([at(payment(), { 1: "XX" }), payment()])).verdicts).toBe("?A");
  });

  test("a PASS file stays one, whatever its AIP and despite a stray DAS line", async () => {
    expect((await judge([`12|2027|P10|${"K".repeat(80)}|0410017|205|19`, payment()])).summary.format).toBe("pass");
  });

  test.each([
    [{ maxRecords: 2 }, "too-many-records"],
    [{ maxLineBytes: 399 }, "line-too-long"],
    [{ maxPolicyRecords: 3 }, "policy-too-large"],
  ])("past the limit %j it is refused", async (settings, code) => {
    expect((await judge(BATCH, { settings })).summary.refusal.code).toBe(code);
  });
});

test("the sample has three mistakes", async () => {
  const { causes, summary } = await judge(readFileSync("events/samples/das-1998.txt"));
  expect([causes, summary.records.accepted]).toEqual([[11210001, 11212002, 12015003], 4]);
});

describe("seeded properties", () => {
  const RUNS = { seed: 1998, numRuns: 60 };
  const anyValue = ({ kind, size }) => {
    if (kind === "amount") return fc.bigInt(-9_999_999_999n, 9_999_999_999n);
    const unit = kind === "digits" ? fc.constantFrom(..."0123456789") : fc.constantFrom(..."AZ az09{}[]!¢é");
    return fc.string({ unit, minLength: size, maxLength: size });
  };
  const anyRecord = fc
    .constantFrom(TYPE_12, TYPE_20)
    .chain((layout) =>
      fc.tuple(
        fc.constant(layout),
        fc.tuple(...layout.fields.slice(1).map((field) => fc.tuple(fc.constant(field), anyValue(field)))),
      ),
    );

  test("what is written is read back, in either encoding and however the bytes arrive", () => {
    const saving = fc.record({
      encoding: fc.constantFrom("ascii", "ebcdic"),
      lineEnd: fc.constantFrom("", "\n", "\r\n", "\r"),
      step: fc.integer({ min: 1, max: 900 }),
    });
    const property = fc.asyncProperty(
      fc.array(anyRecord, { minLength: 1, maxLength: 3 }),
      saving,
      async (records, { encoding, lineEnd, step }) => {
        const texts = [...BATCH, ...records.map(([layout, values]) => writeRecord(layout, values))];
        const bytes = encodeFixedWidth(ended(lineEnd, texts), encoding);
        const input = await openInput(bufferSource(bytes), DEFAULT_SETTINGS);
        input.bytes = async function* () {
          for (let start = 0; start < bytes.length; start += step) yield bytes.subarray(start, start + step);
        };
        const read = (await Array.fromAsync(readFixedWidth(input, 400, 1000))).flat().slice(BATCH.length);
        expect(read).toHaveLength(records.length);
        for (const [index, [, values]] of records.entries()) {
          const record = new Columns(read[index].text);
          expect(values.map(([field]) => (field.kind === "amount" ? record.cents(field) : record.text(field)))).toEqual(
            values.map(([, value]) => value),
          );
        }
      },
    );
    return fc.assert(property, RUNS);
  });

  test("a damaged file never crashes the reader, loses a record or unbalances the ledger", () => {
    const damage = fc.record({
      record: fc.nat(BATCH.length - 1),
      column: fc.nat(220),
      cut: fc.nat(3),
      text: fc.string({ unit: fc.constantFrom(..."0129 MPR}-\t\0é"), maxLength: 3 }),
    });
    const property = fc.asyncProperty(fc.array(damage, { maxLength: 6 }), async (damages) => {
      const records = [...BATCH];
      for (const { record, column, cut, text } of damages)
        records[record] = records[record].slice(0, column) + text + records[record].slice(column + cut);
      const lanes = new Lanes();
      const { summary, lines } = await lanes.submit(Buffer.from(ended("\n", [paid(9, 1), ...records]), "latin1"));
      const returned = ["accepted.txt", "rejected.txt"].flatMap(lines).filter((line) => !line.endsWith("G".padEnd(17)));
      expect([summary.records.sent, returned.length + lines("unknown.txt").length]).toEqual([6, 6]);
      expect(await lanes.faults()).toEqual([]);
    });
    return fc.assert(property, RUNS);
  });

  test("neither order nor sharding changes a verdict, and every sum holds after every batch", () => {
    const amount = fc.constantFrom(-20, -10, 10, 20, 30);
    const number = fc.integer({ min: 1, max: 4 });
    const memo = fc
      .tuple(fc.constantFrom("190410017", "310520028", "310520029"), amount)
      .map(([number, sum]) => total("P", sum, { number }));
    const record = fc
      .tuple(
        fc.constantFrom(POLICY, OTHER_POLICY),
        fc.oneof(
          fc.tuple(fc.constantFrom(paid, fee, reversal), number, amount).map(([make, ...values]) => make(...values)),
          fc
            .tuple(fc.array(fc.oneof(memo, amount.map(draft)), { minLength: 1, maxLength: 3 }), number, fc.nat(1))
            .map(([totals, n, claim]) => lossTotal(totals, { 78: `${n}`, 48: `${claim}` })),
        ),
      )
      .map(([policy, text]) => at(text, { 3: policy }));
    const property = fc.asyncProperty(
      fc.array(fc.array(record, { minLength: 2, maxLength: 7 }), { minLength: 4, maxLength: 4 }),
      async (batches) => {
        const [whole, sharded] = [new Lanes(), new Lanes({ settings: { shardRecords: 1 } })];
        for (const batch of batches) {
          const { verdicts } = await whole.submit(batch);
          expect([...(await sharded.submit(batch.toReversed())).verdicts].reverse().join("")).toBe(verdicts);
          expect(await whole.faults()).toEqual([]);
        }
      },
    );
    return fc.assert(property, { ...RUNS, numRuns: 30 });
  });
});
