import { grouped } from "../../values/words.ts";

/** What was decided about one field. It never quotes a value from the batch. */
export interface Placement {
  /** `placed` by evidence, `kept` where Winnow's layout has it, or `unplaced`. */
  readonly status: "placed" | "kept" | "unplaced";
  /** The field number. An unplaced field has none. */
  readonly column?: number;
  readonly evidence: string;
  /** For an unplaced field, the column that came closest. */
  readonly best?: Score | undefined;
  readonly runnerUp?: Score | undefined;
  /** Why the field is unplaced, or why a place that was kept may be wrong. */
  readonly doubt?: string | undefined;
}

export interface Score {
  readonly column: number;
  readonly passed: number;
  readonly trials: number;
}

/** A column, and whether it passed each of the trials that all the columns were put to. */
export interface Candidate extends Score {
  readonly results: readonly boolean[];
}

/** Fewer trials than this could be passed by chance. */
export const FEWEST_TRIALS = 5;
/** The right column passes at least this share of the trials, even in a batch with errors. */
const LIKELY_SHARE = 0.8;
const MARGIN = 3;

/** Puts each column to each trial, and returns the columns with the best first. `passes` is given the column's index. */
export function contest<T>(
  columns: readonly number[],
  trials: readonly T[],
  passes: (trial: T, index: number) => boolean,
): Candidate[] {
  return ranked(
    columns.map((column) => {
      const results = trials.map((trial) => passes(trial, column - 1));
      return { column, results, passed: results.filter(Boolean).length, trials: trials.length };
    }),
  );
}

export function ranked<T extends Score>(candidates: readonly T[]): T[] {
  return [...candidates].sort((a, b) => b.passed - a.passed || a.column - b.column);
}

export function isLikely({ passed, trials }: Omit<Score, "column">): boolean {
  return passed > 0 && passed >= LIKELY_SHARE * trials;
}

/**
 * Two columns may agree on most records, as an amount does before and after rounding. Only the trials on which they
 * differ tell them apart, so one must win those by a clear margin.
 */
export function beats(one: Candidate, other: Candidate): boolean {
  const wins = (a: Candidate, b: Candidate): number =>
    a.results.filter((passed, at) => passed && !b.results[at]).length;
  return wins(one, other) >= MARGIN * (1 + wins(other, one));
}

/** The words for a contest: `97 of 100 claims balance`. */
export interface Wording {
  /** What one trial is, in the plural. */
  readonly trials: string;
  /** What a trial that is passed shows. */
  readonly outcome: string;
  /** What to say if there was no trial. */
  readonly none: string;
}

/** Places the field in the best column, if that is likely and beats every other. */
export function decide(candidates: readonly Candidate[], wording: Wording, fewest = FEWEST_TRIALS): Placement {
  const [best, ...others] = candidates;
  const thin = thinEvidence(candidates, wording, fewest);
  if (thin !== undefined || best === undefined) return thin as Placement;
  const rival = others.find((other) => other.passed > 0 && !beats(best, other));
  return rival === undefined ? placed(best, others[0], wording) : tied(best, rival, wording);
}

/** Returns the unplaced field if the trials are too few, or if no column is likely. */
export function thinEvidence(
  [best, runnerUp]: readonly Candidate[],
  wording: Wording,
  fewest = FEWEST_TRIALS,
): Placement | undefined {
  if (best === undefined) return unplaced("No column is left for it.");
  if (best.trials === 0) return unplaced(wording.none);
  if (best.trials < fewest) return undecided(best, runnerUp, wording, `It takes ${fewest} ${wording.trials} to tell.`);
  return isLikely(best) ? undefined : undecided(best, runnerUp, wording, "No column fits well enough.");
}

export function placed(best: Score, runnerUp: Score | undefined, wording: Wording): Placement {
  return { status: "placed", column: best.column, evidence: inWords(best, wording), runnerUp: scoreOf(runnerUp) };
}

export function tied(best: Score, rival: Score, wording: Wording): Placement {
  return undecided(best, rival, wording, `The batch does not tell column ${best.column} from column ${rival.column}.`);
}

export function unplaced(doubt: string): Placement {
  return { status: "unplaced", evidence: "", doubt };
}

function undecided(best: Score, runnerUp: Score | undefined, wording: Wording, doubt: string): Placement {
  if (best.passed === 0) return { ...unplaced(doubt), evidence: `In every column, ${inWords(best, wording)}` };
  const evidence = `In column ${best.column}, ${inWords(best, wording)}`;
  return { ...unplaced(doubt), evidence, best: scoreOf(best), runnerUp: scoreOf(runnerUp) };
}

export function inWords({ passed, trials }: Score, wording: Omit<Wording, "none">): string {
  return `${grouped(passed)} of ${grouped(trials)} ${wording.trials} ${wording.outcome}.`;
}

function scoreOf(score: Score | undefined): Score | undefined {
  return score?.passed ? { column: score.column, passed: score.passed, trials: score.trials } : undefined;
}
