import { Unchecked } from "../../../edits/code-tables.ts";
import { DATES } from "../../../edits/rma-tables.ts";
import { readStored } from "../../../edits/stored.ts";
import { lookupOf, policyGroup } from "../keys.ts";
import type { Policy } from "../policy.ts";
import type { RecordOf } from "../record.ts";
import type { StoredPolicy } from "../stored.ts";
import { I60 } from "./i60.ts";
import type { Debt } from "./i65.ts";

/* What the I65 rules find beyond the record: in other years, among the producer's records, and in the Date table. */

export function policyOf({ debtPolicyKey, reinsuranceYear }: Debt, { world }: Policy): StoredPolicy | undefined {
  if (debtPolicyKey === undefined || reinsuranceYear === undefined) return undefined;
  return readStored<StoredPolicy>(world.stored(lookupOf(policyGroup(debtPolicyKey), reinsuranceYear)));
}

export function stateOf(d: Debt, producer: Policy): string | undefined {
  return d.stateCode ?? policyOf(d, producer)?.records.find(({ type }) => type === "P10")?.values?.stateCode;
}

type Producer = RecordOf<typeof I60>;

/** The I60s by year and date, by year, and by date. */
function indexI60s(producer: Policy): Map<string, Producer> {
  const keysOf = ({ reinsuranceYear: year, delinquencyDate: date }: Producer): string[] => [
    `${year} ${date}`,
    `${year}`,
    ` ${date}`,
  ];
  return new Map(producer.sent(I60).flatMap((i60) => keysOf(i60).map((key) => [key, i60] as const)));
}

/** The producer's I60 of the debt's year, or failing that of another year: by preference, one with the debt's date. */
export function i60Of({ reinsuranceYear: year, delinquencyDate: date }: Debt, producer: Policy): Producer | undefined {
  const i60s = producer.once(indexI60s);
  return i60s.get(`${year} ${date}`) ?? i60s.get(`${year}`) ?? i60s.get(` ${date}`) ?? producer.sent(I60)[0];
}

/** The dates that the table allows; undefined where the policy's state is not known. */
export function billingDatesOf(d: Debt, producer: Policy): string[] | Unchecked | undefined {
  const { reinsuranceYear, commodityCode = "", commodityYear, countyCode = "", typeCode, practiceCode } = d;
  const state = stateOf(d, producer);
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
