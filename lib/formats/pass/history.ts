import { type Cents, formatCents } from "../../edits/money.ts";
import type { Change, World } from "../format.ts";
import type { Claim, LossTotal } from "./claim.ts";
import { debtIndexChanges } from "./debt-index.ts";
import { recordsEscrow } from "./escrow.ts";
import type { Judged } from "./judge-policy.ts";
import { ledgerKey } from "./keys.ts";
import type { Policy } from "./policy.ts";
import { keptValues, type PassRecord } from "./record.ts";
import { isEscrowFunded } from "./records/p20a.ts";
import type { AwaitingEscrow, StoredPolicy, StoredRecord } from "./stored.ts";

/** A producer's records span years, so theirs begins with the year. Records with no key replace their type's whole. */
function storedKeyOf(record: PassRecord): string {
  return record.type.family === "producer" ? `${record.text("reinsuranceYear")}/${record.key}` : record.key;
}

/** The Initial Accepted Batch Number and Date; undefined for a record never accepted. */
export function firstAcceptance(record: PassRecord, policy: Policy): StoredRecord["first"] | undefined {
  const { batch, stored } = policy;
  const earlier =
    stored.records.length > 0 && policy.owns(record)
      ? policy.storedRecord(record.type.code, storedKeyOf(record))
      : undefined;
  return earlier?.first ?? (record.rejected ? undefined : batch.asFirst);
}

/** A P49 acts, and leaves nothing standing. */
const isStored = (record: PassRecord): boolean => !record.rejected && record.type.code !== "P49";

/** What settled policies do to the ledger. */
export class History {
  private readonly judged: readonly Judged[];
  private readonly world: World;

  constructor(judged: readonly Judged[], world: World) {
    this.judged = judged;
    this.world = world;
  }

  growth(): [type: string, records: number][] {
    const growth: [string, number][] = [];
    for (const each of this.judged) {
      for (const records of each.policy.byType) {
        let stored = 0;
        for (const record of records) if (isStored(record)) stored++;
        if (stored > 0) growth.push([(records[0] as PassRecord).type.code, stored]);
      }
      if (each.policy.before.records.length === 0) continue;
      const kept = new Set(survivors(each));
      for (const record of each.policy.before.records) if (!kept.has(record)) growth.push([record.type, -1]);
    }
    return growth;
  }

  changes(): Change[] {
    const changed = this.judged
      .filter(({ policy }) => policy.records.some(({ rejected }) => !rejected))
      .map((each) => [each.policy, after(each)] as const);
    return [
      ...changed.map(([{ name }, stored]) => ({
        key: ledgerKey(name),
        value: stored.records.length === 0 ? undefined : JSON.stringify(stored),
      })),
      ...debtIndexChanges(changed, this.world),
    ];
  }
}

function acceptedClaims({ claims }: Judged): Set<number | undefined> {
  return new Set(claims.filter(({ rejected }) => !rejected).map(({ number }) => number));
}

/** The stored records that the batch neither replaces nor deletes. A claim is replaced whole; any other record by its key. */
function survivors(judged: Judged): StoredRecord[] {
  const { stored, records } = judged.policy;
  const claims = acceptedClaims(judged);
  const keys = new Set(records.filter(isStored).map((record) => `${record.type.code}|${storedKeyOf(record)}`));
  return stored.records.filter(({ type, key, claim }) =>
    claim === undefined ? !keys.has(`${type}|${key}`) : !claims.has(claim),
  );
}

function after(judged: Judged): StoredPolicy {
  const { policy, claims } = judged;
  const claimOf = new Map(claims.flatMap((claim) => claim.members.map((member) => [member, claim] as const)));
  const fresh = policy.byType
    .flat()
    .filter(isStored)
    .map((record) => toStored(record, policy, claimOf.get(record)));

  const accepted = acceptedClaims(judged);
  const joined = claims.flatMap(({ rejected, number, mcKeys }) =>
    rejected ? [] : mcKeys.map((key) => [number as number, key] as const),
  );
  const mcKeys = [...(policy.stored.mcKeys ?? []).filter(([claim]) => !accepted.has(claim)), ...joined];

  const recorded = claims.flatMap(awaitingEscrow);
  const superseded = new Set([...accepted, ...recorded.map(({ claim }) => claim)]);
  const escrow = [...(policy.stored.escrow ?? []).filter(({ claim }) => !superseded.has(claim)), ...recorded];
  return {
    version: 1,
    records: [...survivors(judged), ...fresh],
    mcKeys: mcKeys.length > 0 ? mcKeys : undefined,
    escrow: escrow.length > 0 ? escrow : undefined,
  };
}

function toStored(record: PassRecord, policy: Policy, claim: Claim | undefined): StoredRecord {
  const amount =
    record.type.code === "P20"
      ? claim?.shareOf(record as LossTotal)
      : (record.value(record.type.amount) as Cents | undefined);
  return {
    type: record.type.code,
    key: storedKeyOf(record),
    batch: policy.batch.number,
    first: firstAcceptance(record, policy) as StoredRecord["first"],
    text: record.cells.map((_, index) => record.shown(index)).join("|"),
    amount: amount === undefined ? undefined : formatCents(amount),
    claim: claim?.number,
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
    : [{ claim: claim.number, batch: claim.policy.batch.number, disbursements }];
}
