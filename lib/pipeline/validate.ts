import { mapped } from "../edits/mapped.ts";
import type { Entry, Judge, Lookup, Survey } from "../formats/format.ts";
import { putJson } from "../storage/object-store.ts";
import type { Job, Ports, RunLedger } from "./job.ts";
import { forEachWithTables, startJudging } from "./judging.ts";
import { FACT_KINDS, FactWriter } from "./work/facts.ts";
import { lookupId, readPlan, type ShardHistory, type ShardSurvey, workFiles } from "./work/files.ts";
import { type Block, groupsOf, type RawGroup } from "./work/runs.ts";
import { readBuckets } from "./work/shard.ts";

/** Enough to keep the ledger's requests in flight together, and few enough to be short-lived in memory. */
const GROUPS_AT_ONCE = 256;

/** Runs a shard's field edits, reads its policies' history, and notes what they tell and ask the rest of the batch. */
export async function validate(job: Job, ports: Ports, shard: number): Promise<void> {
  const { work, ledger } = ports;
  const files = workFiles(job);
  const plan = await readPlan(work, job);
  const { judge, remarks } = await startJudging(job, ports, plan);
  const notes = new SurveyNotes();
  const flagged = new Set<number>();
  const stored = new Map<string, string>();

  const parse = (entry: Entry): unknown => judge.parse(entry);
  const examine = ({ name, entries }: RawGroup): void => {
    const records = mapped(entries, parse);
    for (let at = 0; at < records.length; at++)
      if (!judge.edit(records[at])) flagged.add((entries[at] as Entry).position);
    notes.add(name, entries.length, judge.survey({ name, records, stored: stored.get(name) }));
  };

  const { buckets, release } = await readBuckets(work, job, shard);
  for (const groups of inLots(buckets.values(), ledger === undefined ? 1 : GROUPS_AT_ONCE)) {
    if (ledger !== undefined) await readStored(ledger, judge, groups, stored);
    await forEachWithTables(groups, examine);
  }
  release();

  const history: ShardHistory = { flagged: [...flagged], stored: [...stored], found: await notes.find(ledger) };
  const survey: ShardSurvey = {
    ...remarks.toRemarks(),
    facts: await notes.facts.write(work, job, shard),
    links: notes.links,
  };
  await Promise.all([putJson(work, files.history(shard), history), putJson(work, files.survey(shard), survey)]);
}

function* inLots(buckets: Iterable<readonly Block[]>, groups: number): Generator<RawGroup[]> {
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
  readonly facts = new FactWriter();
  readonly links: ShardSurvey["links"][number][] = [];
  private readonly lookups = new Map<string, { lookup: Lookup; groups: string[] }>();

  add(group: string, records: number, survey: Survey): void {
    this.facts.add(survey.unique, FACT_KINDS.unique);
    this.facts.add(survey.states, FACT_KINDS.states);
    this.facts.add(survey.asks, FACT_KINDS.asks);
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
}
