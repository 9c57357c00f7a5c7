import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { srf } from "../../lib/formats/srf/index.ts";
import { LAYOUTS } from "../../lib/formats/srf/layouts/layouts.ts";
import { readRecord, UnwritableValue, writeFile, writeRecord } from "../../lib/formats/srf/write/write.ts";
import { encodeFixedWidth } from "../../lib/input/fixed-width.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { batch, file, one } from "./files.ts";

const SEED = 850;
const good = file([batch("N", { payments: [{ dt: [{}], dp: [{}] }, {}] }), batch("W", { header: { 6: "S2" } })]);

test.each([
  ["CRLF", `${good.join("\r\n")}\r\n`],
  ["no line ends", good.join("")],
  ["no final line end and a BOM", `\uFEFF${good.join("\n")}`],
  ["blank lines and a Ctrl-Z", `${good.join("\n\n")}\n\x1a`],
  ["gzip", gzipSync(good.join("\n"))],
  ["UTF-16", Buffer.from(`\uFEFF${good.join("\r\n")}`, "utf16le")],
  ["EBCDIC", encodeFixedWidth(good.join(""), "ebcdic")],
])("a file with %s is accepted", async (_, content) => {
  expect((await judge(content)).verdicts).toBe("A".repeat(good.length));
});

test("trimmed records reject the file, and the finding says why", async () => {
  const { causes, finding } = await judge(good.map((text) => text.trimEnd()));
  expect(causes).toEqual([30000001]);
  expect(finding(30000001)).toMatchObject({ line: 1, received: "45", message: expect.stringContaining("trimmed") });
});

test("an accent in UTF-8 is named as the cause of a long record", async () => {
  const { finding } = await judge(one("N", { payments: [{ 26: "MUÑOZ" }] }));
  expect(finding(30000001)).toMatchObject({ received: "851", message: expect.stringContaining("UTF-8") });
  expect(finding(30000002)).toMatchObject({ field: 26, message: expect.stringContaining("position 46") });
});

test.each([
  [{ 24: "$1,200.00" }, "00000000000000120000"],
  [{ 24: "00000000000000100.00" }, "00000000000000010000"],
  [{ 35: "ks" }, "KS"],
  [{ 56: "11/20/2026" }, "2026-11-20"],
])("a finding on %j gives the value meant", async (fields, expected) => {
  expect((await judge(one("A", { payments: [fields] }))).summary.findings.first[0].expected).toBe(expected);
});

describe("recognition", () => {
  test.each(["2.0.1", "201", "2.1"])("refuses version %s by name", async (version) => {
    const { summary } = await judge(good.with(0, `${"FHRMA".padEnd(42)}${version}`.padEnd(850)));
    expect(summary.refusal).toMatchObject({
      code: "later-version",
      message: expect.stringMatching(/version 2\.(0\.)?1/),
    });
  });

  test("knows a file whose first record is damaged", async () => {
    const { summary, causes } = await judge(good.with(0, "XX".padEnd(850)));
    expect([summary.format, summary.status, causes]).toEqual(["srf", "rejected", [30000003]]);
  });

  test.each([[["DC|2027|P10|A", "FH|2027|P10|B"]], [["DATA FOR RMA", "DATE 2026", "ZZ|2027|P10|A"]]])(
    "leaves the PASS file %j alone",
    async (lines) => expect((await judge(lines)).summary.format).toBe("pass"),
  );
});

describe("the writer", () => {
  test("gives back each record that was read", () => {
    for (const text of [...good, ...one("C"), ...one("A"), ...one("I")]) {
      const { layout, code, values } = readRecord(text);
      expect(writeRecord(layout, code, values)).toBe(text);
    }
  });

  test.each(LAYOUTS)("round-trips any values of a $name Record", (layout) => {
    const anyValue = ({ type, start, end }) =>
      fc.stringMatching(type === "N" ? RegExp(`^\\d{${end - start}}$`) : RegExp(`^[!-~]{1,${end - start}}$`));
    const values = fc.record(Object.fromEntries(layout.fields.map((field) => [field.id, anyValue(field)])), {
      requiredKeys: [],
    });
    fc.assert(
      fc.property(values, (given) => {
        expect(readRecord(writeRecord(layout, layout.codes[0], given)).values).toEqual(given);
      }),
      { seed: SEED, numRuns: 25 },
    );
  });

  const header = {
    scheduleNumber: "S1",
    summaryNumber: "000001",
    summaryDate: "2026-12-01",
    voucherFormCode: "5515",
    agencyLocationCode: "12345678",
  };
  const payment = (amount, at, payeeName = "A") => ({
    detail: { paymentId: `P${at}`, amount, payeeName, paymentTypeCode: "Vendor" },
    parties: [{ partyName: "A" }],
    tasBetcs: [{ businessEventTypeCode: "DISB", amount }],
  });

  test("writes control totals that the check accepts", async () => {
    const amounts = fc.array(fc.array(fc.bigInt(1n, 10n ** 18n), { minLength: 1, maxLength: 4 }), {
      minLength: 1,
      maxLength: 3,
    });
    await fc.assert(
      fc.asyncProperty(amounts, async (lists) => {
        const batches = lists.map((list, at) => ({
          code: "BI",
          header: { ...header, scheduleNumber: `S${at}` },
          payments: list.map((amount, index) => payment(amount, index)),
        }));
        const { summary } = await judge([...writeFile("RMA", batches)]);
        expect(summary.findings.rules).toEqual([]);
        expect(BigInt(summary.recordTypes.DI.dollars.accepted.replace(".", ""))).toBe(
          lists.flat().reduce((a, b) => a + b),
        );
      }),
      { seed: SEED, numRuns: 15 },
    );
  });

  test.each([payment(10n ** 20n, 1), payment(-1n, 1), payment(1n, 1, "É"), payment(1n, 1, "A".repeat(48))])(
    "refuses a value that does not fit (%#)",
    (unfit) =>
      expect(() => [...writeFile("RMA", [{ code: "BI", header, payments: [unfit] }])]).toThrow(UnwritableValue),
  );
});

