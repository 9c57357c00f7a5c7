import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { judge, Lanes, tablesFrom } from "../support/lanes.ts";
import { p10, p11, p12, p14, p20, p20a, p21, policy, set, tables } from "./records.ts";

const files = (...records) => ({ "mine.layout.json": { from: 2027, records } });
const acreage = (fields, rules) => files({ code: "P11", fields, rules });

/** The verdict of a P11 with each of these values in its fields from 7 on. */
async function verdicts(reference, rows) {
  const lines = rows.map((values, index) => `${p11({ 6: `K${index}` })}|${values}`);
  return (await judge([...policy(), ...lines], { reference })).verdicts.slice(2);
}

test.each([
  [
    { type: "decimal", format: "999.99" },
    ["0", "999.99", ".5", "007"],
    ["1000", "1.234", "-1", "1.", "1e2", "+1", "."],
  ],
  [{ type: "decimal", format: "S99.9" }, ["-99.9", "99.9"], ["-100", "-", "--1", "1-"]],
  [{ type: "decimal", format: "0.999" }, ["0.125", ".125"], ["1.000", "0.1250"]],
  [{ type: "decimal", format: "S999", length: 3 }, ["999", "-99"], ["-999", "1.0"]],
  [{ type: "whole", length: 3, signed: true }, ["-99"], ["1.5"]],
  [{ type: "money", length: 6, signed: false }, ["999.99"], ["-1"]],
  [
    { type: "datetime" },
    ["20280229 23:59:59.999", "20270101 00:00:00"],
    ["20270229 01:00:00.000", "20270101 24:00:00"],
  ],
  [{ type: "decimal", format: "9.999", min: "0.001", max: 1 }, ["0.001", "1.000", ""], ["0", "1.001"]],
  [{ type: "date", min: "20260701" }, ["20260701"], ["20260630"]],
])("a field of %j takes %j and not %j", async (form, fit, unfit) => {
  const result = await verdicts(acreage([{ number: 7, name: "Value", ...form }]), [...fit, ...unfit]);
  expect(result).toBe("A".repeat(fit.length) + "R".repeat(unfit.length));
});

const FIELDS = [
  { number: 7, name: "Acres", type: "decimal", format: "S99999999999999999.999" },
  { number: 8, name: "Share", type: "decimal", format: "9.999" },
  { number: 9, name: "Planted Date", type: "date" },
  { number: 10, name: "Stage Code", type: "character", length: 4 },
];

// The batch is received on 1 December 2026.
test.each([
  ["acres + 0.2 == 0.3", ["0.1", "0.101"], "AR"],
  ["0.1 + 0.2 == acres", ["0.3"], "A"],
  ["acres == 9007199254740993.001", ["9007199254740993.001", "9007199254740993"], "AR"],
  ["7 / 2 == acres", ["3.5", "3"], "AR"],
  ["round(acres * share, 2) == 1.01", ["1.005|1", "1.004|1"], "AR"],
  ["round(acres, 0) == -3", ["-2.5", "-2.4"], "AR"],
  ["acres in [1, 2.5]", ["2.50", "2", ""], "ARR"],
  ["acres != 0", ["0.0", "", "1"], "RAA"],
  ["acres > 0", ["", "0", "1"], "ARA"],
  ["acres > 0 && stageCode == 'H'", ["|||H", "|||U"], "AR"],
  ["!(present(acres) && acres > 0)", ["", "1"], "AR"],
  ["stageCode == 'H' || (present(acres) && acres > 0)", ["", "|||H"], "RA"],
  ["acres + share == 1", ["|1", ""], "AR"],
  ["addDays(plantedDate, 30) <= received", ["||20261101", "||20261102", ""], "ARA"],
  ["field9 > date('20260228') && year(field9) == P14.commodityYear - 1", ["||20260301", "||20270301"], "AR"],
  ["size(stageCode) == 3 && digits(stageCode)", ["|||012", "|||01", "|||01A"], "ARR"],
  ["stageCode.startsWith(P10.locationStateCode)", ["|||19A", "|||20A"], "AR"],
  ["(P14.field9 == '0041' ? max(acres, 5) : 0) == 5", ["4", "6"], "AR"],
])("%s, on %j", async (holds, rows, expected) => {
  expect(await verdicts(acreage(FIELDS, [{ holds, message: "It must hold." }]), rows)).toBe(expected);
});

