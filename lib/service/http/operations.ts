import pMap from "p-map";
import openApi from "../../contract/openapi.json" with { type: "json" };
import type { Batch } from "../../contract/resources.ts";
import type { Definitions, RequestOf, ResponseOf, RouteName } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Head } from "../../ledger/head.ts";
import { listHeads } from "../../ledger/heads.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { listSlots } from "../../ledger/slots.ts";
import { fileLinks, uploadTarget } from "../aws/links.ts";
import { table } from "../aws/table.ts";
import { describeBatch, describeBatches, findBatch, laneOf, listBatches } from "../batches/batches.ts";
import { awaitUpload, readUpload } from "../batches/uploads.ts";
import { listDefinitions, removeDefinition, saveDefinition } from "../exports/definitions.ts";
import { releaseCheck } from "../exports/holds.ts";
import { listExports } from "../exports/log.ts";
import { getExport, startSrfExport, startTrsExport } from "../exports/operations.ts";
import { findSettings, saveSettings, withoutSecrets } from "../exports/settings.ts";
import { findPolicy, pageOf } from "../holdings/policies.ts";
import { listPeople, removePerson, savePerson } from "../people/people.ts";
import { abandonBatch, replay } from "../recovery/recovery.ts";
import { replayAll } from "../recovery/sweep.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { createReferenceLoad } from "../reference/create-load.ts";
import { referenceInForce } from "../reference/reference.ts";
import { setSuspended } from "../reference/suspensions.ts";
import {
  describeReprocessing,
  promote,
  reprocessedHeads,
  startReprocessing,
  undoPromotion,
} from "../reprocessing/control.ts";
import { refuseIfBehind } from "../restore/guards.ts";
import { startRestore } from "../restore/restore.ts";
import { keyIn } from "../runtime/deployment.ts";
import { newId } from "../runtime/runtime.ts";
import { checkTask, startTask } from "../tasks/task-control.ts";
import { createTask, readTask } from "../tasks/tasks.ts";
import { listActions } from "./actions.ts";
import type { Caller } from "./caller.ts";

const AN_OPERATOR = "an operator";

type Operation<N extends RouteName> = (request: RequestOf<N>, caller: Caller) => Promise<ResponseOf<N>>;

/** By the time that one is called, the caller may use the route, and an AIP's request names that AIP. */
export const OPERATIONS: { readonly [N in RouteName]: Operation<N> } = {
  async createUpload({ aip, year, name, length }, caller) {
    const uploadId = newId();
    const target = await uploadTarget("uploads", keyIn("uploads", uploadId), length);
    const fromAgency = caller.aip === undefined;
    await awaitUpload({ uploadId, by: caller.arn, fromAgency, aip, year, name }, target.expiresAt);
    return { uploadId, ...target };
  },

  async getUpload({ uploadId }, caller) {
    const upload = await readUpload(uploadId);
    const owner = upload?.arrival?.lane.aip ?? upload?.aip;
    if (upload === undefined || (caller.aip !== undefined && owner !== caller.aip)) {
      throw new Refusal("not-found", `There is no upload ${uploadId}.`);
    }
    const { arrival, number } = upload;
    if (arrival === undefined || number === undefined) return { batch: null };
    return { batch: shownTo(caller, (await describeBatch({ ...arrival.lane, number })).batch) };
  },

  async listBatches(request, caller) {
    const page = await listBatches(request);
    return { ...page, batches: page.batches.map((batch) => shownTo(caller, batch)) };
  },

  async getBatch(address, caller) {
    const { batch, won } = await describeBatch(address);
    const files = won?.outcome === undefined ? [] : await fileLinks("results", won.job.resultPrefix, won.outcome.files);
    return { batch: shownTo(caller, batch), files };
  },

  listLanes: async (filter) => ({ lanes: (await listHeads(table(), filter)).map(laneOf) }),
  getPolicy: async (request) => pageOf(await findPolicy(request), request.cursor),
  listSuspensions: async () => ({ suspended: (await readActiveConfiguration()).suspended }),

  async getReference(_, caller) {
    const snapshot = await referenceInForce();
    return { snapshot: snapshot && caller.aip !== undefined ? { ...snapshot, loadedBy: AN_OPERATOR } : snapshot };
  },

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
  saveSrfSettings: async ({ settings }) => ({ settings: withoutSecrets(await saveSettings(settings)) }),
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

/** A failure's cause and an operator's ARN name the deployment's own resources and people. */
function shownTo(caller: Caller, batch: Batch): Batch {
  if (caller.aip === undefined) return batch;
  const failure = batch.failure && "Winnow failed, through no fault of the file. An operator will replay the batch.";
  return { ...batch, failure, abandoned: batch.abandoned && { ...batch.abandoned, by: AN_OPERATOR } };
}
