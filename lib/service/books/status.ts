import pMap from "p-map";
import type { LaneStatus } from "../../contract/books.ts";
import type { LaneFilter } from "../../contract/routes.ts";
import type { Head } from "../../ledger/head.ts";
import { listHeads } from "../../ledger/heads.ts";
import { listSlots } from "../../ledger/slots.ts";
import { byType } from "../../pipeline/books/standing.ts";
import { table } from "../aws/table.ts";
import { describeBatches } from "../batches/batches.ts";
import { listDismissals, outstandingTotals } from "./dismissals.ts";
import { readyBooks } from "./ready-books.ts";

export async function laneStatuses(filter: LaneFilter): Promise<LaneStatus[]> {
  return pMap(await listHeads(table(), filter), statusOf, { concurrency: 16 });
}

/** Returns a lane's status. It takes the same few reads however many batches and policies the lane has. */
async function statusOf(head: Head): Promise<LaneStatus> {
  const { aip, year, live } = head;
  const [lastBatch = null] = await describeBatches(head, await listSlots(table(), head, { limit: 1 }));
  const lane = { aip, year, lastBatch, unfinished: Math.max(0, (lastBatch?.number ?? 0) - live.committed) };
  const kept = await readyBooks(live);
  if (kept === "preparing") return { ...lane, standing: null, outstanding: null };
  const outstanding = await outstandingTotals(kept, await listDismissals(head));
  return { ...lane, standing: byType(kept?.books.standing ?? {}), outstanding };
}
