import { Decimal } from "decimal.js";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { readSettings } from "../../lib/core/settings.ts";
import { dateHint, numberHint } from "../../lib/rules/likely-cause.ts";
import { addDays, instantOf, isDay, localTime } from "../../lib/values/dates.ts";
import { mask, maskMalformed, maskTaxIds } from "../../lib/values/mask.ts";
import { formatCents, formatDollars, isMoney, toCents } from "../../lib/values/money.ts";

test.each([
  ["0", 0n, "$0.00"],
  ["-.5", -50n, "-$0.50"],
  ["-0.05", -5n, "-$0.05"],
  ["001234.5", 123450n, "$1,234.50"],
  ["999999999999999999.99", 99999999999999999999n, "$999,999,999,999,999,999.99"],
])("%s is exact", (text, cents, dollars) => {
  expect(toCents(text)).toBe(cents);
  expect(formatDollars(formatCents(cents))).toBe(dollars);
});

test("the calendar has its leap days", () => {
  expect(
    ["20240229", "20000229", "21000229", "20260229", "20260431", "20261301", "20260100", "00000101"].filter(isDay),
  ).toEqual(["20240229", "20000229"]);
  expect(addDays("20240330", -30)).toBe("20240229");
});

test("Chicago is five hours behind in summer and six in winter", () => {
  expect(localTime("2026-07-01T05:00:00.007Z", "America/Chicago")).toEqual({ day: "20260701", time: "00:00:00.007" });
  expect(localTime("2026-01-01T05:00:00Z", "America/Chicago")).toEqual({ day: "20251231", time: "23:00:00.000" });
});

test.each([
  ["2026-09-01", "2026-09-01T05:00:00.000Z"],
  ["2026-03-08T03:30", "2026-03-08T08:30:00.000Z"],
  ["2026-09-01T08:00:00+02", "2026-09-01T06:00:00.000Z"],
  ["2026-09-01 08:00:00.5Z", "2026-09-01T08:00:00.500Z"],
  ["2026-02-30", undefined],
  ["9/1/2026", undefined],
])("the received time %s is %s", (text, instant) => {
  expect(instantOf(text, "America/Chicago")).toBe(instant);
});

test.each([
  ["(1,200.00)", "-1200.00"],
  ["1.200,50", "1200.50"],
  ["1 200,5", "1200.50"],
  ["1200-", "-1200.00"],
  ["12.3400", "12.34"],
  ["12.345", undefined],
  ["1,2,3", undefined],
])("the amount %s was probably meant as %s", (text, expected) => {
  expect(numberHint(text, false)?.expected).toBe(expected);
});

test.each([
  ["2026-09-01", "20260901"],
  ["9/1/26", "20260901"],
  ["25/12/2026", "20261225"],
  ["01.09.2026", "20260901"],
  ["09012026", "20260901"],
  ["20260230", undefined],
])("the date %s was probably meant as %s", (text, expected) => {
  expect(dateHint(text)?.expected).toBe(expected);
});

test("masking leaves at most the last four characters", () => {
  expect([mask("900112233"), mask("1234567")]).toEqual(["*****2233", "*******"]);
  expect(maskTaxIds("20260901|900-11-2233|90-0112233|0410017")).toBe("20260901|*******2233|******2233|0410017");
});

test("a malformed value hides a Tax ID beside other digits, and keeps what explains its fault", () => {
  expect(["19900112233", "5.00900112233", "900,112,233"].map(maskMalformed)).toEqual([
    "*******2233",
    "5.*******2233",
    "*******,233",
  ]);
  const kept = ["1,234,567.89", "120.55000000000001", "0000000410017", "20261005143000", "2026-10-05 14:30:15.1234567"];
  expect(kept.map(maskMalformed)).toEqual(kept);
});

test("a setting that makes no sense is refused by name", () => {
  expect(readSettings({ WINNOW_MAX_RECORDS: "5" }).maxRecords).toBe(5);
  expect(() => readSettings({ WINNOW_MAX_RECORDS: "5M" })).toThrow("WINNOW_MAX_RECORDS");
  expect(() => readSettings({ WINNOW_TIME_ZONE: "Central" })).toThrow("WINNOW_TIME_ZONE");
});

test("an amount is what its pattern says, and has the cents that decimal arithmetic gives", () => {
  const pattern = /^-?(\d+(\.\d\d?)?|\.\d\d?)$/;
  const texts = fc.oneof(
    fc.string({ unit: fc.constantFrom(..."0019.-+/:e ٣"), maxLength: 6 }),
    fc.stringMatching(/^-?\d{0,18}(\.\d{0,3})?$/),
  );
  fc.assert(
    fc.property(texts, (text) => {
      expect(isMoney(text)).toBe(pattern.test(text));
      if (pattern.test(text))
        expect(toCents(text)).toBe(BigInt(new (Decimal.clone({ precision: 40 }))(text).times(100).toFixed(0)));
    }),
    {
      seed: 20270701,
      numRuns: 2000,
      examples: [["21474836.47"], ["21474836.48"], ["-21474836.49"], ["9999999999999"], ["-0"]],
    },
  );
});
