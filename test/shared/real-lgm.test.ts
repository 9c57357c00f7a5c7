import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { DATA, expectVerdicts, isRealCounty, isRealState, rowsOf, stateWithRealTables } from "./real-data.ts";

// The endorsements are RMA's. It publishes no margins or marketings with them, so those are made up here, and each
// indemnity is worked out in whole numbers, with none of Winnow's code. It is not the indemnity that RMA paid.

const MONTHS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const [CATTLE, SWINE, DAIRY] = ["0803", "0815", "0847"];
/** By commodity and market symbol: the expected price in cents, and its move by month 2. */
const PRICES = {
  [SWINE]: { "": [9000, -1450] },
  [CATTLE]: { LE: [18500, -900], GF: [25000, 150], C: [430, 12] },
  [DAIRY]: { DA: [2100, -190], C: [430, 12], SM: [31000, 400] },
};
const MILLION = 1_000_000n;

const millionths = (text) => {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(`${whole}${fraction.padEnd(6, "0")}`);
};
/** Halves round away from zero. */
const rounded = (top, bottom) => (top < 0n ? -rounded(-top, bottom) : (2n * top + bottom) / (2n * bottom));
const sum = (values) => values.reduce((all, value) => all + value, 0n);
const salesDate = (row) => row.sales_effective_date.replaceAll("-", "");
const targetOf = (row, month) => BigInt(row[`target_marketings_${month}`]);

/** Prices differ by month and sales date, and move in the insured's favour on every fourth day of a month. */
function cents(row, symbol, kind, month) {
  const [expected, move] = PRICES[row.commodity_code][symbol];
  const day = Number(salesDate(row).slice(6));
  return expected + day + 3 * month + (kind === "Actual" ? (day % 4 === 0 ? -move : move) - month : 0);
}

function marginTable(rows, kinds) {
  const columns = ["Expected", "Actual"].flatMap((kind) => MONTHS.map((month) => [kind, month]));
  const lines = rows.flatMap((row) =>
    Object.keys(PRICES[row.commodity_code]).map((symbol) =>
      [
        ...[
          row.commodity_code,
          row.location_state_code,
          "998",
          row.type_code,
          row.practice_code,
          symbol,
          salesDate(row),
        ],
        ...columns.map(([kind, month]) =>
          kinds.includes(kind) ? `${cents(row, symbol, kind, month)}`.replace(/..$/, ".$&") : "",
        ),
      ].join("|"),
    ),
  );
  const key = "Commodity Code|State Code|County Code|Type Code|Practice Code|Market Symbol Code|Sales Effective Date";
  return [
    [key, ...columns.map(([kind, month]) => `Month${month} ${kind} Gross Margin Amount`)].join("|"),
    ...new Set(lines),
  ];
}

/** The gross margin of all months, in cents times 56 million: corn is 56 pounds to the bushel. */
function grossMargin(row, kind) {
  const ofMonth = (month) => {
    const price = (symbol) => BigInt(cents(row, symbol, kind, month));
    const target = targetOf(row, month);
    if (row.commodity_code === SWINE) return 56n * MILLION * target * price("");
    if (row.commodity_code === CATTLE) {
      const worth = (symbol, name) => price(symbol) * millionths(row[`${name}_target_weight_quantity`]);
      return 56n * target * (worth("LE", "live_cattle") - worth("GF", "feeder_cattle") - worth("C", "corn"));
    }
    const meal = price("SM") * millionths(row[`soybean_meal_equivalent_${month}`]);
    const corn = price("C") * millionths(row[`corn_equivalent_${month}`]);
    return 56n * (MILLION * target * price("DA") - meal) - 2000n * corn;
  };
  return sum(MONTHS.map(ofMonth));
}

