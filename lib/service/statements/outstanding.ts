import pMap from "p-map";
import { indexBy } from "../../collections/index-by.ts";
import type { Statement } from "../../contract/resources.ts";
import { readStored } from "../../core/format-version.ts";
import { Refusal } from "../../core/refusal.ts";
import { ledgerKey } from "../../formats/pass/ledger/keys.ts";
import type { StoredPolicy } from "../../formats/pass/ledger/stored.ts";
import { parseLine } from "../../formats/pass/read/parse.ts";
import type { PassRecord } from "../../formats/pass/read/record.ts";
import { storedKeyOf } from "../../formats/pass/settle/history.ts";
import { neededBy, resendLine } from "../../formats/pass/write/resend.ts";
import { FILES } from "../../formats/pass/write/returned-files.ts";
import type { Head } from "../../ledger/head.ts";
import type { View } from "../../ledger/lane.ts";
import type { OpenRecord } from "../../pipeline/books/open-records.ts";
import type { Summary } from "../../reports/summary.ts";
import { objectLines } from "../../storage/object-lines.ts";
import { getJson } from "../../storage/object-store.ts";
import { SUMMARY_FILE } from "../../storage/summary-file.ts";
import { csvRow } from "../../values/csv.ts";
import { counted, grouped } from "../../values/words.ts";
import { storeOf } from "../aws/buckets.ts";
import { committedRuns, type Run } from "../batches/runs.ts";
import { listDismissals, outstandingTotals, undismissed } from "../books/dismissals.ts";
import { booksOf } from "../books/lane-books.ts";
import { describeOpen } from "../books/outstanding.ts";
import { ledger } from "../holdings/ledger.ts";
import { passTypesOf } from "../reference/tables.ts";
import type { Scans } from "../tasks/scans.ts";
import type { StatementFiles } from "./statement-files.ts";

const LIST_FILE = "outstanding.csv";
const HEADER = "\uFEFFbatch,line,record type,policy,key,result,amount,first batch,since,age in days,rules,reasons\r\n";
/** The records to resend are held in memory, with their policies' accepted records. */
const MOST_RECORDS = 500_000;

/** Writes the list of what is outstanding, and the PASS records among it as one file to mend and send. */
export async function writeOutstanding(head: Head, files: StatementFiles, scans: Scans): Promise<Statement> {
  const [kept, dismissals] = await Promise.all([booksOf(head.live, scans), listDismissals(head)]);
  const { records } = await outstandingTotals(kept, dismissals);
  if (records > MOST_RECORDS)
    throw new Refusal(
      "too-large",
      `${grouped(records)} records are outstanding, and one file can gather ${grouped(MOST_RECORDS)}. Use each batch's own resend.txt.`,
    );
  await files.write(LIST_FILE, HEADER);
  await files.write(FILES.resend, "");
  if (kept === undefined) return { records, notices: [] };
  const open: OpenRecord[] = [];
  for await (const block of undismissed(kept, dismissals)) {
    for (const record of block) {
      open.push(record);
      const { since, ageDays, reasons } = describeOpen(head, kept.books, record);
      const { batch, line, type, policy, key, verdict, amount, firstBatch } = record;
      const why = [reasons.map(({ rule }) => rule).join(" "), reasons.map(({ message }) => message).join(" ")];
      await files.write(
        LIST_FILE,
        csvRow([batch, line, type, policy, key, verdict, amount, firstBatch, since, ageDays, ...why]),
      );
    }
  }

  const runs = await committedRuns(head.live);
  const rejected = await rejectedRecords(open, runs);
  const byGroup = indexBy(rejected, groupOf);
  const accepted = indexBy(await standingRecords(head.live, [...byGroup.keys()], runs), groupOf);
  for (const [group, its] of byGroup) {
    const resent = new Set(its.map(nameOf));
    // A rejected delete spares only the accepted records that came with it or after it.
    const deletedAt = its.find(({ type }) => type.deletes)?.position ?? 0;
    const others = (accepted.get(group) ?? []).filter(
      (record) => !resent.has(nameOf(record)) && record.position >= deletedAt,
    );
    const going = [...neededBy(its, others), ...its].sort((a, b) => a.type.rank - b.type.rank);
    await files.write(FILES.resend, going.map(resendLine).join(""));
  }
  const left = records - rejected.length;
  return {
    records,
    notices: left === 0 ? [] : [`${FILES.resend} leaves out ${counted(left, "record")} of formats other than PASS.`],
  };
}

const groupOf = ({ type, cells }: PassRecord): string => (cells[3] ? type.groupOf(cells[3]) : "");
const nameOf = (record: PassRecord): string => `${groupOf(record)}|${record.type.code}|${storedKeyOf(record)}`;

/** Reads a returned file by the layouts that its batch was judged by. Each record's position is its batch's number. */
async function* returned(run: Run, file: string): AsyncGenerator<PassRecord, undefined> {
  const types = await passTypesOf(run.id.year, run.job.batch.reference);
  for await (const text of objectLines(storeOf("results"), run.job.resultPrefix + file))
    yield parseLine({ position: run.id.number, line: 0, group: "", ordinal: 0, text }, types);
}

async function rejectedRecords(open: readonly OpenRecord[], runs: ReadonlyMap<number, Run>): Promise<PassRecord[]> {
  const records: PassRecord[] = [];
  for (const [batch, its] of indexBy(open, ({ batch }) => batch)) {
    const run = runs.get(batch) as Run;
    if (!(await isPass(run))) continue;
    const places = new Set(its.map(({ place }) => place));
    let place = 0;
    for await (const record of asSent(run)) if (places.has(place++)) records.push(record);
  }
  return records;
}

/** rejected.txt says which records were rejected, but it fits each to its layout. resend.txt has them as they were sent. */
async function* asSent(run: Run): AsyncGenerator<PassRecord> {
  const rejected = returned(run, FILES.rejected);
  if (!run.outcome?.files.includes(FILES.resend)) return yield* rejected;
  const startOf = ({ cells, key }: PassRecord): string =>
    [0, 1, 2, 3]
      .map((at) => cells[at] ?? "")
      .concat(key)
      .join("|");
  let next = (await rejected.next()).value;
  for await (const record of returned(run, FILES.resend)) {
    if (next === undefined) return;
    if (startOf(record) !== startOf(next)) continue;
    yield record;
    next = (await rejected.next()).value;
  }
  if (next !== undefined) throw new Error(`${run.job.resultPrefix}${FILES.resend} lacks a rejected record.`);
}

async function isPass({ job }: Run): Promise<boolean> {
  return (await getJson<Summary>(storeOf("results"), job.resultPrefix + SUMMARY_FILE)).format === "pass";
}

/** The ledger masks Tax IDs, so it only says which batch brought each record. The text comes from that batch's accepted.txt. */
async function standingRecords(
  view: View,
  groups: readonly string[],
  runs: ReadonlyMap<number, Run>,
): Promise<PassRecord[]> {
  const batchOf = new Map<string, number>();
  const entries = ledger();
  const note = async (group: string): Promise<void> => {
    const stored = readStored<StoredPolicy>(await entries.read(view, ledgerKey(group)));
    for (const { type, key, batch } of stored?.records ?? []) batchOf.set(`${group}|${type}|${key}`, batch);
  };
  await pMap(groups, note, { concurrency: 32 });
  const records: PassRecord[] = [];
  for (const batch of new Set(batchOf.values()))
    for await (const record of returned(runs.get(batch) as Run, FILES.accepted))
      if (batchOf.get(nameOf(record)) === batch) records.push(record);
  return records;
}
