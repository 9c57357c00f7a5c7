import type { Statement } from "../../contract/resources.ts";
import { findLane } from "../batches/batches.ts";
import { booksOf } from "../books/lane-books.ts";
import type { TaskOutput } from "../tasks/task-steps.ts";
import type { TaskRecord } from "../tasks/tasks.ts";
import { writeChanges } from "./changes.ts";
import { writeLedger } from "./ledger.ts";
import { writeOutstanding } from "./outstanding.ts";
import { writeReference } from "./reference.ts";
import { StatementFiles } from "./statement-files.ts";

const WRITERS = { ledger: writeLedger, outstanding: writeOutstanding, changes: writeChanges } as const;

/** Writes the files that an AIP has asked for. It reads the lane as of one head, whatever finishes meanwhile. */
export async function writeStatement({ taskId, request }: TaskRecord<"statement">): Promise<TaskOutput<"statement">> {
  const files = new StatementFiles(taskId);
  try {
    return { result: await fill(request, files), files: await files.close() };
  } catch (error) {
    await files.abort();
    throw error;
  }
}

async function fill(request: TaskRecord<"statement">["request"], files: StatementFiles): Promise<Statement> {
  if (request.what === "reference") return writeReference(files);
  const head = await findLane(request);
  const through = { aip: head.aip, year: head.year, number: head.live.committed };
  if (request.what !== "books") return { through, ...(await WRITERS[request.what](head, files)) };
  return { through, records: (await booksOf(head.live))?.books.outstanding.records ?? 0, notices: [] };
}
