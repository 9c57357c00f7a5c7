import { createHash } from "node:crypto";
import { FORMAT_VERSION, UnknownVersion } from "../../core/format-version.ts";
import type { View } from "../../ledger/lane.ts";
import { type LedgerEntry, PAGE_ENTRIES } from "../../ledger/ledger.ts";
import { pack, unpack } from "../../ledger/packing.ts";
import { storeOf } from "../aws/buckets.ts";
import { ledger } from "../holdings/ledger.ts";
import { countVariable } from "../runtime/runtime.ts";

// A lane may be too large for one invocation. It is therefore read a page at a time, and a digest of each page is kept.
// When a step has read its share, the work stops. The next step runs it again from the top, on the same subject, and
// goes on from the page that it reached. So the work must change nothing before its last scan.

/** A step also ends after this many characters of values, since a few large policies take as long as many small ones. */
const STEP_CHARACTERS = 500_000_000;

export interface Scan<Digest> {
  /** The name must be unique among the scans of one piece of work. */
  readonly name: string;
  readonly view: View;
  readonly prefix?: string;
  /** Reads all of a page's entries, which are in the order of their keys, and returns plain JSON. */
  digest(entries: AsyncIterable<LedgerEntry>): Promise<Digest>;
}

/** A walk carries a value through a list, which must be the same in every step. A step never stops within an item. */
export interface Walk<Item, Carried> {
  /** The name must be unique among the walks of one piece of work. */
  readonly name: string;
  readonly items: readonly Item[];
  /** Returns the next value, as plain JSON, and the number of entries that take about as long to read as this item did. */
  visit(item: Item, carried: Carried | undefined): Promise<{ readonly carried: Carried; readonly cost: number }>;
}

/** Each call must be awaited before the next is made. */
export interface Scans {
  /** Returns the digests of all the pages, in order. */
  run<Digest>(scan: Scan<Digest>): Promise<AsyncIterable<Digest>>;
  /** Returns the value that was carried past the last item, or undefined if there are no items. */
  walk<Item, Carried>(walk: Walk<Item, Carried>): Promise<Carried | undefined>;
}

export interface SteppedWork<Subject, Result> {
  /** The work's checkpoints and digests are kept under this prefix, in the work area. */
  readonly folder: string;
  /** This names the checkpoint that the last step returned. The first step has none. */
  readonly from: string | undefined;
  /** Gives the first step its subject, as plain JSON. Later steps take it from the checkpoint. */
  begin(): Promise<Subject>;
  work(subject: Subject, scans: Scans): Promise<Result>;
}

interface Progress {
  /** These are the names of the digests that are stored. */
  readonly pages: string[];
  after?: string | undefined;
  done?: boolean;
}

interface Checkpoint<Subject = unknown> {
  readonly subject: Subject;
  readonly scans: Record<string, Progress>;
  readonly walks: Record<string, { readonly visited: number; readonly carried?: unknown }>;
}

class StepIsFull extends Error {}

/** Does one step's share of some work. Returns its result, or else the checkpoint from which the next step must go on. */
export async function takeStep<Subject, Result>({
  folder,
  from,
  begin,
  work,
}: SteppedWork<Subject, Result>): Promise<{ readonly result: Result } | { readonly checkpoint: string }> {
  const state: Checkpoint<Subject> =
    from === undefined ? { subject: await begin(), scans: {}, walks: {} } : await load(folder, from);
  const step = new Step(folder, state);
  try {
    return { result: await work(state.subject, step) };
  } catch (error) {
    if (!(error instanceof StepIsFull)) throw error;
  }
  return { checkpoint: await step.save() };
}

class Step implements Scans {
  private readonly folder: string;
  private readonly state: Checkpoint;
  /** These are the digests of this step's pages. A lane that is finished in one step never stores them. */
  private readonly fresh: [Progress, unknown][] = [];
  private entriesLeft = countVariable("stepEntries", PAGE_ENTRIES);
  private charactersLeft = STEP_CHARACTERS;

  constructor(folder: string, state: Checkpoint) {
    this.folder = folder;
    this.state = state;
  }

  async run<Digest>(scan: Scan<Digest>): Promise<AsyncIterable<Digest>> {
    const { folder } = this;
    const progress = this.state.scans[scan.name] ?? { pages: [] };
    this.state.scans[scan.name] = progress;
    const last = progress.done ? [] : [await this.readPage(scan, progress)];
    if (!progress.done) throw new StepIsFull();
    async function* digests(): AsyncGenerator<Digest> {
      for (const name of progress.pages) yield await load<Digest>(folder, name);
      yield* last;
    }
    return digests();
  }

  async walk<Item, Carried>({ name, items, visit }: Walk<Item, Carried>): Promise<Carried | undefined> {
    let { visited, carried } = this.state.walks[name] ?? { visited: 0 };
    for (const item of items.slice(visited)) {
      this.stopIfFull();
      const next = await visit(item, carried as Carried | undefined);
      this.entriesLeft -= next.cost;
      carried = next.carried;
      this.state.walks[name] = { visited: ++visited, carried };
    }
    return carried as Carried | undefined;
  }

  async save(): Promise<string> {
    for (const [progress, digest] of this.fresh) progress.pages.push(await store(this.folder, digest));
    return store(this.folder, this.state);
  }

  private stopIfFull(): void {
    if (this.entriesLeft <= 0 || this.charactersLeft <= 0) throw new StepIsFull();
  }

  private async readPage<Digest>({ view, prefix, digest }: Scan<Digest>, progress: Progress): Promise<Digest> {
    this.stopIfFull();
    const page = await ledger().page(view, { prefix, after: progress.after, limit: this.entriesLeft });
    let { next } = page;
    const made = await digest(
      this.charged(page.entries, (key) => {
        next = key;
      }),
    );
    this.fresh.push([progress, made]);
    progress.after = next;
    progress.done = next === undefined;
    return made;
  }

  /** Counts entries against the step's share. If their values use it up, it stops early, and says after which key. */
  private async *charged(
    entries: AsyncIterable<LedgerEntry>,
    onStop: (key: string) => void,
  ): AsyncGenerator<LedgerEntry> {
    for await (const entry of entries) {
      yield entry;
      this.entriesLeft--;
      this.charactersLeft -= entry.value.length;
      if (this.charactersLeft <= 0) return onStop(entry.key);
    }
  }
}

/** An object is named by its content, so that no try can replace what another stored. */
async function store(folder: string, content: unknown): Promise<string> {
  const text = JSON.stringify({ version: FORMAT_VERSION, content });
  const name = `${createHash("sha256").update(text).digest("hex")}.json.gz`;
  await storeOf("work").put(folder + name, pack(text));
  return name;
}

async function load<T>(folder: string, name: string): Promise<T> {
  const { version, content } = JSON.parse(unpack(await storeOf("work").get(folder + name)));
  if (version !== FORMAT_VERSION) throw new UnknownVersion(folder + name, version);
  return content as T;
}
