import type { Verdict } from "../../formats/format.ts";
import type { RunId } from "../../ledger/lane.ts";
import { VERDICTS_FILE, type VerdictRow } from "../../pipeline/verdicts.ts";
import type { Summary } from "../../reports/summary.ts";
import { jsonLines } from "../../storage/object-lines.ts";
import { getJson } from "../../storage/object-store.ts";
import { SUMMARY_FILE, summaryText, withChecksums } from "../../storage/summary-file.ts";
import { counted } from "../../values/words.ts";
import { storeOf } from "../aws/buckets.ts";
import { noteProgress, type Run, readRun } from "../batches/runs.ts";
import { CHANGES_FILE, type ChangeReason, NOTED_FOLDER, tally, type VerdictChange } from "./changes.ts";

interface Judged {
  readonly position: number;
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  readonly verdict: Verdict;
  readonly amount: string | null;
  readonly rules: readonly number[];
}

/** Writes down each record whose verdict differs from the one that the live generation gave it. */
export async function compareRun(id: RunId): Promise<void> {
  const run = await readRun(id);
  if (run.baseline === undefined) return;
  const baseline = await readRun(run.baseline);
  const messages = new Map([...(await ruleMessages(baseline)), ...(await ruleMessages(run))]);
  const reasons = new Map<string, ChangeReason>();
  let changedCount = 0;
  async function* lines(): AsyncGenerator<Uint8Array> {
    for await (const record of changedRecords(verdictsOf(baseline), verdictsOf(run))) {
      changedCount++;
      for (const change of ["raised", "cleared"] as const) {
        for (const rule of record[change])
          tally(reasons, { rule, message: messages.get(rule) ?? "", change, count: 1 });
      }
      yield Buffer.from(`${JSON.stringify(record)}\n`);
    }
  }
  await storeOf("results").putStream(run.job.resultPrefix + CHANGES_FILE, lines());
  const hasNotedSummary = changedCount > 0;
  if (hasNotedSummary) await writeNotedSummary(run, changedCount);
  await noteProgress(id, {
    comparison: { changedRecords: changedCount, reasons: [...reasons.values()], hasNotedSummary },
  });
}

/**
 * Whoever fetches these results after a promotion must learn that they are not the ones first given. The notice goes in a
 * copy, because a delayed duplicate of the report step may write the summary itself again.
 */
async function writeNotedSummary({ id, job }: Run, changed: number): Promise<void> {
  const key = job.resultPrefix + SUMMARY_FILE;
  const { checksums: { [SUMMARY_FILE]: _, ...checksums } = {}, ...summary } = await getJson<Summary>(
    storeOf("results"),
    key,
  );
  const notice =
    `This batch was judged again when the year was reprocessed, and the verdicts of ${counted(changed, "record")} changed. ` +
    `"winnow changes --aip ${id.aip} --year ${id.year}" lists them.`;
  await storeOf("results").put(
    job.resultPrefix + NOTED_FOLDER + SUMMARY_FILE,
    summaryText(withChecksums({ ...summary, notices: [notice, ...summary.notices] }, checksums)),
  );
}

function isAccepted(verdict: Verdict | null): boolean {
  return verdict === "A" || verdict === "W";
}

async function ruleMessages({ job }: Run): Promise<[number, string][]> {
  const { findings } = await getJson<Summary>(storeOf("results"), `${job.resultPrefix}summary.json`);
  return findings.rules.map(({ rule, message }) => [rule, message]);
}

async function* verdictsOf({ job }: Run): AsyncGenerator<Judged, undefined> {
  for await (const row of jsonLines<VerdictRow>(storeOf("results"), job.resultPrefix + VERDICTS_FILE)) {
    const [position, line, recordType, policy, verdict, amount, rules] = row;
    yield { position, line, recordType, policy, verdict, amount, rules };
  }
}

/** Both runs are in file order, so they are walked side by side. */
async function* changedRecords(
  befores: AsyncGenerator<Judged, undefined>,
  afters: AsyncGenerator<Judged, undefined>,
): AsyncGenerator<VerdictChange> {
  let before = (await befores.next()).value;
  let after = (await afters.next()).value;
  while (before !== undefined || after !== undefined) {
    const position = Math.min(before?.position ?? Infinity, after?.position ?? Infinity);
    const was = before?.position === position ? before : undefined;
    const is = after?.position === position ? after : undefined;
    // Where a layout has moved the amount, the one that stood accepted, or now does, is the one that counts.
    const shown = was !== undefined && isAccepted(was.verdict) ? was : (is ?? was);
    if (shown !== undefined && was?.verdict !== is?.verdict) {
      const { line, recordType, policy, amount } = shown;
      const verdicts = { before: was?.verdict ?? null, after: is?.verdict ?? null };
      yield { line, recordType, policy, ...verdicts, amount, raised: onlyIn(is, was), cleared: onlyIn(was, is) };
    }
    if (was !== undefined) before = (await befores.next()).value;
    if (is !== undefined) after = (await afters.next()).value;
  }
}

function onlyIn(one: Judged | undefined, other: Judged | undefined): number[] {
  return [...new Set(one?.rules)].filter((rule) => !other?.rules.includes(rule));
}
