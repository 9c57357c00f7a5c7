import type { Standing } from "../../contract/resources.ts";
import { type RunId, runName, type View, winningRun } from "../../ledger/lane.ts";
import type { LedgerEntry } from "../../ledger/ledger.ts";
import { carryForward, type KeptBooks, putBooks, readBooks, type Shelf } from "../../pipeline/books/books.ts";
import { addHeld } from "../../pipeline/books/standing.ts";
import { Totals } from "../../pipeline/books/totals.ts";
import type { Summary } from "../../reports/summary.ts";
import { getJson } from "../../storage/object-store.ts";
import { SUMMARY_FILE } from "../../storage/summary-file.ts";
import { storeOf } from "../aws/buckets.ts";
import { committedRuns } from "../batches/runs.ts";
import { holdings } from "../holdings/holdings.ts";
import { ledger } from "../holdings/ledger.ts";
import { keyIn } from "../runtime/deployment.ts";
import type { Scans } from "../tasks/scans.ts";
import { keyedVerdicts } from "./earlier-verdicts.ts";

/** Returns the run that wrote a view's books, or undefined if every batch so far was abandoned. */
export function lastRunOf(view: View): RunId | undefined {
  for (let number = view.committed; number > 0; number--) {
    const run = winningRun(view, number);
    if (run !== undefined) return run;
  }
  return undefined;
}

export function shelfOf(run: RunId): Shelf {
  return { store: storeOf("results"), prefix: keyIn("results", `${runName(run)}/`) };
}

/**
 * Returns a view's books, or undefined if it has no batch. If an earlier release judged its last batch, they are worked
 * out from the ledger and the verdicts, once, which takes about as long as an audit. A task gives its `scans`, to
 * spread the ledger over several steps.
 */
export async function booksOf(view: View, scans?: Scans): Promise<KeptBooks | undefined> {
  const last = lastRunOf(view);
  if (last === undefined) return undefined;
  return (await readBooks(shelfOf(last))) ?? workOut(view, scans);
}

async function standingIn(entries: AsyncIterable<LedgerEntry>): Promise<Record<string, Standing>> {
  const totals = new Totals();
  for await (const { key, records, isUnreadable } of holdings(entries)) {
    if (isUnreadable) throw new Error(`The ledger entry ${key} cannot be read. Run winnow audit.`);
    for (const record of records) addHeld(totals, record);
  }
  return totals.toJSON();
}

async function workOut(view: View, scans: Scans | undefined): Promise<KeptBooks | undefined> {
  const pages = scans
    ? await scans.run({ name: "books", view, digest: standingIn })
    : [await standingIn(ledger().entries(view))];
  const totals = new Totals();
  for await (const page of pages) totals.addAll(page);
  const standing = totals.toJSON();
  let kept: KeptBooks | undefined;
  for (const run of (await committedRuns(view)).values()) {
    const shelf = shelfOf(run.id);
    const summary = await getJson<Summary>(shelf.store, shelf.prefix + SUMMARY_FILE);
    ({ kept } = await carryForward(kept, { summary, verdicts: () => keyedVerdicts(run, summary), standing }, shelf));
  }
  if (kept !== undefined) await putBooks(kept);
  return kept;
}
