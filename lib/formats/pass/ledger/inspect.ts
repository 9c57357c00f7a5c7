import { indexBy } from "../../../collections/index-by.ts";
import { readStored } from "../../../core/format-version.ts";
import { maskKey } from "../../../values/mask.ts";
import { type Cents, formatCents, formatDollars, toCents } from "../../../values/money.ts";
import type { HeldRecord, Holding } from "../../format.ts";
import { shownText } from "../write/privacy.ts";
import { openEscrow } from "./awaiting-escrow.ts";
import { storedCodeOf } from "./codes.ts";
import { keyOfGroup, standaloneGroup } from "./keys.ts";
import {
  isStoredIndemnity,
  NO_POLICY,
  type StoredMcGroup,
  type StoredPolicy,
  type StoredRecord,
  sumOf,
} from "./stored.ts";

/** Reads a ledger entry and adds its sums up afresh. */
export function inspectEntry(key: string, value: string): Holding | undefined {
  const group = key.slice("pass/".length);
  if (group.startsWith("MC/"))
    return inspectMcGroup(group.slice("MC/".length), readStored<StoredMcGroup>(value) as StoredMcGroup);
  if (group.startsWith("debt/") || group.startsWith("named/")) return undefined;
  return inspectPolicy(group, readStored<StoredPolicy>(value) ?? NO_POLICY);
}

const listedShare = (mcKey: unknown, policy: string, claim: number): string =>
  `MC group ${mcKey}'s list, against claim ${claim} of policy ${policy}`;

function inspectPolicy(group: string, { records, mcKeys = [], escrow = [] }: StoredPolicy): Holding {
  const policy = keyOfGroup(group);
  const faults: string[] = [];
  const unchecked: unknown[] = [];
  const claims = indexBy(
    records.filter(({ claim }) => claim !== undefined),
    ({ claim }) => claim,
  );
  const disbursed = (members: readonly StoredRecord[] = []): Cents =>
    sumOf(members.filter(({ type }) => type === "P20A"));
  for (const [claim, members] of claims) {
    const indemnified = sumOf(members.filter(isStoredIndemnity));
    if (members.some((member) => member.unchecked)) unchecked.push(claim);
    else if (disbursed(members) !== indemnified)
      faults.push(
        `Claim ${claim} has disbursements of ${formatCents(disbursed(members))} and indemnities of ${formatCents(indemnified)}.`,
      );
  }
  for (const [code, payments] of indexBy(
    records.filter(({ type }) => type === "P12"),
    ({ values }) => values?.paymentTypeCode,
  ))
    if (sumOf(payments) < 0n) faults.push(`The payments of type ${code} add up to ${formatCents(sumOf(payments))}.`);
  if (group !== standaloneGroup(policy) && !records.some(({ type }) => type === "P10" || type === "I60"))
    faults.push("It has records, and no P10 or I60.");

  const shares = mcKeys.flatMap(([claim, mcKey]) => {
    const members = claims.get(claim) ?? [];
    const lost = members.reduce((sum, { values }) => sum + toCents(values?.totalProductionLossAmount ?? "0"), 0n);
    return [
      { name: `MC group ${mcKey}`, amount: disbursed(members) - lost },
      { name: listedShare(mcKey, policy, claim), amount: disbursed(members) },
    ];
  });
  const notes = [
    ...unchecked.map(
      (claim) => `Claim ${claim} was accepted with its balance not checked, as a layout file left a field unplaced.`,
    ),
    ...mcKeys.map(([claim, mcKey]) => `Claim ${claim} is in MC group ${mcKey}.`),
    ...openEscrow({ records, escrow }).map(({ claim, batch, disbursements, changes }) => {
      const total = formatDollars(formatCents(disbursements.reduce((sum, { amount }) => sum + toCents(amount), 0n)));
      if (changes !== undefined)
        return `A change to claim ${changes} was rejected in batch ${batch}, with escrow of ${total} recorded. The claim stands as accepted.`;
      return `Claim ${claim} was rejected in batch ${batch} with escrow of ${total} recorded, and awaits correction.`;
    }),
  ];
  return {
    records: records.map((record) => ({
      type: record.type,
      key: maskKey(record.key),
      batch: record.batch,
      firstBatch: record.first[0],
      amount: record.amount,
      code: storedCodeOf(record),
      claim: record.claim,
      parent: parentOf(record),
      text: shownText(record),
    })),
    notes,
    faults,
    shares,
  };
}

function parentOf({ type, values }: StoredRecord): HeldRecord["parent"] {
  const [parent, key] = type === "P20A" ? ["P20", values?.lossTotalKey] : ["P14", values?.inForceKey];
  return key === undefined ? undefined : { type: parent, key: maskKey(key) };
}

function inspectMcGroup(mcKey: string, { members }: StoredMcGroup): Holding {
  const difference = members.reduce((sum, { disbursed, lost }) => sum + toCents(disbursed) - toCents(lost), 0n);
  const isUnchecked = members.some(({ unchecked }) => unchecked);
  const shares = members.map(({ policy, claim, disbursed }) => ({
    name: listedShare(mcKey, policy, claim),
    amount: -toCents(disbursed),
  }));
  return {
    records: [],
    notes: [],
    faults:
      difference === 0n || isUnchecked ? [] : [`MC group ${mcKey} is out of balance by ${formatCents(difference)}.`],
    // A group whose balance was not checked must still differ by just what its list says.
    shares: isUnchecked ? [...shares, { name: `MC group ${mcKey}`, amount: -difference }] : shares,
  };
}
