import type { Row } from "../../../../lookups/tables.ts";
import { Exact } from "./exact.ts";
import { CATTLE, DAIRY, type Month, type Premium } from "./terms.ts";

/**
 * A ton of corn is 2000/56 bushels, which no decimal holds. So gross margins are carried in 56ths of a dollar and
 * divided once, at the end, where a half still rounds as a half.
 */
export const PARTS_OF_A_DOLLAR = 56;
const POUNDS_A_TON = 2000;
const ALL_COUNTIES = "998";
const FIGURE =
  /^Month(?:[2-9]|1[01]) (?:Expected|Actual) Gross Margin Amount$|^(?:Corn|Soybean Meal|(?:Live|Feeder) Cattle) Equivalent Default Value$/;

/** The table lacks something that the calculation needs. */
export class MarginLacking extends Error {
  override readonly name = "MarginLacking";
}

/** Returns the rows that apply in a county, by Market Symbol Code. The county's own rows override those for all counties. */
export function rowsBySymbol(rows: readonly Row[], county: string): Map<string, Row> {
  const own = rows.filter((row) => row["County Code"] === county);
  // A county's own prices are not overruled by a margin per head for all counties.
  const forAll = rows.filter(
    (row) => (row["County Code"] || ALL_COUNTIES) === ALL_COUNTIES && (own.length === 0 || row["Market Symbol Code"]),
  );
  return new Map([
    ...oneForEachSymbol(forAll.filter((row) => !own.some((each) => symbolOf(each) === symbolOf(row)))),
    ...oneForEachSymbol(own),
  ]);
}

const symbolOf = (row: Row): string => row["Market Symbol Code"] ?? "";

/** Throws `MarginLacking` if two rows apply alike and disagree, since either figure would be a guess. */
function oneForEachSymbol(rows: readonly Row[]): Map<string, Row> {
  const bySymbol = new Map<string, Row>();
  for (const row of rows) {
    const twin = bySymbol.get(symbolOf(row));
    const column = twin && Object.keys(row).find((name) => FIGURE.test(name) && !isSame(row[name], twin[name]));
    if (column !== undefined) throw new MarginLacking(`two rows that differ in ${column}`);
    bySymbol.set(symbolOf(row), row);
  }
  return bySymbol;
}

function isSame(one: string | undefined, other: string | undefined): boolean {
  return one && other ? new Exact(one).eq(other) : one === other;
}

/** Returns a month's gross margin on all its target marketings, in 56ths of a dollar. */
export function grossMargin(
  kind: "Expected" | "Actual",
  { month, target }: Month,
  commodity: string,
  premium: Premium,
  rows: ReadonlyMap<string, Row>,
): Exact {
  const column = `Month${month} ${kind} Gross Margin Amount`;
  /** Values a quantity at the table's price. A quantity of zero needs no price. */
  const worth = (symbol: string, quantity: Exact): Exact => {
    if (quantity.isZero()) return quantity;
    const price = rows.get(symbol)?.[column];
    if (!price) throw new MarginLacking(symbol === "" ? `no ${column}` : `no ${column} for market symbol ${symbol}`);
    return quantity.times(price);
  };
  /** Returns the table's default for a quantity, multiplied by the target. */
  const byDefault = (symbol: string, name: string): Exact => {
    if (target === 0) return new Exact(0);
    const defaultColumn = `${name} Equivalent Default Value`;
    const own = rows.get(symbol)?.[defaultColumn];
    const [value, ...others] = own ? [own] : [...rows.values()].map((row) => row[defaultColumn]).filter(Boolean);
    if (others.some((other) => !isSame(other, value))) throw new MarginLacking(`rows that differ in ${defaultColumn}`);
    if (!value) throw new MarginLacking(`no ${defaultColumn}, and the P16 gives no quantity`);
    return new Exact(value).times(target);
  };
  const perHead = (given: string | undefined, symbol: string, name: string): Exact =>
    worth(symbol, given ? new Exact(given).times(target) : byDefault(symbol, name));
  const tons = (given: string | undefined, symbol: string, name: string): Exact =>
    worth(symbol, given ? new Exact(given) : byDefault(symbol, name));

  if (rows.has("") || (commodity !== CATTLE && commodity !== DAIRY))
    return worth("", new Exact(target)).times(PARTS_OF_A_DOLLAR);
  if (commodity === CATTLE)
    return perHead(premium.liveWeight, "LE", "Live Cattle")
      .minus(perHead(premium.feederWeight, "GF", "Feeder Cattle"))
      .minus(perHead(premium.cornBushels, "C", "Corn"))
      .times(PARTS_OF_A_DOLLAR);
  return worth("DA", new Exact(target))
    .minus(tons(premium[`mealTons${month}`], "SM", "Soybean Meal"))
    .times(PARTS_OF_A_DOLLAR)
    .minus(tons(premium[`cornTons${month}`], "C", "Corn").times(POUNDS_A_TON));
}
