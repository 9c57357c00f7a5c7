import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { judge, Lanes, tablesFrom } from "../support/lanes.ts";
import { p10, p12, p14, p20, p20a, p21, policy, set, tables } from "./records.ts";

const example = readFileSync(
  new URL("../../events/samples/layouts/2027-full-width.layout.json", import.meta.url),
  "utf8",
);
const reference = { "example.layout.json": example };
const STAMP = "20261201 09:30:00.250";

const wideP21 = (changes) =>
  set("ZZ|2027|P21|POL|CROP||IND", { 11: "unedited", 41: "7001", 60: "500.00", 74: "last", ...changes });
const p55 = (changes) => set("ZZ|2027|P55|POL|CROP|AGENT|900112233|0041|75.50", changes);

test("a full-width P21 has its Indemnity Amount in field 60, and comes back 80 fields wide", async () => {
  const { lines, summary } = await judge([...policy(), p20(), p20a(), wideP21()], { reference });
  expect(summary.recordTypes.P21.dollars.accepted).toBe("500.00");
  expect(lines("accepted.txt")[4]).toBe(`${wideP21()}|1|${STAMP}|${STAMP}|1|1|A`);
  expect((await judge(lines("accepted.txt"), { reference })).lines("accepted.txt")).toEqual(lines("accepted.txt"));
});

test("a moved field keeps its Rule IDs and is reported under its new number", async () => {
  const { finding } = await judge([...policy(), p20(), p20a(), wideP21({ 60: "", 45: "X" })], { reference });
  expect(finding(2101151)).toMatchObject({ field: 60, fieldName: "Indemnity Amount" });
  expect(finding(5210004553)).toMatchObject({ field: 45, expected: "H, UH, R" });
});

test("earlier years keep the built-in layouts", async () => {
  const batch = [...policy(), p20(), p20a(), p21(), p55()].map((line) => line.replace("2027", "2026"));
  // The built-in P55 has no policy key, and the example's fields happen to fit its text fields.
  const { verdicts, changes } = await judge(batch, { reference });
  expect(verdicts).toBe("AAAAAA");
  expect([...changes.keys()].sort()).toEqual(["pass/P/POL", "pass/S/P55"]);
});

test.each([
  ["is accepted", [p14(), p55()], "AA"],
  ["needs its parent", [p14(), p55({ 5: "OTHER" })], "AR"],
  ["falls with its parent", [p14({ 10: "" }), p55()], "RR"],
  ["has a unique key", [p14(), p55(), p55()], "ARR"],
  ["has its field edits", [p14(), p55({ 9: "1.234" })], "AR"],
  ["has its table look-up", [p14(), p55({ 8: "9999" })], "AR"],
])("a new P55 %s", async (_, batch, verdicts) => {
  expect((await judge([p10(), ...batch], { reference: { ...reference, ...tables("A00420") } })).verdicts).toBe(
    `A${verdicts}`,
  );
});

test("a new type is stored, replaced by its key, and masked", async () => {
  const lanes = new Lanes({ reference });
  await lanes.submit([...policy(), p55()]);
  const { summary, changes } = await lanes.submit([...policy(), p55(), p55({ 6: "MORE" })]);
  expect(summary.recordTypes.P55).toMatchObject({ yearToDate: 2, dollars: { accepted: "151.00" } });
  expect(changes.get("pass/P/POL")).not.toContain("90011");
});

test("a rule can be made a warning, and reported under RMA's ID", async () => {
  const { verdicts, lines } = await judge([...policy(), p12({ 8: "20990101" }), p20(), p20a()], { reference });
  expect(verdicts).toBe("AAWRR");
  expect(lines("exceptions.txt").map((line) => line.split("|")[6])).toEqual(["1200802", "41250", "2010004"]);
});

test("history stored under one layout judges a batch under another", async () => {
  const lanes = new Lanes();
  await lanes.submit([p10(), p12()]);
  const moved = {
    from: 2027,
    records: [
      {
        code: "P12",
        fields: [
          { number: 6, name: "Payment Amount" },
          { number: 7, name: "Payment Type Code" },
        ],
      },
    ],
  };
  const refund = (amount) =>
    lanes.submit([p10(), p12({ 5: "REFUND", 6: amount, 7: "00" })], { reference: { "moved.layout.json": moved } });
  expect([(await refund("-120.01")).verdicts, (await refund("-120")).verdicts]).toEqual(["AR", "AA"]);
});

test("output fields in the middle of an exhibit are not sent, and come back in their places", async () => {
  const layout = {
    from: 2027,
    records: [
      {
        code: "P10",
        width: 16,
        outputs: [6, 9],
        fields: [
          { number: 7, name: "PIC Code" },
          { number: 8, name: "Location State Code" },
          { number: 10, name: "Tax ID" },
        ],
      },
    ],
  };
  const options = { reference: { "p10.layout.json": layout } };
  const returned = [`ZZ|2027|P10|POL|0410017||205|19|||1|${STAMP}|${STAMP}|1|1|A`];
  expect((await judge([p10()], options)).lines("accepted.txt")).toEqual(returned);
  expect((await judge(returned, options)).lines("accepted.txt")).toEqual(returned);
});

const record = (entry) => ({ from: 2027, records: [entry] });

test.each([
  [{ records: [] }, "from: "],
  [{ from: 2027, record: [] }, 'Unrecognized key: "record"'],
  [record({ code: "P21", fields: [{ number: 4, name: "Claim Number" }] }), "must be field 5 or more"],
  [record({ code: "P21", fields: [{ number: 60, name: "Indemnity" }] }), 'it has no field "Indemnity"'],
  [
    record({ code: "P21", fields: [{ number: 10, name: "Indemnity Amount" }] }),
    'field 10 is both "Claim Number" and "Indemnity Amount"',
  ],
  [record({ code: "P21", width: 50, fields: [{ number: 60, name: "Indemnity Amount" }] }), 'past the "width" of 50'],
  [
    record({ code: "P21", fields: [{ number: 7, name: "AIP Production Loss Detail Key", required: false }] }),
    "cannot be optional",
  ],
  [record({ code: "P56" }), 'needs a "name"'],
  [record({ code: "P55", name: "Agent", key: "Key" }), "not among its fields"],
  [record({ code: "P55", name: "Agent", parent: { record: "P56", field: "Key" } }), "its parent, P56"],
  [{ from: 2027, rules: [{ id: 2000901, severity: "warning" }] }, "rule 2000901 cannot be a warning"],
  [{ from: 2027, rules: [{ id: 12, severity: "warning" }] }, "has a rule 12"],
])("a faulty layout file is refused by name and cause: %j", async (content, words) => {
  const refusal = await tablesFrom({ "mine.layout.json": content }).catch((error) => error);
  expect(refusal).toMatchObject({ name: "Refusal", message: expect.stringContaining(words) });
  expect(refusal.message).toContain("mine.layout.json");
});
