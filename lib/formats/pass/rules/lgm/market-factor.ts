import { Exact, total } from "./exact.ts";
import { DAIRY, type Month } from "./terms.ts";

const FULL_PAYMENT_FROM = "0.750";
const CUMULATIVE_SHARE = "0.85";

/** Says whether the year's factor is month by month against 85% of cumulative targets. That formula is unconfirmed. */
export function usesCumulativeTargets(commodity: string, year: number): boolean {
  return year > (commodity === DAIRY ? 2023 : 2024);
}

export function monthFactor({ marketed, cumulativeTarget }: Month): Exact {
  return Exact.min(1, new Exact(marketed).div(new Exact(cumulativeTarget).times(CUMULATIVE_SHARE))).toDecimalPlaces(3);
}

/** Returns the share of the loss that is paid, given how much of the target was marketed. */
export function marketFactor(months: readonly Month[], commodity: string, year: number): Exact {
  const target = total(months.map((month) => month.target));
  if (target.isZero()) return new Exact(0);
  if (usesCumulativeTargets(commodity, year)) {
    const weighted = months.filter((month) => month.target > 0).map((month) => monthFactor(month).times(month.target));
    return total(weighted).div(target).toDecimalPlaces(3);
  }
  const factor = total(months.map((month) => month.marketed))
    .div(target)
    .toDecimalPlaces(3);
  return factor.gte(FULL_PAYMENT_FROM) ? new Exact(1) : factor;
}
