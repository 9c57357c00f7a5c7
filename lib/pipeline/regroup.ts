import pMap from "p-map";
import { indexBy } from "../collections/index-by.ts";
import { Refusal } from "../core/refusal.ts";
import { SETTING_VARIABLES } from "../core/settings.ts";
import type { Entry } from "../formats/format.ts";
import { getJson, type ObjectStore, putJson } from "../storage/object-store.ts";
import { grouped } from "../values/words.ts";
import type { Job } from "./job.ts";
import { groupsOf, type RawGroup } from "./work/chunks.ts";
import {
  type Answer,
  type Gathered,
  type Plan,
  type ShardDependencies,
  type ShardHistory,
  type Slice,
  workFiles,
} from "./work/files.ts";
import { bucketOf } from "./work/hash.ts";
import { readAnswers, readBuckets } from "./work/shard.ts";
import { readStoredEntries, type StoredEntries } from "./work/stored-entries.ts";

/** Linked policies are settled in memory together. They may hold this many times the records of one policy. */
const LINKED_LIMIT_FACTOR = 2;
/** This many shards are regrouped at once. The number is small because each is held whole in memory. */
const SHARDS_AT_ONCE = 4;

/** A parcel holds the groups that one planned shard hands to one linked shard. */
export interface Parcel extends ShardHistory {
  readonly groups: readonly (RawGroup & { readonly cluster: number })[];
  readonly stored: readonly (readonly [group: string, value: string])[];
  readonly answers: readonly Answer[];
}

interface Cluster {
  readonly id: number;
  records: number;
  shard: number;
}

/**
 * Moves policies that must be settled together into shards of their own. Split cannot do this, since a link may come
 * from history: a claim that leaves its MC group does not name the group.
 */
export async function regroup(
  work: ObjectStore,
  job: Job,
  plan: Plan,
  dependencies: readonly ShardDependencies[],
  answers: Gathered["answers"],
): Promise<Pick<Gathered, "moved" | "linked">> {
  const clusters = findClusters(dependencies);
  const linked = Array.from({ length: packClusters(new Set(clusters.values()), job) }, (): Slice[] => []);
  const clusterOf = ({ name }: RawGroup): Cluster => clusters.get(name) as Cluster;
  const wantedBuckets = new Set(Array.from(clusters.keys(), bucketOf));
  const files = workFiles(job);

  /** Stores a planned shard's parcels, and returns where each linked shard will find its own. */
  const sendParcels = async (endBucket: number, shard: number): Promise<[target: number, slice: Slice][]> => {
    const firstBucket = plan.shards[shard - 1] ?? 0;
    const buckets = [...wantedBuckets].filter((bucket) => bucket >= firstBucket && bucket < endBucket);
    if (buckets.length === 0) return [];
    const { buckets: blocks, release } = await readBuckets(work, job, shard);
    const found = buckets.flatMap((bucket) =>
      groupsOf(blocks.get(bucket) ?? []).filter(({ name }) => clusters.has(name)),
    );
    const leaving = indexBy(found, (group) => clusterOf(group).shard);
    release();
    if (leaving.size === 0) return [];

    const [history, stored, answered] = await Promise.all([
      getJson<ShardHistory>(work, files.history(shard)),
      readStoredEntries(work, job, shard),
      readAnswers(work, job, shard, answers[shard] ?? []),
    ]);
    const slices: [number, Slice][] = [];
    let start = 0;
    const parcels = [...leaving].map(([target, groups]) => {
      const labelled = groups.map((group) => ({
        name: group.name,
        entries: group.entries.map(withoutBytes),
        cluster: clusterOf(group).id,
      }));
      const bytes = Buffer.from(JSON.stringify(parcelOf(labelled, history, stored, answered)));
      slices.push([target, [shard, start, start + bytes.length]]);
      start += bytes.length;
      return bytes;
    });
    await work.put(files.parcels(shard), Buffer.concat(parcels));
    await putJson(
      work,
      files.moved(shard),
      [...leaving.values()].flatMap((groups) => groups.map(({ name }) => name)),
    );
    return slices;
  };

  const sent = await pMap(plan.shards, sendParcels, { concurrency: SHARDS_AT_ONCE });
  for (const [target, slice] of sent.flat()) linked[target]?.push(slice);
  return { moved: sent.flatMap((slices, shard) => (slices.length > 0 ? [shard] : [])), linked };
}

function withoutBytes({ position, line, ordinal, group, text }: Entry): Entry {
  return { position, line, ordinal, group, text };
}

/** Returns the cluster of every linked group and every link, using union-find. */
function findClusters(dependencies: readonly ShardDependencies[]): Map<string, Cluster> {
  const parents = new Map<string, string>();
  const rootOf = (name: string): string => {
    let root = name;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    for (let step = name; step !== root; ) {
      const next = parents.get(step) as string;
      parents.set(step, root);
      step = next;
    }
    return root;
  };
  const linkedGroups = dependencies.flatMap(({ links }) => links);
  for (const [group, , links] of linkedGroups)
    for (const link of links) if (rootOf(group) !== rootOf(link)) parents.set(rootOf(group), rootOf(link));

  const clusters = new Map<string, Cluster>();
  for (const [group, records, links] of linkedGroups) {
    const root = rootOf(group);
    const cluster = clusters.get(root) ?? { id: clusters.size, records: 0, shard: 0 };
    cluster.records += records;
    for (const name of [root, group, ...links]) clusters.set(name, cluster);
  }
  return clusters;
}

/** Gives each cluster its linked shard, and returns how many there are. */
function packClusters(clusters: Iterable<Cluster>, { settings }: Job): number {
  const limit = settings.maxPolicyRecords * LINKED_LIMIT_FACTOR;
  let shards = 0;
  let room = 0;
  for (const cluster of clusters) {
    if (cluster.records > limit)
      throw new Refusal(
        "linked-policies-too-large",
        `Policies that must be settled together, such as those that share MC Claim Keys, hold ${grouped(cluster.records)} records. ` +
          `The limit is ${grouped(limit)}, ${LINKED_LIMIT_FACTOR} times ${SETTING_VARIABLES.maxPolicyRecords}. Check that each group has a key of its own.`,
      );
    if (room <= 0) {
      shards++;
      room = settings.shardRecords;
    }
    cluster.shard = shards - 1;
    room -= cluster.records;
  }
  return shards;
}

function parcelOf(
  groups: Parcel["groups"],
  history: ShardHistory,
  stored: StoredEntries,
  answers: readonly Answer[],
): Parcel {
  const names = new Set(groups.map(({ name }) => name));
  const positions = new Set(groups.flatMap(({ entries }) => entries.map(({ position }) => position)));
  return {
    groups,
    flagged: history.flagged.filter((position) => positions.has(position)),
    stored: groups.flatMap(({ name }) => {
      const value = stored.get(name);
      return value === undefined ? [] : [[name, value] as const];
    }),
    found: history.found
      .filter(([, , askers]) => askers.some((name) => names.has(name)))
      .map(([id, value]) => [id, value, []]),
    answers: answers.filter(([position]) => positions.has(position)),
  };
}
