import { indexBy } from "../../collections/index-by.ts";
import type { Lookup } from "../../formats/format.ts";
import { type RunId, runName } from "../../ledger/lane.ts";
import type { Ports, RunLedger } from "../../pipeline/job.ts";
import { RULE_SET } from "../../pipeline/rule-set.ts";
import { storeOf } from "../aws/buckets.ts";
import { ledger } from "../holdings/ledger.ts";
import { tablesOf } from "../reference/tables.ts";
import { log } from "../runtime/telemetry.ts";
import { type Run, readRun } from "./runs.ts";

export class RulesChanged extends Error {
  override readonly name = "RulesChanged";
}

/** Loads a run and opens the ports that a stage needs to work on it. */
export async function openRun(id: RunId, step: string): Promise<{ run: Run; ports: Ports }> {
  log.info("A step began.", { run: runName(id), step });
  const run = await readRun(id);
  const { ruleSet, reference } = run.job.batch;
  if (ruleSet !== RULE_SET) {
    throw new RulesChanged(
      `The run began under rule set ${ruleSet}, and ${RULE_SET} has been deployed since. Replay it.`,
    );
  }
  const tables = await tablesOf(reference);
  const results = storeOf(run.job.dryRun ? "dryRuns" : "results");
  return { run, ports: { work: storeOf("work"), results, tables, ledger: ledgerOf(run) } };
}

function ledgerOf({ id, view, otherYears }: Run): RunLedger {
  const entries = ledger();
  const read: RunLedger["read"] = async (lookups) => {
    const values = new Map<Lookup, string | undefined>();
    for (const [year, wanted] of indexBy(lookups, ({ year = id.year }) => year)) {
      const lane = year === id.year ? view : otherYears.find((other) => other.year === year);
      if (lane === undefined) continue;
      const keys = wanted.map(({ key }) => key);
      for (const [at, value] of (await entries.readAll(lane, keys)).entries()) values.set(wanted[at] as Lookup, value);
    }
    return lookups.map((lookup) => values.get(lookup));
  };
  return {
    read,
    write: (shard, changes) => (id.dryRun === undefined ? entries.write(id, shard, changes) : Promise.resolve()),
  };
}
