import { describe, expect, test } from "vitest";
import { p10, p14 } from "../../pass/records.ts";
import { judge } from "../../support/lanes.ts";
import { asTabs, IN_FORCE_KEY, imported, OUTPUTS, opening, POLICY_KEY } from "./exhibits.ts";

const FIELDS = [
  ["Stage Code", "Character", 2, ""],
  ["Unit Code", "Character", 4, ""],
  ["Share Percent", "Numeric", 5, "9.999"],
  ["Loss Amount", "Numeric", 9, "S99999.99"],
  ["Loss Amount Limit", "Numeric", 9, "S99999.99"],
  ["Notice Date", "Date", 8, "CCYYMMDD"],
  ["Damage Date", "Date", 8, "CCYYMMDD"],
  ["Commodity Year", "Numeric", 4, "CCYY"],
];

/** Imports an exhibit that has the sentence in the row of Stage Code. */
function importing(sentence) {
  const key = [
    "AIP Notice Key",
    "Character",
    15,
    "",
    "R",
    "AIP Notice Key must be unique within the AIP Policy Producer Key.",
  ];
  const fields = FIELDS.map((row, index) => [...row, "", ...(index === 0 ? [sentence] : [])]);
  const rows = [...opening("P75"), POLICY_KEY, IN_FORCE_KEY, key, ...fields, ...OUTPUTS];
  return imported(asTabs({ code: "P75", name: "Notice", year: 2027, rows }));
}

const statusOf = ({ sentences }) => sentences.find(({ field }) => field === 7).status;

// A record is given as its fields from Stage Code on. The batch is received on 1 December 2026, under plan 02.
test.each([
  ["Stage Code is required.", ["H"], [""]],
  ['Must be "H", "UH" or "R".', ["UH", ""], ["P"]],
  [
    'Stage Code must equal Harvested, "H" indicating a crop in the bin or Replant, "R" indicating a new start.',
    ["H", "R"],
    ["P"],
  ],
  ['Stage Code must not equal "P" or "Q".', ["H", ""], ["P", "Q"]],
  ["Stage Code must not equal the Unit Code.", ["H|R", "|"], ["H|H"]],
  ['Stage Code must equal "H" when Unit Code exists.', ["H|BU", "R|", "|"], ["R|BU", "|BU"]],
  [
    'Stage Code must equal Yes, "Y" when Loss Amount is greater than zero; otherwise No, "N".',
    ["Y|||1", "N|||0", "N"],
    ["N|||1", "Y"],
  ],
  ['Required when Unit Code equals Basic, "BU", or Optional (Irrigated), "OU".', ["H|OU", "|EU"], ["|BU", "|OU"]],
  ['If Unit Code is not equal to "BU", then Stage Code must be empty.', ["H|BU", "|OU"], ["H|OU", "H|"]],
  ['Stage Code is required unless Unit Code equals "BU".', ["|BU", "H|OU"], ["|OU", "|"]],
  ["Stage Code is only allowed when Notice Date is submitted.", ["H|||||20260901", ""], ["H"]],
  [
    'Stage Code is required when Unit Code is "BU" and Share Percent is less than 1.',
    ["|BU|1.000", "|OU|0.5", "|BU|"],
    ["|BU|0.999"],
  ],
  [
    'Stage Code is required when Unit Code is "BU" or Loss Amount exceeds $1,000.',
    ["|OU||1000"],
    ["|BU||", "|OU||1000.01"],
  ],
  ['Stage Code is required when Insurance Plan Code on the Insurance In Force, "P14" record equals "02".', ["H"], [""]],
  ['Stage Code must be null when Location State Code equals Iowa, "19".', [""], ["H"]],
  ['Stage Code is required for Insurance Plan Code "02".', ["H"], [""]],
  ['Stage Code is required when Insurance Plan Code equals "02" on the Insurance In Force, "P14" record.', ["H"], [""]],
  ['Stage Code is required when Unit Code equals "BU". Otherwise it must be empty.', ["H|BU", "|OU"], ["|BU", "H|OU"]],
  ['Stage Code is required. Except when Unit Code equals "BU".', ["|BU", "H|OU"], ["|OU"]],
  ['Stage Code must be empty when Unit Code equals "BU" or is empty.', ["H|OU", "|BU"], ["H|BU", "H|"]],
  ["Stage Code is required when Loss Amount is greater than 0 and less than 100.", ["|||0", "|||100"], ["|||99"]],
  ['Stage Code, if reported, must equal "A" or "B".', ["A", ""], ["C"]],
  ["Stage Code must be Y or N.", ["Y", "N"], ["C"]],
  ['Commodity Year must match the parent Insurance In Force, "P14" record.', ["|||||||2027"], ["|||||||2026"]],
  ["Loss Amount must be from 1 through 5 when submitted.", ["|||1", "|||5", "|||"], ["|||0.99", "|||5.01"]],
  ["Notice Date must be a valid date and cannot be in the future.", ["|||||20261201"], ["|||||20261202"]],
  ["Unit Code must be exactly 4 characters in length.", ["|ABCD", "|"], ["|ABC"]],
  ["Unit Code must contain only numeric characters.", ["|012"], ["|01A"]],
  [
    "Share Percent must be greater than zero and less than or equal to 1.000.",
    ["||1", "||0.001", "||"],
    ["||0", "||1.001"],
  ],
  ["Loss Amount cannot be negative.", ["|||0", "|||"], ["|||-0.01"]],
  ["Loss Amount must not exceed the Loss Amount Limit.", ["|||5|5", "|||5|"], ["|||5.01|5"]],
  [
    "Loss Amount must be between Loss Amount Limit plus one and Loss Amount Limit minus one.",
    ["|||4|5", "|||6|5"],
    ["|||3.99|5", "|||6.01|5"],
  ],
  ["Loss Amount Limit must equal the sum of Loss Amount and Share Percent.", ["||0.2|0.1|0.3"], ["||0.2|0.1|0.31"]],
  ["Loss Amount must equal the Loss Amount Limit.", ["|||5|5.00", "||||5"], ["|||5|6"]],
  ['Loss Amount must equal zero when Stage Code is "N".', ["N|||0.00", "H|||3"], ["N|||3", "N|||"]],
  ["Notice Date must be on or after 7/1/2026.", ["|||||20260701"], ["|||||20260630"]],
  [
    "Notice Date must be at least 30 days after the Damage Date.",
    ["|||||20260831|20260801"],
    ["|||||20260830|20260801"],
  ],
  ["Damage Date must be before the Batch Received Date.", ["||||||20261130"], ["||||||20261201"]],
])("%s", async (sentence, good, bad) => {
  const result = await importing(sentence);
  expect([statusOf(result), result.doubts]).toEqual(["rule", []]);
  const records = [...good, ...bad].map((fields, index) => `ZZ|2027|P75|POL|CROP|K${index}|${fields}`);
  const { verdicts } = await judge([p10(), p14(), ...records], { reference: result.reference });
  expect(verdicts).toBe(`AA${"A".repeat(good.length)}${"R".repeat(bad.length)}`);
});

