import { expect, test } from "vitest";
import { judge, Lanes } from "../support/lanes.ts";
import { lgm14, margins, p10, p16, p20, p20a, p24, SWINE_MARGINS } from "./records.ts";

/** Fields 22 to 24 of the returned P24. */
const figures = ({ lines }) =>
  [...lines("accepted.txt"), ...lines("rejected.txt")]
    .find((line) => line.includes("|P24|"))
    .split("|")
    .slice(21, 24);

async function calculated({ year = 2027, commodity = "0815", rows, premium = {}, marketed = {} }) {
  const batch = [p10(), lgm14({ 9: commodity }), p16(premium), p24(marketed)].map((line) => line.replace("2027", year));
  const reference = {
    [`${year}_A00600_LgmGrossMargin_YTD.txt`]: margins(...rows.map((row) => ({ commodity, ...row }))),
  };
  return figures(await judge(batch, { reference }));
}

const loseTen = [{ expected: "40", actual: "30" }];

test("the deductible comes off every head, and a guarantee may be negative", async () => {
  // Guarantee 50 × 1 − 50 × 4 = −150. Actual 50 × −5.01 = −250.5, which rounds away from zero.
  expect(await calculated({ rows: [{ expected: "1", actual: "-5.01" }], premium: { 10: "4" } })).toEqual([
    "50",
    "-251",
    "101",
  ]);
});

test("a gain pays nothing", async () => {
  expect(await calculated({ rows: [{ expected: "30", actual: "40" }] })).toEqual(["50", "2000", "0"]);
});

test("half a dollar of indemnity rounds up", async () => {
  // Guarantee 50 × 30.01 = 1500.50, against 1500.
  expect(await calculated({ rows: [{ expected: "30.01", actual: "30" }] })).toEqual(["50", "1500", "1"]);
});

test.each([
  // 10,000 head lose 100,000. Through 2024 the factor is marketed ÷ target to three decimals, and 1 from 0.750.
  [2024, "0815", 7494, "74900"],
  [2024, "0815", 7495, "100000"],
  [2023, "0847", 5000, "50000"],
  // Later it is marketed ÷ 8,500: 5000 gives 0.588, and 7495 gives 0.882.
  [2024, "0847", 5000, "58800"],
  [2025, "0815", 7495, "88200"],
  [2025, "0803", 8500, "100000"],
  [2025, "0803", 0, "0"],
])("in %i, commodity %s with %i of 10,000 marketed is paid %s", async (year, commodity, marketed, indemnity) => {
  const [, , paid] = await calculated({
    year,
    commodity,
    rows: loseTen,
    premium: { 11: "10000" },
    marketed: { 12: marketed },
  });
  expect(paid).toBe(indemnity);
});

test("monthly factors are weighted by target, and a month's surplus does not help another", async () => {
  // Month 2: 1 on 100 head. Month 3: 51 ÷ 255 = 0.2 on 300. Mean 160 ÷ 400 = 0.4, of a loss of 4,000.
  expect(
    await calculated({ rows: loseTen, premium: { 11: "100", 12: "300" }, marketed: { 12: "900", 13: "51" } }),
  ).toEqual(["951", "12000", "1600"]);
});

test("the cumulative target takes in stored premiums for the same calendar month", async () => {
  const lanes = new Lanes({ reference: SWINE_MARGINS });
  // Sold in July, so its month 3 is October; the other is sold in August, so its month 2 is October too.
  await lanes.submit([
    p10(),
    lgm14({ 5: "JULY" }),
    p16({ 5: "JULY", 6: "EARLY", 9: "20260709", 11: "999", 12: "150" }),
  ]);
  // 50 ÷ (0.85 × 200) = 0.294, of a loss of 500.
  const result = await lanes.submit([p10(), lgm14(), p16(), p20(), p20a({ 12: "147" }), p24({ 9: "147" })]);
  expect(result.verdicts).toBe("AAAAAA");
  expect(result.summary.notices.join()).toContain("unconfirmed");
});

const cattle = [
  { symbol: "LE", expected: "180", actual: "170", defaults: ["52", "", "12", "7"] },
  { symbol: "GF", expected: "240", actual: "240", defaults: ["52", "", "12", "7"] },
  { symbol: "C", expected: "4", actual: "4.5", defaults: ["52", "", "12", "7"] },
];

test("cattle margins come from prices, with the table's quantities or the premium's", async () => {
  // A head: 2160 − 1680 − 208 = 272 expected, and 2040 − 1680 − 234 = 126 actual.
  expect(await calculated({ commodity: "0803", rows: cattle })).toEqual(["50", "6300", "7300"]);
  // With 14 cwt live and 60 bushels: 2520 − 1680 − 240 = 600, and 2380 − 1680 − 270 = 430.
  expect(await calculated({ commodity: "0803", rows: cattle, premium: { 41: "14", 43: "60" } })).toEqual([
    "50",
    "21500",
    "8500",
  ]);
});

