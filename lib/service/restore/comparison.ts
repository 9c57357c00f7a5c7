import pMap from "p-map";
import type { RecordItem } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";
import { holds } from "./journal.ts";
import { getRecord, type JournalEntry, newestFirst } from "./journal-store.ts";

/** A write lands within this long of its stamp: no function runs for more than 15 minutes. */
const IN_FLIGHT_MILLISECONDS = 3_600_000;
/** The partitions of a DynamoDB backup are not copied at quite the same moment. */
const SKEW_MILLISECONDS = 60_000;
const AT_ONCE = 50;

export interface Comparison {
  /** This has the journal's last revision of each record that is missing or outdated in the table, the oldest first. */
  readonly missing: readonly RecordItem[];
  /** These are the records that the table holds from about the time to which it was put back. */
  readonly lastHeld: readonly RecordItem[];
}

/**
 * A table that was put back in time holds all that was written before that time. So the search goes back only until it
 * finds a record that the table holds, and that is well before all those that it lacks.
 */
export async function compareWithJournal(): Promise<Comparison> {
  const missing: RecordItem[] = [];
  const held: RecordItem[] = [];
  const comparison = (): Comparison => {
    const since = (missing.at(-1)?.stamp ?? Number.POSITIVE_INFINITY) - SKEW_MILLISECONDS;
    return { missing: missing.toReversed(), lastHeld: held.filter(({ stamp = 0 }) => stamp >= since) };
  };
  let horizon: number | undefined;
  for await (const entries of lastRevisions()) {
    const examined = await pMap(entries, async (entry) => {
      const item = await getRecord(entry);
      return { item, stamp: entry.stamp, isHeld: await holds(table(), item) };
    });
    for (const { item, stamp, isHeld } of examined) {
      if (horizon === undefined || !isHeld) horizon = stamp - IN_FLIGHT_MILLISECONDS;
      if (isHeld && stamp < horizon) return comparison();
      (isHeld ? held : missing).push(item);
    }
  }
  return comparison();
}

/** Gives each record's last revision, the newest first and some at a time. */
async function* lastRevisions(): AsyncGenerator<JournalEntry[]> {
  const seen = new Set<string>();
  const some: JournalEntry[] = [];
  for await (const entry of newestFirst()) {
    if (seen.has(entry.record)) continue;
    seen.add(entry.record);
    if (some.push(entry) === AT_ONCE) yield some.splice(0);
  }
  yield some;
}
