import type { StandingType } from "../../contract/books.ts";
import type { Standing } from "../../contract/resources.ts";
import type { HeldRecord, Movement } from "../../formats/format.ts";
import type { Summary } from "../../reports/summary.ts";
import { toCents } from "../../values/money.ts";
import { Totals } from "./totals.ts";

/** These are the totals of a lane's accepted records, keyed by record type and by `codeName`. */
export type StandingTotals = Readonly<Record<string, Standing>>;

export const SIGNS: Readonly<Record<Movement["kind"], 1 | -1>> = {
  generated: 1,
  replaced: -1,
  removed: -1,
  notStored: -1,
};

export function codeName(type: string, code: string): string {
  return `${type}|${code}`;
}

/** Returns the lane's totals after a batch. `byCode` is what the batch added under each `codeName`. */
export function standingAfter(before: StandingTotals, summary: Summary, byCode: StandingTotals): StandingTotals {
  const totals = new Totals().addAll(before).addAll(byCode);
  for (const [type, { accepted, dollars }] of Object.entries(summary.recordTypes))
    totals.add(type, accepted, toCents(dollars?.accepted ?? "0"));
  for (const [type, movements] of Object.entries(summary.movements ?? {})) {
    for (const [kind, { records, dollars = "0" }] of Object.entries(movements)) {
      const sign = SIGNS[kind as Movement["kind"]];
      totals.add(type, sign * records, BigInt(sign) * toCents(dollars));
    }
  }
  return totals.toJSON();
}

export function addHeld(totals: Totals, { type, code, amount = "0" }: HeldRecord): void {
  totals.add(type, 1, toCents(amount));
  if (code !== undefined) totals.add(codeName(type, code), 1, toCents(amount));
}

export function byType(standing: StandingTotals): Record<string, StandingType> {
  const entries = Object.entries(standing).map(([name, total]) => [name.split("|"), total] as const);
  const types: Record<string, StandingType> = {};
  for (const [[type = "", code], total] of entries) if (code === undefined) types[type] = total;
  for (const [[type = "", code], total] of entries) {
    const whole = types[type];
    if (code !== undefined && whole !== undefined)
      types[type] = { ...whole, byCode: { ...whole.byCode, [code]: total } };
  }
  return types;
}
