import { pMapIterable } from "p-map";
import type { Fragment } from "../formats/format.ts";
import { FINDINGS_HEADER } from "../reports/findings-csv.ts";
import { DRY_RUN_NOTICE } from "../reports/progress.ts";
import { REMOVALS_FILE, REMOVALS_HEADER } from "../reports/removals.ts";
import { reportPage } from "../reports/report-page.ts";
import type { Summary } from "../reports/summary.ts";
import { Checksum, checksumOfText } from "../storage/checksum.ts";
import { getJson } from "../storage/object-store.ts";
import { SUMMARY_FILE, summaryText, withChecksums } from "../storage/summary-file.ts";
import { keepBooks } from "./books/keep-books.ts";
import type { Job, Ports } from "./job.ts";
import { startJudging } from "./judging.ts";
import { RemarkSet } from "./remarks.ts";
import { PAGE_FILE, samplesOf, summarise, totalsOf, yearToDateAfter } from "./summarise.ts";
import { REJECTIONS, VERDICTS_FILE } from "./verdicts.ts";
import { type Gathered, readPlan, type Writer, workFiles } from "./work/files.ts";
import { mergeSections } from "./work/merge.ts";
import type { OutputRange } from "./work/output.ts";
import { FINDINGS_FILE, type WriterResults } from "./work/results.ts";
import { Tally } from "./work/tally.ts";

export interface Report {
  readonly summary: Summary;
  /** This counts the lane's accepted records once this batch is committed, by record type. */
  readonly yearToDate: Record<string, number>;
}

/** Joins the shards' results into the returned files. A missing shard throws: it never reads as "no errors". */
export async function report(job: Job, ports: Ports): Promise<Report> {
  const { work, results } = ports;
  const files = workFiles(job);
  const [plan, gathered] = await Promise.all([readPlan(work, job), getJson<Gathered>(work, files.gathered)]);
  const refusal = plan.refusal ?? gathered.refusal;
  const writers: Writer[] = refusal ? [] : ["split", ...Array(plan.shards.length + gathered.linked.length).keys()];

  const tally = new Tally();
  const remarks = new RemarkSet();
  remarks.add(gathered);
  const sections = new Map<string, OutputRange[]>();
  const read = (writer: Writer): Promise<WriterResults> => getJson(work, files.tally(writer));
  for await (const written of pMapIterable(writers, read, { concurrency: 8 })) {
    tally.addData(written.tally);
    remarks.add(written);
    for (const [file, section] of written.sections) sections.set(file, [...(sections.get(file) ?? []), section]);
  }

  const yearToDate = yearToDateAfter(job, tally);
  const totals = totalsOf(tally, yearToDate);
  const judging = refusal ? undefined : await startJudging(job, ports, plan);
  const findingCounts = new Map(tally.rules.map(({ rule, count }) => [rule.rule, count]));
  const closing = judging?.validator.close(totals, tally.listed, findingCounts) ?? {};
  if (judging !== undefined) remarks.add(judging.remarks.toRemarks());

  const removals = sections.has(REMOVALS_FILE) ? [REMOVALS_FILE] : [];
  const returned = [...(judging?.format.files ?? []), FINDINGS_FILE, ...removals];
  const before = [
    { file: FINDINGS_FILE, content: FINDINGS_HEADER },
    { file: REMOVALS_FILE, content: REMOVALS_HEADER },
    ...(closing.before ?? []),
  ];
  const checksums: Record<string, string> = {};
  for (const file of job.keepVerdicts ? [...returned, VERDICTS_FILE] : returned) {
    const checksum = new Checksum();
    const chunks = async function* (): AsyncGenerator<Uint8Array> {
      const records = mergeSections(work, sections.get(file) ?? []);
      for (const part of [bytesFor(file, before), records, bytesFor(file, closing.after ?? [])]) {
        for await (const chunk of part) {
          checksum.add(chunk);
          yield chunk;
        }
      }
    };
    await results.putStream(job.resultPrefix + file, chunks());
    if (file !== VERDICTS_FILE) checksums[file] = checksum.toString();
  }

  const { notChecked, notices } = remarks.toRemarks();
  const judged = summarise(job, tally, totals, {
    format: plan.format,
    refusal,
    // An empty TRS extract is a valid one.
    mayBeEmpty: judging?.format.mayBeEmpty ?? false,
    notChecked,
    notices: [...(job.dryRun ? [DRY_RUN_NOTICE] : []), ...plan.notices, ...notices],
    details: closing.details,
    layoutHint: closing.layoutHint,
    files: [...returned, SUMMARY_FILE, PAGE_FILE],
  });
  const outstanding = await keepBooks(job, ports, judged, tally, sections.get(REJECTIONS) ?? []);
  const verdict = { ...judged, outstanding };
  const page = reportPage(verdict, samplesOf(tally));
  const summary = withChecksums(verdict, { ...checksums, [PAGE_FILE]: checksumOfText(page) });
  await results.put(job.resultPrefix + PAGE_FILE, page);
  await results.put(job.resultPrefix + SUMMARY_FILE, summaryText(summary));
  return { summary, yearToDate };
}

function bytesFor(file: string, fragments: readonly Fragment[]): Uint8Array[] {
  return fragments.filter((fragment) => fragment.file === file).map(({ content }) => Buffer.from(content));
}
