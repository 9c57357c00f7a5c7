import type { Fact, Place } from "../../formats/format.ts";
import type { ObjectStore } from "../../storage/object-store.ts";
import type { Job } from "../job.ts";
import { Arena, type Pieces } from "./arena.ts";
import { workFiles } from "./files.ts";
import { factHash } from "./hash.ts";
import { isAmong } from "./repeats.ts";

/*
 * A shard's facts are two objects. Most facts concern nobody else, and the first is enough to show it.
 *   hashes   a float64 for each fact
 *   facts    kind, position, line and the end of its key (4 × uint32) for each; then the keys, in UTF-8
 */
export const FACT_KINDS = { unique: 0, states: 1, asks: 2 } as const;
const NUMBERS = 4;
const KEY_END = 3;
const EXPECTED_BYTES = 1024 * 1024;

export interface ShardFact extends Place {
  readonly key: string;
  readonly kind: number;
}

export class FactWriter {
  private readonly arena = new Arena(NUMBERS, EXPECTED_BYTES);

  add(facts: readonly Fact[] | undefined, kind: number): void {
    if (facts === undefined) return;
    for (const { key, at } of facts) {
      const first = this.arena.add(key);
      const { numbers } = this.arena;
      numbers[first] = kind;
      numbers[first + 1] = at.position;
      numbers[first + 2] = at.line;
    }
  }

  /** Stores the facts, and returns how many there were. This object cannot be used afterwards. */
  async write(work: ObjectStore, job: Job, shard: number): Promise<number> {
    const pieces = this.arena.take(0);
    const hashes = hashKeys(pieces);
    const facts = Buffer.concat([
      new Uint8Array(pieces.numbers.buffer, pieces.numbers.byteOffset, pieces.count * NUMBERS * 4),
      pieces.bytes.subarray(0, pieces.bounds[pieces.count]),
    ]);
    this.arena.release();
    const files = workFiles(job);
    await Promise.all([
      work.put(files.facts(shard), facts),
      work.put(files.hashes(shard), new Uint8Array(hashes.buffer)),
    ]);
    return pieces.count;
  }
}

/** Returns the hash of each key, and notes in `numbers` where each key ends. */
function hashKeys({ bytes, count, bounds, numbers }: Pieces): Float64Array {
  const hashes = new Float64Array(count);
  for (let fact = 0; fact < count; fact++) {
    hashes[fact] = factHash(bytes, bounds[fact] as number, bounds[fact + 1] as number);
    numbers[fact * NUMBERS + KEY_END] = bounds[fact + 1] as number;
  }
  return hashes;
}

export async function readHashes(work: ObjectStore, job: Job, shard: number): Promise<Float64Array> {
  return new Float64Array(...aligned(await work.get(workFiles(job).hashes(shard)), 8));
}

/** Returns the arguments for a typed array over the bytes, which are copied only if they are not aligned to `size`. */
function aligned(bytes: Uint8Array, size: number): [buffer: ArrayBufferLike, offset: number, length: number] {
  const { buffer, byteOffset, length } = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
  return [buffer, byteOffset, Math.floor(length / size)];
}

/** Reads those of a shard's facts whose hashes are in `wanted`, which must be sorted. */
export async function readFacts(
  work: ObjectStore,
  job: Job,
  shard: number,
  wanted: Float64Array,
): Promise<ShardFact[]> {
  const hashes = await readHashes(work, job, shard);
  const indexes = indexesOf(hashes, wanted);
  if (indexes.length === 0) return [];
  const bytes = await work.get(workFiles(job).facts(shard));
  const keys = bytes.subarray(hashes.length * NUMBERS * 4);
  const numbers = new Uint32Array(...aligned(bytes, 4));
  return indexes.map((index) => {
    const [kind, position, line, end] = numbers.subarray(index * NUMBERS);
    const start = index === 0 ? 0 : numbers[(index - 1) * NUMBERS + KEY_END];
    return { key: keys.toString("utf8", start, end), kind, position, line } as ShardFact;
  });
}

function indexesOf(hashes: Float64Array, wanted: Float64Array): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < hashes.length; index++) if (isAmong(wanted, hashes[index] as number)) indexes.push(index);
  return indexes;
}
