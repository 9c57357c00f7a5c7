import type { Movement, Outcome } from "../../formats/format.ts";
import { findingRow } from "../../reports/findings-csv.ts";
import { REMOVALS_FILE, removalRow } from "../../reports/removals.ts";
import type { ReportedFinding } from "../../reports/summary.ts";
import { type Finding, messageOf } from "../../rules/finding.ts";
import { type ObjectStore, putJson } from "../../storage/object-store.ts";
import { maskKey } from "../../values/mask.ts";
import { formatCents } from "../../values/money.ts";
import { codeName, SIGNS } from "../books/standing.ts";
import type { Job } from "../job.ts";
import { forReports } from "../privacy.ts";
import { REJECTIONS, VERDICTS_FILE, verdictLine } from "../verdicts.ts";
import { type Remarks, type Writer, workFiles } from "./files.ts";
import { type OutputRange, PartBuilder } from "./output.ts";
import { sampleOf } from "./samples.ts";
import { Tally, type TallyData } from "./tally.ts";

export const FINDINGS_FILE = "findings.csv";
const PART_BYTES = 14 * 1024 * 1024;

/** This object is written last, so its presence means that the writer finished. */
export interface WriterResults extends Remarks {
  readonly tally: TallyData;
  readonly sections: readonly (readonly [file: string, section: OutputRange])[];
}

/** Takes one writer's outcomes, in any order, and stores them for the report to join. */
export class Results {
  readonly tally = new Tally();
  private readonly builder = new PartBuilder(PART_BYTES);
  private readonly sections: [string, OutputRange][] = [];
  private parts = 0;
  private readonly work: ObjectStore;
  private readonly job: Job;
  private readonly writer: Writer;

  constructor(work: ObjectStore, job: Job, writer: Writer) {
    this.work = work;
    this.job = job;
    this.writer = writer;
  }

  /** Says whether it is time to `flush`. */
  get full(): boolean {
    return this.builder.size >= PART_BYTES;
  }

  add(given: Outcome): void {
    const outcome = forReports(given);
    const { position, verdict } = outcome;
    for (const { file, content } of outcome.fragments) this.builder.add(file, position, content);
    for (const finding of outcome.findings) this.addFinding(outcome, finding);
    if (outcome.listed !== undefined) this.tally.list(position, outcome.listed);
    if (verdict === undefined) return;
    this.tally.countRecord(outcome.type, verdict, outcome.amount);
    if (!this.job.keepVerdicts) return;
    const line = verdictLine(outcome, verdict);
    this.builder.add(VERDICTS_FILE, position, line);
    if (verdict === "R" || verdict === "K") this.builder.add(REJECTIONS, position, line);
    if (outcome.code !== undefined && (verdict === "A" || verdict === "W"))
      this.tally.byCode.add(codeName(outcome.type, outcome.code), 1, outcome.amount);
  }

  addMovement(movement: Movement): void {
    this.tally.movements.add(movement);
    const { kind, type, policy, key, amount, code, cause } = movement;
    if (code !== undefined)
      this.tally.byCode.add(codeName(type, code), SIGNS[kind], BigInt(SIGNS[kind]) * (amount ?? 0n));
    if (kind !== "replaced" && kind !== "removed") return;
    const removal = {
      line: cause.line,
      recordType: type,
      policy: maskKey(policy),
      key: maskKey(key),
      ...(amount !== undefined && { amount: formatCents(amount) }),
    };
    this.builder.add(REMOVALS_FILE, cause.position, removalRow(kind, removal));
    if (kind === "removed") this.tally.removed.add(cause.position, () => removal);
  }

  async flush(): Promise<void> {
    if (this.builder.size === 0) return;
    const key = workFiles(this.job).output(this.writer, this.parts++);
    const { bytes, sections } = this.builder.take();
    for (const [file, range] of sections) this.sections.push([file, { key, ...range }]);
    await this.work.put(key, bytes);
  }

  async finish(remarks: Remarks): Promise<void> {
    await this.flush();
    this.builder.release();
    const results: WriterResults = { ...remarks, tally: this.tally.toData(), sections: this.sections };
    await putJson(this.work, workFiles(this.job).tally(this.writer), results);
  }

  private addFinding(outcome: Outcome, finding: Finding): void {
    this.builder.add(FINDINGS_FILE, outcome.position, findingRow(report(outcome, finding)));
    this.tally.countFinding(finding.rule, outcome.position, () => sampleOf(outcome, finding));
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
  };
}
