import pMap from "p-map";
import { Refusal } from "../core/refusal.ts";
import { SETTING_VARIABLES } from "../core/settings.ts";
import type { Entry, Outcome, Sink } from "../formats/format.ts";
import { recognise } from "../formats/recognise.ts";
import { openInput } from "../input/open.ts";
import { type ObjectStore, putJson } from "../storage/object-store.ts";
import { localTime } from "../values/dates.ts";
import { grouped } from "../values/words.ts";
import type { Job, Ports, Upload } from "./job.ts";
import { startJudging } from "./judging.ts";
import { type ChunkIndex, checkGroupSizes, planShards } from "./shard-plan.ts";
import { ChunkBuilder } from "./work/chunks.ts";
import { type Plan, WORK_VERSION, workFiles } from "./work/files.ts";
import { Results } from "./work/results.ts";

const CHUNK_BYTES = 14 * 1024 * 1024;

/** Streams the upload into shards by policy. A file that is not a batch leaves a plan with its refusal, and no shards. */
export async function split(job: Job, ports: Ports, upload: Upload): Promise<{ shards: number }> {
  const received = localTime(job.batch.receivedAt, job.settings.timeZone);
  let format: string | null = null;
  let plan: Plan;
  try {
    const input = await openInput(upload.source, job.settings);
    const recognition = recognise(input);
    format = recognition.format;
    if (recognition.agency && !upload.fromAgency)
      throw new Refusal(
        "agency-file",
        "This is a Treasury file. Those belong to the agency, and only operators may send them.",
      );

    const { validator, remarks } = await startJudging(job, ports, { format, received });
    const sink = new SplitSink(ports.work, job);
    const reading = await validator.read(input, sink).finally(() => sink.writing);
    await sink.end();
    await checkGroupSizes(ports.work, job, sink.chunks);
    await sink.results.finish(remarks.toRemarks());
    const shards = planShards(sink.chunks, job.settings);
    await pMap(shards, ({ slices }, shard) => putJson(ports.work, workFiles(job).slices(shard), slices), {
      concurrency: 16,
    });
    plan = {
      version: WORK_VERSION,
      format,
      received,
      reading,
      notices: [...((await upload.notices?.()) ?? []), ...input.notices],
      shards: shards.map(({ endBucket }) => endBucket),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    plan = {
      version: WORK_VERSION,
      format,
      received,
      refusal: { code: error.code, message: error.message },
      notices: [],
      shards: [],
    };
  }
  await putJson(ports.work, workFiles(job).plan, plan);
  return { shards: plan.shards.length };
}

class SplitSink implements Sink {
  readonly chunks: ChunkIndex[] = [];
  readonly results: Results;
  private readonly builder = new ChunkBuilder(CHUNK_BYTES);
  /** This is the write of the previous chunk, which goes on while the next chunk is filled. */
  writing: Promise<void> | undefined;
  private records = 0;
  private readonly work: ObjectStore;
  private readonly job: Job;

  constructor(work: ObjectStore, job: Job) {
    this.work = work;
    this.job = job;
    this.results = new Results(work, job, "split");
  }

  add(entry: Entry): void {
    // An entry with no ordinal is a reader's note to a group, and not a record.
    if (entry.ordinal > 0) this.count(entry.line);
    this.builder.add(entry);
  }

  settle(outcome: Outcome): void {
    if (outcome.verdict !== undefined) this.count(outcome.line);
    this.results.add(outcome);
  }

  async drain(): Promise<void> {
    if (this.builder.size >= CHUNK_BYTES) await this.writeChunk();
    if (this.results.full) await this.results.flush();
  }

  async end(): Promise<void> {
    await this.writeChunk();
    await this.writing;
    this.builder.release();
  }

  private async writeChunk(): Promise<void> {
    if (this.builder.size === 0) return;
    await this.writing;
    const { bytes, offsets, counts } = this.builder.take();
    this.writing = this.work.put(workFiles(this.job).chunk(this.chunks.length), bytes);
    // A failure is thrown at the next `await`. This handler keeps it from being an unhandled rejection until then.
    this.writing.catch(() => {});
    this.chunks.push({ offsets, counts });
  }

  private count(line: number): void {
    const { maxRecords } = this.job.settings;
    if (++this.records <= maxRecords) return;
    const limit = `${grouped(maxRecords)} records (${SETTING_VARIABLES.maxRecords})`;
    throw new Refusal(
      "too-many-records",
      `The file passes the limit of ${limit} at line ${line}. Send it as several batches.`,
    );
  }
}
