import { createHash } from "node:crypto";
import { FORMAT_VERSION, UnknownVersion } from "../../core/format-version.ts";
import type { Head } from "../../ledger/head.ts";
import { readJournalledHead } from "../../ledger/heads.ts";
import type { LaneId, View } from "../../ledger/lane.ts";
import { type LedgerEntry, PAGE_ENTRIES } from "../../ledger/ledger.ts";
import { pack, unpack } from "../../ledger/packing.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { ledger } from "../holdings/ledger.ts";
import { keyIn } from "../runtime/deployment.ts";
import { countVariable } from "../runtime/runtime.ts";
import { changeTask, type TaskRecord } from "./tasks.ts";

// A lane may be too large for one invocation. A task therefore reads it a page at a time, and keeps a digest of each page.
// When a step has read its share, the work stops. The next step runs it again from the top, with the same head, and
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

export interface Scans {
  /** Returns the digests of all the pages, in order. Each call must be awaited before the next is made. */
  run<Digest>(scan: Scan<Digest>): Promise<AsyncIterable<Digest>>;
}

interface Progress {
  /** These are the keys of the digests that are stored. */
  readonly pages: string[];
  after?: string | undefined;
  done?: boolean;
}

interface Checkpoint {
  readonly head: Head;
  readonly scans: Record<string, Progress>;
}

class StepIsFull extends Error {}

/** Does a step's share of the work on a lane. Returns undefined if the task must take another step to finish it. */
export async function scanLane<Result>(
  task: TaskRecord,
  lane: LaneId,
  work: (head: Head, scans: Scans) => Promise<Result>,
): Promise<{ readonly result: Result } | undefined> {
  const { taskId, stepsDone, checkpoint: from } = task;
  const state: Checkpoint =
    from === undefined ? { head: await readJournalledHead(table(), lane), scans: {} } : await load(from);
  const step = new Step(state);
  try {
    return { result: await work(state.head, step) };
  } catch (error) {
    if (!(error instanceof StepIsFull)) throw error;
  }
  const checkpoint = await step.save(taskId);
  // Of two tries at one step, only the first to get here counts. They may have seen different heads.
  await changeTask(taskId, (now) => (now.stepsDone === stepsDone && now.checkpoint === from ? { checkpoint } : {}));
  return undefined;
}

class Step implements Scans {
  private readonly state: Checkpoint;
  /** These are the digests of this step's pages. A lane that is finished in one step never stores them. */
  private readonly fresh: [Progress, unknown][] = [];
  private entriesLeft = countVariable("stepEntries", PAGE_ENTRIES);
  private charactersLeft = STEP_CHARACTERS;

  constructor(state: Checkpoint) {
    this.state = state;
  }

  async run<Digest>(scan: Scan<Digest>): Promise<AsyncIterable<Digest>> {
    const progress = this.state.scans[scan.name] ?? { pages: [] };
    this.state.scans[scan.name] = progress;
    const last = progress.done ? [] : [await this.readPage(scan, progress)];
    if (!progress.done) throw new StepIsFull();
    async function* digests(): AsyncGenerator<Digest> {
      for (const key of progress.pages) yield await load<Digest>(key);
      yield* last;
    }
    return digests();
  }

  async save(taskId: string): Promise<string> {
    for (const [progress, digest] of this.fresh) progress.pages.push(await store(taskId, digest));
    return store(taskId, this.state);
  }

  private async readPage<Digest>({ view, prefix, digest }: Scan<Digest>, progress: Progress): Promise<Digest> {
    if (this.entriesLeft <= 0 || this.charactersLeft <= 0) throw new StepIsFull();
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
async function store(taskId: string, content: unknown): Promise<string> {
  const text = JSON.stringify({ version: FORMAT_VERSION, content });
  const key = keyIn("work", `tasks/${taskId}/${createHash("sha256").update(text).digest("hex")}.json.gz`);
  await storeOf("work").put(key, pack(text));
  return key;
}

async function load<T>(key: string): Promise<T> {
  const { version, content } = JSON.parse(unpack(await storeOf("work").get(key)));
  if (version !== FORMAT_VERSION) throw new UnknownVersion(key, version);
  return content as T;
}
