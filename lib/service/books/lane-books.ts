import type { Standing } from "../../contract/resources.ts";
import { type RunId, runName, type View, winningRun, winningRuns } from "../../ledger/lane.ts";
import type { LedgerEntry } from "../../ledger/ledger.ts";
import {
  type Books,
  carryForward,
  type KeptBooks,
  putBooks,
  readBooks,
  type Shelf,
} from "../../pipeline/books/books.ts";
import { addHeld, type StandingTotals } from "../../pipeline/books/standing.ts";
import { Totals } from "../../pipeline/books/totals.ts";
import type { Summary } from "../../reports/summary.ts";
import { getJson } from "../../storage/object-store.ts";
import { SUMMARY_FILE } from "../../storage/summary-file.ts";
import { storeOf } from "../aws/buckets.ts";
import { readRun } from "../batches/runs.ts";
import { holdings } from "../holdings/holdings.ts";
import { keyIn } from "../runtime/deployment.ts";
import type { Scans } from "../tasks/scans.ts";
import { keyedVerdicts } from "./earlier-verdicts.ts";

/** The few requests that any batch needs take about as long as reading this many entries. */
const BATCH_COST = 500;

/** These are the books after a run, whose shelf has their list of what is outstanding. */
interface Carried {
  readonly id: RunId;
  readonly books: Books;
}

interface Visit {
  readonly carried: Carried;
  readonly cost: number;
}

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
 * out from the ledger and the verdicts, once, in as many steps as `scans` needs. That takes about as long as an audit.
 */
export async function booksOf(view: View, scans: Scans): Promise<KeptBooks | undefined> {
  const last = lastRunOf(view);
  if (last === undefined) return undefined;
  return (await readBooks(shelfOf(last))) ?? workOut(view, last, scans);
}

async function standingIn(entries: AsyncIterable<LedgerEntry>): Promise<Record<string, Standing>> {
  const totals = new Totals();
  for await (const { key, records, isUnreadable } of holdings(entries)) {
    if (isUnreadable) throw new Error(`The ledger entry ${key} cannot be read. Run winnow audit.`);
    for (const record of records) addHeld(totals, record);
  }
  return totals.toJSON();
}

async function workOut(view: View, last: RunId, scans: Scans): Promise<KeptBooks | undefined> {
  const totals = new Totals();
  for await (const page of await scans.run({ name: "books", view, digest: standingIn })) totals.addAll(page);
  const standing = totals.toJSON();
  const visit = (id: RunId, before: Carried | undefined): Promise<Visit> => carryPast(id, before, standing);
  const carried = await scans.walk({ name: "books", items: winningRuns(view), visit });
  // The standing is the whole view's, so only the last batch's books are true, and only they are stored.
  const kept = carried && { ...shelfOf(last), books: carried.books };
  if (kept !== undefined) await putBooks(kept);
  return kept;
}

/** Writes the list of what was outstanding after one batch, unless that batch has its books already. */
async function carryPast(id: RunId, before: Carried | undefined, standing: StandingTotals): Promise<Visit> {
  const shelf = shelfOf(id);
  const own = await readBooks(shelf);
  if (own !== undefined) return { carried: { id, books: own.books }, cost: BATCH_COST };
  const run = await readRun(id);
  const summary = await getJson<Summary>(shelf.store, shelf.prefix + SUMMARY_FILE);
  const earlier = before && { ...shelfOf(before.id), books: before.books };
  const { kept } = await carryForward(
    earlier,
    { summary, verdicts: () => keyedVerdicts(run, summary), standing },
    shelf,
  );
  const cost = BATCH_COST + summary.records.sent + (before?.books.outstanding.records ?? 0);
  return { carried: { id, books: kept.books }, cost };
}
