/** One submitter and one reinsurance year. */
export interface LaneId {
  readonly aip: string;
  readonly year: number;
}

/** One try at one batch. All that it writes is keyed by this, so no run can touch what another wrote. */
export interface RunId extends LaneId {
  readonly number: number;
  readonly generation: number;
  readonly attempt: number;
  /** The upload of a dry run, which is no batch: `number` is the one that it would have had. */
  readonly dryRun?: string | undefined;
}

/** A lane's ledger after batch `committed`. What a view shows never changes. */
export interface View extends LaneId {
  readonly generation: number;
  readonly committed: number;
  /** By batch number, the attempt that committed, where that is not the first. */
  readonly attempts: Readonly<Record<string, number>>;
}

/** Stands in `View.attempts` for a batch of which no attempt counts. */
export const ABANDONED = 0;

/** The run that counts for a batch. Undefined if the batch is abandoned, or lies beyond the view. */
export function winningRun(view: View, number: number): RunId | undefined {
  const attempt = view.attempts[number] ?? 1;
  if (number > view.committed || attempt === ABANDONED) return undefined;
  return { aip: view.aip, year: view.year, number, generation: view.generation, attempt };
}

export function winningRuns(view: View): RunId[] {
  return Array.from({ length: view.committed }, (_, index) => winningRun(view, index + 1) ?? []).flat();
}

/** The same generation as it stood after an earlier batch. */
export function viewAt({ aip, year, generation, committed, attempts }: View, number = committed): View {
  return { aip, year, generation, committed: Math.min(number, committed), attempts };
}

export function laneName({ aip, year }: LaneId): string {
  return `${aip}/${String(year).padStart(4, "0")}`;
}

export function runName(run: RunId): string {
  return `${laneName(run)}/${run.number}/g${run.generation}-a${run.attempt}${run.dryRun === undefined ? "" : `-${run.dryRun}`}`;
}
