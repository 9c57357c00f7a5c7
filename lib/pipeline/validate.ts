import { mapped } from "../collections/mapped.ts";
import type { BatchValidator, Entry, GroupDependencies, Lookup } from "../formats/format.ts";
import { putJson } from "../storage/object-store.ts";
import type { Job, Ports, RunLedger } from "./job.ts";
import { forEachWithTables, startJudging } from "./judging.ts";
import { type EntryBlock, groupsOf, type RawGroup } from "./work/chunks.ts";
import { FACT_KINDS, FactWriter } from "./work/facts.ts";
import { lookupId, readPlan, type ShardDependencies, type ShardHistory, workFiles } from "./work/files.ts";
import { readBuckets } from "./work/shard.ts";

/** Enough to keep the ledger's requests in flight together, and few enough to be short-lived in memory. */
const GROUPS_AT_ONCE = 256;

/** Runs a shard's field edits, reads its policies' history, and notes what they tell and ask the rest of the batch. */
export async function validate(job: Job, ports: Ports, shard: number): Promise<void> {
  const { work, ledger } = ports;
  const files = workFiles(job);
  const plan = await readPlan(work, job);
  const { validator, remarks } = await startJudging(job, ports, plan);
  const notes = new DependencyNotes();
  const flagged = new Set<number>();
  const stored = new Map<string, string>();

  const parse = (entry: Entry): unknown => validator.parse(entry);
  const examine = ({ name, entries }: RawGroup): void => {
    const records = mapped(entries, parse);
    for (let at = 0; at < records.length; at++)
      if (!validator.edit(records[at])) flagged.add((entries[at] as Entry).position);
    notes.add(name, entries.length, validator.dependenciesOf({ name, records, stored: stored.get(name) }));
  };

  const { buckets, release } = await readBuckets(work, job, shard);
  for (const groups of inLots(buckets.values(), ledger === undefined ? 1 : GROUPS_AT_ONCE)) {
    if (ledger !== undefined) await readStored(ledger, validator, groups, stored);
    await forEachWithTables(groups, examine);
  }
  release();

  const history: ShardHistory = { flagged: [...flagged], stored: [...stored], found: await notes.find(ledger) };
  const dependencies: ShardDependencies = {
    ...remarks.toRemarks(),
    facts: await notes.facts.write(work, job, shard),
    links: notes.links,
  };
  await Promise.all([
    putJson(work, files.history(shard), history),
    putJson(work, files.dependencies(shard), dependencies),
  ]);
}

function* inLots(buckets: Iterable<readonly EntryBlock[]>, groups: number): Generator<RawGroup[]> {
  let lot: RawGroup[] = [];
  for (const bucket of buckets) {
    for (const group of groupsOf(bucket)) lot.push(group);
    if (lot.length < groups) continue;
    yield lot;
    lot = [];
  }
  yield lot;
}

async function readStored(
  ledger: RunLedger,
  validator: BatchValidator<unknown>,
  groups: readonly RawGroup[],
  stored: Map<string, string>,
): Promise<void> {
  const wanted = groups.flatMap(({ name }) => {
    const key = name === "" ? undefined : validator.ledgerKey(name);
    return key === undefined ? [] : [{ name, key }];
  });
  const values = await ledger.read(wanted.map(({ key }) => ({ key })));
  for (const [index, { name }] of wanted.entries()) {
    const value = values[index];
    if (value !== undefined) stored.set(name, value);
  }
}

class DependencyNotes {
  readonly facts = new FactWriter();
  readonly links: ShardDependencies["links"][number][] = [];
  private readonly lookups = new Map<string, { lookup: Lookup; groups: string[] }>();

  add(group: string, records: number, dependencies: GroupDependencies): void {
    this.facts.add(dependencies.unique, FACT_KINDS.unique);
    this.facts.add(dependencies.states, FACT_KINDS.states);
    this.facts.add(dependencies.asks, FACT_KINDS.asks);
    if (dependencies.links?.length && group !== "") this.links.push([group, records, dependencies.links]);
    if (dependencies.lookups === undefined) return;
    for (const lookup of dependencies.lookups) {
      const id = lookupId(lookup);
      const wanted = this.lookups.get(id) ?? { lookup, groups: [] };
      this.lookups.set(id, wanted);
      if (wanted.groups.at(-1) !== group) wanted.groups.push(group);
    }
  }

  async find(ledger: RunLedger | undefined): Promise<ShardHistory["found"]> {
    const wanted = [...this.lookups];
    const values = (await ledger?.read(wanted.map(([, { lookup }]) => lookup))) ?? [];
    return wanted.map(([id, { groups }], index) => [id, values[index] ?? null, groups]);
  }
}
