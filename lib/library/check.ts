import { ReadStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Settings } from "../core/settings.ts";
import { fileSource } from "../input/file-source.ts";
import type { ByteSource } from "../input/input.ts";
import { tooLarge } from "../input/limits.ts";
import { bufferSource } from "../input/open.ts";
import { referenceFilesIn } from "../pipeline/load-tables.ts";
import { FINDINGS_FILE } from "../pipeline/work/results.ts";
import type { Summary } from "../reports/summary.ts";
import { FolderStore } from "../storage/folder-store.ts";
import { type FindingRow, readFindings } from "./read-findings.ts";
import { readAip, readGivenSettings, readPath, readReceived, readYear } from "./read-options.ts";
import { runCheck } from "./run-check.ts";

/** The input is a file's path, its bytes, or a stream of them. */
export type BatchInput = string | Uint8Array | AsyncIterable<Uint8Array | string>;

export interface CheckOptions {
  /** The result files are written to this folder. Without one they are held in memory. */
  readonly out?: string | undefined;
  /** This folder holds reference tables and layout files. */
  readonly reference?: string | undefined;
  /** The AIP and the year default to those of the first record. */
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
  /** Dates are judged as if the batch were received at this time. The default is the current time. */
  readonly received?: Date | undefined;
  readonly settings?: Partial<Settings> | undefined;
}

export interface CheckResult {
  readonly summary: Summary;
  /** These say what was skipped in the reference folder, and what was set aside in `out`. The command prints these. */
  readonly notices: readonly string[];
  /** Reads a result file. The name must be one of `summary.files`. */
  file(name: string): Promise<Buffer>;
  /** Yields every finding, in file order. */
  findings(): AsyncIterable<FindingRow>;
}

/**
 * Judges a batch alone, as `winnow check` does. A file that is not a batch gives a summary with status `refused`.
 * Throws a `Refusal` if an option is wrong, the input or the reference folder cannot be read, or the results would
 * overwrite the input.
 */
export async function check(input: BatchInput, options: CheckOptions = {}): Promise<CheckResult> {
  const settings = readGivenSettings(options.settings);
  const out = readPath("out", options.out);
  const reference = readPath("reference", options.reference);
  const asked = {
    aip: readAip(options.aip),
    year: readYear(options.year),
    receivedAt: readReceived("received", options.received, settings),
  };
  const work = new FolderStore(await mkdtemp(join(tmpdir(), "winnow-")));
  try {
    const source = await sourceOf(input, work, settings);
    const referenceFiles = await referenceFilesIn(reference);
    const run = { ...asked, source, path: pathOf(input), out, referenceFiles, settings, work };
    const { summary, results, notices } = await runCheck(run);
    return {
      summary,
      notices,
      file: (name) => results.get(name),
      async *findings() {
        yield* readFindings(out === undefined ? await results.get(FINDINGS_FILE) : join(out, FINDINGS_FILE));
      },
    };
  } finally {
    await rm(work.folder, { recursive: true, force: true });
  }
}

function pathOf(input: BatchInput): string | undefined {
  if (input instanceof ReadStream) return input.path?.toString();
  return typeof input === "string" ? input : undefined;
}

/** A stream is saved first, since a file is read more than once and a zip from its end. */
async function sourceOf(input: BatchInput, work: FolderStore, { maxUnpackedBytes }: Settings): Promise<ByteSource> {
  if (typeof input === "string") return fileSource(input);
  if (input instanceof Uint8Array) return bufferSource(Buffer.from(input.buffer, input.byteOffset, input.length));
  async function* withinLimit(chunks: AsyncIterable<Uint8Array | string>): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of chunks) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      size += bytes.length;
      if (size > maxUnpackedBytes) throw tooLarge(maxUnpackedBytes);
      yield bytes;
    }
  }
  await work.putStream("upload", withinLimit(input));
  return fileSource(join(work.folder, "upload"));
}
