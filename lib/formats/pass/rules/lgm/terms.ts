import type { LgmMonth } from "../../layouts/layout.ts";

export const LGM_PLAN = "82";
export const CATTLE = "0803";
export const SWINE = "0815";
export const DAIRY = "0847";

/** A swine endorsement does not cover these months. */
export const LATE_MONTHS = [7, 8, 9, 10, 11] as const satisfies readonly LgmMonth[];

/** This holds an LGM premium's fields as text, by field ID. It is the same whether the P16 is in this batch or stored. */
export type Premium = Readonly<Record<string, string | undefined>>;

/** This holds the figures for one month of an endorsement. */
export interface Month {
  readonly month: LgmMonth;
  readonly target: number;
  readonly marketed: number;
  /** This sums the targets of all the policy's premiums of this commodity for the same calendar month. */
  readonly cumulativeTarget: number;
}
