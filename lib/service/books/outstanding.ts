import type { OutstandingRecord } from "../../contract/books.ts";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { type LaneId, laneName, viewAt } from "../../ledger/lane.ts";
import { type Books, OUTSTANDING_FILE } from "../../pipeline/books/books.ts";
import { isDismissed, isSelected, type OpenRecord, OpenTally } from "../../pipeline/books/open-records.ts";
import { objectLines } from "../../storage/object-lines.ts";
import { findLane } from "../batches/batches.ts";
import { now } from "../runtime/runtime.ts";
import { addDismissal, listDismissals, outstandingTotals, undismissed } from "./dismissals.ts";
import { readyBooks } from "./ready-books.ts";

const PAGE = 500;
const DAY_MILLISECONDS = 86_400_000;

export function describeOpen(
  { aip, year }: LaneId,
  { messages, received }: Books,
  record: OpenRecord,
): OutstandingRecord {
  const { batch, line, type, policy, key, verdict, amount, firstBatch, rules } = record;
  const since = received[firstBatch] as string;
  const ageDays = Math.max(0, Math.floor((now().getTime() - Date.parse(since)) / DAY_MILLISECONDS));
  const reasons = [...new Set(rules)].flatMap((rule) => (messages[rule] ? { rule, message: messages[rule] } : []));
  return {
    aip,
    year,
    batch,
    line,
    recordType: type,
    policy,
    key,
    verdict,
    amount,
    firstBatch,
    since,
    ageDays,
    reasons,
  };
}

/** A cursor names the batch that the first page was read at, so that later pages are of the same list. */
export async function listOutstanding(request: RequestOf<"listOutstanding">): Promise<ResponseOf<"listOutstanding">> {
  const { limit = PAGE, cursor } = request;
  const head = await findLane(request);
  const [generation, committed, from = 0] = cursor?.split(".").map(Number) ?? [head.live.generation];
  if (generation !== head.live.generation)
    throw new Refusal(
      "conflict",
      `The ledger of ${laneName(head)} has been replaced since the first page. Start again.`,
    );
  const view = viewAt(head.live, committed);
  const kept = await readyBooks(view);
  if (kept === "preparing") return { totals: null, records: [] };
  const dismissals = await listDismissals(head);
  const totals = await outstandingTotals(kept, dismissals);
  const records: OutstandingRecord[] = [];
  if (kept === undefined || totals.records === 0) return { totals, records };
  let offset = from;
  for await (const line of objectLines(kept.store, kept.prefix + OUTSTANDING_FILE, from)) {
    if (offset === from && !line.startsWith('{"batch"'))
      throw new Refusal("bad-request", "The cursor is not one that this route gave.");
    const record = JSON.parse(line) as OpenRecord;
    if (isSelected(record, request) && !isDismissed(record, dismissals)) {
      if (records.length === limit) return { totals, records, cursor: `${generation}.${view.committed}.${offset}` };
      records.push(describeOpen(head, kept.books, record));
    }
    offset += Buffer.byteLength(line) + 1;
  }
  return { totals, records };
}

export async function dismiss(request: RequestOf<"dismiss">, by: string): Promise<ResponseOf<"dismiss">> {
  const { batch, policy, recordType, key, reason } = request;
  const head = await findLane(request);
  const kept = await readyBooks(head.live);
  if (kept === "preparing")
    throw new Refusal(
      "conflict",
      `What is outstanding in ${laneName(head)} is still being worked out. Try again shortly.`,
    );
  const dismissal = { batch, policy, recordType, key, through: head.live.committed };
  const tally = new OpenTally();
  for await (const records of undismissed(kept, await listDismissals(head)))
    for (const record of records) if (isSelected(record, dismissal)) tally.add(record);
  const dismissed = tally.toJSON();
  if (dismissed.records > 0) await addDismissal(head, dismissal, by, reason);
  return { dismissed };
}
