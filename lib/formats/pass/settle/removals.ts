import { indexBy } from "../../../collections/index-by.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import { type Cents, formatCents, formatDollars, toCents } from "../../../values/money.ts";
import { counted } from "../../../values/words.ts";
import { isStoredIndemnity, type StoredRecord, sumOf } from "../ledger/stored.ts";
import type { PassRecord } from "../read/record.ts";
import type { Claim, Disbursement } from "../rules/claim.ts";
import type { Displaced } from "./history.ts";

/* These functions work out the stored money that an acceptance takes out of the ledger. */

const KEYS_NAMED = 3;

const hasMoney = ({ amount = "0" }: StoredRecord): boolean => toCents(amount) !== 0n;
export const dollars = (cents: Cents): string => formatDollars(formatCents(cents));

/** An escrow check is known by its number and date. */
export function checkOf({ escrowCheckNumber, checkIssuedDate }: Disbursement): string | undefined {
  return escrowCheckNumber === undefined ? undefined : `${escrowCheckNumber} ${checkIssuedDate}`;
}

export function storedCheckOf({ values }: StoredRecord): string | undefined {
  return values?.escrowCheckNumber && `${Number(values.escrowCheckNumber)} ${values.checkIssuedDate}`;
}

function describe(records: readonly StoredRecord[]): string {
  const keys = records.slice(0, KEYS_NAMED).map(({ key }) => key);
  const more = records.length > KEYS_NAMED ? " and more" : "";
  return `${dollars(sumOf(records))} in ${counted(records.length, `stored ${records[0]?.type} record`)} (${keys.join(", ")}${more})`;
}

type Removal = [cause: PassRecord, evidence: Evidence | undefined];

/** Returns the amount that a stored record loses to the accepted record with its key. It is negative for a rise. */
function fallOf({ stored, successor }: Displaced): Cents {
  if (successor === undefined) return 0n;
  return toCents(stored.amount ?? "0") - ((successor.value(successor.type.amount) as Cents | undefined) ?? 0n);
}

export function removedByPayments(displaced: readonly Displaced[]): Removal[] {
  return displaced
    .filter((each) => each.stored.type === "P12" && fallOf(each) > 0n)
    .map((each) => {
      const [before, fall] = [sumOf([each.stored]), fallOf(each)];
      const totals = `The payment stood at ${dollars(before)}, and stands at ${dollars(before - fall)}.`;
      return [each.cause, { detail: `It removes ${dollars(fall)}. ${totals}`, difference: formatCents(-fall) }];
    });
}

/** Returns what each of a policy's accepted claims removes, under its first P20. */
export function removedByClaims(accepted: readonly Claim[], displaced: readonly Displaced[]): Removal[] {
  const checks = new Set(accepted.flatMap(({ disbursements }) => disbursements.map(checkOf)));
  const byClaim = indexBy(displaced, ({ stored }) => stored.claim);
  const sentAgain = sentAgainOf(accepted, displaced);
  return accepted.map((claim) => [
    claim.lossTotals[0] as PassRecord,
    removedByClaim(claim, byClaim.get(claim.number) ?? [], checks, sentAgain.get(claim.number) ?? 0n),
  ]);
}

/**
 * Returns the dollars that the batch brings for each stored claim. A disbursement that has moved from one claim to another,
 * as its key or else its check shows, counts for the claim that it left.
 */
function sentAgainOf(accepted: readonly Claim[], displaced: readonly Displaced[]): Map<number | undefined, Cents> {
  const before = displaced.flatMap(({ stored }) => (stored.type === "P20A" ? [stored] : []));
  const byKey = new Map(before.map(({ key, claim }) => [key, claim]));
  const byCheck = indexBy(before.filter(storedCheckOf), storedCheckOf);
  const held = new Set(before.map((stored) => `${stored.claim} ${storedCheckOf(stored)}`));
  const sums = new Map<number | undefined, Cents>();
  for (const { number, disbursements } of accepted)
    for (const disbursement of disbursements) {
      const check = checkOf(disbursement);
      const checkHolder = held.has(`${number} ${check}`) ? number : byCheck.get(check)?.[0]?.claim;
      const origin = byKey.get(disbursement.key) ?? checkHolder ?? number;
      sums.set(origin, (sums.get(origin) ?? 0n) + (disbursement.disbursementAmount ?? 0n));
    }
  return sums;
}

/** `displaced` are the claim's stored records, and `checks` are those that the policy's accepted claims bring. */
function removedByClaim(
  claim: Claim,
  displaced: readonly Displaced[],
  checks: ReadonlySet<string | undefined>,
  sentAgain: Cents,
): Evidence | undefined {
  const disbursements = displaced.filter(({ stored }) => stored.type === "P20A");
  const isKept = ({ stored, successor }: Displaced): boolean => {
    const check = storedCheckOf(stored);
    if (check !== undefined && checks.has(check)) return true;
    // A key that comes back with another check and a lower amount no longer stands for the money that it did.
    const amount = (successor as Disbursement | undefined)?.disbursementAmount ?? 0n;
    return successor !== undefined && (check === undefined || amount >= toCents(stored.amount ?? "0"));
  };
  let gone = disbursements.filter((each) => hasMoney(each.stored) && !isKept(each));
  const before = sumOf(disbursements.map(({ stored }) => stored));
  if (gone.length === 0 && (claim.disbursed ?? 0n) < before)
    gone = displaced.filter(({ stored, successor }) => isStoredIndemnity(stored) && hasMoney(stored) && !successor);
  if (gone.length === 0 && sentAgain >= before) return undefined;
  const records = gone.map(({ stored }) => stored);
  const removed = gone.length > 0 ? sumOf(records) : before - sentAgain;
  const what = gone.length > 0 ? describeByType(records) : byLowering(removed);
  const totals = `Claim ${claim.number} stood at ${dollars(before)}, and stands at ${dollars(claim.disbursed ?? 0n)}.`;
  return { detail: `It removes ${what}. ${totals}`, difference: formatCents(-removed) };
}

export function removedByDelete(displaced: readonly Displaced[]): Evidence | undefined {
  const gone = displaced.flatMap(({ stored, successor }) =>
    successor === undefined && hasMoney(stored) ? [stored] : [],
  );
  // A claim's P20s and indemnities repeat the dollars of its disbursements.
  const once = gone.filter(({ type, claim, among }) => (claim ?? among) === undefined || type === "P20A");
  // A lowered payment has a warning of its own, but a lowered claim may have come back under another number.
  const fall = displaced.reduce((sum, each) => (each.stored.type === "P20A" ? sum + fallOf(each) : sum), 0n);
  const lowered = fall > 0n ? fall : 0n;
  const parts = [...(once.length > 0 ? [describeByType(once)] : []), ...(lowered > 0n ? [byLowering(lowered)] : [])];
  if (parts.length === 0) return undefined;
  return { detail: `It removes ${parts.join(", and ")}.`, difference: formatCents(-sumOf(once) - lowered) };
}

const byLowering = (cents: Cents): string => `${dollars(cents)} from disbursements that come back with lower amounts`;

function describeByType(records: readonly StoredRecord[]): string {
  return [...indexBy(records, ({ type }) => type).values()].map(describe).join(" and ");
}
