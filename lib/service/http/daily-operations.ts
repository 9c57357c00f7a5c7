import type { RouteName } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { fileLink } from "../aws/links.ts";
import { findBatch, findLane } from "../batches/batches.ts";
import { describeDryRun } from "../batches/dry-runs.ts";
import { listFindings } from "../batches/findings.ts";
import { dismiss, listOutstanding } from "../books/outstanding.ts";
import { laneStatuses } from "../books/status.ts";
import { keyIn } from "../runtime/deployment.ts";
import { checkTask, startTask } from "../tasks/task-control.ts";
import { createTask, readTask } from "../tasks/tasks.ts";
import type { Operation } from "./operation.ts";
import { shownTo } from "./shown.ts";
import { offerUpload, ownUpload } from "./uploads.ts";

const OUR_FAULT = "Winnow failed, through no fault of the request. Try again.";

/** These are the routes by which an AIP tries a file, sees what stands and what is outstanding, and reconciles. */
export const DAILY_OPERATIONS = {
  createDryRun: (request, caller) => offerUpload({ ...request, dryRun: true }, caller),

  async getDryRun({ uploadId }, caller) {
    if (!(await ownUpload(uploadId, caller)).dryRun)
      throw new Refusal("not-found", `Upload ${uploadId} is not a dry run.`);
    const dryRun = await describeDryRun(uploadId);
    return caller.aip !== undefined && dryRun.failure !== undefined ? { ...dryRun, failure: OUR_FAULT } : dryRun;
  },

  async getBatchUpload(address) {
    const { slot } = await findBatch(address);
    const name = slot.name?.replace(/[^\w.-]+/g, "_").replace(/^\.+/, "") || `batch-${slot.number}`;
    return fileLink("uploads", keyIn("uploads", slot.uploadId), name);
  },

  listFindings,

  async getStatus(filter, caller) {
    const lanes = await laneStatuses(filter);
    return { lanes: lanes.map((lane) => ({ ...lane, lastBatch: lane.lastBatch && shownTo(caller, lane.lastBatch) })) };
  },

  listOutstanding,
  dismiss: (request, caller) => dismiss(request, caller.arn),

  async startStatement(request, caller) {
    const { aip, year } = request.what === "reference" ? request : await findLane(request);
    return startTask(await createTask("statement", caller.arn, { what: request.what, aip, year }));
  },

  async getStatement({ taskId }, caller) {
    const { request } = await readTask(taskId, "statement");
    if (caller.aip !== undefined && request.aip !== caller.aip)
      throw new Refusal("not-found", `There is no task ${taskId}.`);
    const task = await checkTask(taskId);
    return caller.aip !== undefined && task.state === "failed"
      ? { ...task, error: { code: "fault", message: OUR_FAULT } }
      : task;
  },
} satisfies { readonly [N in RouteName]?: Operation<N> };