const dairy = [
  { symbol: "DA", expected: "21", actual: "19", defaults: ["0.014", "0.002", "", ""] },
  { symbol: "C", expected: "4", actual: "5", defaults: ["0.014", "0.002", "", ""] },
  { symbol: "SM", expected: "300", actual: "320", defaults: ["0.014", "0.002", "", ""] },
];

test("dairy margins take feed by the ton, or by default for each hundredweight", async () => {
  // 1,000 cwt: 14 tons of corn are 500 bushels, and there are 2 tons of meal. 21000 − 2000 − 600, and 19000 − 2500 − 640.
  const thousand = { premium: { 11: "1000" }, marketed: { 12: "1000" } };
  expect(await calculated({ commodity: "0847", rows: dairy, ...thousand })).toEqual(["1000", "15860", "2540"]);
  // 28 tons of corn and no meal: 21000 − 4000, and 19000 − 5000.
  expect(
    await calculated({ commodity: "0847", rows: dairy, ...thousand, premium: { 11: "1000", 21: "28", 31: "0" } }),
  ).toEqual(["1000", "14000", "3000"]);
});

test("sevenths of a bushel that add up to half a dollar round as a half", async () => {
  // Corn of 0.01, 0.01 and 0.05 tons is 2.5 bushels, or 12.50. Actual is 3 × 19 − 12.50 = 44.50.
  const premium = { 11: "1", 12: "1", 13: "1", 21: "0.01", 22: "0.01", 23: "0.05", 31: "0", 32: "0", 33: "0" };
  expect((await calculated({ commodity: "0847", rows: dairy, premium }))[1]).toBe("45");
});

test("a county's own row comes before the row for all counties, and another county's is not used", async () => {
  const rows = [
    { county: "001", expected: "99", actual: "0" },
    { county: "153", expected: "32", actual: "30" },
    ...loseTen,
  ];
  expect((await calculated({ rows }))[2]).toBe("100");
  expect(await calculated({ rows: rows.slice(0, 1) })).toEqual(["50", "", ""]);
});

test("a mismatch shows the working month by month", async () => {
  const { finding } = await judge([p10(), lgm14(), p16({ 10: "2" }), p20(), p20a(), p24()], {
    reference: SWINE_MARGINS,
  });
  expect(finding(2400901)).toMatchObject({
    received: "500",
    expected: "400",
    difference: "100.00",
    working: { rows: [["2", "50", "50", "2000.00", "1500.00", "50", "1.000"]] },
  });
  expect(finding(2400901).message).toContain(
    "Guarantee 1900.00 (after a deductible of 100.00) less actual gross margin 1500",
  );
});

test.each([
  [
    "no table",
    undefined,
    "(A00600) is not loaded. It needs the row for year 2027, commodity 0815, state 19, county 153, type 804, practice 902, Sales Effective Date 20260806",
  ],
  [
    "no actual margin yet",
    { "2027_A00600_Lgm_YTD.txt": margins({ expected: "40", actual: [] }) },
    "no Month2 Actual Gross Margin Amount",
  ],
])("with %s, the P24 is rejected and the finding says what is lacking", async (_, reference, words) => {
  const { finding } = await judge([p10(), lgm14(), p16(), p20(), p20a(), p24()], { reference });
  expect(finding(2400902).message).toContain(words);
});

test.each([
  ["no table", undefined],
  ["no row", { "2027_A00600_Lgm_YTD.txt": margins({ date: "20260101", expected: "40", actual: "30" }) }],
  ["no actual margin yet", { "2027_A00600_Lgm_YTD.txt": margins({ expected: "40", actual: [] }) }],
])("with nothing marketed and %s, the indemnity is zero", async (_, reference) => {
  const claim = (amount) => [p10(), lgm14(), p16(), p20(), p20a({ 12: amount }), p24({ 9: amount, 12: "" })];
  const zero = await judge(claim("0"), { reference });
  expect(zero.verdicts).toBe("AAAAAA");
  expect(figures(zero)).toEqual(["0", "", "0"]);
  expect((await judge(claim("500"), { reference })).finding(2400901)).toMatchObject({ expected: "0" });
});

test.each([
  ["margins", "0815", [...loseTen, { county: "", expected: "40", actual: "35" }]],
  [
    "default quantities",
    "0803",
    [
      { ...cattle[0], defaults: ["52", "", "12", "7"] },
      { ...cattle[1], defaults: ["60", "", "12", "7"] },
      { ...cattle[2], defaults: ["", "", "", ""] },
    ],
  ],
])("rows that apply alike and give different %s calculate nothing", async (_, commodity, rows) => {
  expect(await calculated({ commodity, rows })).toEqual(["50", "", ""]);
});
