import type { Statement } from "../../contract/resources.ts";
import type { Head } from "../../ledger/head.ts";
import { storeOf } from "../aws/buckets.ts";
import { findLane } from "../batches/batches.ts";
import { booksOf } from "../books/lane-books.ts";
import type { Scans } from "../tasks/scans.ts";
import { scanLane, type TaskOutput } from "../tasks/task-steps.ts";
import { type TaskRecord, taskPrefix } from "../tasks/tasks.ts";
import { writeChanges } from "./changes.ts";
import { writeLedger } from "./ledger.ts";
import { writeOutstanding } from "./outstanding.ts";
import { writeReference } from "./reference.ts";
import { type StatementFiles, withFiles } from "./statement-files.ts";

type Writer = (head: Head, files: StatementFiles, scans: Scans) => Promise<Statement>;

const WRITERS = {
  ledger: writeLedger,
  outstanding: writeOutstanding,
  changes: writeChanges,
  books: countBooks,
} satisfies Record<string, Writer>;

/** Writes the files that an AIP has asked for. It reads the lane as of one head, whatever finishes meanwhile. */
export async function writeStatement(task: TaskRecord<"statement">): Promise<TaskOutput<"statement"> | undefined> {
  const { taskId, request } = task;
  const written = (fill: (files: StatementFiles) => Promise<Statement>): Promise<TaskOutput<"statement">> =>
    withFiles(storeOf("reports"), taskPrefix(taskId), fill);
  if (request.what === "reference") return written(writeReference);
  const write: Writer = WRITERS[request.what];
  const done = await scanLane(task, await findLane(request), (head, scans) => {
    const through = { aip: head.aip, year: head.year, number: head.live.committed };
    return written(async (files) => ({ through, ...(await write(head, files, scans)) }));
  });
  return done?.result;
}

async function countBooks({ live }: Head, _files: StatementFiles, scans: Scans): Promise<Statement> {
  return { records: (await booksOf(live, scans))?.books.outstanding.records ?? 0, notices: [] };
}
