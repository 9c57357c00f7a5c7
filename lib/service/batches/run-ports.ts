import pMap from "p-map";
import type { Lookup } from "../../formats/format.ts";
import { type RunId, runName } from "../../ledger/lane.ts";
import { Ledger } from "../../ledger/ledger.ts";
import type { Tables } from "../../lookups/tables.ts";
import type { Ports, RunLedger } from "../../pipeline/job.ts";
import { RULE_SET } from "../../pipeline/rule-set.ts";
import { openReference } from "../../reference/open.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { runtime } from "../runtime/runtime.ts";
import { log } from "../runtime/telemetry.ts";
import { type Run, readRun } from "./runs.ts";

const READS_AT_ONCE = 32;

export class RulesChanged extends Error {
  override readonly name = "RulesChanged";
}

export function ledger(): Ledger {
  return new Ledger(table(), storeOf("ledger"));
}

/** What a stage needs to work on a run. */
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
  return { run, ports: { work: storeOf("work"), results: storeOf("results"), tables, ledger: ledgerOf(run) } };
}

function ledgerOf({ id, view, otherYears }: Run): RunLedger {
  const entries = ledger();
  const read = ({ key, year = id.year }: Lookup): Promise<string | undefined> | undefined => {
    const lane = year === id.year ? view : otherYears.find((other) => other.year === year);
    return lane && entries.read(lane, key);
  };
  return {
    read: (lookups) => pMap(lookups, read, { concurrency: READS_AT_ONCE }),
    write: (shard, changes) => entries.write(id, shard, changes),
  };
}

/** The last snapshot used, with the parts that it has fetched. They are fetched with its runtime's own clients. */
const warm = new WeakMap<object, { readonly id: string | null; readonly tables: Tables }>();

export async function tablesOf(id: string | null): Promise<Tables> {
  const kept = warm.get(runtime());
  if (kept?.id === id) return kept.tables;
  const tables = await openReference(storeOf("reference"), id);
  warm.set(runtime(), { id, tables });
  return tables;
}
