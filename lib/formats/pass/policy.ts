import { indexBy } from "../../edits/index-by.ts";
import { readStored } from "../../edits/stored.ts";
import type { Group, World } from "../format.ts";
import type { Batch } from "./batch.ts";
import { keyOfGroup } from "./keys.ts";
import type { Layout } from "./layout.ts";
import type { PassRecord, RecordOf } from "./record.ts";
import type { P10 } from "./records/p10.ts";
import type { P14 } from "./records/p14.ts";
import { NO_POLICY, type StoredPolicy, type StoredRecord } from "./stored.ts";

/** Up to this many records are searched one by one; more get an index. */
const FEW = 12;
const NONE: readonly never[] = [];

/** A policy's records in this batch, beside what earlier batches left of it. An ineligible producer is held the same way. */
export class Policy {
  readonly key: string;
  readonly name: string;
  readonly batch: Batch;
  readonly world: World;
  readonly records: readonly PassRecord[];
  /** The records of each type that was sent, in the order in which types are settled. */
  readonly byType: readonly (readonly PassRecord[])[];
  /** What the ledger holds, whether or not this batch deletes it. */
  readonly before: StoredPolicy;
  /** What the records are judged against: nothing, once a P49 is accepted. */
  stored: StoredPolicy;
  private memos: Map<unknown, unknown> | undefined = undefined;

  constructor(group: Group<PassRecord>, batch: Batch, world: World) {
    this.name = group.name;
    this.key = keyOfGroup(group.name);
    this.batch = batch;
    this.world = world;
    this.records = group.records;
    this.byType = sortIntoTypes(group.records);
    this.before = readStored<StoredPolicy>(group.stored) ?? NO_POLICY;
    this.stored = this.before;
  }

  /** The P10, accepted or not. */
  get producer(): RecordOf<typeof P10> | undefined {
    return this.find("P10", this.key) as RecordOf<typeof P10> | undefined;
  }

  /** The P14 that a record names, accepted or not. */
  inForceOf(record: PassRecord): RecordOf<typeof P14> | undefined {
    return this.find("P14", record.text("inForceKey")) as RecordOf<typeof P14> | undefined;
  }

  /** This batch's records of a layout, in file order. */
  sent<L extends Pick<Layout, "code" | "fields">>(layout: L): readonly RecordOf<L>[] {
    return this.ofType(layout.code) as readonly RecordOf<L>[];
  }

  ofType(code: string): readonly PassRecord[] {
    for (const records of this.byType) if (records[0]?.type.code === code) return records;
    return NONE;
  }

  /** This batch's records of a type that hold a key. */
  holding(code: string, key: string): readonly PassRecord[] {
    const records = this.ofType(code);
    if (key === "") return NONE;
    if (records.length === 1) return records[0]?.key === key ? records : NONE;
    if (records.length <= FEW) return records.filter((record) => record.key === key);
    return this.memo(records, () => indexBy(records, (record) => record.key)).get(key) ?? NONE;
  }

  /** The one that counts among the holders of a key: a record of another AIP or year does not hide the batch's own. */
  find(code: string, key: string): PassRecord | undefined {
    const holders = this.holding(code, key);
    return holders.length > 1
      ? (this.memo(holders[0], () => holders.find((record) => this.owns(record))) ?? holders[0])
      : holders[0];
  }

  /** Whether a record carries the batch's AIP and year. Any other has a different business key. */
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
  once<T>(compute: (policy: Policy) => T): T {
    return this.memo(compute, compute);
  }

  private memo<T>(token: unknown, compute: (policy: Policy) => T): T {
    this.memos ??= new Map();
    if (!this.memos.has(token)) this.memos.set(token, compute(this));
    return this.memos.get(token) as T;
  }
}

export function ownedBy(batch: Batch, record: PassRecord): boolean {
  const { cells, type } = record;
  return cells[0] === batch.aip && (type.family === "producer" || cells[1] === batch.yearText);
}

function sortIntoTypes(records: readonly PassRecord[]): PassRecord[][] {
  const byType: PassRecord[][] = [];
  for (const record of records) {
    const { rank } = record.type;
    let at = 0;
    while (at < byType.length && ((byType[at] as PassRecord[])[0] as PassRecord).type.rank < rank) at++;
    if (byType[at]?.[0]?.type === record.type) byType[at]?.push(record);
    else if (at === byType.length) byType.push([record]);
    else byType.splice(at, 0, [record]);
  }
  return byType;
}
