import type { Fact, Judge, Lookup, Survey } from "../formats/format.ts";
import { getJson, putJson } from "../storage/object-store.ts";
import type { Job, Ports, RunLedger } from "./job.ts";
import { forEachWithTables, startJudging } from "./judging.ts";
import { FACT_KINDS, lookupId, type Plan, type ShardHistory, type ShardSurvey, workFiles } from "./work/files.ts";
import { factHash } from "./work/hash.ts";
import type { Block } from "./work/runs.ts";
import { groupsOf, type RawGroup, readBuckets } from "./work/shard.ts";

/** Enough to keep the ledger's requests in flight together, and few enough to be short-lived in memory. */
const GROUPS_AT_ONCE = 256;

/** Runs a shard's field edits, reads its policies' history, and notes what they tell and ask the rest of the batch. */
export async function validate(job: Job, ports: Ports, shard: number): Promise<void> {
  const { work, ledger } = ports;
  const files = workFiles(job);
  const plan = await getJson<Plan>(work, files.plan);
  const { judge, remarks } = await startJudging(job, ports, plan);
  const notes = new SurveyNotes();
  const flagged: number[] = [];
  const stored = new Map<string, string>();

  const { buckets, release } = await readBuckets(work, job, shard);
  for (const groups of inLots(buckets.values())) {
    if (ledger !== undefined) await readStored(ledger, judge, groups, stored);
    await forEachWithTables(groups, ({ name, entries }) => {
      const records = entries.map((entry) => judge.parse(entry));
      const failing = entries.filter((_, index) => !judge.edit(records[index]));
      notes.add(name, entries.length, judge.survey({ name, records, stored: stored.get(name) }));
      for (const { position } of failing) flagged.push(position);
    });
  }
  release();

  const history: ShardHistory = { flagged, stored: [...stored], found: await notes.find(ledger) };
  const survey: ShardSurvey = { ...remarks.toRemarks(), facts: notes.keys.length, links: notes.links };
  await Promise.all([
    putJson(work, files.history(shard), history),
    putJson(work, files.survey(shard), survey),
    putJson(work, files.keys(shard), notes.keys),
    work.put(files.facts(shard), new Uint8Array(new Uint32Array(notes.numbers).buffer)),
    work.put(files.hashes(shard), new Uint8Array(new Float64Array(notes.hashes).buffer)),
  ]);
}

function* inLots(buckets: Iterable<readonly Block[]>): Generator<RawGroup[]> {
  let lot: RawGroup[] = [];
  for (const bucket of buckets) {
    for (const group of groupsOf(bucket)) lot.push(group);
    if (lot.length < GROUPS_AT_ONCE) continue;
    yield lot;
    lot = [];
  }
  yield lot;
}

async function readStored(
  ledger: RunLedger,
  judge: Judge<unknown>,
  groups: readonly RawGroup[],
  stored: Map<string, string>,
): Promise<void> {
  const wanted = groups.flatMap(({ name }) => {
    const key = name === "" ? undefined : judge.ledgerKey(name);
    return key === undefined ? [] : [{ name, key }];
  });
  const values = await ledger.read(wanted.map(({ key }) => ({ key })));
  for (const [index, { name }] of wanted.entries()) {
    const value = values[index];
    if (value !== undefined) stored.set(name, value);
  }
}

class SurveyNotes {
  readonly keys: string[] = [];
  readonly numbers: number[] = [];
  readonly hashes: number[] = [];
  readonly links: ShardSurvey["links"][number][] = [];
  private readonly lookups = new Map<string, { lookup: Lookup; groups: string[] }>();

  add(group: string, records: number, survey: Survey): void {
    this.addFacts(survey.unique, FACT_KINDS.unique);
    this.addFacts(survey.states, FACT_KINDS.states);
    this.addFacts(survey.asks, FACT_KINDS.asks);
    if (survey.links?.length && group !== "") this.links.push([group, records, survey.links]);
    if (survey.lookups === undefined) return;
    for (const lookup of survey.lookups) {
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

  private addFacts(facts: readonly Fact[] | undefined, kind: number): void {
    if (facts === undefined) return;
    for (const { key, at } of facts) {
      this.hashes.push(factHash(key));
      this.keys.push(key);
      this.numbers.push(kind, at.position, at.line);
    }
  }
}
