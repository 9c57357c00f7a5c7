import pMap from "p-map";
import { localTime } from "../edits/dates.ts";
import { Refusal } from "../edits/refusal.ts";
import { SETTING_VARIABLES } from "../edits/settings.ts";
import { grouped } from "../edits/words.ts";
import type { Entry, Outcome, Sink } from "../formats/format.ts";
import { recognise } from "../formats/recognise.ts";
import { openInput } from "../input/open.ts";
import { type ObjectStore, putJson } from "../storage/object-store.ts";
import type { Job, Ports, Upload } from "./job.ts";
import { startJudging } from "./judging.ts";
import { checkGroupSizes, planShards, type RunIndex } from "./shard-plan.ts";
import { type Plan, WORK_VERSION, workFiles } from "./work/files.ts";
import { Results } from "./work/results.ts";
import { RunBuilder } from "./work/runs.ts";

const RUN_BYTES = 14 * 1024 * 1024;

/** Streams the upload into shards by policy. A file that is no batch leaves a plan with its refusal, and no shards. */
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

    const { judge, remarks } = await startJudging(job, ports, { format, received });
    const sink = new SplitSink(ports.work, job);
    const reading = await judge.read(input, sink).finally(() => sink.writing);
    await sink.end();
    await checkGroupSizes(ports.work, job, sink.runs);
    await sink.results.finish(remarks.toRemarks());
    const shards = planShards(sink.runs, job.settings);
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
  readonly runs: RunIndex[] = [];
  readonly results: Results;
  private readonly builder = new RunBuilder(RUN_BYTES);
  /** The last run is stored while the next is filled. */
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
    if (this.builder.size >= RUN_BYTES) await this.writeRun();
    if (this.results.full) await this.results.flush();
  }

  async end(): Promise<void> {
    await this.writeRun();
    await this.writing;
    this.builder.release();
  }

  private async writeRun(): Promise<void> {
    if (this.builder.size === 0) return;
    await this.writing;
    const { bytes, offsets, counts } = this.builder.take();
    this.writing = this.work.put(workFiles(this.job).run(this.runs.length), bytes);
    // It is met at the next `await`; until then it is not an unhandled rejection.
    this.writing.catch(() => {});
    this.runs.push({ offsets, counts });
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
