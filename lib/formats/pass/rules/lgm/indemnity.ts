import type { Row } from "../../../../lookups/tables.ts";
import type { Working } from "../../../../rules/evidence.ts";
import { Exact, total } from "./exact.ts";
import { grossMargin, PARTS_OF_A_DOLLAR } from "./margins.ts";
import { marketFactor, monthFactor, usesCumulativeTargets } from "./market-factor.ts";
import type { Month, Premium } from "./terms.ts";

export interface Endorsement {
  readonly commodity: string;
  readonly year: number;
  readonly premium: Premium;
  readonly months: readonly Month[];
  readonly margins: ReadonlyMap<string, Row>;
}

export interface Calculation {
  /** These are P24 fields 23 and 24, in whole dollars. The first is undefined if the indemnity needed no margins and had none. */
  readonly actualGrossMargin: string | undefined;
  readonly indemnity: string;
  /** Explains the calculation month by month, in words and as a table. */
  explain(): { readonly detail: string; readonly working?: Working };
}

/** P24 field 9: the indemnity is zero if total actual marketings are zero, whatever the margins. */
export const NOTHING_MARKETED: Calculation = {
  actualGrossMargin: undefined,
  indemnity: "0",
  explain: () => ({ detail: "Nothing was marketed, so the indemnity is zero." }),
};

const dollars = (parts: Exact): Exact => parts.div(PARTS_OF_A_DOLLAR);
/** Formats a number without the minus sign that decimal.js keeps when it rounds to zero. */
const plain = (value: Exact, places: number): string =>
  value
    .toDecimalPlaces(places)
    .plus(0)
    .toFixed(places)
    .replace(/^-(?=[0.]+$)/, "");

/** Throws `MarginLacking` where the table's rows do not cover the endorsement. */
export function calculate({ commodity, year, premium, months, margins }: Endorsement): Calculation {
  const worked = months.map((month) => ({
    ...month,
    expected: grossMargin("Expected", month, commodity, premium, margins),
    actual: grossMargin("Actual", month, commodity, premium, margins),
  }));
  const deductible = total(months.map(({ target }) => target)).times(premium.deductibleAmount ?? 0);
  const guarantee = dollars(total(worked.map(({ expected }) => expected)))
    .minus(deductible)
    .toDecimalPlaces(2);
  const actual = dollars(total(worked.map((month) => month.actual))).toDecimalPlaces(0);
  const factor = marketFactor(months, commodity, year);
  const indemnity = plain(Exact.max(guarantee.minus(actual), 0).times(factor), 0);

  const explain: Calculation["explain"] = () => {
    const monthly = usesCumulativeTargets(commodity, year);
    const rows = worked
      .filter((each) => each.target > 0 || each.marketed > 0 || !each.expected.isZero())
      .map((each) => [
        `${each.month}`,
        `${each.target}`,
        `${each.marketed}`,
        plain(dollars(each.expected), 2),
        plain(dollars(each.actual), 2),
        ...(monthly ? [`${each.cumulativeTarget}`, each.target > 0 ? plain(monthFactor(each), 3) : ""] : []),
      ]);
    const columns = [
      "Month",
      "Target",
      "Marketed",
      "Expected margin",
      "Actual margin",
      ...(monthly ? ["Cumulative target", "Factor"] : []),
    ];
    const byMonth = rows.map(
      ([month, target, marketed, expected, earned]) =>
        `Month ${month}: target ${target}, marketed ${marketed}, expected margin ${expected}, actual ${earned}.`,
    );
    const result =
      `Guarantee ${plain(guarantee, 2)} (after a deductible of ${plain(deductible, 2)}) less actual gross margin ${plain(actual, 0)}, ` +
      `times market factor ${plain(factor, 3)}, gives ${indemnity}.`;
    return { detail: [result, ...byMonth].join(" "), working: { kind: "table", columns, rows } };
  };
  return { actualGrossMargin: plain(actual, 0), indemnity, explain };
}