test("a rule has its own ID, field and severity, and applies only when its condition is true", async () => {
  const rule = { field: "Share", when: "acres > 10", holds: "share == 1", message: "Big.", severity: "warning" };
  const reference = acreage(FIELDS, [rule]);
  expect(await verdicts(reference, ["11|0.5", "10|0.5", "|0.5", "11|1"])).toBe("WAAA");
  const { finding } = await judge([...policy(), `${p11()}|11|0.5`], { reference });
  expect(finding(5110000801)).toMatchObject({ field: 8, received: "0.5", message: "Big." });
});

test("a field may be required, forbidden or calculated", async () => {
  const more = [
    { number: 11, name: "Net", type: "decimal", format: "999.99", equals: "round(acres * share, 1)" },
    { number: 12, name: "Why", type: "code", length: 1, requiredWhen: "share < 1", emptyWhen: "share == 1" },
  ];
  const reference = acreage([...FIELDS, ...more]);
  expect(await verdicts(reference, ["10.5|0.5|||5.30|X", "10.5|0.5|||5.3", "1|1||||X", "1|1"])).toBe("ARRA");
  const { finding } = await judge([...policy(), `${p11()}|10.5|0.5|||5.25|X`], { reference });
  expect(finding(5110001157)).toMatchObject({ received: "5.25", expected: "5.3" });
});

test("a rule waits for a malformed field, and is not checked if it cannot be worked out", async () => {
  const reference = acreage(FIELDS, [{ holds: "acres / share < 9", message: "Too many." }]);
  expect((await judge([...policy(), `${p11()}|x|1`], { reference })).causes).toEqual([5110000752]);
  const { verdicts, summary } = await judge([...policy(), `${p11()}|1|0`], { reference });
  expect([verdicts, summary.notChecked.at(-1)]).toMatchObject(["AAA", { rule: 5110000001, reason: /divides by zero/ }]);
});

test("a rule is not checked if it reads an unplaced field, or a record of an earlier batch", async () => {
  const rules = ["P14.commodityYear == 1", "P11.acres > 1"].map((holds) => ({ holds, message: "No." }));
  const reference = files(
    { code: "P21", rules },
    { code: "P14", unplaced: ["Commodity Year"] },
    { code: "P11", fields: FIELDS },
  );
  const lanes = new Lanes({ reference });
  const loss = [...policy(), p20(), p20a(), p21({ 6: "ACRE" })];
  expect((await lanes.submit([...loss, `${p11()}|1`])).causes).toEqual([5210000002]);
  const { verdicts, summary } = await lanes.submit(loss);
  expect(verdicts).toBe("AAAAA");
  expect(summary.notChecked.map(({ rule }) => rule)).toEqual(expect.arrayContaining([5210000001, 5210000002]));
});

test("a finding shows nothing that was worked out from a sensitive field", async () => {
  const reference = acreage([{ number: 7, name: "Holder", type: "character", length: 15, equals: "P10.taxId" }]);
  const { verdicts, files } = await judge([p10({ 8: "SECRETVALUE" }), p14(), `${p11()}|X`], { reference });
  expect(verdicts).toBe("AAR");
  for (const name of ["findings.csv", "exceptions.txt"]) expect(`${files.get(name)}`).not.toContain("SECRET");
});

test("a rule keeps reading its field when a later file moves it", async () => {
  const moved = { from: 2027, records: [{ code: "P11", fields: [{ number: 11, name: "Area", was: "Acres" }] }] };
  const reference = { ...acreage(FIELDS, [{ holds: "field7 == 1", message: "One." }]), "next.layout.json": moved };
  expect(await verdicts(reference, ["2||||1", "1||||2"])).toBe("AR");
});

test("a look-up may take several columns, from the record and its parents", async () => {
  const table = { code: "A00540", column: "Type Code", with: { "Commodity Code": "P14.commodityCode" } };
  const reference = acreage([{ number: 7, name: "Type Code", type: "digits", length: 3, table }]);
  expect(await verdicts({ ...reference, ...tables("A00540") }, ["016", "056", ""])).toBe("ARA");
  const { summary } = await judge([...policy(), `${p11()}|056`], { reference });
  expect(summary.notChecked.map(({ rule }) => rule)).toContain(5110000758);
});

