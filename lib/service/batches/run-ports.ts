import { indexBy } from "../../collections/index-by.ts";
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
