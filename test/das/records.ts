/* Records built by column from the exhibits, without the product's layouts. */

/** Writes each text at its column, counted from 1. */
export function at(record, changes = {}) {
  let text = record;
  for (const [column, value] of Object.entries(changes))
    text = text.slice(0, column - 1) + value + text.slice(column - 1 + value.length);
  return text;
}

export const columns = (record, first, last = first) => record.slice(first - 1, last);

export const POLICY = "ZZ1920504100171998";
export const OTHER_POLICY = "ZZ3120505200281998";

/** A prepayment of $250.00. */
export const payment = (changes = {}) =>
  at(at(`12${POLICY}`.padEnd(400), { 76: "001", 79: "00", 81: "000002500{", 91: "1", 92: "03151998" }), changes);

/** Whole dollars, whose last digit of cents is a zero. */
export const dollars = (amount) => `${`${Math.abs(amount) * 10}`.padStart(9, "0")}${amount < 0 ? "}" : "{"}`;

export const paid = (number, amount, changes = {}) =>
  payment({ 76: `${number}`.padStart(3, "0"), 81: dollars(amount), 91: amount > 0 ? "1" : "0", ...changes });
export const fee = (number, amount, changes = {}) => paid(number, amount, { 79: "02", 92: "06012020", ...changes });
export const reversal = (number, amount, changes = {}) => fee(number, amount, { 79: "03", ...changes });

export const TOTAL_COLUMNS = [79, 114, 149, 184];
const NO_TOTAL = `0000000 ${"0".repeat(27)}`;

/** The 35 columns of a total. */
export function total(code, amount, { year = "0000", company = "205", number = "000000000", date = "10051998" } = {}) {
  return year + company + code + number + date + dollars(amount);
}

export const draft = (amount) => total("D", amount, { number: "000007001" });
export const creditToOther = (amount) => total("P", amount, { number: "310520028" });

/** Claim 501, by default with one draft for $1,200.00. */
export function lossTotal(totals = [draft(1200)], changes = {}) {
  const four = TOTAL_COLUMNS.map((_, index) => totals[index] ?? NO_TOTAL).join("");
  return at(at(`20${POLICY}`.padEnd(400), { 42: "00000501", 50: "1998", 76: "001", 79: four }), changes);
}

export const acreage = (type = "11", policy = POLICY) => `${type}${policy}`.padEnd(400);

/** A PASS batch that leaves a debt of $100.00 on the policy, delinquent since 15 March 2020. */
export const DEBT = [
  "ZZ|2008|I60|DEBTOR|20200315",
  "ZZ|2008|I65|DEBTOR|FEE1||0410017|205|19|20200315|100.00|20081001|20090201|2008|0041|||153",
];

export const COMPANIES = { "1998_W00001_AipState_YTD.txt": "AIP Code|PIC Code|State Code\nZZ|205|19\nZZ|206|31\n" };
