import { indexBy } from "../../../collections/index-by.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import { type Cents, formatCents, formatDollars, toCents } from "../../../values/money.ts";
import { counted } from "../../../values/words.ts";
import { isStoredIndemnity, type StoredRecord, sumOf } from "../ledger/stored.ts";
import type { Claim, Disbursement } from "../rules/claim.ts";
import type { Displaced } from "./history.ts";

/* These work out the stored money that an acceptance takes out of the ledger. */

const KEYS_NAMED = 3;

const hasMoney = ({ amount = "0" }: StoredRecord): boolean => toCents(amount) !== 0n;
const dollars = (cents: Cents): string => formatDollars(formatCents(cents));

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

/** `displaced` are the claim's stored records, and `checks` are those that the policy's accepted claims bring. */
export function removedByClaim(
  claim: Claim,
  displaced: readonly Displaced[],
  checks: ReadonlySet<string | undefined>,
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
  if (gone.length === 0) return undefined;
  const records = gone.map(({ stored }) => stored);
  const totals = `Claim ${claim.number} stood at ${dollars(before)}, and stands at ${dollars(claim.disbursed ?? 0n)}.`;
  return { detail: `It removes ${describeByType(records)}. ${totals}`, difference: formatCents(-sumOf(records)) };
}

export function removedByDelete(displaced: readonly Displaced[]): Evidence | undefined {
  const gone = displaced.flatMap(({ stored, successor }) =>
    successor === undefined && hasMoney(stored) ? [stored] : [],
  );
  // A claim's P20s and indemnities repeat the dollars of its disbursements.
  const once = gone.filter(({ type, claim, among }) => (claim ?? among) === undefined || type === "P20A");
  if (once.length === 0) return undefined;
  return { detail: `It removes ${describeByType(once)}.`, difference: formatCents(-sumOf(once)) };
}

function describeByType(records: readonly StoredRecord[]): string {
  return [...indexBy(records, ({ type }) => type).values()].map(describe).join(" and ");
}
