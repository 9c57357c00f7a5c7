/** Good records, to be changed one thing at a time. `set(line, { 7: "x" })` replaces fields by number. */
export function set(line, changes = {}) {
  const fields = line.split("|");
  for (const [number, value] of Object.entries(changes)) fields[number - 1] = value;
  return Array.from(fields, (field) => field ?? "").join("|");
}

const record = (line) => (changes) => set(line, changes);

export const p10 = record("ZZ|2027|P10|POL|0410017|205|19");
export const p14 = record("ZZ|2027|P14|POL|CROP||153|02|0041|2027");
export const p11 = record("ZZ|2027|P11|POL|CROP|ACRE");
export const p13 = record("ZZ|2027|P13|POL|CROP|STOCK");
export const p12 = record("ZZ|2027|P12|POL|PAY|00|120.00|20260812|Y");
export const p20 = record("ZZ|2027|P20|POL|LOSS|7001|");
export const p20a = record("ZZ|2027|P20A|POL|LOSS|DISB||D||||500.00");
export const escrow = record("ZZ|2027|P20A|POL|LOSS|DISB||E||500231|20261005|500.00");
export const p21 = record("ZZ|2027|P21|POL|CROP||IND|||7001|500.00||");
export const p22 = record("ZZ|2027|P22|POL|CROP|STOCK|IND||7001||||||500.00");
export const p23 = record("ZZ|2027|P23|POL|CROP||IND|7001|500.00");
export const p25 = record("ZZ|2027|P25|POL|CROP||IND|7001|500.00");
export const p28 = record("ZZ|2027|P28|POL|CROP||IND|7001|500.00");
export const p49 = record("ZZ|2027|P49|POL|01");
export const p09 = record("ZZ|2027|P09|FUND|0410017|19|153|02|0041|2027|016");
export const p15 = record("ZZ|2027|P15|POL|CROP|YIELD|0001|0000");
export const p19 = record("ZZ|2027|P19|POL|CROP|FARM");
export const p26 = record("ZZ|2027|P26|POL|CROP|||||GRAIN");
export const p27 = record("ZZ|2027|P27|POL|CROP|||LAND");
export const p48 = record("ZZ|2027|P48|P55");
export const p55 = record("ZZ|2027|P55|AGENT|900112233|Surname|Givenname");

/** Swine: 50 head in month 2, expected 40 and actual 30 a head, no deductible. The loss is 50 × 10 = 500. */
export const lgm14 = record("ZZ|2027|P14|POL|CROP||153|82|0815|2027");
export const p16 = record("ZZ|2027|P16|POL|CROP|PREM|804|902|20260806|0|50");
export const p24 = record("ZZ|2027|P24|POL|CROP|PREM|IND|7001|500|||50");

export const i60 = record("ZZ|2008|I60|DEBTOR|20090315");
export const i60a = record("ZZ|2008|I60A|DEBTOR");
export const i60b = record("ZZ|2008|I60B|DEBTOR");
export const i65 = record("ZZ|2008|I65|DEBTOR|DEBT||0410017|205|19|20090315|300.00|20081001|20090102|2008|0041|||153");
/** A debt of a year in which policies go by key. */
export const keyedI65 = record("ZZ|2027|I65|DEBTOR|DEBT|POL||||20090315|300.00|20260815|20260901|2027|0041|||153");

export const policy = (key = "POL") => [p10({ 4: key }), p14({ 4: key })];

/** A balanced claim. With `mc`, it is in that MC group with a Total Production Loss Amount of `lost`. */
export function claim({ key = "POL", number = 7001, amount = "500.00", mc = "", lost = mc && amount } = {}) {
  const lossKey = `L${key}${number}`;
  return [
    p20({ 4: key, 5: lossKey, 6: number, 7: mc }),
    p20a({ 4: key, 5: lossKey, 6: `D${key}${number}`, 12: amount }),
    p21({ 4: key, 7: `X${number}`, 10: number, 11: amount, 12: mc, 13: lost }),
  ];
}

export const table = (header, ...rows) => `${[header, ...rows].join("\n")}\n`;

const MONTHS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11];

/** An A00600 table. A row's `expected` and `actual` are one price for every month, or a list from month 2. */
export function margins(...rows) {
  const header = [
    "Commodity Code|State Code|County Code|Type Code|Practice Code|Market Symbol Code|Sales Effective Date",
    ...["Expected", "Actual"].flatMap((kind) => MONTHS.map((month) => `Month${month} ${kind} Gross Margin Amount`)),
    ...["Corn", "Soybean Meal", "Live Cattle", "Feeder Cattle"].map((name) => `${name} Equivalent Default Value`),
  ];
  const byMonth = (prices) => MONTHS.map((_, index) => (Array.isArray(prices) ? (prices[index] ?? "") : prices));
  return table(
    header.join("|"),
    ...rows.map(
      ({
        commodity = "0815",
        county = "998",
        symbol = "",
        date = "20260806",
        expected,
        actual,
        defaults = ["", "", "", ""],
      }) =>
        [
          commodity,
          "19",
          county,
          "804",
          "902",
          symbol,
          date,
          ...byMonth(expected),
          ...byMonth(actual),
          ...defaults,
        ].join("|"),
    ),
  );
}

export const SWINE_MARGINS = { "2027_A00600_LgmGrossMargin_YTD.txt": margins({ expected: "40", actual: "30" }) };

/** Every table that a PASS rule reads, holding just what the good records need. */
export const ALL_TABLES = {
  ...SWINE_MARGINS,
  "2008_D00100_IceAip_YTD.txt": table("AIP Code|AIP Name", "ZZ|Example"),
  "2008_D06100_IceAipIts_YTD.txt": table("AIP Code|AIP Name", "ZZ|Example"),
  "2008_D06101_IcePicIts_YTD.txt": table("PIC Code|PIC Name", "205|Example", "206|Other"),
  "2008_A00420_Commodity_YTD.txt": table(
    "Commodity Code|Commodity Name",
    "0041|Corn",
    "0815|Swine",
    "0805|Calves",
    "0073|Nursery",
    "0053|Grapes",
  ),
  "2008_A00440_County_YTD.txt": table("State Code|County Code", "19|153", "20|155"),
  "2008_A00460_InsurancePlan_YTD.txt": table("Insurance Plan Code|Name", "02|RP", "77|CLIP", "81|LRP", "82|LGM"),
  "2008_A00510_Practice_YTD.txt": table("Commodity Code|Practice Code", "0041|003", "0073|008"),
  "2008_A00540_Type_YTD.txt": table("Commodity Code|Type Code", "0041|016", "0073|056"),
  "2008_A00200_Date_YTD.txt": table(
    "Commodity Year|Commodity Code|State Code|County Code|Type Code|Practice Code|Premium Billing Date",
    "2008|0041|19|153|016|003|20081001",
  ),
  "2008_W00001_AipState_YTD.txt": table("AIP Code|PIC Code|State Code", "ZZ|205|19"),
  "2008_W00002_EarlyPolicy_YTD.txt": table(
    "State Code|Policy Number|Commodity Year|Commodity Code",
    "19|0410017|2008|0041",
  ),
};

/** Only the named tables, so that a test of one rule trips no other. */
export const tables = (...codes) =>
  Object.fromEntries(Object.entries(ALL_TABLES).filter(([name]) => codes.some((code) => name.includes(code))));
