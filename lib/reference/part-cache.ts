import { setImmediate } from "node:timers/promises";
import { NotFetched } from "../lookups/tables.ts";

/** Something that is fetched when a look-up needs it, and may be dropped again. */
export interface Part<T> {
  readonly name: string;
  /** Its stored bytes. A part of size 0 is never dropped. */
  readonly size: number;
  load(): Promise<T>;
  value: T | undefined;
  /** The cache's `round` when it was last looked at. */
  used: number;
  loading: Promise<void> | undefined;
}

export function part<T>(name: string, size: number, load: () => Promise<T>): Part<T> {
  return { name, size, load, value: undefined, used: 0, loading: undefined };
}

/**
 * Holds about `capacity` bytes of parts, dropping the least recently used.
 *
 * A policy is judged again from its start after each fetch, so dropping a part that it has used would set it back,
 * perhaps for ever. An attempt is synchronous, so all that it used bears the round in which it was cut short, and
 * nothing so recent is dropped while its fetch is under way. The cache outgrows its capacity rather than do that.
 */
export class PartCache {
  private readonly capacity: number;
  private readonly resident = new Set<Part<unknown>>();
  private readonly waiting = new Set<{ readonly round: number }>();
  private size = 0;
  private round = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** Returns the values of these parts. Throws one `NotFetched` for all that are missing. */
  need<T>(parts: readonly Part<T>[]): T[] {
    const values: T[] = [];
    for (const each of parts) {
      each.used = this.round;
      if (each.value !== undefined) values.push(each.value);
    }
    if (values.length === parts.length) return values;
    throw this.notFetched(parts.filter(({ value }) => value === undefined));
  }

  private notFetched(missing: readonly Part<unknown>[]): NotFetched {
    const attempt = { round: this.round };
    // This is control flow, and a stack trace would be most of its cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    const signal = new NotFetched(missing.at(0)?.name ?? "", () => this.fetch(missing, { ...attempt }));
    Error.stackTraceLimit = stackTraceLimit;
    return signal;
  }

  private async fetch(parts: readonly Part<unknown>[], attempt: { readonly round: number }): Promise<void> {
    this.waiting.add(attempt);
    try {
      if (this.size > this.capacity) {
        // Waiting for a new turn of the event loop ensures that no other policy is between the end of its fetch and its
        // next attempt.
        await setImmediate();
        this.evict();
      }
      await Promise.all(parts.map((each) => this.load(each)));
    } finally {
      this.waiting.delete(attempt);
      this.round++;
    }
  }

  private async load(each: Part<unknown>): Promise<void> {
    if (each.value !== undefined) return;
    each.loading ??= each
      .load()
      .then((value) => {
        each.value = value;
        each.used = this.round;
        this.size += each.size;
        if (each.size > 0) this.resident.add(each);
      })
      .finally(() => {
        each.loading = undefined;
      });
    await each.loading;
  }

  private evict(): void {
    let spared = this.round;
    for (const { round } of this.waiting) spared = Math.min(spared, round);
    const idle = [...this.resident].filter(({ used }) => used < spared).sort((a, b) => a.used - b.used);
    for (const each of idle) {
      // Freeing a fifth of the capacity at once means that the sort is seldom needed.
      if (this.size <= this.capacity * 0.8) return;
      each.value = undefined;
      this.size -= each.size;
      this.resident.delete(each);
    }
  }
}
