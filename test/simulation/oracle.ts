import { readSettings } from "../../lib/core/settings.ts";
import { bufferSource } from "../../lib/input/source.ts";
import { laneName } from "../../lib/ledger/lane.ts";
import { readBooks } from "../../lib/pipeline/books/books.ts";
import { RULE_SET } from "../../lib/pipeline/rule-set.ts";
import { runStages } from "../../lib/pipeline/run-stages.ts";
import { openReference } from "../../lib/reference/open.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";

const EMPTY = { entries: new Map(), yearToDate: {}, writes: 0 };

/**
 * What the lanes should come to: the stages run once over each batch, in order, with a Map for a ledger. None of the
 * service's code takes part. Only timing decides how far a batch sees into other years, so that is taken from its run.
 */
export class Oracle {
  /** By lane, its batches in order. The auditor sets these before it asks for any state. */
  inputs = new Map();
  #states = new Map();
  #reference = new MemoryStore();
  #cloud;
  #witness;

  constructor(cloud, witness) {
    this.#cloud = cloud;
    this.#witness = witness;
    for (const [name, { bytes }] of cloud.s3.objects) {
      if (name.startsWith("data/reference/")) this.#reference.objects.set(name.slice("data/".length), bytes);
    }
  }

  /** A generation of a lane after batch `committed`. An abandoned batch has no `files`. */
  stateAt(view, committed = view.committed) {
    const name = `${laneName(view)}/g${view.generation}/${committed}`;
    if (!this.#states.has(name)) this.#states.set(name, committed === 0 ? EMPTY : this.#judge(view, committed));
    return this.#states.get(name);
  }

  /** Element `n` is the state after batch `n`. */
  statesOf(view) {
    return Promise.all(Array.from({ length: view.committed + 1 }, (_, number) => this.stateAt(view, number)));
  }

  /** The state that a view showed, even if a restore lost its last commit and that batch was then abandoned. */
  stateShownBy(view) {
    const isCommitted = view.committed > 0 && view.attempts[view.committed] !== 0;
    return isCommitted ? this.#judge(view, view.committed, view) : this.stateAt(view);
  }

  async #judge(view, number, shown) {
    const before = await this.stateAt(view, number - 1);
    const input = this.inputs.get(laneName(view))[number - 1];
    if (input.isAbandoned && !shown) return { ...before, writes: 0, files: undefined };
    const { basis, attempts } = this.#witness.generation(view);
    const reference = number <= basis?.through ? basis.reference : input.reference;
    const { otherYears } = this.#witness.run({ ...view, number, attempt: (shown?.attempts ?? attempts)[number] ?? 1 });
    return this.judge(before, { ...input, reference }, otherYears);
  }

  /** The state that one file leads to from another. */
  async judge(before, { identity, reference, ...input }, otherYears) {
    const read = async ({ key, year = identity.year }) => {
      const other = otherYears.find((each) => each.year === year);
      const state = year === identity.year ? before : other && (await this.stateAt(other));
      return state?.entries.get(key);
    };
    const after = { entries: new Map(before.entries), writes: 0 };
    const ledger = {
      read: (lookups) => Promise.all(lookups.map(read)),
      async write(_shard, blocks) {
        const changes = (await Array.fromAsync(blocks)).flat();
        after.writes += changes.length;
        for (const { key, value } of changes) after.entries.set(key, value);
      },
    };
    const job = {
      batch: { ...identity, ruleSet: RULE_SET, reference },
      settings: readSettings(this.#cloud.environment),
      suspended: input.suspended,
      yearToDate: before.yearToDate,
      workPrefix: "",
      resultPrefix: "",
      keepVerdicts: true,
      ...(input.isDryRun && { dryRun: true }),
    };
    const results = new MemoryStore();
    const ports = { work: new MemoryStore(), results, tables: await openReference(this.#reference, reference), ledger };
    const upload = { source: bufferSource(Buffer.from(input.content)), fromAgency: input.fromAgency };
    const { yearToDate } = await runStages(job, { ...ports, booksBefore: async () => before.books }, upload);
    return { ...after, yearToDate, files: results.objects, books: await readBooks({ store: results, prefix: "" }) };
  }
}
