// Writes claims as an insurer would whose exhibits are wider than Winnow's layouts, with columns that look like the real ones.
import { diceFor } from "../simulation/cloud/dice.ts";

export const dollars = (cents) =>
  `${cents < 0n ? "-" : ""}${`${cents < 0n ? -cents : cents}`.padStart(3, "0").replace(/..$/, ".$&")}`;
const padded = (number, length) => `${number}`.padStart(length, "0");

const COMMODITIES = ["0011", "0015", "0018", "0021", "0041", "0051", "0075", "0081", "0091"];
const PLANS = ["01", "02", "03", "90"];
const COUNTIES = ["001", "003", "005", "007", "009", "011", "013"];

const table = (code, columns, rows) =>
  [`Record Type Code|Reinsurance Year|${columns}`, ...rows.map((row) => `${code}|2027|${row}`), ""].join("\n");
export const TABLES = {
  "2027_A00420_Commodity_YTD.txt": table("A00420", "Commodity Code", COMMODITIES),
  "2027_A00460_InsurancePlan_YTD.txt": table("A00460", "Insurance Plan Code", PLANS),
  "2027_A00440_County_YTD.txt": table(
    "A00440",
    "State Code|County Code",
    COUNTIES.map((county) => `19|${county}`),
  ),
};

/** Every 29th has a commodity that the table lacks. */
export function madeUpClaims(count, seed) {
  const dice = diceFor(seed);
  return Array.from({ length: count }, (_, index) => ({
    state: "19",
    county: dice.pick(COUNTIES),
    plan: dice.pick(PLANS),
    commodity: index % 29 === 7 ? "0777" : dice.pick(COMMODITIES),
    hasState: true,
    isInForce: index % 29 !== 7,
    losses: Array.from({ length: dice.between(1, 3) }, () => BigInt(dice.between(1, 9e5) * dice.pick([1, 100]))),
  }));
}

/** Deals the named fields and the decoys into the columns after the opening ones. */
function dealt(dice, opening, sent, fields, decoys) {
  const free = dice.shuffled(Array.from({ length: sent - opening }, (_, index) => opening + 1 + index));
  const names = Object.keys(fields);
  const fillers = [
    () => "",
    () => "",
    () => "0",
    () => dice.pick(["Y", "N", ""]),
    () => `20260${dice.between(1, 9)}1${dice.between(0, 9)}`,
    () => dollars(BigInt(dice.between(0, 9e6))),
    () => `${dice.between(1, 99_999_999)}`,
    () => `0.${padded(dice.between(0, 9999), 4)}`,
  ];
  const makers = [...Object.values(fields), ...decoys];
  const byColumn = free.map((column, at) => [column, makers[at] ?? dice.pick(fillers)]).sort(([a], [b]) => a - b);
  return {
    columns: Object.fromEntries(names.map((name, at) => [name, free[at]])),
    width: sent + 6,
    cells: (facts) => byColumn.map(([, make]) => make(facts)).join("|"),
  };
}

/**
 * Returns the lines in a random order, each after the verdict that it must get, and where the fields were put.
 * Some policies have two claims, about one claim in 25 is out of balance, and with `mc` some pairs of claims are MC groups.
 */
export function fullWidthBatch(claims, seed, { mc = true, twin } = {}) {
  const dice = diceFor(seed);
  const p14 = dealt(
    dice,
    8,
    dice.between(20, 60),
    { "Commodity Code": ({ commodity }) => commodity, "Commodity Year": () => "2027" },
    [
      () => "0041",
      () => padded(dice.between(1, 9999), 4),
      () => `${dice.between(1995, 2027)}`,
      () => padded(dice.between(1, 997), 3),
      () => "02",
    ],
  );
  const p21 = dealt(
    dice,
    9,
    dice.between(30, 100),
    {
      "Claim Number": ({ number }) => padded(number, seed % 2 ? 8 : 1),
      "Indemnity Amount": ({ loss }) => dollars(loss),
      "MC Claim Key": ({ mcKey }) => mcKey,
      "Total Production Loss Amount": ({ groupLoss }) => (groupLoss === undefined ? "" : dollars(groupLoss)),
    },
    [
      // The policy's first Claim Number, and a line number.
      ({ firstNumber }) => firstNumber,
      ({ line }) => line,
      // The amount in whole dollars, before a share that is mostly 100%, and for the whole claim.
      ({ loss }) => loss / 100n,
      ({ loss }) => dollars(dice.chance(0.1) ? loss * 2n : loss),
      ({ total }) => dollars(total),
      ...(twin ? [twin] : []),
    ],
  );

  const batch = [];
  const firstNumberOf = (policy) => (seed % 3 === 0 ? 1 : 10 * policy + 1);
  let policy = 0;
  for (const [index, claim] of claims.entries()) {
    const { state, county, plan, hasState, isInForce, losses } = claim;
    const isSecond = index % 5 === 1 && claims[index - 1].state === state;
    if (!isSecond) policy++;
    const head = (type) => `ZZ|2027|${type}|K${policy}`;
    const firstNumber = firstNumberOf(policy);
    const number = firstNumber + Number(isSecond);
    const totalOf = (each) => each.losses.reduce((sum, loss) => sum + loss, 0n);
    const total = totalOf(claim);

    const pair = index % 10 === 3 ? index : index % 10 === 4 ? index - 1 : undefined;
    const isSound = (each) => each?.isInForce && totalOf(each) > 0n;
    const isGrouped = mc && pair !== undefined && isSound(claims[pair]) && isSound(claims[pair + 1]);
    const mcKey = isGrouped ? 70_000 + pair : "";
    const paid = total + (!isGrouped && dice.chance(0.05) ? BigInt(dice.between(1, 5000)) : 0n);
    const verdict = isInForce && paid === total && paid >= 0n ? "A" : "R";
    // The group's loss is shared out otherwise than its indemnities are.
    const shift = index === pair ? 500n : -500n;

    if (!isSecond)
      batch.push([hasState ? "A" : "R", `${head("P10")}|${padded(policy, 7)}|205|${state}|${4e8 + policy}`]);
    batch.push(
      [isInForce ? "A" : "R", `${head("P14")}|F${index}||${county}|${plan}|${p14.cells(claim)}`],
      [verdict, `${head("P20")}|L${index}|${number}|${mcKey}`],
      [verdict, `${head("P20A")}|L${index}|D${index}||D||||${dollars(paid)}`],
    );
    for (const [at, loss] of losses.entries()) {
      const groupLoss = isGrouped ? loss + (at === 0 ? shift : 0n) : undefined;
      const facts = { number, firstNumber, line: at + 1, loss, total, mcKey, groupLoss };
      batch.push([verdict, `${head("P21")}|F${index}||X${index}-${at}|||${p21.cells(facts)}`]);
    }
  }
  const shuffled = dice.shuffled(batch);
  return { batch: shuffled, lines: shuffled.map(([, line]) => line), P14: p14, P21: p21 };
}
