import { readStored } from "../../core/format-version.ts";
import type { Change } from "../format.ts";

/** DAS and eDAS keep this in the ledger for each policy, as JSON. */
export interface LegacyStoredPolicy<R extends LegacyStoredRecord> {
  readonly version: 1;
  /** Premium records have been submitted. They are not kept: only the Prepayment Flag depends on them. */
  readonly premium?: true | undefined;
  readonly records: readonly R[];
}

export interface LegacyStoredRecord {
  readonly type: string;
  readonly key: string;
  /** `batch` brought this version of the record, and `firstBatch` brought its first version. */
  readonly batch: number;
  readonly firstBatch: number;
}

export function readPolicy<R extends LegacyStoredRecord>(value: string | undefined): LegacyStoredPolicy<R> {
  return readStored<LegacyStoredPolicy<R>>(value) ?? { version: 1, records: [] };
}

/** Nothing is written for a policy that the batch leaves as it was. */
export function changeOf<R extends LegacyStoredRecord>(
  key: string,
  before: LegacyStoredPolicy<R>,
  after: LegacyStoredPolicy<R>,
): Change[] {
  const write = ({ version, premium, records }: LegacyStoredPolicy<R>): string | undefined =>
    records.length === 0 && premium === undefined ? undefined : JSON.stringify({ version, premium, records });
  const value = write(after);
  return value === write(before) ? [] : [{ key, value }];
}

/** Adds to `growth` how many more records of each type stand afterwards. */
export function countGrowth(
  growth: Map<string, number>,
  before: readonly LegacyStoredRecord[],
  after: readonly LegacyStoredRecord[],
): void {
  for (const { type } of before) growth.set(type, (growth.get(type) ?? 0) - 1);
  for (const { type } of after) growth.set(type, (growth.get(type) ?? 0) + 1);
}

export function notesOn({ premium }: LegacyStoredPolicy<LegacyStoredRecord>): string[] {
  return premium ? ["Premium records have been submitted for the policy, so a new payment is no prepayment."] : [];
}
