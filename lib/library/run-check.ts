import type { Settings } from "../core/settings.ts";
import type { ByteSource } from "../input/input.ts";
import { checkJob } from "../pipeline/check.ts";
import type { Job, Ports } from "../pipeline/job.ts";
import { loadTables } from "../pipeline/load-tables.ts";
import { runStages, type StageOptions } from "../pipeline/run-stages.ts";
import type { ReferenceFile } from "../reference/load.ts";
import type { Summary } from "../reports/summary.ts";
import { FolderStore } from "../storage/folder-store.ts";
import { MemoryStore } from "../storage/memory-store.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { writeFiles } from "../storage/output-folder.ts";
import { prepareResultsFolder } from "./results-folder.ts";

export interface CheckRun {
  readonly source: ByteSource;
  /** This is the input's path, if it has one. */
  readonly path: string | undefined;
  readonly out: string | undefined;
  readonly referenceFiles: readonly ReferenceFile[];
  readonly aip: string | undefined;
  readonly year: number | undefined;
  readonly receivedAt: string;
  readonly settings: Settings;
  /** This store holds what the stages pass on. The caller removes it. */
  readonly work: ObjectStore;
  readonly stageOptions?: (job: Job, ports: Ports) => StageOptions;
}

export interface CheckOutcome {
  readonly summary: Summary;
  readonly results: ObjectStore;
  /** These say what was skipped in the reference folder, and what was set aside in `out`. */
  readonly notices: readonly string[];
}

/** Judges a file alone. The command and the library both come through here, so they have the same guards. */
export async function runCheck(run: CheckRun): Promise<CheckOutcome> {
  const { source, out, aip, year, receivedAt, settings, work } = run;
  if (out !== undefined) prepareResultsFolder(out, run.path);
  const { reference, tables, notices } = await loadTables(work, run.referenceFiles, settings);
  const job = await checkJob(source, { aip, year, receivedAt, reference, settings });
  const judgeInto = async (results: ObjectStore): Promise<Summary> => {
    const ports = { work, results, tables, ledger: undefined };
    return (await runStages(job, ports, { source, fromAgency: true }, run.stageOptions?.(job, ports))).summary;
  };
  if (out === undefined) {
    const results = new MemoryStore();
    return { summary: await judgeInto(results), results, notices };
  }
  const written = await writeFiles(out, (draft) => judgeInto(new FolderStore(draft)));
  return { summary: written.value, results: new FolderStore(out), notices: [...notices, ...written.notices] };
}
