import { createReadStream, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../core/settings.ts";
import { recordTypes } from "../../formats/pass/layouts/compile.ts";
import { fileSource } from "../../input/file-source.ts";
import type { Tables } from "../../lookups/tables.ts";
import { checkJob } from "../../pipeline/check.ts";
import type { RunLedger } from "../../pipeline/job.ts";
import { runStages } from "../../pipeline/run-stages.ts";
import { VERDICTS_FILE, type VerdictRow } from "../../pipeline/verdicts.ts";
import type { NotChecked, Summary } from "../../reports/summary.ts";
import { FolderStore } from "../../storage/folder-store.ts";
import { dashed, instantOf } from "../../values/dates.ts";
import { maskKey, maskTaxIds } from "../../values/mask.ts";
import { counted } from "../../values/words.ts";
import { type NamedSource, openPassFiles } from "../pass-files.ts";
import { Agreement, type Counts, type RuleAgreement } from "./agreement.ts";
import { collectBatches, type Reason, type ReturnedBatch } from "./returned-batches.ts";

export interface CompareOptions {
  readonly tables: Tables;
  readonly settings: Settings;
  /** A scratch folder. It will hold the user's records, and the caller removes it. */
  readonly folder: string;
  readonly onBatch?: (done: number, batches: number) => void;
}

export interface Comparison {
  readonly batches: readonly {
    readonly aip: string;
    readonly year: number;
    readonly number: number;
    readonly records: number;
  }[];
  /** The record types that Winnow probably misread, so that their disagreements say nothing of its rules. */
  readonly suspectLayouts: readonly string[];
  readonly records: Counts;
  readonly recordTypes: Readonly<Record<string, Counts>>;
  readonly winnowRules: readonly RuleAgreement[];
  readonly rmaRules: readonly RuleAgreement[];
  readonly notChecked: readonly NotChecked[];
  readonly notices: readonly string[];
}

const LEFT_OUT: Readonly<Record<Reason, string>> = {
  notReturned: "without a sound Batch Received Date, Batch Number and other output fields",
  repeated: "that repeated a record of its batch",
  noRecords: "of exceptions or counts for a batch whose records were not given",
};

/** Judges again the batches that RMA returned, in the order in which it received them, and compares the verdicts. */
export async function compareReturned(given: readonly NamedSource[], options: CompareOptions): Promise<Comparison> {
  const notices: string[] = [];
  const files = await openPassFiles(given, options.settings, (name, { code, message }) => {
    if (code !== "empty-file") notices.push(`${name} was left out. ${maskTaxIds(message)}`);
  });
  const { batches, leftOut } = await collectBatches(files, options.folder);
  for (const [reason, { count, first }] of leftOut)
    notices.push(`Left out: ${counted(count, "line")} ${LEFT_OUT[reason]}. The first is ${first}.`);
  if (batches.length === 0) {
    const remedy = "Give the accepted and the rejected records as RMA returned them, with their output fields.";
    throw new Refusal("not-returned", ["The files hold no returned record.", remedy, ...notices].join(" "));
  }

  const agreement = new Agreement();
  const history = new Map<string, string>();
  const summaries: Summary[] = [];
  for (const [index, batch] of batches.entries()) {
    options.onBatch?.(index, batches.length);
    const summary = await judgeAgain(batch, history, index === batches.length - 1, agreement, options);
    summaries.push(summary);
    notices.push(...noticesOf(batch, summary, summaries));
  }

  const { total, byType, unknownResults, unknownTypes } = agreement;
  if (unknownTypes.size > 0)
    notices.push(
      `Winnow has no layout for ${[...unknownTypes].sort().join(", ")}, so those records were not compared.`,
    );
  if (unknownResults.size > 0)
    notices.push(
      `Records with Process Result Code ${[...unknownResults].sort().join(", ")} were not compared: Winnow knows only A, W, R and K.`,
    );
  const notChecked = summaries.flatMap((summary) => summary.notChecked);
  return {
    batches: summaries.map(({ batch: { aip, year, number }, records }) => ({
      aip,
      year,
      number,
      records: records.sent,
    })),
    suspectLayouts: [...new Set(summaries.flatMap(({ layoutHint }) => layoutHint?.recordTypes ?? []))],
    records: total,
    recordTypes: Object.fromEntries([...byType].sort(([a], [b]) => (a < b ? -1 : 1))),
    winnowRules: agreement.rulesOf("winnow"),
    rmaRules: agreement.rulesOf("rma"),
    notChecked: [...new Map(notChecked.map((each) => [`${each.rule} ${each.reason}`, each])).values()],
    notices,
  };
}

/** `history` is a ledger in memory. The batch is judged against it, and added to it unless no batch follows. */
async function judgeAgain(
  batch: ReturnedBatch,
  history: Map<string, string>,
  isLast: boolean,
  agreement: Agreement,
  { tables, settings, folder }: CompareOptions,
): Promise<Summary> {
  const [day = "", time] = batch.received.split(" ");
  const receivedAt = instantOf(`${dashed(day)}T${time}`, settings.timeZone);
  if (receivedAt === undefined)
    throw new Refusal(
      "not-returned",
      `The Batch Received Date of batch ${batch.number}, ${batch.received}, is no time.`,
    );
  const source = await fileSource(batch.path);
  const alone = await checkJob(source, { receivedAt, reference: null, settings });
  const job = { ...alone, batch: { ...alone.batch, number: batch.number }, keepVerdicts: true };
  const { aip, year } = job.batch;

  const changes: [string, string | undefined][] = [];
  const ledger: RunLedger = {
    read: async (lookups) => lookups.map((lookup) => history.get(`${aip}|${lookup.year ?? year}|${lookup.key}`)),
    write: async (_, written) => {
      if (isLast) return;
      for await (const block of written)
        for (const { key, value } of block) changes.push([`${aip}|${year}|${key}`, value]);
    },
  };
  const run = join(folder, "run");
  const [work, results] = [new FolderStore(join(run, "work")), new FolderStore(join(run, "results"))];
  const { summary } = await runStages(job, { work, results, tables, ledger }, { source, fromAgency: false });
  if (summary.refusal !== undefined)
    throw new Refusal(summary.refusal.code, `Batch ${batch.number} cannot be judged. ${summary.refusal.message}`);
  for (const [key, value] of changes) {
    if (value === undefined) history.delete(key);
    else history.set(key, value);
  }

  const types = await recordTypes(year, tables.layouts);
  for await (const text of createInterface({ input: createReadStream(join(results.folder, VERDICTS_FILE)) })) {
    const [, line, recordType, policy, winnowResult, , ruleIds] = JSON.parse(text) as VerdictRow;
    const returned = batch.records[line - 1];
    if (returned === undefined) throw new Error(`Batch ${batch.number} has no line ${line}.`);
    agreement.add({
      file: returned.file,
      line: returned.line,
      recordType,
      policy: maskKey(policy),
      rmaResult: returned.result,
      winnowResult,
      winnowRules: [...new Set(ruleIds)].flatMap((id) => types.get(recordType)?.rules.get(id) ?? []),
      rmaRules: batch.exceptionsOf(recordType, returned.recordId),
    });
  }
  rmSync(run, { recursive: true });
  return summary;
}

/** Says what may make the two differ, other than their rules. */
function noticesOf(
  batch: ReturnedBatch,
  { batch: { aip, year, number } }: Summary,
  judged: readonly Summary[],
): string[] {
  const name = `Batch ${number} of ${aip}, year ${year},`;
  const lane = judged.filter((other) => other.batch.aip === aip && other.batch.year === year);
  const skipped = number - 1 - (lane.at(-2)?.batch.number ?? 0);
  const missing = batch.missing();
  return [
    missing > 0 &&
      `${name} lacks at least ${counted(missing, "record")}, so Winnow may reject others for want of them. Give both the accepted and the rejected records.`,
    skipped > 0 &&
      `${name} was judged without the ${counted(skipped, "batch", "batches")} before it, so the rules that read history may differ.`,
    !batch.hasExceptions &&
      batch.records.some(({ result }) => result === "R" || result === "K") &&
      `${name} has no P99Z among the files, so RMA's reasons are not known.`,
  ].filter((notice) => notice !== false);
}
