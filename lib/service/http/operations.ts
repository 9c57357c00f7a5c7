import pMap from "p-map";
import openApi from "../../contract/openapi.json" with { type: "json" };
import type { Batch } from "../../contract/resources.ts";
import type { Definitions, RouteName } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Head } from "../../ledger/head.ts";
import { listHeads } from "../../ledger/heads.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { listSlots } from "../../ledger/slots.ts";
import { table } from "../aws/table.ts";
import { describeBatch, describeBatches, findBatch, laneOf, listBatches } from "../batches/batches.ts";
import { resultLinks } from "../batches/result-links.ts";
import { listDefinitions, removeDefinition, saveDefinition } from "../exports/definitions.ts";
import { releaseCheck } from "../exports/holds.ts";
import { getExport, listExports, startSrfExport, startTrsExport } from "../exports/operations.ts";
import { findSettings, savePayee, saveSettings, withoutSecrets } from "../exports/settings.ts";
import { voidExport } from "../exports/voids.ts";
import { findPolicy, pageOf } from "../holdings/policies.ts";
import { listPeople, removePerson, savePerson } from "../people/people.ts";
import { abandonBatch, replay } from "../recovery/recovery.ts";
import { replayAll } from "../recovery/sweep.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { createReferenceLoad } from "../reference/create-load.ts";
import { referenceHistory, removeFromReference, useSnapshot } from "../reference/history.ts";
import { referenceInForce } from "../reference/reference.ts";
import { setSuspended } from "../reference/suspensions.ts";
import {
  describeReprocessing,
  promote,
  reprocessedHeads,
  startReprocessing,
  undoPromotion,
} from "../reprocessing/control.ts";
import { noticesIfBehind, refuseIfBehind } from "../restore/guards.ts";
import { startRestore } from "../restore/restore.ts";
import { checkTask, startTask } from "../tasks/task-control.ts";
import { createTask, readTask } from "../tasks/tasks.ts";
import { listActions } from "./actions.ts";
import { DAILY_OPERATIONS } from "./daily-operations.ts";
import type { Operation } from "./operation.ts";
import { AN_OPERATOR, shownTo } from "./shown.ts";
import { offerUpload, ownUpload } from "./uploads.ts";

export const OPERATIONS: { readonly [N in RouteName]: Operation<N> } = {
  ...DAILY_OPERATIONS,
  createUpload: offerUpload,

  async getUpload({ uploadId }, caller) {
    const { arrival, number } = await ownUpload(uploadId, caller);
    if (arrival === undefined || number === undefined) return { batch: null };
    return { batch: shownTo(caller, (await describeBatch({ ...arrival.lane, number })).batch) };
  },

  async listBatches(request, caller) {
    const page = await listBatches(request);
    return { ...page, batches: page.batches.map((batch) => shownTo(caller, batch)) };
  },

  async getBatch(address, caller) {
    const { batch, won } = await describeBatch(address);
    const files = won === undefined ? [] : await resultLinks(won);
    return { batch: shownTo(caller, batch), files };
  },

  listLanes: async (filter) => ({ lanes: (await listHeads(table(), filter)).map(laneOf) }),
  getPolicy: async (request) => pageOf(await findPolicy(request), request.cursor),
  listSuspensions: async () => ({ suspended: (await readActiveConfiguration()).suspended }),

  async getReference(_, caller) {
    const snapshot = await referenceInForce();
    return { snapshot: snapshot && caller.aip !== undefined ? { ...snapshot, loadedBy: AN_OPERATOR } : snapshot };
  },

  listNotices: async () => ({ notices: await noticesIfBehind() }),
  getOpenApi: async () => openApi,

  async replayBatch(address) {
    await refuseIfBehind();
    const { head } = await findBatch(address);
    const { number } = address;
    if (number === head.live.committed + 1) await replay(head, { role: "live", view: head.live, number });
    const { batch } = await describeBatch(address);
    if (batch.state !== "abandoned") return { batch };
    throw new Refusal("conflict", `${laneName(head)}/${number} was abandoned. Send its file again as a new batch.`);
  },

  startRestore: (_, caller) => startRestore(caller.arn),

  async replayAll() {
    await refuseIfBehind();
    const { before: heads, waitingUploads } = await replayAll();
    const before = new Map(heads.map((head) => [laneName(head), head.live.committed]));
    const unfinished = async (head: Head): Promise<Batch[]> =>
      describeBatches(head, await listSlots(table(), head, { first: (before.get(laneName(head)) ?? 0) + 1 }));
    const lanes = await pMap(await listHeads(table(), {}), unfinished, { concurrency: 8 });
    return { batches: lanes.flatMap((batches) => batches.reverse()), ...(waitingUploads > 0 && { waitingUploads }) };
  },

  async abandonBatch({ reason, ...address }, caller) {
    const { head, slot } = await findBatch(address);
    await abandonBatch(head, slot, caller.arn, reason);
    return { batch: (await describeBatch(address)).batch };
  },

  suspend: ({ type }) => setSuspended(type, true),
  resume: ({ type }) => setSuspended(type, false),

  createReferenceLoad: (request, caller) => createReferenceLoad(request, caller.arn),
  startReferenceLoad: async ({ taskId }) => startTask(await readTask(taskId, "load-reference")),

  listReferenceHistory: async () => ({ history: await referenceHistory() }),
  useReference: ({ snapshot }, caller) => useSnapshot(snapshot, caller.arn),
  removeReference: (request, caller) => removeFromReference(request, caller.arn),

  async startAudit(filter, caller) {
    const lanes = (await listHeads(table(), filter)).map(laneIdOf);
    return startTask(await createTask("audit", caller.arn, { lanes }));
  },

  getTask: ({ taskId }) => checkTask(taskId),
  reprocess: startReprocessing,
  getReprocessing: describeReprocessing,

  async startReprocessingReport(filter, caller) {
    const lanes = (await reprocessedHeads(filter)).map(laneIdOf);
    return startTask(await createTask("reprocessing-report", caller.arn, { year: filter.year, lanes }));
  },

  promote,
  undoPromotion,
  listActions,
  listPeople,
  savePerson: (person, caller) => savePerson(person, caller.arn),
  removePerson: ({ email }, caller) => removePerson(email, caller.arn),

  startSrfExport: (request, caller) => startSrfExport(request, caller.arn),
  startTrsExport: (request, caller) => startTrsExport(request, caller.arn),
  listExports: ({ kind, limit, cursor }) => listExports(kind, limit, cursor),
  getExport,
  releaseCheck: ({ hold, reason }, caller) => releaseCheck(hold, caller.arn, reason),
  startSrfDryRun: (request, caller) => startSrfExport({ ...request, dryRun: true }, caller.arn),
  voidExport: ({ number, reason }, caller) => voidExport(number, caller.arn, reason),
  savePayee: async (request) => ({ settings: withoutSecrets(await savePayee(request)) }),
  saveSrfSettings: async ({ settings }) => withoutSecrets(await saveSettings(settings)),
  getSrfSettings: async () => ({ settings: withoutSecrets((await findSettings()) ?? null) }),
  saveDefinition: ({ definition }) => saveDefinition(definition).then(definitions),
  removeDefinition: ({ name }) => removeDefinition(name).then(definitions),
  listDefinitions: definitions,
};

async function definitions(): Promise<Definitions> {
  return { definitions: await listDefinitions() };
}

function laneIdOf({ aip, year }: LaneId): LaneId {
  return { aip, year };
}
