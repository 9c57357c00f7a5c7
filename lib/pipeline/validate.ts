import { mapped } from "../collections/mapped.ts";
import type { BatchValidator, Entry, GroupDependencies, Lookup } from "../formats/format.ts";
import { putJson } from "../storage/object-store.ts";
import type { Job, Ports, RunLedger } from "./job.ts";
import { forEachWithTables, startJudging } from "./judging.ts";
import { type EntryBlock, groupsOf, type RawGroup } from "./work/chunks.ts";
import { FACT_KINDS, FactWriter } from "./work/facts.ts";
import { lookupId, readPlan, type ShardDependencies, type ShardHistory, workFiles } from "./work/files.ts";
import { readBuckets } from "./work/shard.ts";
import { putStoredEntries } from "./work/stored-entries.ts";

/** Runs a shard's field edits, reads its policies' history, and notes what they tell and ask the rest of the batch. */
export async function validate(job: Job, ports: Ports, shard: number): Promise<void> {
  const { work, ledger } = ports;
  const files = workFiles(job);
  const plan = await readPlan(work, job);
  const { validator, remarks } = await startJudging(job, ports, plan);
  const notes = new DependencyNotes();
  const flagged = new Set<number>();
  const { buckets, release } = await readBuckets(work, job, shard);
  const stored =
    ledger === undefined ? new Map<string, string>() : await readStored(ledger, validator, buckets.values());

  const parse = (entry: Entry): unknown => validator.parse(entry);
  const examine = ({ name, entries }: RawGroup): void => {
    const records = mapped(entries, parse);
    for (let at = 0; at < records.length; at++)
      if (!validator.edit(records[at])) flagged.add((entries[at] as Entry).position);
    notes.add(name, entries.length, validator.dependenciesOf({ name, records, stored: stored.get(name) }));
  };

  for (const bucket of buckets.values()) await forEachWithTables(groupsOf(bucket), examine);
  release();

  const history: ShardHistory = { flagged: [...flagged], found: await notes.find(ledger) };
  const dependencies: ShardDependencies = {
    ...remarks.toRemarks(),
    facts: await notes.facts.write(work, job, shard),
    links: notes.links,
  };
  await Promise.all([
    putJson(work, files.history(shard), history),
    putStoredEntries(work, job, shard, stored),
    putJson(work, files.dependencies(shard), dependencies),
  ]);
}

/** Reads each group's ledger entry. A shard asks for all of them at once, since bulk reads cost less for each key. */
async function readStored(
  ledger: RunLedger,
  validator: BatchValidator<unknown>,
  buckets: Iterable<readonly EntryBlock[]>,
): Promise<Map<string, string>> {
  const wanted: { name: string; key: string }[] = [];
  for (const bucket of buckets) {
    for (const { name } of groupsOf(bucket)) {
      const key = name === "" ? undefined : validator.ledgerKey(name);
      if (key !== undefined) wanted.push({ name, key });
    }
  }
  const values = await ledger.read(wanted.map(({ key }) => ({ key })));
  const stored = new Map<string, string>();
  for (const [index, { name }] of wanted.entries()) {
    const value = values[index];
    if (value !== undefined) stored.set(name, value);
  }
  return stored;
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
