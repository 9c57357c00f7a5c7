import type { Statement } from "../../contract/resources.ts";
import type { Head } from "../../ledger/head.ts";
import { jsonLines } from "../../storage/object-lines.ts";
import { storeOf } from "../aws/buckets.ts";
import { committedRuns } from "../batches/runs.ts";
import { CHANGES_FILE, CHANGES_HEADER, changeRow, type VerdictChange } from "../reprocessing/changes.ts";
import type { StatementFiles } from "./statement-files.ts";

const FILE = "changes.csv";

/** Lists the verdicts that the live generation changed. An AIP sees nothing of a reprocessing until it is promoted. */
export async function writeChanges({ aip, live }: Head, files: StatementFiles): Promise<Statement> {
  await files.write(FILE, CHANGES_HEADER);
  let records = 0;
  for (const { id, job, comparison } of (await committedRuns(live)).values()) {
    if (!comparison?.changedRecords) continue;
    records += comparison.changedRecords;
    for await (const change of jsonLines<VerdictChange>(storeOf("results"), job.resultPrefix + CHANGES_FILE))
      await files.write(FILE, changeRow({ aip, batch: id.number, ...change }, comparison.reasons));
  }
  return { records, notices: live.basis === undefined ? ["No reprocessing is in force in this lane."] : [] };
}
