import { GROSS_MARGINS } from "../../../../lookups/rma-tables.ts";
import type { Evidence } from "../../../../rules/evidence.ts";
import { Unchecked } from "../../../../rules/unchecked.ts";
import { toCents } from "../../../../values/money.ts";
import { LGM_MONTHS, type LgmMonth } from "../../layouts/layout.ts";
import type { LgmIndemnity } from "../../layouts/p24.ts";
import type { RecordType } from "../../layouts/record-type.ts";
import { keptValues, type PassRecord } from "../../read/record.ts";
import type { PolicyRecords } from "../policy.ts";
import { type Calculation, calculate, NOTHING_MARKETED } from "./indemnity.ts";
import { MarginLacking, rowsBySymbol } from "./margins.ts";
import { usesCumulativeTargets } from "./market-factor.ts";
import { LATE_MONTHS, type Premium, SWINE } from "./terms.ts";

/** An assessment holds a P24's calculation, or says what the margin table lacks for it. */
export interface Assessment {
  readonly calculation?: Calculation;
  readonly lacking?: string;
  /** A layout file has left the calculation without one of its fields. */
  readonly unchecked?: Unchecked;
}

const UNCONFIRMED =
  "LGM market factors were worked out from 85% of cumulative targets. That formula is a reading, and unconfirmed.";

const assessments = (): Map<PassRecord, Assessment | undefined> => new Map();

/** Returns undefined if a record that the calculation reads is missing or malformed, since that fault has its own finding. */
export function assess(indemnity: LgmIndemnity, policy: PolicyRecords): Assessment | undefined {
  const known = policy.once(assessments);
  if (!known.has(indemnity)) {
    const assessment = workOut(indemnity, policy);
    const needsNoMargins = assessment?.lacking !== undefined && totalMarketed(indemnity) === 0;
    known.set(indemnity, needsNoMargins ? { calculation: NOTHING_MARKETED } : assessment);
  }
  return known.get(indemnity);
}

/** Computes field 22, the sum of the months' marketings. Returns undefined if a month is malformed or has no position. */
export function totalMarketed(indemnity: LgmIndemnity): number | undefined {
  if (monthUnplaced(indemnity) !== undefined) return undefined;
  if (LGM_MONTHS.some((month) => indemnity.isFaulty(indemnity.field(`actual${month}`)))) return undefined;
  return LGM_MONTHS.reduce((sum, month) => sum + (indemnity[`actual${month}`] ?? 0), 0);
}

export function mismatchOf(indemnity: LgmIndemnity, policy: PolicyRecords): Evidence | undefined {
  const calculation = assess(indemnity, policy)?.calculation;
  const claimed = indemnity.indemnityAmount;
  if (calculation === undefined || claimed === undefined || claimed === toCents(calculation.indemnity))
    return undefined;
  const difference = (claimed - toCents(calculation.indemnity)) / 100n;
  return { ...calculation.explain(), expected: calculation.indemnity, difference: `${difference}.00` };
}

function fieldLacking(indemnity: LgmIndemnity, policy: PolicyRecords): Unchecked | undefined {
  const p14 = policy.inForceOf(indemnity);
  const p16 = policy.find("P16", indemnity.text("premiumKey"));
  const premiumType = policy.batch.types.get("P16") as RecordType;
  const terms = premiumType.hasLacks ? premiumType.slots.filter((field) => field?.kept) : [];
  return (
    policy.producer?.lacking("stateCode") ??
    p14?.lacking("commodityCode") ??
    p14?.lacking("countyCode") ??
    terms.find((field) => field && (field.index < 0 || p16?.lacking(field.id)))?.lack ??
    monthUnplaced(indemnity)
  );
}

function monthUnplaced(indemnity: LgmIndemnity): Unchecked | undefined {
  if (!indemnity.type.hasLacks) return undefined;
  return LGM_MONTHS.map((month) => indemnity.unplaced(`actual${month}`)).find(Boolean);
}

