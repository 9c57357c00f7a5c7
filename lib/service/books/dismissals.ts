import { createHash } from "node:crypto";
import type { OutstandingTotals } from "../../contract/books.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import type { Key } from "../../ledger/table.ts";
import { type KeptBooks, NO_BOOKS, openRecordsOf } from "../../pipeline/books/books.ts";
import { type Dismissal, isDismissed, type OpenRecord, OpenTally } from "../../pipeline/books/open-records.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";

// A dismissal belongs to the lane and to no generation, so it outlasts a promotion. It is applied as the books are read.

const digestOf = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");
const partitionOf = (lane: LaneId): string => `dismissals/${laneName(lane)}`;

export function listDismissals(lane: LaneId): Promise<Dismissal[]> {
  return table().list<Dismissal>(partitionOf(lane));
}

/** A dismissal is named by what it covers, so a request that is sent again adds nothing. */
export async function addDismissal(lane: LaneId, dismissal: Dismissal, by: string, reason: string): Promise<void> {
  const key = { pk: partitionOf(lane), sk: digestOf(dismissal) };
  await table().create(key, { ...dismissal, by, reason, at: now().toISOString() });
}

export async function* undismissed(
  kept: KeptBooks | undefined,
  dismissals: readonly Dismissal[],
): AsyncGenerator<OpenRecord[]> {
  for await (const records of openRecordsOf(kept)()) yield records.filter((record) => !isDismissed(record, dismissals));
}

/** With dismissals, the list has to be read through. That is done once for each batch and set of dismissals. */
export async function outstandingTotals(
  kept: KeptBooks | undefined,
  dismissals: readonly Dismissal[],
): Promise<OutstandingTotals> {
  const { outstanding } = kept?.books ?? NO_BOOKS;
  if (dismissals.length === 0 || outstanding.records === 0) return outstanding;
  const key: Key = { pk: `outstanding/${kept?.prefix}`, sk: digestOf(dismissals) };
  const known = await table().get<OutstandingTotals>(key);
  if (known !== undefined) return known;
  const tally = new OpenTally();
  for await (const records of undismissed(kept, dismissals)) for (const record of records) tally.add(record);
  return table().create(key, tally.toJSON());
}
