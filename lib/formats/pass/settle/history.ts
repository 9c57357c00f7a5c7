import { maskKey } from "../../../values/mask.ts";
import { type Cents, formatCents, toCents } from "../../../values/money.ts";
import type { BatchFacts, Change, Movement } from "../../format.ts";
import { isSameEscrow, openEscrow } from "../ledger/awaiting-escrow.ts";
import { storedCodeOf } from "../ledger/codes.ts";
import { ledgerKey } from "../ledger/keys.ts";
import type { AwaitingEscrow, StoredPolicy, StoredRecord } from "../ledger/stored.ts";
import { keptValues, type PassRecord } from "../read/record.ts";
import type { Claim, LossTotal } from "../rules/claim.ts";
import { isEscrowFunded } from "../rules/p20a.ts";
import type { PolicyRecords } from "../rules/policy.ts";
import { recordsEscrow } from "./escrow.ts";
import { indexChanges } from "./indexes.ts";
import type { JudgedPolicy } from "./judge-policy.ts";

/**
 * Returns a record's key in the ledger. A producer's records span years, so their keys begin with the year. A standalone
 * record's key begins with its field 4, since an agent's P55As are held with those of all other agents. A record with no key
 * of its own replaces all that have the same prefix.
 */
export function storedKeyOf(record: PassRecord): string {
  const { family, identity } = record.type;
  if (family === "producer") return `${record.text("reinsuranceYear")}/${record.key}`;
  return family === "standalone" && identity?.field.index !== 3 ? `${record.cells[3]}/${record.key}` : record.key;
}

/** Returns the Initial Accepted Batch Number and Date, or undefined if the record was never accepted. */
export function firstAcceptance(record: PassRecord, policy: PolicyRecords): StoredRecord["first"] | undefined {
  const { batch, stored } = policy;
  const earlier =
    stored.records.length > 0 && policy.owns(record)
      ? policy.storedRecord(record.type.code, storedKeyOf(record))
      : undefined;
  return earlier?.first ?? (record.rejected ? undefined : batch.asFirst);
}

/** An accepted record is stored, unless it is a P48 or P49, which only deletes. */
const isStored = (record: PassRecord): boolean => !record.rejected && !record.type.deletes;

/** This class works out how settled policies change the ledger. */
export class History {
  private readonly settled: readonly SettledPolicy[];
  private readonly facts: BatchFacts;

  constructor(settled: readonly SettledPolicy[], facts: BatchFacts) {
    this.settled = settled;
    this.facts = facts;
  }

  movements(): Movement[] {
    const movements: Movement[] = [];
    for (const each of this.settled) {
      const { before, deletion } = each.policy;
      if (before.records.length === 0 && deletion === undefined) continue;
      const policy = maskKey(each.policy.key);
      for (const { stored, successor, cause } of each.displaced) {
        const amount = stored.amount === undefined ? undefined : toCents(stored.amount);
        const kind = successor === undefined ? "removed" : "replaced";
        movements.push({
          kind,
          type: stored.type,
          policy,
          key: maskKey(stored.key),
          amount,
          code: storedCodeOf(stored),
          cause,
        });
      }
      if (deletion !== undefined)
        movements.push({
          kind: "notStored",
          type: deletion.type.code,
          policy,
          key: policy,
          amount: undefined,
          cause: deletion,
        });
    }
    return movements;
  }

  growth(movements: readonly Movement[]): [type: string, records: number][] {
    const growth: [string, number][] = [];
    for (const { kind, type } of movements) if (kind !== "notStored") growth.push([type, -1]);
    for (const each of this.settled) {
      for (const records of each.policy.byType) {
        let stored = 0;
        for (const record of records) if (isStored(record)) stored++;
        if (stored > 0) growth.push([(records[0] as PassRecord).type.code, stored]);
      }
    }
    return growth;
  }

  changes(): Change[] {
    const changed = this.settled
      .filter(({ policy }) => policy.records.some(({ rejected }) => !rejected))
      .map((each) => [each.policy, standingAfter(each)] as const);
    return [
      ...changed.map(([{ name }, stored]) => ({
        key: ledgerKey(name),
        value: stored.records.length === 0 ? undefined : JSON.stringify(stored),
      })),
      ...indexChanges(changed, this.facts),
    ];
  }
}

function acceptedClaims({ claims }: JudgedPolicy): Set<number | undefined> {
  return new Set(claims.filter(({ rejected }) => !rejected).map(({ number }) => number));
}

/** This describes a stored record that the batch takes out of the ledger. */
export interface Displaced {
  readonly stored: StoredRecord;
  /** The successor is the accepted record with the same type and key, if there is one. */
  readonly successor: PassRecord | undefined;
  /** The cause is the successor, or else the P48, the P49 or the claim's P20 that removes the stored record. */
  readonly cause: PassRecord;
}