const text = (number, name, length = 15, more = {}) => ({ number, name, type: "character", length, ...more });
const OPENING = [
  text(1, "AIP Code", 2),
  { number: 2, name: "Reinsurance Year", type: "whole", length: 4 },
  text(3, "Record Type Code", 6),
  text(4, "AIP Policy Producer Key"),
];

test("a built-in type may be restated whole, with the exhibit's names, repeated names and outputs", async () => {
  const long = `Loss ${"Adjustment ".repeat(8)}Key`;
  const fields = [
    ...OPENING,
    text(5, "AIP Insurance In Force Key"),
    text(6, long, 15, { was: "AIP Production Loss Detail Key" }),
    text(7, "Reserved", 1),
    text(8, "Reserved", 2),
    { number: 9, name: "Claim Number", type: "decimal", format: "99999999" },
    { number: 10, name: "AIP Indemnity Amount", was: "Indemnity Amount", type: "decimal", format: "S9999" },
    { number: 11, name: "Indemnity Amount", output: true },
    ...["Batch Received Date", "Batch Number", "Batch Record ID", "Process Result Code"].map((name, at) => ({
      number: 12 + at,
      name,
      output: true,
    })),
  ];
  const reference = files({ code: "P21", complete: true, key: 6, amount: 10, fields });
  const send = (changes) =>
    judge([...policy(), p20(), p20a(), set("ZZ|2027|P21|POL|CROP|IND|a|bb|7001|500", changes)], { reference });
  const { lines, summary } = await send();
  expect(lines("accepted.txt")[4]).toBe("ZZ|2027|P21|POL|CROP|IND|a|bb|7001|500||20261201 09:30:00.250|1|1|A");
  expect(summary.recordTypes.P21.dollars.accepted).toBe("500.00");
  expect(summary.notChecked.map(({ rule }) => rule)).toContain(2100601);
  expect((await send({ 10: "501" })).causes).toEqual([2000901]);
  expect((await send({ 10: "500.00" })).finding(2101152)).toMatchObject({
    field: 10,
    fieldName: "AIP Indemnity Amount",
  });
  expect((await send({ 7: "aa" })).causes).toEqual([5210000752]);
  expect((await send({ 11: "extra" })).causes).toEqual([2100051]);
});

test("an amount that is restated as its exhibit writes it may still be negative", async () => {
  const fields = [{ number: 7, name: "Payment Amount", type: "decimal", length: 13, format: "9999999999.99" }];
  const batch = [p10(), p12(), p12({ 5: "REFUND", 7: "-20.00" })];
  expect((await judge(batch, { reference: files({ code: "P12", fields }) })).verdicts).toBe("AAA");
});

test("a key must name a record that is accepted in this batch or was in an earlier one", async () => {
  const detail = { code: "P17", name: "Detail", key: 5, fields: [text(5, "Detail Key"), text(6, "Flag", 1)] };
  const lanes = new Lanes({
    reference: files({ code: "P11", fields: [text(7, "Detail", 15, { names: "P17" })] }, detail),
  });
  const send = async (...more) => (await lanes.submit([...policy(), `${p11()}|D`, ...more])).verdicts.slice(2);
  expect([await send(), await send("ZZ|2027|P17|POL|D|xx"), await send("ZZ|2027|P17|POL|D|x"), await send()]).toEqual([
    "R",
    "RR",
    "AA",
    "A",
  ]);
});

test("a key that names a type with no layout is not checked", async () => {
  const { summary } = await judge([...policy(), `${p11()}|D`], {
    reference: acreage([text(7, "Adjuster", 15, { names: "P56" })]),
  });
  expect(summary.notChecked.at(-1)).toMatchObject({ rule: 5110000763, reason: "Winnow has no layout for P56." });
});

const P29 = {
  code: "P29",
  name: "Other Indemnity",
  key: 5,
  claimNumber: "Claim",
  amount: "Paid",
  fields: [
    text(5, "Loss Key"),
    { number: 6, name: "Claim", type: "whole", length: 8 },
    { number: 7, name: "Paid", type: "decimal", format: "S99999.99" },
  ],
};

