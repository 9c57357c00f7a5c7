import type { Stage } from "../../contract/resources.ts";
import { laneName, type RunId, runName, type View } from "../../ledger/lane.ts";
import { type Key, sortable } from "../../ledger/table.ts";
import type { Job } from "../../pipeline/job.ts";
import type { Summary } from "../../reports/summary.ts";
import { table } from "../aws/table.ts";
import type { Comparison } from "../reprocessing/changes.ts";

/** Everything in a run except its progress is fixed when the run is made, so a step that runs twice or late does the same work. */
export interface Run extends RunProgress {
  readonly id: RunId;
  readonly epoch: number;
  readonly startedAt: string;
  readonly uploadId: string;
  readonly fromAgency: boolean;
  readonly job: Job;
  /** These are the views of the lane before this batch, and of the submitter's lanes for other years. */
  readonly view: View;
  readonly otherYears: readonly View[];
  /** In a reprocessing, this is the live run to compare this one with. */
  readonly baseline?: RunId | undefined;
}

export interface RunProgress {
  readonly stage: Stage;
  readonly outcome?: RunOutcome;
  readonly comparison?: Comparison;
  readonly failure?: string;
}

export interface RunOutcome extends Pick<Summary, "status" | "records" | "files"> {
  readonly yearToDate: Readonly<Record<string, number>>;
}

export class MissingRun extends Error {
  override readonly name = "MissingRun";

  constructor(id: RunId) {
    super(`There is no run ${runName(id)}.`);
  }
}

const STAGES: readonly Stage[] = ["split", "validate", "balance", "report", "commit"];

type GenerationId = Pick<RunId, "aip" | "year" | "generation">;

function partitionOf(id: GenerationId): string {
  return `runs/${laneName(id)}/g${id.generation}`;
}

function dryRunKey(uploadId: string): Key {
  return { pk: `dry-run/${uploadId}`, sk: "run" };
}

export function runKey(id: RunId): Key {
  if (id.dryRun !== undefined) return dryRunKey(id.dryRun);
  return { pk: partitionOf(id), sk: `${sortable(id.number)}/${sortable(id.attempt)}` };
}

export function executionName(id: RunId): string {
  return runName(id).replaceAll("/", "-");
}

/** Stores a run and returns it. If a concurrent call stored the run first, that one is returned. */
export function createRun(run: Run): Promise<Run> {
  return table().create(runKey(run.id), run);
}

export async function readRun(id: RunId): Promise<Run> {
  const run = await table().get<Run>(runKey(id));
  if (run === undefined) throw new MissingRun(id);
  return run;
}

export function findDryRun(uploadId: string): Promise<Run | undefined> {
  return table().get<Run>(dryRunKey(uploadId));
}

/** Lists every attempt at batches `first` to `last`, the newest first. */
export function listRuns(generation: GenerationId, first: number, last: number, limit?: number): Promise<Run[]> {
  const span = { from: sortable(first), to: `${sortable(last)}~`, backwards: true };
  return table().list<Run>(partitionOf(generation), span, limit);
}

export async function latestRun(generation: GenerationId, number: number): Promise<Run | undefined> {
  const [latest] = await listRuns(generation, number, number, 1);
  return latest;
}

/** Returns the runs that are committed in a view, by batch number. */
export async function committedRuns(view: View): Promise<Map<number, Run>> {
  const runs = (await listRuns(view, 1, view.committed)).reverse();
  const won = runs.filter(({ id }) => id.attempt === (view.attempts[id.number] ?? 1));
  return new Map(won.map((run) => [run.id.number, run]));
}

/** Records a run's progress. The stage only moves forward, and any other field keeps the first value that it was given. */
export function noteProgress(id: RunId, progress: Partial<RunProgress>): Promise<Run> {
  return table().change<Run>(runKey(id), (run) => {
    if (run === undefined) throw new MissingRun(id);
    const stage = STAGES.findLast((each) => each === run.stage || each === progress.stage) ?? run.stage;
    return { ...run, ...progress, ...run, stage };
  });
}