describe("a sentence that is not understood to its last word is not a rule", () => {
  test.each([
    "Stage Code is required when the crop was replanted.",
    'Stage Code is required when Unit Code equals "BU" and the unit is irrigated.',
    'Stage Code is required when Unit Code equals "BU" for Corn, "0041".',
    'Stage Code is required when Unit Code equals "BU" and Share Percent is zero or Loss Amount is zero.',
    'Stage Code is required when Unit Code equals "BU", Coverage Type Code "A".',
    'Stage Code is required when Unit Code on the Acreage, "P11" record equals "BU".',
    'Stage Code must equal "H" for all records of the unit.',
    'Stage Code must equal "HARVESTED".',
    'Stage Code must be valid when Unit Code exists; edit with the Stage ICE, "D00200".',
    'Stage Code must be valid for the Commodity Code; edit with the Stage ICE, "D00200".',
    "Stage Code should be empty.",
    'Default "N".',
    "Stage Code must be reported if present.",
    "If submitted, Unit Code is required.",
    "Stage Code is required. However, replants need none.",
    'Notice Date must be a valid date when Unit Code equals "BU".',
    'Stage Code is required when Insurance Plan Code equals "02" on the Acreage, "P11" record.',
    "Stage Code is the stage that the crop had reached.",
    "Stage Code must be greater than zero.",
    "Loss Amount must equal the sum of Loss Amount Limit.",
    "Loss Amount must equal Loss Amount Limit times Share Percent.",
    "Loss Amount must be less than 10 percent.",
    "Loss Amount Total must be greater than zero.",
  ])("%s", async (sentence) => {
    const result = await importing(sentence);
    expect(statusOf(result)).toBe("not-checked");
    expect(result.entry.rules).toBeUndefined();
    expect(result.entry.fields[6]).toEqual({
      number: 7,
      name: "Stage Code",
      type: "character",
      length: 2,
      notChecked: [sentence],
    });
  });
});

test("the values of a sentence are checked though its condition cannot be", async () => {
  const sentence = 'Stage Code must equal Yes, "Y" if a court has ruled, otherwise empty.';
  const result = await importing(sentence);
  expect(statusOf(result)).toBe("partly-checked");
  expect(result.entry.fields[6]).toMatchObject({ oneOf: ["Y"], notChecked: [sentence] });
});

test.each([
  'Stage Code must equal Yes, "Y" indicating a replant. Stage Code must equal No, "N" indicating none.',
  "For nursery: Unit Code is required. Stage Code is required.",
])("a sentence that its neighbour qualifies is not a rule: %s", async (text) => {
  const { sentences } = await importing(text);
  expect(sentences.filter(({ field }) => field === 7).map(({ status }) => status)).toEqual([
    "not-checked",
    "not-checked",
  ]);
});