function indemnityOf(row, marketed) {
  const targets = MONTHS.map((month) => targetOf(row, month));
  const deductible = 5600n * millionths(row.deductible) * sum(targets);
  const guaranteeCents = rounded(grossMargin(row, "Expected") - deductible, 56n * MILLION);
  const lossCents = guaranteeCents - 100n * rounded(grossMargin(row, "Actual"), 5600n * MILLION);
  // In thousandths. Each policy has one endorsement, so a month's cumulative target is its own.
  const weighted = targets.map((target, at) => {
    const factor = target === 0n ? 0n : rounded(100_000n * marketed[at], 85n * target);
    return target * (factor < 1000n ? factor : 1000n);
  });
  return lossCents > 0n ? rounded(lossCents * rounded(sum(weighted), sum(targets)), 100_000n) : 0n;
}

/** Each line after its verdict. Every 5th insured markets half, every 11th nothing, and every 13th claim is $1 out. */
function linesOf(row, index) {
  const { location_state_code: state, location_county_code: county, commodity_code: commodity } = row;
  const head = (type) => `ZZ|2025|${type}|K${index}`;
  const marketed = MONTHS.map((month) => (index % 11 === 0 ? 0n : targetOf(row, month) / (index % 5 === 0 ? 2n : 1n)));
  const isOut = index % 13 === 0;
  const claimed = indemnityOf(row, marketed) + (isOut ? 1n : 0n);
  const monthly = (name) => MONTHS.map((month) => row[`${name}_${month}`]);
  const premium = [
    ...[row.type_code, row.practice_code, salesDate(row), row.deductible.replace(/^\./, "0.")],
    ...["target_marketings", "corn_equivalent", "soybean_meal_equivalent"].flatMap(monthly),
    ...["live_cattle", "feeder_cattle", "corn"].map((name) => row[`${name}_target_weight_quantity`]),
  ];
  const inForce = isRealState(state) && isRealCounty(state, county) ? "A" : "R";
  const verdict = isOut ? "R" : inForce;
  return [
    [isRealState(state) ? "A" : "R", `${head("P10")}|${`${index + 1}`.padStart(7, "0")}|205|${state}`],
    [inForce, `${head("P14")}|F||${county}|82|${commodity}|2025`],
    [inForce, `${head("P16")}|F|E${index}|${premium.join("|")}`],
    [verdict, `${head("P20")}|L${index}|${index + 1}|`],
    [verdict, `${head("P20A")}|L${index}|D${index}||D||||${claimed}.00`],
    [verdict, `${head("P24")}|F|E${index}|X${index}|${index + 1}|${claimed}|||${marketed.join("|")}`, claimed],
  ];
}

test("all 5,720 real LGM endorsements get the expected verdicts under RMA's tables", { timeout: 900_000 }, () => {
  const rows = rowsOf(gunzipSync(readFileSync(join(DATA, "lgm/endorsements_2025.txt.gz"))).toString());
  const batch = rows.flatMap(linesOf);
  const { write, load, returned, submit, expectCleanAudit } = stateWithRealTables();
  // The actual margins come in a later file, which is loaded first.
  for (const [date, kinds] of [
    ["20260601", ["Expected", "Actual"]],
    ["20250627", ["Expected"]],
  ]) {
    write(`2025_A00600_LgmGrossMargin_${date}.txt`, marginTable(rows, kinds));
    load(`2025_A00600_LgmGrossMargin_${date}.txt`);
  }
  write(
    "batch.txt",
    batch.map(([, line]) => line),
  );
  const { recordTypes } = submit("batch.txt");

  expectVerdicts(batch, (file) => returned("submit", file));
  // State 99, RMA's roll-up, has 2,270 of the rows.
  expect(recordTypes.P10).toMatchObject({ submitted: 5720, rejected: 2270 });
  const paid = batch.filter(([verdict, , claimed]) => verdict === "A" && claimed > 0n).map(([, , claimed]) => claimed);
  expect(paid.length).toBeGreaterThan(1000);
  expect(recordTypes.P24.dollars.accepted).toBe(`${sum(paid)}.00`);
  expectCleanAudit();
});
