import { Decimal } from "decimal.js";

/** This precision is high enough that no product or sum here is ever rounded. Halves round away from zero. */
export const Exact = Decimal.clone({ precision: 80, rounding: Decimal.ROUND_HALF_UP, toExpNeg: -80, toExpPos: 80 });
export type Exact = Decimal;

export function total(values: readonly (Exact | number)[]): Exact {
  return values.reduce<Exact>((sum, value) => sum.plus(value), new Exact(0));
}
