import { type LaneId, laneName } from "../../ledger/lane.ts";
import { CompactIndex } from "./compact-index.ts";
import { type Funding, identityOf, type LaneEscrow } from "./escrow.ts";
import type { Logged } from "./log.ts";
import { blocksOf, keptForGood, ListWriter, readList, type StoredList, storeList, unshelve } from "./shelf.ts";

/** A register holds all that has been exported for a lane, with its escrow as the last export saw it. It is never changed. */
export interface Register {
  readonly escrow: LaneEscrow;
  readonly exported: StoredList<Funding>;
  /** This lists every form of a check that has had dollars exported, to detect repeats. An old register has none. */
  readonly funded?: StoredList<Funding>;
}

/** This holds a lane's escrow, and what earlier exports have paid of it. */
export interface LaneBooks {
  readonly escrow: LaneEscrow;
  readonly register: Register | undefined;
}

/** This maps the name of each lane to the fundings that were paid in it. */
export type PaidByLane = Readonly<Record<string, StoredList<Funding>>>;

export async function readRegister(lane: LaneId, logged: Logged | undefined): Promise<Register | undefined> {
  const key = logged?.registers?.[laneName(lane)];
  return key === undefined ? undefined : unshelve<Register>("exports", key);
}

/** An old register kept no Disbursement Keys, so they are taken from the checks that stand accepted. */
export async function* fundedIn({ register, escrow }: LaneBooks): AsyncGenerator<readonly Funding[]> {
  if (register === undefined) return;
  if (register.funded !== undefined) return yield* blocksOf(register.funded);
  const exported = await readList(register.exported);
  const paid = new Map(exported.map((funding) => [identityOf(funding), funding.amount]));
  const isOtherForm = (funding: Funding): boolean => {
    const amount = paid.get(identityOf(funding));
    return amount !== undefined && (funding.parts !== undefined || funding.amount !== amount);
  };
  yield exported;
  for await (const block of blocksOf(escrow.accepted)) yield block.filter(isOtherForm);
}

/** Stores the lists of a lane's next register, and returns it. */
export async function nextRegister(
  books: LaneBooks,
  found: { readonly exported: Iterable<Funding>; readonly funded: readonly Funding[] },
): Promise<Register> {
  const { epoch, committed, accepted, awaiting, unchecked = [] } = books.escrow;
  return {
    escrow: {
      epoch,
      committed,
      accepted: await keptForGood(accepted),
      awaiting: await keptForGood(awaiting),
      unchecked: await keptForGood(unchecked),
    },
    exported: await storeList("exports", found.exported, books.register?.exported),
    funded: await nextFunded(books, found.funded),
  };
}

const formOf = ({ firstBatch: _, ...form }: Funding): Funding => form;
const formText = (funding: Funding): string => JSON.stringify(formOf(funding));

/** Each form of a check is kept once, however often it is sent or exported. */
async function nextFunded(books: LaneBooks, funded: readonly Funding[]): Promise<StoredList<Funding>> {
  const writer = new ListWriter("exports", books.register?.funded);
  const unlisted = new CompactIndex(funded, formText);
  for await (const block of fundedIn(books)) {
    for (const funding of block) unlisted.pop(formText(funding));
    await writer.add(block.map(formOf));
  }
  for (const funding of funded) if (unlisted.pop(formText(funding)) !== undefined) await writer.add([formOf(funding)]);
  return writer.finish();
}
