import { type LaneId, laneName } from "./lane.ts";
import { type ItemTable, type Key, sortable } from "./table.ts";

/** What is fixed about a batch when it is received, and holds for every run of it. */
export interface Receipt {
  readonly uploadId: string;
  readonly name?: string | undefined;
  readonly fromAgency: boolean;
  readonly receivedAt: string;
  readonly reference: string | null;
  readonly suspended: readonly string[];
}

export interface Slot extends Receipt {
  readonly number: number;
  /** This is written before the head, so it counts only if the head says that the batch is abandoned. */
  readonly abandoned?: { readonly by: string; readonly at: string; readonly reason: string };
}

function partitionOf(lane: LaneId): string {
  return `batches/${laneName(lane)}`;
}

export function slotKey(lane: LaneId, number: number): Key {
  return { pk: partitionOf(lane), sk: sortable(number) };
}

/**
 * Gives an upload its batch number. `floor` is a number that was taken, or zero, and is the same for every try at one
 * upload. Each try walks up from it to the first slot that is free or already the upload's, so all tries agree, and no
 * slot is left empty.
 */
export async function takeSlot(table: ItemTable, lane: LaneId, floor: number, receipt: Receipt): Promise<number> {
  for (let number = floor + 1; ; number++) {
    const slot = await table.create<Slot>(slotKey(lane, number), { ...receipt, number });
    if (slot.uploadId === receipt.uploadId) return number;
  }
}

export function readSlot(table: ItemTable, lane: LaneId, number: number): Promise<Slot | undefined> {
  return table.get<Slot>(slotKey(lane, number));
}

/** Lists a lane's slots, the newest first. */
export function listSlots(
  table: ItemTable,
  lane: LaneId,
  { first = 1, last, limit }: { readonly first?: number; readonly last?: number | undefined; readonly limit?: number },
): Promise<Slot[]> {
  const to = last === undefined ? "~" : sortable(last);
  return table.list<Slot>(partitionOf(lane), { from: sortable(first), to, backwards: true }, limit);
}

export async function lastNumber(table: ItemTable, lane: LaneId): Promise<number> {
  const [newest] = await listSlots(table, lane, { limit: 1 });
  return newest?.number ?? 0;
}

export async function noteAbandoned(table: ItemTable, lane: LaneId, slot: Slot): Promise<void> {
  await table.change<Slot>(slotKey(lane, slot.number), () => slot);
}