/** Every record of a settled policy has its last verdict, so it is known what becomes of those that were stored. */
export interface SettledPolicy extends JudgedPolicy {
  /** The batch neither replaces nor deletes these. A claim is replaced whole, and other records by key. */
  readonly survivors: readonly StoredRecord[];
  readonly displaced: readonly Displaced[];
}

export function settledPolicy(judged: JudgedPolicy): SettledPolicy {
  const { policy, claims } = judged;
  const survivors: StoredRecord[] = [];
  const displaced: Displaced[] = [];
  const settled = { policy, claims, survivors, displaced };
  if (policy.before.records.length === 0) return settled;

  const { deletion } = policy;
  const accepted = acceptedClaims(judged);
  const successors = new Map<string, PassRecord>();
  for (const record of policy.records)
    if (isStored(record)) successors.set(`${record.type.code}|${storedKeyOf(record)}`, record);
  const lossTotals = new Map(claims.map((claim) => [claim.number, claim.lossTotals[0]]));
  const isDeleted = policy.stored !== policy.before;
  for (const stored of policy.before.records) {
    const { type, key, claim, among } = stored;
    const successor = successors.get(`${type}|${key}`);
    const isReplaced =
      claim === undefined ? successor !== undefined || among?.every((each) => accepted.has(each)) : accepted.has(claim);
    const cause = successor ?? deletion ?? lossTotals.get(claim ?? among?.[0]);
    if (isDeleted || isReplaced) displaced.push({ stored, successor, cause: cause as PassRecord });
    else survivors.push(stored);
  }
  return settled;
}

export function standingAfter(settled: SettledPolicy): StoredPolicy {
  const { policy, claims, survivors } = settled;
  const claimOf = new Map<PassRecord, Claim>();
  for (const claim of claims) for (const member of claim.members) claimOf.set(member, claim);
  const records = [...survivors];
  for (const ofType of policy.byType)
    for (const record of ofType) if (isStored(record)) records.push(toStored(record, policy, claimOf.get(record)));

  const accepted = acceptedClaims(settled);
  const joined = claims.flatMap(({ rejected, number, mcKeys }) =>
    rejected ? [] : mcKeys.map((key) => [number as number, key] as const),
  );
  const mcKeys = [...(policy.stored.mcKeys ?? []).filter(([claim]) => !accepted.has(claim)), ...joined];

  const recorded = claims.flatMap(awaitingEscrow);
  const earlier = openEscrow({ records, escrow: policy.stored.escrow })
    .map(({ changes: _, ...each }) => each)
    .filter((each) => !recorded.some((newer) => isSameEscrow(each, newer)));
  const escrow = [...earlier, ...recorded];
  return {
    version: 1,
    records,
    mcKeys: mcKeys.length > 0 ? mcKeys : undefined,
    escrow: escrow.length > 0 ? escrow : undefined,
  };
}

function claimNumbers(policy: PolicyRecords): number[] {
  return [...new Set((policy.ofType("P20") as LossTotal[]).flatMap(({ claimNumber }) => claimNumber ?? []))];
}

function toStored(record: PassRecord, policy: PolicyRecords, claim: Claim | undefined): StoredRecord {
  const amount =
    record.type.code === "P20"
      ? claim?.shareOf(record as LossTotal)
      : (record.value(record.type.amount) as Cents | undefined);
  const isLoose = record.unplaced("claimNumber") !== undefined;
  return {
    type: record.type.code,
    key: storedKeyOf(record),
    batch: policy.batch.number,
    first: firstAcceptance(record, policy) as StoredRecord["first"],
    text: record.keptText(),
    carried: record.carriedRuns(),
    amount: amount === undefined ? undefined : formatCents(amount),
    claim: isLoose ? undefined : claim?.number,
    among: isLoose ? policy.once(claimNumbers) : undefined,
    unchecked: (record.type.code === "P20" && claim?.unknown("indemnityAmount") !== undefined) || undefined,
    values: keptValues(record),
  };
}

function awaitingEscrow(claim: Claim): AwaitingEscrow[] {
  const disbursements = claim.lossTotals
    .filter((lossTotal) => recordsEscrow(lossTotal, claim))
    .flatMap((lossTotal) => claim.disbursementsOf(lossTotal).filter(isEscrowFunded))
    .map((each) => ({
      key: each.key,
      code: each.text("lossCode"),
      check: each.text("escrowCheckNumber"),
      date: each.text("checkIssuedDate"),
      amount: formatCents(each.disbursementAmount ?? 0n),
    }));
  return disbursements.length === 0 || claim.number === undefined
    ? []
    : [
        {
          claim: claim.number,
          batch: claim.policy.batch.number,
          lossTotalKeys: claim.lossTotals.map(({ key }) => key),
          disbursements,
        },
      ];
}
