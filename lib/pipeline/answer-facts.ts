import pMap, { pMapIterable } from "p-map";
import type { Holders, Place } from "../formats/format.ts";
import { type ObjectStore, putJson } from "../storage/object-store.ts";
import type { Job } from "./job.ts";
import { FACT_KINDS, readFacts, readHashes, type ShardFact } from "./work/facts.ts";
import { type Answer, type ShardDependencies, workFiles } from "./work/files.ts";
import { repeatsAmong } from "./work/repeats.ts";

/** One pass compares at most this many keys exactly. The limit bounds memory when most of a batch is repeated. */
const KEYS_A_PASS = 500_000;
/** Up to this many facts stay in memory between being counted and being answered. The rest are read again. */
const FACTS_KEPT = 100_000;
/** The facts of this many shards are read at once. One shard's facts take a few MB. */
const AT_ONCE = { concurrency: 8 };

/**
 * Tells each shard who else holds the keys that it cares about. Only hashes that occur twice can matter, so a sort of
 * the hashes finds the few keys worth reading. Returns, for each shard, the passes that left it answers.
 */
export async function answerFacts(
  work: ObjectStore,
  job: Job,
  dependencies: readonly ShardDependencies[],
): Promise<number[][]> {
  const files = workFiles(job);
  const repeated = await repeatedHashes(work, job, dependencies);
  const answered = dependencies.map((): number[] => []);
  for (let pass = 0; pass * KEYS_A_PASS < repeated.length; pass++) {
    const wanted = repeated.subarray(pass * KEYS_A_PASS, (pass + 1) * KEYS_A_PASS);
    const holders = new Map<string, HolderCount>();
    const kept = new Map<number, ShardFact[]>();
    let seen = 0;
    const read = async (shard: number) => ({ shard, facts: await readFacts(work, job, shard, wanted) });
    for await (const { shard, facts } of pMapIterable(dependencies.keys(), read, AT_ONCE)) {
      seen += facts.length;
      if (seen <= FACTS_KEPT) kept.set(shard, facts);
      for (const fact of facts) {
        if (fact.kind === FACT_KINDS.asks) continue;
        const known = holders.get(fact.key);
        if (known === undefined) holders.set(fact.key, new HolderCount(fact));
        else known.add(fact);
      }
    }
    const answer = async (passes: number[], shard: number): Promise<void> => {
      const answers = (kept.get(shard) ?? (await readFacts(work, job, shard, wanted))).flatMap(
        ({ key, kind, position }): Answer[] => {
          const found = holders.get(key);
          const matters = kind === FACT_KINDS.asks || (kind === FACT_KINDS.unique && (found?.count ?? 0) > 1);
          return found !== undefined && matters ? [[position, key, found.toHolders()]] : [];
        },
      );
      if (answers.length === 0) return;
      await putJson(work, files.answers(shard, pass), answers);
      passes.push(pass);
    };
    await pMap(answered, answer, AT_ONCE);
  }
  return answered;
}

/** This class keeps `Holders` as one flat object to save memory, since a batch with every record doubled has millions. */
class HolderCount {
  count = 1;
  private position: number;
  private line: number;
  private secondPosition = 0;
  private secondLine = 0;

  constructor({ position, line }: Place) {
    this.position = position;
    this.line = line;
  }

  add({ position, line }: Place): void {
    if (position < this.position) {
      this.secondPosition = this.position;
      this.secondLine = this.line;
      this.position = position;
      this.line = line;
    } else if (this.count === 1 || position < this.secondPosition) {
      this.secondPosition = position;
      this.secondLine = line;
    }
    this.count++;
  }

  toHolders(): Holders {
    const first = [
      { position: this.position, line: this.line },
      { position: this.secondPosition, line: this.secondLine },
    ];
    return { count: this.count, first: first.slice(0, this.count) };
  }
}

async function repeatedHashes(
  work: ObjectStore,
  job: Job,
  dependencies: readonly ShardDependencies[],
): Promise<Float64Array> {
  const all = new Float64Array(dependencies.reduce((sum, { facts }) => sum + facts, 0));
  let size = 0;
  const read = ({ facts }: ShardDependencies, shard: number) =>
    facts > 0 ? readHashes(work, job, shard) : new Float64Array();
  for await (const hashes of pMapIterable(dependencies, read, AT_ONCE)) {
    all.set(hashes, size);
    size += hashes.length;
  }
  return repeatsAmong(all);
}
