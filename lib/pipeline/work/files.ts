import type { Holders, Lookup } from "../../formats/format.ts";
import type { NotChecked } from "../../reports/summary.ts";
import { getJson, type ObjectStore } from "../../storage/object-store.ts";
import type { LocalTime } from "../../values/dates.ts";
import type { Job } from "../job.ts";

/** Every object that the stages pass on, by key. Each has one writer, and the same bytes whenever it is written. */
export function workFiles({ workPrefix }: Job) {
  const numbered = (kind: string) => (number: number) => `${workPrefix}${kind}-${number}`;
  return {
    // split
    plan: `${workPrefix}plan`,
    chunk: numbered("entries"),
    /** A shard's slices of the runs, in file order. */
    slices: numbered("slices"),
    // validate
    dependencies: numbered("dependencies"),
    history: numbered("history"),
    hashes: numbered("hashes"),
    facts: numbered("facts"),
    // gather
    gathered: `${workPrefix}gathered`,
    answers: (shard: number, pass: number) => `${workPrefix}answers-${shard}-${pass}`,
    moved: numbered("moved"),
    parcels: numbered("parcels"),
    // balance, and split for what belongs to no group
    tally: (writer: Writer) => `${workPrefix}tally-${writer}`,
    output: (writer: Writer, part: number) => `${workPrefix}output-${writer}-${part}`,
  } as const;
}

export type Writer = number | "split";

/** Bytes `start` to `end` of a numbered object. */
export type Slice = readonly [object: number, start: number, end: number];

export interface Refused {
  readonly code: string;
  readonly message: string;
}

/** Raise it when a work object changes its form, so that a run begun by another release fails and is never misread. */
export const WORK_VERSION = 6;

export interface Plan {
  readonly version: typeof WORK_VERSION;
  readonly format: string | null;
  /** In the batch's time zone. Loading the zones takes longer than a small shard. */
  readonly received: LocalTime;
  readonly refusal?: Refused;
  readonly reading?: unknown;
  readonly notices: readonly string[];
  /** For each shard, the end of its buckets: it holds those from the previous shard's end. */
  readonly shards: readonly number[];
}

export async function readPlan(work: ObjectStore, job: Job): Promise<Plan> {
  const plan = await getJson<Plan>(work, workFiles(job).plan);
  if (plan.version !== WORK_VERSION) throw new Error("The run began under another release of Winnow. Replay it.");
  return plan;
}

export interface Remarks {
  readonly notChecked: readonly NotChecked[];
  readonly notices: readonly string[];
}

export interface ShardDependencies extends Remarks {
  readonly facts: number;
  readonly links: readonly (readonly [group: string, records: number, links: readonly string[]])[];
}

/** What validate learned that balance needs again. */
export interface ShardHistory {
  /** The positions of the records that failed an edit of their own. */
  readonly flagged: readonly number[];
  readonly stored: readonly (readonly [group: string, value: string])[];
  /** By `lookupId`; null where the ledger has nothing. */
  readonly found: readonly (readonly [id: string, value: string | null, groups: readonly string[]])[];
}

export function lookupId({ key, year }: Lookup): string {
  return `${year ?? ""}:${key}`;
}

export type Answer = readonly [askedAt: number, key: string, holders: Holders];

export interface Gathered extends Remarks {
  readonly refusal?: Refused;
  /** For each planned shard, the passes that left it answers. */
  readonly answers: readonly (readonly number[])[];
  /** The planned shards that lost groups to the linked shards. */
  readonly moved: readonly number[];
  /** The linked shards, numbered after the planned ones: slices of the planned shards' parcels. */
  readonly linked: readonly (readonly Slice[])[];
}
