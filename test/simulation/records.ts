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

export function claim(key, number, { paid, owed = paid, mcKey = "" }) {
  const name = `${key}C${number}`;
  return [
    `P20|${key}|${name}|${number}|${mcKey}`,
    `P20A|${key}|${name}|${name}D||E||88${number}|20261110|${paid}`,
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

/** A few policies, each touched by many batches, so that a lost, leaked or reordered write changes a later verdict. */
export function randomFile(dice, aip) {
  if (dice.chance(0.05)) return dice.pick(["", "%PDF-1.7\n"]);
  const dollars = (least, most) => `${dice.between(least, most)}.${dice.between(10, 99)}`;
  const keys = dice.shuffled(["K1", "K2", "K3", "K4", "K5"]).slice(0, dice.between(1, 4));
  const records = keys.flatMap((key) => {
    if (dice.chance(0.1)) return deletion(key);
    const paid = dollars(1, 900);
    const amounts = { paid, owed: dice.chance(0.25) ? dollars(1, 900) : paid, mcKey: dice.chance(0.2) ? "MC1" : "" };
    return [
      ...policy(key, dice.chance(0.25) ? SOYBEANS : CORN),
      ...(dice.chance(0.8) ? payment(key, `Y${dice.between(1, 3)}`, dollars(-60, 100)) : []),
      ...(dice.chance(0.7) ? claim(key, dice.between(1, 2), amounts) : []),
    ];
  });
  return fileOf(aip, dice.shuffled(records));
}
