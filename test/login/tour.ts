// A visit to every route of the API through the console, with real data. A new route needs a call here.
import { claim, NOVEMBER, SETTINGS, sample } from "../exports/escrow.ts";
import { addressOf, breakRequests } from "../service/service.ts";
import { ApiError, Caller } from "../simulation/cloud/caller.ts";
import { CORN, commodityTable, fileOf, SOYBEANS, YEAR } from "../simulation/records.ts";

/** The key of AIP XX's policy. No reply to another AIP may hold it. */
export const PRIVATE = "ONLYXX";

/** Calls through a browser, and keeps each call that succeeds. */
class Visitor extends Caller {
  constructor(browser, calls) {
    const { site } = browser;
    super({ s3: site.cloud.s3, clock: { sleep: (milliseconds) => site.wait(milliseconds) } }, undefined);
    Object.assign(this, { browser, calls });
  }

  async call(name, request = {}) {
    const { statusCode, json } = await this.browser.call(name, request);
    if (statusCode !== 200) throw new ApiError(statusCode, json);
    this.calls.push({ name, request, reply: json });
    return json;
  }
}

/** Returns the calls that an operator and AIP XX made, each with its `name`, `request` and `reply`. */
export async function tour(operatorBrowser, xxBrowser) {
  const calls = [];
  const [operator, xx] = [operatorBrowser, xxBrowser].map((browser) => new Visitor(browser, calls));
  const lane = { aip: "XX", year: YEAR };

  await operator.loadReference(commodityTable(CORN));
  const batch = await xx.submit(fileOf("XX", claim(PRIVATE, [[1000, 11]])), { ...lane, name: `${PRIVATE}.txt` });
  await xx.submit(fileOf("XX", claim(`${PRIVATE}2`, [[500, 12]], { commodity: SOYBEANS })));
  await xx.results(batch);
  for (const name of ["listBatches", "listLanes"]) await xx.call(name, lane);
  await xx.call("getPolicy", { ...lane, key: PRIVATE });
  for (const name of ["listSuspensions", "getReference", "getOpenApi"]) await xx.call(name);

  await workDaily(xx, lane);
  await recover(operator, xx);
  await reprocess(operator, lane);
  await changeReference(operator);
  await exportBoth(operator, xx);
  await operator.call("suspend", { type: "P12" });
  await operator.call("resume", { type: "P12" });
  await operator.task("startAudit", lane);
  await operator.task("startRestore", {});
  await operator.call("savePerson", { email: "new@example.com", role: "aip", aip: "ZZ" });
  await operator.call("removePerson", { email: "new@example.com" });
  for (const name of ["listPeople", "listActions", "listBatches", "listLanes"]) await operator.call(name);
  return calls;
}

/** The lane's second batch was rejected. */
async function workDaily(xx, lane) {
  const content = fileOf("XX", claim(PRIVATE, [[900, 11]]));
  const target = await xx.call("createDryRun", { ...lane, length: content.length });
  xx.put(target, content);
  await xx.poll("getDryRun", { uploadId: target.uploadId }, ({ state }) => state === "finished");
  for (const name of ["getBatchUpload", "listFindings"]) await xx.call(name, { ...lane, number: 2 });
  for (const name of ["getStatus", "listOutstanding"]) await xx.call(name, lane);
  await xx.call("listNotices");
  for (const what of ["ledger", "outstanding", "reference"]) {
    const { taskId } = await xx.call("startStatement", { ...lane, what });
    await xx.poll("getStatement", { taskId }, ({ state }) => state === "done");
  }
  await xx.call("dismiss", { ...lane, recordType: "P21", reason: "It was sent by mistake." });
}

async function changeReference(operator) {
  const { snapshot } = await operator.call("getReference");
  await operator.call("removeReference", { name: "A00420" });
  await operator.call("useReference", { snapshot: snapshot.id });
  await operator.call("listReferenceHistory");
}

async function recover(operator, xx) {
  const repair = breakRequests(operator.browser.site.cloud, ({ by, service }) => by === "split" && service === "s3");
  const address = addressOf(await xx.submit(fileOf("XX", claim(`${PRIVATE}3`, [[1, 13]]))));
  await operator.call("replayBatch", address);
  await operator.poll("getBatch", address, ({ batch }) => batch.state === "failed");
  repair();
  await operator.call("abandonBatch", { ...address, reason: "It keeps failing." });
  await operator.call("replayAll");
}

async function reprocess(operator, lane) {
  await operator.loadReference(commodityTable(CORN, SOYBEANS));
  await operator.reprocessing("reprocess", lane);
  await operator.task("startReprocessingReport", lane);
  await operator.reprocessing("promote", lane);
  await operator.reprocessing("undoPromotion", lane);
}

async function exportBoth(operator, xx) {
  await operator.call("saveSrfSettings", { settings: SETTINGS });
  await operator.call("getSrfSettings");
  await operator.call("savePayee", { code: "YY", name: "ANOTHER NAME" });
  await operator.task("startSrfDryRun", NOVEMBER);
  await operator.task("startSrfExport", NOVEMBER);
  // The same check under another claim is held back.
  await xx.submit(fileOf("XX", claim(PRIVATE, [[1000, 11]], { number: 2 })));
  const { result } = await operator.task("startSrfExport", NOVEMBER);
  await operator.call("releaseCheck", { hold: result.held[0].hold, reason: "The bank confirms it." });
  await operator.call("voidExport", { number: 1, reason: "Treasury did not pay it." });

  await operator.submit(sample("trs-summary.xml"));
  await operator.task("startTrsExport", { selection: {} });
  for (const kind of ["srf", "trs"]) {
    await operator.call("listExports", { kind });
    await operator.call("getExport", { kind, number: 1 });
  }
  await operator.call("saveDefinition", { definition: { name: "Daily", frequency: "daily" } });
  await operator.call("listDefinitions");
  await operator.call("removeDefinition", { name: "Daily" });
}
