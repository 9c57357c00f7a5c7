// Small PASS batches for the service's tests, in which only the pipeline is on trial.

export const YEAR = 2027;
export const CORN = "0041";
export const SOYBEANS = "0081";

export function policy(key, commodity = CORN) {
  return [`P10|${key}|4170023|310|20`, `P14|${key}|IF1||155|02|${commodity}|${YEAR}`];
}

export function payment(key, paymentKey, amount) {
  return [`P12|${key}|${paymentKey}|00|${amount}|20261105|Y`];
}

export function claim(key, number, { paid, owed = paid, mcKey = "", check = `88${number}` }) {
  const name = `${key}C${number}`;
  return [
    `P20|${key}|${name}|${number}|${mcKey}`,
    `P20A|${key}|${name}|${name}D||E||${check}|20261110|${paid}`,
    `P21|${key}|IF1||${name}X|||${number}|${owed}|${mcKey}|${mcKey && owed}`,
  ];
}

export function debt(key) {
  return [`I60|${key}I|20270115`, `I65|${key}I|FEE1|${key}||||20270115|310.00|20261001|20261201|${YEAR}|${CORN}|||155`];
}

export function deletion(key) {
  return [`P49|${key}|01`];
}

export function fileOf(aip, ...records) {
  return records
    .flat(2)
    .map((record) => `${aip}|${YEAR}|${record}\n`)
    .join("");
}

export function commodityTable(...codes) {
  return { [`${YEAR}_A00420_Commodity_YTD.txt`]: `Commodity Code\n${codes.join("\n")}\n` };
}
