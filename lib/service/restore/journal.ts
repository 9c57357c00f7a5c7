import { Refusal } from "../../core/refusal.ts";
import type { ItemTable, Journal, RecordItem } from "../../ledger/table.ts";
import { now, runtime } from "../runtime/runtime.ts";
import { blockOf, getRecord, newestFirst, putItems, putRecord } from "./journal-store.ts";

// A record is copied to the journal only once the table holds it. So a journal entry that the table lacks proves that
// the table was put back in time, and nothing may then be written that would begin a second history.

/** The ID of each restore's task begins with this. Its record must be written while the table is behind. */
export const RESTORE_TASK = "restore-";
/** A record in such a partition stands for ledger entries that were written together, and gives their object's name. */
export const ITEMS_PARTITION = "items/";

export const SESSIONS = "sessions";

/**
 * These partitions are not journalled. A restore works out the awaited uploads again, and must not bring back a session.
 * The totals of outstanding records are worked out and kept by a read, which must work while the table is behind.
 */
const PASSING_PARTITIONS = ["awaited", SESSIONS, "outstanding/", `task/${RESTORE_TASK}`];
/** An operator's action is recorded even while the table is behind, but is then kept out of the journal. */
const ACTIONS = "actions";
/** A function trusts its last look at the journal for this long. */
const TRUST_MILLISECONDS = 2000;

/** This records when each runtime last found the table up to date, and the newest stamp that it knows of. */
const lastLooks = new WeakMap<object, { at: number; stamp: number }>();

export const JOURNAL: Journal = {
  covers: ({ pk }) => !PASSING_PARTITIONS.some((start) => pk.startsWith(start)),

  async stamp(table, key, before) {
    if (!this.covers(key)) return undefined;
    const look = await lookAtJournal(table);
    if (look === undefined) {
      if (key.pk === ACTIONS) return undefined;
      throw tableBehind();
    }
    // A stamp is the time in milliseconds, but never goes back with a clock.
    look.stamp = Math.max(now().getTime(), look.stamp + 1, (before?.stamp ?? 0) + 1);
    return look.stamp;
  },

  async copyRecord(item) {
    if (item.stamp !== undefined) await putRecord(item, item.stamp);
  },

  copyOfItems() {
    const blocks: Buffer[] = [];
    return {
      add(items) {
        if (items.length > 0) blocks.push(blockOf(items));
      },
      async store(table) {
        if (blocks.length === 0) return;
        const name = await putItems(blocks);
        await table.create<string>({ pk: ITEMS_PARTITION + name, sk: "items" }, name);
      },
    };
  },
};

export function tableBehind(): Refusal {
  return new Refusal(
    "table-behind",
    "Winnow's table has been put back in time, and lacks work that its buckets hold. " +
      'Nothing can be sent, changed or exported until an operator has run "winnow restore".',
  );
}

/** Says whether the table lacks the journal's newest entry. */
export async function isBehind(table: ItemTable): Promise<boolean> {
  return (await lookAtJournal(table)) === undefined;
}

export async function holds(table: ItemTable, { pk, sk, revision }: RecordItem): Promise<boolean> {
  return ((await table.getItem({ pk, sk }))?.revision ?? 0) >= revision;
}

/** Returns undefined if the table is behind. */
async function lookAtJournal(table: ItemTable): Promise<{ stamp: number } | undefined> {
  const at = now().getTime();
  const last = lastLooks.get(runtime());
  if (last !== undefined && Math.abs(at - last.at) < TRUST_MILLISECONDS) return last;
  const { value: newest } = await newestFirst(1).next();
  if (newest !== undefined && !(await holds(table, await getRecord(newest)))) return undefined;
  const look = { at, stamp: Math.max(last?.stamp ?? 0, newest?.stamp ?? 0) };
  lastLooks.set(runtime(), look);
  return look;
}
