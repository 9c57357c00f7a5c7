import { type Finding, messageOf } from "../../edits/finding.ts";
import type { Outcome } from "../../formats/format.ts";
import { findingRow } from "../../reports/findings-csv.ts";
import type { ReportedFinding } from "../../reports/summary.ts";
import { type ObjectStore, putJson } from "../../storage/object-store.ts";
import type { Job } from "../job.ts";
import { VERDICTS_FILE, verdictLine } from "../verdicts.ts";
import { Bytes } from "./bytes.ts";
import { type Remarks, type Writer, workFiles } from "./files.ts";
import { type Section, SectionBuilder } from "./output.ts";
import { Tally, type TallyData } from "./tally.ts";

export const FINDINGS_FILE = "findings.csv";
const PART_BYTES = 14 * 1024 * 1024;

/** Written last, so its presence means that the writer finished. */
export interface WriterResults extends Remarks {
  readonly tally: TallyData;
  readonly sections: readonly (readonly [file: string, section: Section])[];
}

/** Takes one writer's outcomes, in any order, and stores them for the report to join. */
export class Results {
  readonly tally = new Tally();
  private readonly builders = new Map<string, SectionBuilder>();
  private readonly sections: [string, Section][] = [];
  private held = 0;
  private parts = 0;
  private readonly work: ObjectStore;
  private readonly job: Job;
  private readonly writer: Writer;

  constructor(work: ObjectStore, job: Job, writer: Writer) {
    this.work = work;
    this.job = job;
    this.writer = writer;
  }

  /** Whether it is time to `flush`. */
  get full(): boolean {
    return this.held >= PART_BYTES;
  }

  add(outcome: Outcome): void {
    const { position, verdict } = outcome;
    for (const { file, content } of outcome.fragments) this.append(file, position, content);
    for (const finding of outcome.findings) {
      const reported = report(outcome, finding);
      this.append(FINDINGS_FILE, position, findingRow(reported));
      this.tally.countFinding(finding.rule, position, () => ({ ...reported, excerpt: outcome.excerpt?.(finding) }));
    }
    if (outcome.listed !== undefined) this.tally.list(position, outcome.listed);
    if (verdict === undefined) return;
    this.tally.countRecord(outcome.type, verdict, outcome.amount);
    if (this.job.keepVerdicts) this.append(VERDICTS_FILE, position, verdictLine(outcome, verdict));
  }

  async flush(): Promise<void> {
    const filled = [...this.builders].filter(([, builder]) => builder.size > 0);
    if (filled.length === 0) return;
    const key = workFiles(this.job).output(this.writer, this.parts++);
    const bytes = Bytes.take(filled.reduce((size, [, builder]) => size + builder.size, 0));
    let start = 0;
    for (const [file, builder] of filled) {
      const end = start + builder.size;
      builder.takeInto(bytes, start);
      this.sections.push([file, { key, start, end }]);
      start = end;
    }
    this.held = 0;
    await this.work.put(key, bytes.buffer.subarray(0, start));
    bytes.release();
  }

  async finish(remarks: Remarks): Promise<void> {
    await this.flush();
    for (const builder of this.builders.values()) builder.release();
    const results: WriterResults = { ...remarks, tally: this.tally.toData(), sections: this.sections };
    await putJson(this.work, workFiles(this.job).tally(this.writer), results);
  }

  private append(file: string, position: number, content: string | Uint8Array): void {
    let builder = this.builders.get(file);
    if (builder === undefined) {
      builder = new SectionBuilder();
      this.builders.set(file, builder);
    }
    builder.add(position, content);
    this.held += content.length + 8;
  }
}

function report(outcome: Outcome, finding: Finding): ReportedFinding {
  const { rule } = finding;
  const field = finding.field ?? rule.field;
  return {
    line: outcome.line,
    recordType: outcome.type,
    policy: outcome.policy,
    rule: rule.id,
    severity: rule.severity,
    field: field?.number ?? 0,
    fieldName: field?.name ?? "",
    message: messageOf(finding),
    received: finding.received,
    expected: finding.expected,
    difference: finding.difference,
    causeLine: finding.causeLine,
    working: finding.working,
  };
}
