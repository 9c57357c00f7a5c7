import { createHash } from "node:crypto";
import type { TrsExport } from "../../contract/exports.ts";
import { TRS_LANE } from "../../formats/trs/read/recognise.ts";
import { writeExtract } from "../../formats/trs/write/extract/extract.ts";
import { selectionSchema } from "../../formats/trs/write/extract/selection.ts";
import type { View } from "../../ledger/lane.ts";
import { storeOf } from "../aws/buckets.ts";
import { ledger } from "../holdings/ledger.ts";
import type { Scans } from "../tasks/scans.ts";
import { scanLane, type TaskOutput } from "../tasks/task-steps.ts";
import type { TaskRecord } from "../tasks/tasks.ts";
import { append, newFolder, readSince } from "./log.ts";

export async function exportTrs(task: TaskRecord<"export-trs">): Promise<TaskOutput<"export-trs"> | undefined> {
  let draft: Awaited<ReturnType<typeof write>> | undefined;
  // The file does not depend on its number, so losing one to another extract costs only another try at the next.
  for (;;) {
    const { own, last } = await readSince<TrsExport>("trs", task.request.after, task.taskId);
    if (own !== undefined) return { result: own.export };
    if (draft === undefined) {
      const lane = { aip: TRS_LANE.submitter, year: TRS_LANE.year };
      draft = (await scanLane(task, lane, ({ live }, scans) => write(task, live, scans)))?.result;
      if (draft === undefined) return undefined;
      continue;
    }
    const { folder, made } = draft;
    const number = (last?.export.number ?? 0) + 1;
    const result = await append({ export: { number, ...made }, folder, files: [made.fileName] });
    if (result !== undefined) return { result };
  }
}

async function write(
  { taskId, createdAt, by, request }: TaskRecord<"export-trs">,
  live: View,
  scans: Scans,
): Promise<{
  folder: string;
  made: Omit<TrsExport, "number"> & { fileName: string };
}> {
  const entries = ledger();
  const selection = selectionSchema.parse(request.selection);
  const id = createHash("sha256").update(taskId).digest("hex").slice(0, 16).toUpperCase();
  const extract = await writeExtract(
    {
      scan: (prefix, digest) => scans.run({ name: prefix, view: live, prefix, digest }),
      read: (key) => entries.read(live, key),
    },
    selection,
    { id, now: createdAt },
  );
  const { fileName, totalAmount, totalCount, vouchers, transactions, notices } = extract;
  const folder = newFolder("trs");
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const text of extract.text()) yield Buffer.from(text);
  }
  await storeOf("exports").putStream(folder + fileName, bytes());

  const { from, to } = selection;
  const totals = { totalAmount, totalCount, vouchers, transactions };
  return { folder, made: { kind: "trs", taskId, createdAt, by, from, to, fileName, ...totals, selection, notices } };
}
