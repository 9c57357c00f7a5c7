import type { Holders, Lookup } from "../../formats/format.ts";
import type { NotChecked } from "../../reports/summary.ts";
import { getJson, type ObjectStore } from "../../storage/object-store.ts";
import type { LocalTime } from "../../values/dates.ts";
import type { Job } from "../job.ts";

/** Returns the keys of the objects that the stages pass on. Each object has one writer, and a rewrite gives the same bytes. */
export function workFiles({ workPrefix }: Job) {
  const numbered = (kind: string) => (number: number) => `${workPrefix}${kind}-${number}`;
  return {
    // Split writes these.
    plan: `${workPrefix}plan`,
    chunk: numbered("entries"),
    /** This object lists a shard's slices of the chunks, in file order. */
    slices: numbered("slices"),
    // Validate writes these.
    dependencies: numbered("dependencies"),
    history: numbered("history"),
    stored: numbered("stored"),
    hashes: numbered("hashes"),
    facts: numbered("facts"),
    // Gather writes these.
    gathered: `${workPrefix}gathered`,
    answers: (shard: number, pass: number) => `${workPrefix}answers-${shard}-${pass}`,
    moved: numbered("moved"),
    parcels: numbered("parcels"),
    // Balance writes these, and so does split for whatever belongs to no group.
    tally: (writer: Writer) => `${workPrefix}tally-${writer}`,
    output: (writer: Writer, part: number) => `${workPrefix}output-${writer}-${part}`,
  } as const;
}

export type Writer = number | "split";

/** A slice is bytes `start` to `end` of a numbered object. */
export type Slice = readonly [object: number, start: number, end: number];

export interface Refused {
  readonly code: string;
  readonly message: string;
}

/** Raise this when a work object changes its form, so that a run begun by another release fails and is never misread. */
export const WORK_VERSION = 7;

export interface Plan {
  readonly version: typeof WORK_VERSION;
  readonly format: string | null;
  /** This is the received time in the batch's time zone. It is stored because loading the zones takes longer than a small shard. */
  readonly received: LocalTime;
  readonly refusal?: Refused;
  readonly reading?: unknown;
  readonly notices: readonly string[];
  /** Each number is the end of a shard's range of buckets. The range begins where the previous shard's ends. */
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

/** This holds what validate learned that balance needs again. */
export interface ShardHistory {
  /** These are the positions of the records that failed an edit of their own. */
  readonly flagged: readonly number[];
  /** These are the results of ledger look-ups, by `lookupId`. The value is null where the ledger has nothing. */
  readonly found: readonly (readonly [id: string, value: string | null, groups: readonly string[]])[];
}

export function lookupId({ key, year }: Lookup): string {
  return `${year ?? ""}:${key}`;
}

export type Answer = readonly [askedAt: number, key: string, holders: Holders];

export interface Gathered extends Remarks {
  readonly refusal?: Refused;
  /** This lists, for each planned shard, the passes that wrote answers for it. */
  readonly answers: readonly (readonly number[])[];
  /** These are the planned shards that lost groups to the linked shards. */
  readonly moved: readonly number[];
  /** Each linked shard is a list of slices of the planned shards' parcels. They are numbered after the planned shards. */
  readonly linked: readonly (readonly Slice[])[];
}
