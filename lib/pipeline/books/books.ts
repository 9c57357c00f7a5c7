import type { OutstandingTotals } from "../../contract/books.ts";
import { FORMAT_VERSION, UnknownVersion } from "../../core/format-version.ts";
import type { Progress, Summary } from "../../reports/summary.ts";
import { jsonBlocks } from "../../storage/object-lines.ts";
import { getJson, MissingObject, type ObjectStore, putJson } from "../../storage/object-store.ts";
import { type OpenRecord, OpenTally } from "./open-records.ts";
import { type BatchVerdicts, type Blocks, OutstandingFold } from "./outstanding.ts";
import type { StandingTotals } from "./standing.ts";

// A lane's books say what stands and what is outstanding. Each run writes them beside its results, from the books of
// the batch before it. So they belong to one attempt and one generation, and a replay or a promotion needs nothing more.

const BOOKS_FILE = "books.json";
export const OUTSTANDING_FILE = "outstanding.jsonl";

export interface Books {
  readonly version: typeof FORMAT_VERSION;
  readonly standing: StandingTotals;
  readonly outstanding: OutstandingTotals;
  /** This maps each Rule ID among the outstanding records' errors to its message. */
  readonly messages: Readonly<Record<string, string>>;
  /** This maps the number of each batch that first rejected an outstanding record to its received time. */
  readonly received: Readonly<Record<string, string>>;
}

/** A shelf is the place in a store where a run's books are read or written. */
export interface Shelf {
  readonly store: ObjectStore;
  readonly prefix: string;
}

export interface KeptBooks extends Shelf {
  readonly books: Books;
}

/** These are the books of a lane that has no batch. */
export const NO_BOOKS: Books = {
  version: FORMAT_VERSION,
  standing: {},
  outstanding: new OpenTally().toJSON(),
  messages: {},
  received: {},
};

/** Returns undefined for a run of a release that kept no books. */
export async function readBooks(shelf: Shelf): Promise<KeptBooks | undefined> {
  try {
    const books = await getJson<Books>(shelf.store, shelf.prefix + BOOKS_FILE);
    if (books.version !== FORMAT_VERSION) throw new UnknownVersion(shelf.prefix + BOOKS_FILE, books.version);
    return { ...shelf, books };
  } catch (error) {
    if (error instanceof MissingObject) return undefined;
    throw error;
  }
}

export function openRecordsOf(kept: KeptBooks | undefined): Blocks<OpenRecord> {
  if (kept === undefined || kept.books.outstanding.records === 0) return () => [];
  return () => jsonBlocks<OpenRecord>(kept.store, kept.prefix + OUTSTANDING_FILE);
}

export interface BookedBatch extends BatchVerdicts {
  readonly summary: Summary;
  /** These are the lane's accepted totals after the batch. */
  readonly standing: StandingTotals;
}

/** Writes the list of what is outstanding after a batch, and returns the books that go with it. */
export async function carryForward(
  before: KeptBooks | undefined,
  { summary, standing, ...verdicts }: BookedBatch,
  shelf: Shelf,
): Promise<{ kept: KeptBooks; progress: Progress }> {
  const { batch, records, findings } = summary;
  const earlier = before?.books ?? NO_BOOKS;
  const isQuiet = earlier.outstanding.records + records.rejected + records.escrow === 0;
  const fold = new OutstandingFold(batch.number, openRecordsOf(before), isQuiet ? { verdicts: () => [] } : verdicts);
  const errors = findings.rules.filter(({ severity }) => severity === "error");
  const known: Books["messages"] = {
    ...earlier.messages,
    ...Object.fromEntries(errors.map(({ rule, message }) => [rule, message])),
  };
  const messages: Record<string, string> = {};
  const received: Record<string, string> = {};
  const tally = new OpenTally();
  async function* lines(): AsyncGenerator<Uint8Array> {
    for await (const open of fold.records()) {
      for (const record of open) {
        tally.add(record);
        received[record.firstBatch] = earlier.received[record.firstBatch] ?? batch.receivedAt;
        for (const rule of record.rules) if (known[rule] !== undefined) messages[rule] = known[rule];
      }
      yield Buffer.from(open.map((record) => `${JSON.stringify(record)}\n`).join(""));
    }
  }
  if (!isQuiet) await shelf.store.putStream(shelf.prefix + OUTSTANDING_FILE, lines());
  const books = { version: FORMAT_VERSION, standing, outstanding: tally.toJSON(), messages, received } as const;
  return { kept: { ...shelf, books }, progress: fold.progress };
}

/** Writes books.json. Call it after the outstanding list is written, so that readable books always have their list. */
export function putBooks({ store, prefix, books }: KeptBooks): Promise<void> {
  return putJson(store, prefix + BOOKS_FILE, books);
}