function workOut(indemnity: LgmIndemnity, policy: PolicyRecords): Assessment | undefined {
  const { batch } = policy;
  const unchecked = fieldLacking(indemnity, policy);
  if (unchecked !== undefined) return { unchecked };
  const state = policy.producer?.stateCode;
  const { commodityCode: commodity, countyCode: county } = policy.inForceOf(indemnity) ?? {};
  const sent = policy.find("P16", indemnity.text("premiumKey"));
  const premium = sent
    ? sent.sound
      ? keptValues(sent)
      : undefined
    : policy.storedRecord("P16", indemnity.text("premiumKey"))?.values;
  if (!state || !commodity || !county || premium?.inForceKey !== indemnity.text("inForceKey")) return undefined;
  if (totalMarketed(indemnity) === undefined) return undefined;
  if (commodity === SWINE && LATE_MONTHS.some((month) => targetOf(premium, month) > 0))
    return { lacking: "Swine have none for months 7 to 11, and the P16 has a target there." };

  const { typeCode = "", practiceCode = "", salesEffectiveDate = "" } = premium;
  const key = `year ${batch.year}, commodity ${commodity}, state ${state}, county ${county}, type ${typeCode}, practice ${practiceCode}, Sales Effective Date ${salesEffectiveDate}`;
  const rows = batch.tables.in(GROSS_MARGINS).rows([commodity, state, typeCode, practiceCode, salesEffectiveDate]);
  if (rows instanceof Unchecked) return { lacking: `${rows.reason} It needs the row for ${key}.` };

  const targets = policy.once(sent?.rejected ? targetsAsSent : targetsAccepted);
  const months = LGM_MONTHS.map((month) => {
    const target = targetOf(premium, month);
    const cumulativeTarget = Math.max(target, targets.get(calendarKey(commodity, premium, month)) ?? 0);
    return { month, target, marketed: indemnity[`actual${month}`] ?? 0, cumulativeTarget };
  });
  try {
    const margins = rowsBySymbol(rows, county);
    if (margins.size === 0) return { lacking: `It has no row for ${key}.` };
    const calculation = calculate({ commodity, year: batch.year, premium, months, margins });
    if (usesCumulativeTargets(commodity, batch.year)) batch.notice(UNCONFIRMED);
    return { calculation };
  } catch (error) {
    if (!(error instanceof MarginLacking)) throw error;
    return { lacking: `For ${key} it has ${error.message}.` };
  }
}

function targetOf(premium: Premium, month: LgmMonth): number {
  return Number(premium[`target${month}`] ?? 0);
}

/** Returns a key for the commodity and calendar month. Month n is n months after the sales month. */
function calendarKey(commodity: string | undefined, { salesEffectiveDate = "" }: Premium, month: LgmMonth): string {
  return `${commodity}|${Number(salesEffectiveDate.slice(0, 4)) * 12 + Number(salesEffectiveDate.slice(4, 6)) + month}`;
}

const targetsAccepted = (policy: PolicyRecords): Map<string, number> =>
  cumulativeTargets(policy, (p16) => !p16.rejected);

/** If a P24's P16 was rejected only because its parent was, the figure is worked out as if all had been accepted. */
const targetsAsSent = (policy: PolicyRecords): Map<string, number> => cumulativeTargets(policy, (p16) => p16.sound);

/**
 * Sums target marketings by commodity and calendar month, over the stored P16s as updated by the sent ones that `counts`
 * allows.
 */
function cumulativeTargets(policy: PolicyRecords, counts: (p16: PassRecord) => boolean): Map<string, number> {
  const premiums = new Map<string, Premium>();
  for (const { type, key, values } of policy.stored.records) if (type === "P16") premiums.set(key, values ?? {});
  for (const p16 of policy.ofType("P16")) if (counts(p16)) premiums.set(p16.key, keptValues(p16) ?? {});

  const targets = new Map<string, number>();
  for (const premium of premiums.values()) {
    const { inForceKey = "" } = premium;
    const p14 = policy.find("P14", inForceKey);
    const commodity =
      p14 && counts(p14) ? p14.text("commodityCode") : policy.storedRecord("P14", inForceKey)?.values?.commodityCode;
    for (const month of LGM_MONTHS) {
      const key = calendarKey(commodity, premium, month);
      targets.set(key, (targets.get(key) ?? 0) + targetOf(premium, month));
    }
  }
  return targets;
}
