import { indexBy } from "../collections/index-by.ts";
import { mapped } from "../collections/mapped.ts";
import type { BatchFacts, Change, Entry, Group } from "../formats/format.ts";
import { getJson, type ObjectStore } from "../storage/object-store.ts";
import type { Job, Ports } from "./job.ts";
import { startJudging, withTables } from "./judging.ts";
import type { Parcel } from "./regroup.ts";
import { groupsOf, type RawGroup } from "./work/chunks.ts";
import {
  type Answer,
  type Gathered,
  lookupId,
  readPlan,
  type ShardHistory,
  type Slice,
  workFiles,
} from "./work/files.ts";
import { Results } from "./work/results.ts";
import { readAnswers, readBuckets, readSlices } from "./work/shard.ts";
import { readStoredEntries, type StoredEntries } from "./work/stored-entries.ts";

/** The ledger stores a block of this many changes while the next is worked out. */
const CHANGES_AT_ONCE = 200;

interface ShardInput extends ShardHistory {
  /** The groups of a cluster are settled together. */
  readonly clusters: Iterable<readonly RawGroup[]>;
  readonly stored: StoredEntries;
  readonly answers: readonly Answer[];
}

/** Settles each policy of a shard, given the batch-wide facts, and stores its results and its ledger changes. */
export async function balance(job: Job, ports: Ports, shard: number): Promise<void> {
  const { work, ledger } = ports;
  const files = workFiles(job);
  const [plan, gathered] = await Promise.all([readPlan(work, job), getJson<Gathered>(work, files.gathered)]);
  const linked = gathered.linked[shard - plan.shards.length];
  const input = await (linked === undefined
    ? plannedInput(work, job, gathered, shard)
    : linkedInput(work, job, linked));
  const { validator, remarks } = await startJudging(job, ports, plan);
  const flagged = new Set(input.flagged);
  const facts = factsOf(input);
  const results = new Results(work, job, shard);
  const changes: Change[] = [];

  const recordOf = (entry: Entry): unknown => {
    const record = validator.parse(entry);
    if (flagged.has(entry.position)) validator.edit(record);
    return record;
  };
  const groupOf = ({ name, entries }: RawGroup): Group<unknown> => ({
    name,
    records: mapped(entries, recordOf),
    stored: input.stored.get(name),
  });
  const settle = (cluster: readonly RawGroup[]): void => {
    const settlement = validator.settle(mapped(cluster, groupOf), facts);
    if (ledger !== undefined) for (const change of settlement.changes()) changes.push(change);
    for (const outcome of settlement.outcomes) results.add(outcome);
    for (const [type, records] of settlement.growth) results.tally.grow(type, records);
    for (const movement of settlement.movements ?? []) results.addMovement(movement);
  };
  async function* settleAll(): AsyncGenerator<Change[]> {
    for (const cluster of input.clusters) {
      const fetching = withTables(settle, cluster);
      if (fetching !== undefined) await fetching;
      if (results.full) await results.flush();
      if (changes.length >= CHANGES_AT_ONCE) yield changes.splice(0);
    }
    yield changes.splice(0);
  }

  const blocks = settleAll();
  await ledger?.write(shard, blocks);
  // The policies are settled as their changes are taken, so they must be taken even where nothing stores them.
  while (!(await blocks.next()).done);
  await results.finish(remarks.toRemarks());
}

function factsOf({ answers, found }: ShardInput): BatchFacts {
  const holders = new Map(answers.map(([, key, held]) => [key, held]));
  const values = new Map(found.map(([id, value]) => [id, value]));
  return {
    holders: (key) => (holders.size === 0 ? undefined : holders.get(key)),
    stored: (lookup) => {
      const value = values.get(lookupId(lookup));
      if (value === undefined)
        throw new Error(`The ledger entry ${lookup.key} was not among the group's dependencies.`);
      return value ?? undefined;
    },
  };
}

async function plannedInput(work: ObjectStore, job: Job, gathered: Gathered, shard: number): Promise<ShardInput> {
  const files = workFiles(job);
  const [{ buckets, release }, history, stored, answers, movedNames] = await Promise.all([
    readBuckets(work, job, shard),
    getJson<ShardHistory>(work, files.history(shard)),
    readStoredEntries(work, job, shard),
    readAnswers(work, job, shard, gathered.answers[shard] ?? []),
    gathered.moved.includes(shard) ? getJson<string[]>(work, files.moved(shard)) : [],
  ]);
  const moved = new Set(movedNames);
  function* clusters(): Generator<RawGroup[]> {
    for (const bucket of buckets.values()) {
      // Each group is dropped from the array as it is taken, so that the garbage collector does not keep copying it.
      const groups = groupsOf(bucket).reverse();
      for (let group = groups.pop(); group !== undefined; group = groups.pop())
        if (!moved.has(group.name)) yield [group];
    }
    release();
  }
  return { ...history, stored, answers, clusters: clusters() };
}

async function linkedInput(work: ObjectStore, job: Job, slices: readonly Slice[]): Promise<ShardInput> {
  const parcels = (await readSlices(work, workFiles(job).parcels, slices)).map(
    (bytes) => JSON.parse(bytes.toString()) as Parcel,
  );
  const inFileOrder = parcels
    .flatMap(({ groups }) => groups)
    .sort((a, b) => (a.entries[0]?.position ?? 0) - (b.entries[0]?.position ?? 0));
  return {
    clusters: indexBy(inFileOrder, ({ cluster }) => cluster).values(),
    flagged: parcels.flatMap(({ flagged }) => flagged),
    stored: new Map(parcels.flatMap(({ stored }) => stored)),
    found: parcels.flatMap(({ found }) => found),
    answers: parcels.flatMap(({ answers }) => answers),
  };
}
