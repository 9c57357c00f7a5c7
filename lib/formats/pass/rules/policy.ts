import { indexBy } from "../../../collections/index-by.ts";
import { mapped } from "../../../collections/mapped.ts";
import { readStored } from "../../../core/format-version.ts";
import type { BatchFacts, Group } from "../../format.ts";
import type { Layout } from "../layouts/layout.ts";
import type { P10 } from "../layouts/p10.ts";
import type { P14 } from "../layouts/p14.ts";
import { keyOfGroup } from "../ledger/keys.ts";
import { NO_POLICY, type StoredPolicy, type StoredRecord } from "../ledger/stored.ts";
import type { PassRecord, RecordOf } from "../read/record.ts";
import type { PassBatch } from "./batch.ts";

/** Up to this many records are searched one by one; more get an index. */
const FEW = 12;
/** This empty array is sliced from a list of records, so that V8 gives it the same elements kind as those lists. */
const NONE = [{} as PassRecord].slice(1);

/**
 * This holds a policy's records in this batch, and what earlier batches stored. It also serves producers and standalone
 * records.
 */
export class PolicyRecords {
  readonly key: string;
  readonly name: string;
  readonly batch: PassBatch;
  readonly facts: BatchFacts;
  readonly records: readonly PassRecord[];
  /** This has a list of records for each type that was sent, in the order in which types are settled. */
  readonly byType: readonly (readonly PassRecord[])[];
  /** This is what the ledger holds, whether or not this batch deletes it. */
  readonly before: StoredPolicy;
  /** The records are judged against this history. It is empty once a P48 or P49 is accepted. */
  stored: StoredPolicy;
  /** This is the policy's P10, whether or not it is accepted. */
  readonly producer: RecordOf<typeof P10> | undefined;
  /** These are the codes of the record types in `byType`. */
  private readonly codes: readonly string[];
  private memos: Map<unknown, unknown> | undefined = undefined;

  constructor(group: Group<PassRecord>, batch: PassBatch, facts: BatchFacts) {
    this.name = group.name;
    this.key = keyOfGroup(group.name);
    this.batch = batch;
    this.facts = facts;
    this.records = group.records;
    this.byType = sortIntoTypes(group.records);
    this.codes = mapped(this.byType, (records) => (records[0] as PassRecord).type.code);
    this.before = readStored<StoredPolicy>(group.stored) ?? NO_POLICY;
    this.stored = this.before;
    this.producer = this.find("P10", this.key) as RecordOf<typeof P10> | undefined;
  }

  /** Returns the accepted P49, or for standalone records the accepted P48. It is settled before any other record. */
  get deletion(): PassRecord | undefined {
    const first = this.byType[0];
    return first?.[0]?.type.deletes ? first.find(({ rejected }) => !rejected) : undefined;
  }

  /** Returns the P14 that a record names, whether or not it is accepted. */
  inForceOf(record: PassRecord): RecordOf<typeof P14> | undefined {
    return this.find("P14", record.text("inForceKey")) as RecordOf<typeof P14> | undefined;
  }

  /** This batch's records of a layout, in file order. */
  sent<L extends Pick<Layout, "code" | "fields">>(layout: L): readonly RecordOf<L>[] {
    return this.ofType(layout.code) as readonly RecordOf<L>[];
  }

  ofType(code: string): readonly PassRecord[] {
    for (let at = 0; at < this.codes.length; at++) if (this.codes[at] === code) return this.byType[at] as PassRecord[];
    return NONE;
  }

  /** Says whether another record of its type has its key. */
  repeatsKey(record: PassRecord): boolean {
    const records = this.ofType(record.type.code);
    if (record.key === "") return false;
    if (records.length > FEW) return (this.byKey(records).get(record.key) as PassRecord[]).length > 1;
    for (const other of records) if (other !== record && other.key === record.key) return true;
    return false;
  }

  /**
   * Finds the record with this type and key. If several have it, a record of another AIP or year does not hide the batch's
   * own.
   */
  find(code: string, key: string): PassRecord | undefined {
    if (key === "") return undefined;
    const records = this.ofType(code);
    if (records.length <= FEW) return this.bestHolder(records, key);
    const holders = this.byKey(records).get(key) ?? NONE;
    return holders.length <= FEW ? this.bestHolder(holders, key) : this.bestOfMany(holders, key);
  }

  /** Says whether a record carries the batch's AIP and year. Any other has a different business key. */
  owns(record: PassRecord): boolean {
    return ownedBy(this.batch, record);
  }

  storedRecord(type: string, key: string): StoredRecord | undefined {
    if (this.stored.records.length === 0) return undefined;
    return this.memo(this.stored, () => indexBy(this.stored.records, (each) => `${each.type}|${each.key}`)).get(
      `${type}|${key}`,
    )?.[0];
  }

  /** Works something out for the policy the first time that it is asked, and remembers it. */
  once<T>(compute: (policy: PolicyRecords) => T): T {
    return this.memo(compute, compute);
  }

  private bestHolder(records: readonly PassRecord[], key: string): PassRecord | undefined {
    let first: PassRecord | undefined;
    for (const record of records) {
      if (record.key !== key) continue;
      if (this.owns(record)) return record;
      first ??= record;
    }
    return first;
  }

  private bestOfMany(holders: readonly PassRecord[], key: string): PassRecord | undefined {
    return this.memo(holders, () => this.bestHolder(holders, key));
  }

  private byKey(records: readonly PassRecord[]): Map<string, PassRecord[]> {
    return this.memo(records, () => indexBy(records, (record) => record.key));
  }

  private memo<T>(token: unknown, compute: (policy: PolicyRecords) => T): T {
    this.memos ??= new Map();
    const known = this.memos.get(token);
    if (known !== undefined || this.memos.has(token)) return known as T;
    const value = compute(this);
    this.memos.set(token, value);
    return value;
  }
}

export function ownedBy(batch: PassBatch, record: PassRecord): boolean {
  const { cells, type } = record;
  return cells[0] === batch.aip && (type.family === "producer" || cells[1] === batch.yearText);
}

function sortIntoTypes(records: readonly PassRecord[]): PassRecord[][] {
  const byType: PassRecord[][] = [];
  for (const record of records) {
    const { rank } = record.type;
    let at = byType.length;
    while (at > 0 && rankOf(byType[at - 1] as PassRecord[]) > rank) at--;
    if (at > 0 && rankOf(byType[at - 1] as PassRecord[]) === rank) {
      (byType[at - 1] as PassRecord[]).push(record);
      continue;
    }
    const alone = [record];
    for (let last = byType.push(alone) - 1; last > at; last--) byType[last] = byType[last - 1] as PassRecord[];
    byType[at] = alone;
  }
  return byType;
}

const rankOf = (records: readonly PassRecord[]): number => (records[0] as PassRecord).type.rank;
