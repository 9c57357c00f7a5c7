import { type KeptBooks, readBooks } from "../../pipeline/books/books.ts";
import type { Run } from "../batches/runs.ts";
import { takeStep } from "../tasks/scans.ts";
import { booksOf, lastRunOf, shelfOf } from "./lane-books.ts";

/** The step must be called again, with this checkpoint if there is one. */
export interface Again {
  readonly again: true;
  readonly checkpoint?: string;
}

/**
 * Gives a run the books of its lane as they stood before it, which are undefined if the lane had no batch. Where an
 * earlier release left none, it does one step's share of working them out instead. Even the last share asks for another
 * step, so that the batch's own report has a whole invocation.
 */
export async function booksBefore(
  { view, job }: Run,
  from: string | undefined,
): Promise<{ readonly kept: KeptBooks | undefined } | Again> {
  const last = lastRunOf(view);
  const kept = last && (await readBooks(shelfOf(last)));
  if (last === undefined || kept !== undefined) return { kept };
  const step = await takeStep({ folder: `${job.workPrefix}books/`, from, begin: async () => view, work: booksOf });
  return "checkpoint" in step ? { again: true, ...step } : { again: true };
}