test("mutations never crash the reader, lose a record, or leave part of a batch", async () => {
  const place = fc.nat(1000);
  const mutation = fc.oneof(
    fc.tuple(place).map(
      ([at]) =>
        (lines) =>
          lines.toSpliced(at % lines.length, 1),
    ),
    fc.tuple(place, place).map(
      ([from, to]) =>
        (lines) =>
          lines.toSpliced(to % lines.length, 0, lines[from % lines.length]),
    ),
    fc
      .tuple(
        place,
        fc.oneof(fc.nat(120), fc.integer({ min: 650, max: 670 })),
        fc.constantFrom(..."09 -DBTC\x01|", "", "77"),
      )
      .map(
        ([at, column, put]) =>
          (lines) =>
            lines.map((text, index) =>
              index === at % lines.length ? text.slice(0, column) + put + text.slice(column + 1) : text,
            ),
      ),
  );
  const checks = file([batch("C", { payments: [{}, {}] }), batch("C", { header: { 19: 200 } })]);
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(good, checks),
      fc.array(mutation, { minLength: 1, maxLength: 3 }),
      async (start, mutations) => {
        const lines = mutations.reduce((sofar, mutate) => mutate(sofar), start);
        const lanes = new Lanes();
        const { summary, records } = await lanes.submit(lines);
        expect(records.map(({ line }) => line)).toEqual(lines.map((_, at) => at + 1));
        const accepted = summary.details.batches.filter(({ verdict }) => verdict === "accepted");
        const paid = records.filter(({ type, verdict }) => /^D[NCWIA]$/.test(type) && verdict !== "R");
        expect(paid).toHaveLength(accepted.reduce((sum, { payments }) => sum + payments, 0));
        expect(await lanes.faults()).toEqual([]);
      },
    ),
    { seed: SEED, numRuns: 120 },
  );
});

test.each([
  ["srf-payments.txt", "accepted", []],
  ["srf-checks.txt", "accepted", []],
  ["srf-one-bad-batch.txt", "partial", [30044002, 30098011]],
])("the sample %s is %s on the day that it bears", async (name, status, causes) => {
  const result = await judge(readFileSync(new URL(`../../events/samples/${name}`, import.meta.url)));
  expect([result.summary.status, result.causes]).toEqual([status, causes]);
});

test("files joined end to end are rejected, at a cost that grows only with their length", async () => {
  const joined = (count) => Array.from({ length: count }, (_, at) => one("N", { header: { 6: `S${at}` } })).flat();
  const questionsAbout = async (count) => {
    let questions = 0;
    const open = srf.open;
    const spy = vi.spyOn(srf, "open").mockImplementation(async (context) => {
      const real = await open(context);
      const dependenciesOf = (group) => {
        const found = real.dependenciesOf(group);
        questions += found.asks.length;
        return found;
      };
      return { ...real, dependenciesOf };
    });
    const { verdicts } = await judge(joined(count)).finally(() => spy.mockRestore());
    expect(verdicts).toBe("R".repeat(count * 6));
    return questions;
  };
  expect(await questionsAbout(200)).toBeLessThan(2.1 * (await questionsAbout(100)));
});

test("a party record that is sent under a payment's code does not show its TIN", async () => {
  const { files } = await judge(one("N").map((text) => text.replace(/^DX/, "DN")));
  expect(`${files.get("report.html")}`).toContain("*****4321");
  for (const content of files.values()) expect(`${content}`).not.toContain("987654321");
});

test.each(["DX", "DP"])("a payment that is sent under the code %s does not show its PayeeIdentifier", async (code) => {
  const { files } = await judge(one("N", { payments: [{ 27: "123459876" }] }).map((text) => text.replace(/^DN/, code)));
  for (const content of files.values()) expect(`${content}`).not.toContain("12345987");
});
