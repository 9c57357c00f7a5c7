import { createHash } from "node:crypto";
import type { ByteSource } from "../../input/input.ts";
import { laneName, winningRun } from "../../ledger/lane.ts";
import { counted, shortTime } from "../../values/words.ts";
import { table } from "../aws/table.ts";
import type { Run } from "./runs.ts";

const BLOCK_BYTES = 8 * 1024 * 1024;
/** This keeps the list within the size of one table item. */
const MOST_SENDINGS = 2000;

/** A sending is one of a submitter's batches whose file had a given digest. */
interface Sending {
  readonly year: number;
  readonly number: number;
  readonly receivedAt: string;
}

export interface WatchedUpload {
  readonly source: ByteSource;
  /** Returns the notices about a repeated file. Call it once the file has been read. */
  notices(): Promise<string[]>;
}

/** Digests an upload while it is read, to tell the sender if an earlier batch of theirs had the same bytes. */
export function watchForRepeat(run: Run, upload: ByteSource): WatchedUpload {
  const hash = createHash("sha256");
  let digested = 0;
  const read: ByteSource["read"] = async (start, end, room) => {
    const bytes = await upload.read(start, end, room);
    if (start <= digested && digested < end) {
      hash.update(bytes.subarray(digested - start));
      digested = end;
    }
    return bytes;
  };
  return {
    source: { size: upload.size, read },
    async notices() {
      while (digested < upload.size) await read(digested, Math.min(digested + BLOCK_BYTES, upload.size));
      return describe(run, await earlierSendings(run, hash.digest("hex")));
    },
  };
}

/**
 * Notes this batch under its digest. Only batches in the run's own views are returned: those are fixed with the run, so
 * a replay or a reprocessing gets the same answer, and neither an abandoned batch nor a later one is named.
 */
async function earlierSendings({ id, job, view, otherYears }: Run, digest: string): Promise<Sending[]> {
  const own = { year: id.year, number: id.number, receivedAt: job.batch.receivedAt };
  const key = { pk: `sent/${id.aip}/${digest}`, sk: "batches" };
  const note = (known: Sending[] = []): Sending[] => {
    const noted = known.some(({ year, number }) => year === own.year && number === own.number);
    return noted || known.length >= MOST_SENDINGS ? known : [...known, own];
  };
  const all = job.dryRun ? ((await table().get<Sending[]>(key)) ?? []) : await table().change(key, note);
  const counts = ({ year, number }: Sending): boolean =>
    [view, ...otherYears].some((lane) => lane.year === year && winningRun(lane, number) !== undefined);
  return all
    .filter(counts)
    .sort((a, b) => Date.parse(a.receivedAt) - Date.parse(b.receivedAt) || a.year - b.year || a.number - b.number);
}

function describe({ id: { aip } }: Run, [first, ...later]: readonly Sending[]): string[] {
  if (first === undefined) return [];
  const name = ({ year, number, receivedAt }: Sending): string =>
    `${laneName({ aip, year })}/${number} (received ${shortTime(receivedAt)} UTC)`;
  const last = later.at(-1);
  const others = last ? `, and as ${counted(later.length, "later batch", "later batches")}, up to ${name(last)}` : "";
  return [`This file has the same bytes as batch ${name(first)}${others}. It was judged again, as a new batch.`];
}
