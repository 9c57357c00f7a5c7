import type { Totals } from "../formats/format.ts";
import type { BatchStatus, FindingSamples, Summary, TypeSummary } from "../reports/summary.ts";
import { maskTaxIds, maskTexts } from "../values/mask.ts";
import { formatCents } from "../values/money.ts";
import type { Job } from "./job.ts";
import { maskPunctuated } from "./privacy.ts";
import { findingOf } from "./work/samples.ts";
import type { Tally } from "./work/tally.ts";

export const PAGE_FILE = "report.html";
const FIRST_FINDINGS = 10;
const EXAMPLES_PER_RULE = 3;
const NOTHING_JUDGED = "No record in this file was judged, so nothing was accepted and nothing has changed.";

const byType = ([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number => (a < b ? -1 : 1);

export function yearToDateAfter(job: Job, tally: Tally): Record<string, number> {
  const counts = new Map(Object.entries(job.yearToDate));
  for (const [type, records] of tally.growth) counts.set(type, (counts.get(type) ?? 0) + records);
  return Object.fromEntries([...counts].filter(([, records]) => records !== 0).sort(byType));
}

export function totalsOf(tally: Tally, yearToDate: Readonly<Record<string, number>>): Totals {
  return new Map(
    [...tally.types]
      .sort(byType)
      .map(([type, { accepted, rejected, escrow }]) => [
        type,
        { submitted: accepted + rejected + escrow, accepted, rejected, escrow, yearToDate: yearToDate[type] ?? 0 },
      ]),
  );
}

export function samplesOf(tally: Tally): FindingSamples {
  return new Map(
    tally.rules.map(({ rule, samples }) => [rule.rule, samples.map(([, sample]) => findingOf(sample, rule))]),
  );
}

type Given = Pick<Summary, "format" | "notChecked" | "notices" | "details" | "files"> & {
  refusal: Summary["refusal"];
  layoutHint: Summary["layoutHint"];
  mayBeEmpty: boolean;
};

export function summarise(job: Job, tally: Tally, totals: Totals, given: Given): Summary {
  const recordTypes = summariseTypes(tally, totals);
  const sum = (count: "submitted" | "accepted" | "rejected" | "escrow"): number =>
    Object.values(recordTypes).reduce((total, type) => total + type[count], 0);
  const { unknown } = tally;
  const records = {
    sent: sum("submitted") + unknown,
    accepted: sum("accepted"),
    rejected: sum("rejected"),
    escrow: sum("escrow"),
    unknown,
  };
  const findings = summariseFindings(tally);
  const { format, refusal, layoutHint, mayBeEmpty, notChecked, notices, details, files } = given;
  const nothingJudged = refusal === undefined && records.sent === 0 && !mayBeEmpty;
  const status = refusal ? "refused" : nothingJudged ? "rejected" : statusOf(records, findings.errors);
  const firstRemoved = tally.removed.first.map(([, removal]) => removal);
  return {
    version: 1,
    format,
    status,
    ...(job.dryRun && { dryRun: true }),
    ...(refusal && { refusal: { code: refusal.code, message: maskTaxIds(refusal.message) } }),
    ...(layoutHint && { layoutHint }),
    batch: job.batch,
    records,
    recordTypes,
    movements: tally.movements.toSummary(),
    ...(firstRemoved.length > 0 && { firstRemoved }),
    findings,
    notChecked: maskTexts(notChecked, maskPunctuated),
    notices: [
      ...(layoutHint ? [layoutHint.message] : []),
      ...(nothingJudged ? [NOTHING_JUDGED] : []),
      ...notices.map(maskTaxIds),
    ],
    details: maskTexts(details, maskPunctuated),
    files,
  };
}

function statusOf({ sent, accepted }: Summary["records"], errors: number): BatchStatus {
  if (accepted === sent && errors === 0) return "accepted";
  return accepted === 0 ? "rejected" : "partial";
}

function summariseTypes(tally: Tally, totals: Totals): Record<string, TypeSummary> {
  const summaries: Record<string, TypeSummary> = {};
  for (const [type, counts] of totals) {
    const { hasAmount, acceptedCents = 0n, rejectedCents = 0n } = tally.types.get(type) ?? {};
    const sent = formatCents(acceptedCents + rejectedCents);
    const dollars = { sent, accepted: formatCents(acceptedCents), rejected: formatCents(rejectedCents) };
    summaries[type] = hasAmount ? { ...counts, dollars } : counts;
  }
  return summaries;
}

function summariseFindings(tally: Tally): Summary["findings"] {
  const tallies = tally.rules;
  const rules = tallies.map(({ rule, count }) => ({ ...rule, count })).sort((a, b) => b.count - a.count);
  const count = (severity: string): number =>
    rules.reduce((sum, rule) => sum + (rule.severity === severity ? rule.count : 0), 0);
  const first = tallies
    .flatMap(({ rule, samples }) => {
      const rank = rule.consequence ? 2 : Number(rule.severity === "warning");
      return samples.slice(0, FIRST_FINDINGS).map(([position, sample]) => ({ rank, position, sample, rule }));
    })
    .sort((a, b) => a.rank - b.rank || a.position - b.position)
    .slice(0, FIRST_FINDINGS)
    .map(({ sample, rule }) => findingOf(sample, rule));
  const examples = tallies
    .filter(({ rule }) => !rule.consequence)
    .flatMap(({ rule, samples }) => samples.slice(0, EXAMPLES_PER_RULE).map(([, sample]) => findingOf(sample, rule)))
    .map(({ working: _working, excerpt: _excerpt, ...finding }) => finding);
  return { errors: count("error"), warnings: count("warning"), rules, first, examples };
}
