import { readStored } from "../../../core/format-version.ts";
import { DATES } from "../../../lookups/rma-tables.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { I60 } from "../layouts/i60.ts";
import type { Debt } from "../layouts/i65.ts";
import { lookupOf, policyGroup } from "../ledger/keys.ts";
import type { StoredPolicy } from "../ledger/stored.ts";
import type { RecordOf } from "../read/record.ts";
import type { PolicyRecords } from "./policy.ts";

/* What the I65 rules find beyond the record: in other years, among the producer's records, and in the Date table. */

export function policyOf({ debtPolicyKey, reinsuranceYear }: Debt, { facts }: PolicyRecords): StoredPolicy | undefined {
  if (debtPolicyKey === undefined || reinsuranceYear === undefined) return undefined;
  return readStored<StoredPolicy>(facts.stored(lookupOf(policyGroup(debtPolicyKey), reinsuranceYear)));
}

const STATE_NOT_KEPT = new Unchecked(
  "A policy was accepted under a layout file that left its P10 with no Location State Code.",
);

/** Returns undefined where the debt names no state and no stored policy. */
export function stateOf(d: Debt, producer: PolicyRecords): string | Unchecked | undefined {
  if (d.stateCode !== undefined) return d.stateCode;
  const p10 = policyOf(d, producer)?.records.find(({ type }) => type === "P10");
  return p10 && (p10.values?.stateCode ?? STATE_NOT_KEPT);
}

type Producer = RecordOf<typeof I60>;

/** Indexes the I60s three ways: by year and date, by year, and by date. */
function indexI60s(producer: PolicyRecords): Map<string, Producer> {
  const keysOf = ({ reinsuranceYear: year, delinquencyDate: date }: Producer): string[] => [
    `${year} ${date}`,
    `${year}`,
    ` ${date}`,
  ];
  return new Map(producer.sent(I60).flatMap((i60) => keysOf(i60).map((key) => [key, i60] as const)));
}

/** Returns the producer's I60 of the debt's year, or else of another year. It prefers one that has the debt's date. */
export function i60Of(
  { reinsuranceYear: year, delinquencyDate: date }: Debt,
  producer: PolicyRecords,
): Producer | undefined {
  const i60s = producer.once(indexI60s);
  return i60s.get(`${year} ${date}`) ?? i60s.get(`${year}`) ?? i60s.get(` ${date}`) ?? producer.sent(I60)[0];
}

/** Returns the billing dates that the table allows, or undefined if the policy's state or year is not known. */
export function billingDatesOf(d: Debt, producer: PolicyRecords): string[] | Unchecked | undefined {
  const { reinsuranceYear, commodityCode = "", commodityYear, countyCode = "", typeCode, practiceCode } = d;
  const state = stateOf(d, producer);
  if (state instanceof Unchecked) return state;
  if (state === undefined || reinsuranceYear === undefined) return undefined;
  const rows = producer.batch.tables.ofYear(DATES, reinsuranceYear).rows([commodityCode, state, countyCode]);
  if (rows instanceof Unchecked) return rows;
  const matches = (value: string | undefined, wanted: unknown): boolean =>
    !value || wanted === undefined || value === `${wanted}`;
  const dates = rows
    .filter(
      (row) =>
        matches(row["Commodity Year"], commodityYear) &&
        matches(row["Type Code"], typeCode) &&
        matches(row["Practice Code"], practiceCode),
    )
    .map((row) => row["Premium Billing Date"] ?? "");
  return [...new Set(dates)].filter(Boolean).sort();
}
