import type { Verdict } from "../../formats/format.ts";
import type { ObjectStore } from "../../storage/object-store.ts";

/** Beside the results of a run that was compared with another: a `ChangedRecord` on each line. */
export const CHANGES_FILE = "changes.jsonl";

const READ_BYTES = 4 * 1024 ** 2;

export interface VerdictChange {
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  /** Null where a run gave it no verdict, as when the file was refused. */
  readonly before: Verdict | null;
  readonly after: Verdict | null;
  readonly amount: string | null;
  /** The rules that it breaks now and did not, and the other way round. */
  readonly raised: readonly number[];
  readonly cleared: readonly number[];
}

export interface ChangeReason {
  readonly rule: number;
  readonly message: string;
  readonly change: "raised" | "cleared";
  readonly count: number;
}

/** How one run of a batch differs from another. */
export interface Comparison {
  readonly changedRecords: number;
  readonly newlyAccepted: string;
  readonly newlyRejected: string;
  readonly reasons: readonly ChangeReason[];
}

/** Adds to a count of reasons. */
export function tally(reasons: Map<string, ChangeReason>, reason: ChangeReason): void {
  const name = `${reason.change} ${reason.rule}`;
  reasons.set(name, { ...reason, count: reason.count + (reasons.get(name)?.count ?? 0) });
}

/** An object's lines, each parsed as JSON, in bounded memory. */
export async function* jsonLines<T>(store: ObjectStore, key: string): AsyncGenerator<T, undefined> {
  const size = await store.size(key);
  const decoder = new TextDecoder();
  let rest = "";
  for (let start = 0; start < size; start += READ_BYTES) {
    const bytes = await store.get(key, { start, end: Math.min(start + READ_BYTES, size) });
    const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line) as T;
  }
  if (rest !== "") throw new Error(`${key} ends in the middle of a line.`);
}
