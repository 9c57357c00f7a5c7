import { type Head, newHead } from "./head.ts";
import { type LaneId, laneName } from "./lane.ts";
import type { ItemTable, Key } from "./table.ts";

/** Heads share a partition, so that one query lists the lanes. A batch writes its head twice. */
export const LANES = "lanes";

function keyOf(lane: LaneId): Key {
  return { pk: LANES, sk: laneName(lane) };
}

export async function readHead(table: ItemTable, lane: LaneId): Promise<Head> {
  return (await table.get<Head>(keyOf(lane))) ?? newHead(lane);
}

/** Reads a head for work that outlives the lane's own, such as a payment, so that no restore can end up behind it. */
export async function readJournalledHead(table: ItemTable, lane: LaneId): Promise<Head> {
  return (await table.getJournalled<Head>(keyOf(lane))) ?? newHead(lane);
}

/** Stores the head of a new lane, if need be. `revise` must be idempotent. */
export function changeHead(table: ItemTable, lane: LaneId, revise: (head: Head) => Head): Promise<Head> {
  return table.change<Head>(keyOf(lane), (head) => revise(head ?? newHead(lane)));
}

/** In the order of their names. */
export async function listHeads(
  table: ItemTable,
  { aip, year }: { readonly aip?: string | undefined; readonly year?: number | undefined },
): Promise<Head[]> {
  const heads = await table.list<Head>(LANES, aip === undefined ? {} : { from: `${aip}/`, to: `${aip}/~` });
  return heads.filter((head) => year === undefined || head.year === year);
}
