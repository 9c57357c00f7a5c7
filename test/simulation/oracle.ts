import { readSettings } from "../../lib/core/settings.ts";
import { bufferSource } from "../../lib/input/source.ts";
import { RULE_SET } from "../../lib/pipeline/rule-set.ts";
import { runStages } from "../../lib/pipeline/run-stages.ts";
import { openReference } from "../../lib/reference/open.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";

/**
 * What a lane should come to: the stages run once over each batch, in order, with a Map for a ledger. None of the
 * service or its ledger takes part. Element `n` is the state after batch `n`; an abandoned batch has no `files`.
 */
export async function faultFreeRun(cloud, batches) {
  const reference = new MemoryStore();
  for (const [name, { bytes }] of cloud.s3.objects) {
    if (name.startsWith("data/reference/")) reference.objects.set(name.slice("data/".length), bytes);
  }
  const states = [{ entries: new Map(), yearToDate: {}, writes: 0 }];
  for (const { identity, snapshot, content, suspended, isAbandoned } of batches) {
    const before = states.at(-1);
    if (isAbandoned) {
      states.push({ entries: before.entries, yearToDate: before.yearToDate, writes: 0 });
      continue;
    }
    const after = { entries: new Map(before.entries), writes: 0 };
    const ledger = {
      read: async (lookups) =>
        lookups.map(({ key, year = identity.year }) => (year === identity.year ? before.entries.get(key) : undefined)),
      async write(_shard, changes) {
        after.writes += changes.length;
        for (const { key, value } of changes) after.entries.set(key, value);
      },
    };
    const job = {
      batch: { ...identity, ruleSet: RULE_SET, reference: snapshot },
      settings: readSettings(cloud.environment),
      suspended,
      yearToDate: before.yearToDate,
      workPrefix: "",
      resultPrefix: "",
      keepVerdicts: true,
    };
    const results = new MemoryStore();
    const ports = { work: new MemoryStore(), results, tables: await openReference(reference, snapshot), ledger };
    const { yearToDate } = await runStages(job, ports, {
      source: bufferSource(Buffer.from(content)),
      fromAgency: false,
    });
    states.push({ ...after, yearToDate, files: results.objects });
  }
  return states;
}