test("a new indemnity type counts in its claim, falls with it, and is replaced with it", async () => {
  const lanes = new Lanes({ reference: files(P29) });
  const p29 = (changes) => set("ZZ|2027|P29|POL|OTHER|7001|199.50", changes);
  const send = (...indemnities) => lanes.submit([...policy(), p20(), p20a(), ...indemnities]);
  const part = p21({ 11: "300.50" });
  expect(await send(part, p29({ 7: "199.49" }))).toMatchObject({ verdicts: "AARRRR", causes: [2000901] });
  expect((await send(p21(), p29({ 6: "7002" }))).causes).toEqual([5290000666]);
  expect((await send(part, p29())).verdicts).toBe("AAAAAA");
  expect(await lanes.faults()).toEqual([]);
  expect((await send(p21())).summary.movements.P29.removed).toEqual({ records: 1, dollars: "199.50" });
  expect(await lanes.faults()).toEqual([]);
});

const expression = (holds) => ({ code: "P11", fields: FIELDS, rules: [{ holds, message: "No." }] });

test.each([
  [expression("acres >"), "is faulty"],
  [expression("acers > 0"), "P11 has no field acers"],
  [expression("acres == '1'"), "number == string"],
  [expression("acres + 1"), "where a condition is needed"],
  [expression("P20.claimNumber == 1"), "P20 is not among the records that it names"],
  [expression("[1, 2].all(x, x > 0)"), "no function all"],
  [expression("stageCode.matches('(a+)+$')"), "no function matches"],
  [expression("stageCode.constructor == ''"), "stageCode is not among"],
  [expression("{'a': 1}['a'] == 1"), "is not supported"],
  [expression("plantedDate < date('20270230')"), "is not a date"],
  [{ code: "P11", fields: [text(7, "Name", 5, { min: 1 })] }, "neither a number nor a date"],
  [{ code: "P21", fields: [text(11, "Indemnity Amount")] }, "does not fit"],
  [{ code: "P21", unplaced: ["AIP Production Loss Detail Key"] }, "cannot do without"],
  [{ code: "P20A", dropped: ["Disbursement Amount"] }, "cannot do without"],
  [{ code: "P21", key: "Claim Number" }, "cannot be changed"],
  [{ code: "P14", fields: [{ number: 6, name: "AIP Insurance Agent Key", names: "P11" }] }, "none can be judged first"],
  [{ code: "P12", fields: [text(10, "Loss", 15, { names: "P21" })] }, "waits for those of the claims"],
  [{ ...P29, key: undefined }, 'needs a "key"'],
])("%j is refused when it is loaded", async (entry, words) => {
  const refusal = await tablesFrom(files(entry)).catch((error) => error);
  expect(refusal).toMatchObject({ name: "Refusal", message: expect.stringContaining(words) });
  expect(refusal.message).toContain("mine.layout.json");
});

test("a text field of Winnow's that is restated as a number compares as one", async () => {
  const fields = [{ number: 8, name: "Share", was: "AIP Loss Adjuster Key", type: "whole", length: 3, max: 99 }];
  const send = async (share) =>
    (await judge([...policy(), p20(), p20a(), p21({ 8: share })], { reference: files({ code: "P21", fields }) }))
      .causes;
  expect([await send("99"), await send("100")]).toEqual([[], [5210000854]]);
});

test("each JSON example in the manual loads", async () => {
  const page = readFileSync("docs/layout-files.md", "utf8");
  const examples = Array.from(page.matchAll(/```json\n(.*?)```/gs), ([, json]) => JSON.parse(json));
  expect(examples.length).toBeGreaterThan(0);
  for (const each of examples)
    await expect(tablesFrom(each.code ? files(each) : { "mine.layout.json": each })).resolves.toBeDefined();
});

test("expressions run where eval is forbidden, and their library loads only for them", () => {
  const script = `
    import { registerHooks } from "node:module";
    let isLoaded = false;
    registerHooks({ load: (url, context, next) => ((isLoaded ||= url.includes("cel-js")), next(url, context)) });
    const { judge } = await import("./test/support/lanes.ts");
    for (const reference of JSON.parse(process.argv[1]))
      console.log((await judge(${JSON.stringify([...policy(), `${p11()}|1`])}, { reference })).verdicts, isLoaded);`;
  const references = JSON.stringify([acreage(FIELDS), files(expression("acres * 2 == 3"))]);
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "--eval", script, references];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toBe("AAA false\nAAR true\n");
}, 30_000);
