import { isDeepStrictEqual } from "node:util";
import type { ExportAddress, ExportKind, ExportSummary } from "../../contract/exports.ts";
import type { Task } from "../../contract/resources.ts";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { listHeads } from "../../ledger/heads.ts";
import { LATEST_YEAR } from "../../rules/catalogue.ts";
import { fileLinks } from "../aws/links.ts";
import { table } from "../aws/table.ts";
import { isBehind } from "../restore/journal.ts";
import { startTask } from "../tasks/task-control.ts";
import { createTask, type TaskRecord } from "../tasks/tasks.ts";
import { lastNumber, listLogged, readExport } from "./log.ts";
import { readSrfSettings } from "./settings.ts";
import { listVoids } from "./voids.ts";

const MAY_LACK_EXPORTS =
  "Winnow's table has been put back in time, so this list may lack exports and voids that were made since. " +
  'Run "winnow restore" before you rely on it.';

const MAY_BE_VOID =
  "Winnow's table has been put back in time, so it cannot tell whether this export has been voided since. " +
  'No export\'s files are given until an operator has run "winnow restore".';

export async function startSrfExport(
  { requestId, ...asked }: RequestOf<"startSrfExport"> & { readonly dryRun?: true },
  by: string,
): Promise<Task> {
  await readSrfSettings();
  // The agency's own lanes, and those of ineligible producers, hold no claims.
  const lanes = (await listHeads(table(), {}))
    .filter(({ year }) => year !== LATEST_YEAR)
    .map(({ aip, year }) => ({ aip, year }));
  return startOnce(
    await createTask("export-srf", by, { ...asked, lanes, after: await lastNumber("srf") }, requestId),
    asked,
  );
}

export async function startTrsExport({ requestId, ...asked }: RequestOf<"startTrsExport">, by: string): Promise<Task> {
  return startOnce(await createTask("export-trs", by, { ...asked, after: await lastNumber("trs") }, requestId), asked);
}

/** Starts a task, which an earlier request with the same `requestId` may have made. */
function startOnce(task: TaskRecord, asked: object): Promise<Task> {
  if (isDeepStrictEqual({ ...task.request, ...asked }, task.request)) return startTask(task);
  throw new Refusal("conflict", `The requestId ${task.taskId} has been used for another request.`);
}

export async function getExport(address: ExportAddress): Promise<ResponseOf<"getExport">> {
  if (await isBehind(table())) throw new Refusal("table-behind", MAY_BE_VOID);
  const { export: made, folder, files } = await readExport(address);
  const [shown] = await withVoids([made]);
  return { export: shown ?? made, files: await fileLinks("exports", folder, files) };
}

export async function listExports(
  kind: ExportKind,
  limit?: number,
  cursor?: string,
): Promise<ResponseOf<"listExports">> {
  const page = await listLogged(kind, limit, cursor);
  const exports = await withVoids(page.exports);
  return { ...page, exports, ...((await isBehind(table())) && { notices: [MAY_LACK_EXPORTS] }) };
}

async function withVoids<E extends ExportSummary>(exports: readonly E[]): Promise<E[]> {
  const voids = new Map(
    exports.some(({ kind }) => kind === "srf") ? (await listVoids()).map((each) => [each.number, each]) : [],
  );
  return exports.map((each) => (voids.has(each.number) ? { ...each, void: voids.get(each.number) } : each));
}
