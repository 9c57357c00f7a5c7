import pMap from "p-map";
import type { Restoration } from "../../contract/restore.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Head } from "../../ledger/head.ts";
import { LANES, readHead } from "../../ledger/heads.ts";
import { laneName, type View, winningRun } from "../../ledger/lane.ts";
import { slotKey } from "../../ledger/slots.ts";
import type { Key, RecordItem } from "../../ledger/table.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";
import { type Run, runKey } from "../batches/runs.ts";
import { uploadKey } from "../batches/uploads.ts";
import { lastNumber } from "../exports/log.ts";
import { AREAS, keyIn } from "../runtime/deployment.ts";
import { type TaskRecord, taskKey } from "../tasks/tasks.ts";
import { RESTORE_TASK } from "./journal.ts";

// These checks find losses that the journal cannot mend, so that none passes unseen. The usual cause is a table that
// was put back to a time before there was a journal: release 0.1.0 kept none.

const UPLOADS_AT_ONCE = 800;

function viewsOf({ live, candidate, previous }: Head): View[] {
  return [live, candidate, previous].flatMap((view) => view ?? []);
}

/** Refuses to restore a head that counts a batch which neither the table nor the journal has. */
export async function refuseLostBatches(missing: readonly RecordItem[]): Promise<void> {
  const bodies = new Map(missing.map(({ pk, sk, body }) => [`${pk} ${sk}`, body]));
  const read = async <T>(key: Key): Promise<T | undefined> => {
    const body = bodies.get(`${key.pk} ${key.sk}`);
    return body === undefined ? table().get<T>(key) : (JSON.parse(body) as T);
  };

  for (const { body = "" } of missing.filter(({ pk }) => pk === LANES)) {
    const head = JSON.parse(body) as Head;
    const known = viewsOf(await readHead(table(), head));
    for (const view of viewsOf(head)) {
      const had = known.find(({ generation }) => generation === view.generation)?.committed ?? 0;
      for (let number = had + 1; number <= view.committed; number++) {
        const run = winningRun(view, number);
        const isWhole = (await read(slotKey(head, number))) && (!run || (await read<Run>(runKey(run)))?.outcome);
        if (isWhole) continue;
        throw new Refusal(
          "not-in-journal",
          `The table lacks batch ${laneName(head)}/${number}. It ended before Winnow kept a journal, so restore the table to a later time.`,
        );
      }
    }
  }
}

/**
 * Refuses if S3 has the files of an SRF export that the table does not know. A try that failed leaves such files too,
 * so S3 must also have the result of a task from that time or later, which the table does not know or knows as that export.
 */
export async function refuseLostExport(): Promise<void> {
  const last = await lastNumber("srf");
  let since = Number.POSITIVE_INFINITY;
  for await (const { key, storedAt } of storeOf("exports").list(keyIn("exports", "srf/"))) {
    const [, number] = /\/escrow-(\d+)\.srf$/.exec(key) ?? [];
    if (Number(number) > last) since = Math.min(since, storedAt.getTime());
  }
  if (since === Number.POSITIVE_INFINITY) return;

  const taskIds = new Set<string>();
  for await (const { key, storedAt } of storeOf("reports").list(keyIn("reports", ""))) {
    const [, taskId = ""] = key.split("/");
    // A restore's own task is not in the journal, so a later restore may lose it.
    if (storedAt.getTime() >= since && !taskId.startsWith(RESTORE_TASK)) taskIds.add(taskId);
  }
  const tasks = await pMap(taskIds, (taskId) => table().get<TaskRecord>(taskKey(taskId)), { concurrency: 16 });
  const provesLoss = (task: TaskRecord | undefined): boolean => {
    if (task?.kind !== "export-srf") return task === undefined;
    const { request } = task as TaskRecord<"export-srf">;
    return task.state === "done" && request.after >= last && !("dryRun" in request);
  };
  // Another export may have ended since the last number was read.
  if (!tasks.some(provesLoss) || (await lastNumber("srf")) > last) return;
  throw new Refusal(
    "not-in-journal",
    `The table lacks an SRF export after number ${last}, whose dollars another export would pay again. ` +
      "Restore the table to a time at which it had that export.",
  );
}

/** Lists the uploaded files of which the table has no record, the oldest first. Nobody can say who sent them. */
export async function unknownUploads(): Promise<Restoration["unknownUploads"]> {
  const { prefix } = AREAS.uploads;
  const unknown: { uploadId: string; storedAt: string }[] = [];
  const some: typeof unknown = [];
  const lookUp = async (uploads: typeof unknown): Promise<void> => {
    const known = new Set(
      (await table().getAll(uploads.map(({ uploadId }) => uploadKey(uploadId)))).map(({ pk }) => pk),
    );
    unknown.push(...uploads.filter(({ uploadId }) => !known.has(uploadKey(uploadId).pk)));
  };
  for await (const { key, storedAt } of storeOf("uploads").list(prefix)) {
    const count = some.push({ uploadId: key.slice(prefix.length), storedAt: storedAt.toISOString() });
    if (count === UPLOADS_AT_ONCE) await lookUp(some.splice(0));
  }
  await lookUp(some);
  return unknown.sort((a, b) => a.storedAt.localeCompare(b.storedAt));
}
