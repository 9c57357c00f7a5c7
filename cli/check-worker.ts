// This is a worker thread of `winnow check`. It posts false after each shard, and true when a stage has none left.
import { parentPort, workerData } from "node:worker_threads";
import type { Tables } from "../lib/lookups/tables.ts";
import { openReference } from "../lib/reference/open.ts";
import { FolderStore } from "../lib/storage/folder-store.ts";
import { type ShardTask, takeShards } from "./shard-threads.ts";

const work = new FolderStore(workerData as string);
let tables: Tables | undefined;

parentPort?.on("message", async (task: ShardTask) => {
  tables ??= await openReference(work, task.job.batch.reference);
  await takeShards(task, { work, results: work, tables, ledger: undefined }, () => parentPort?.postMessage(false));
  parentPort?.postMessage(true);
});
