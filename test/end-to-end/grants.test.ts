// The local servers enforce no IAM. So one scenario uses every part of the service, and each call that a function
// makes through the SDK is laid beside that function's policy in the template.

import { randomBytes } from "node:crypto";
import { DynamoDB } from "@aws-sdk/client-dynamodb";
import { beforeAll, describe, expect, it } from "vitest";
import { synthesiseTemplate } from "../../cdk/template.ts";
import { FUNCTION_METADATA } from "../../cdk/winnow-function.ts";
import { dryRun, statement, status } from "../../lib/client/daily.ts";
import { loadReference, submit, WinnowClient, waitForTask } from "../../lib/client/index.ts";
import { upload } from "../../lib/client/transfers.ts";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { ServiceError } from "../../local-stack/json-protocol.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { statementsOf } from "../cdk/template-queries.ts";
import { claim, NOVEMBER, SETTINGS, sample } from "../exports/escrow.ts";
import { fileOf } from "../simulation/records.ts";
import { aipTable, policyKeys, prepayments, sourceOf } from "./batches.ts";

const TAX_ID = "918273645";
const calls = [];
const logs = [];
const pauses = new Map();

async function useEverything(stack, faults) {
  const client = new WinnowClient({ endpoint: stack.endpoint });
  const send = (content) => submit(client, sourceOf(content));
  const settled = async (route, request) => {
    const answer = await client.call(route, request);
    await stack.idle();
    return answer;
  };
  const year = 2027;
  const lane = { aip: "QA", year };
  const load = (...aips) =>
    loadReference(client, [{ name: "2027_D00100_IceAip_YTD.txt", source: sourceOf(aipTable(...aips)) }]);
  const policies = (...keys) => prepayments("QA", keys, { taxId: TAX_ID });

  await load("QA");
  await settled("suspend", { type: "P20" });
  await settled("resume", { type: "P20" });
  // Too large for one item, also when compressed, so that it spills to S3. It is sent twice, to be read back.
  const payments = policyKeys("", 9000).map(
    (n) => `QA|2027|P12|HUGE|${n}${randomBytes(5).toString("hex")}|00|1|20260803|Y\n`,
  );
  await send(policies("HUGE", "A") + payments.join(""));
  await send(`${policies("HUGE", "B").replace("|20|", "|??|")}${TAX_ID}\n${policies("HUGE").replace("P10", "P99")}`);
  await send(policies("HUGE"));
  await send(prepayments("QB", Array(5001).fill("TOO-LARGE"), { taxId: TAX_ID }));

  faults.add("announcing");
  await send(prepayments("QB", ["C"], { taxId: TAX_ID }));
  await stack.idle();
  faults.clear();

  faults.add("report");
  await send(policies("D"));
  await send(policies("E"));
  await settled("replayBatch", { ...lane, number: 4 });
  await stack.invoke("sweep", {});
  faults.clear();
  await settled("abandonBatch", { ...lane, number: 4, reason: "a test" });

  // Only a batch that is running has an execution to look at.
  const splitting = Promise.withResolvers();
  const looked = Promise.withResolvers();
  pauses.set("split", () => {
    splitting.resolve();
    return looked.promise;
  });
  const running = send(policies("G"));
  await splitting.promise;
  await stack.invoke("sweep", {});
  await client.call("replayAll", {});
  looked.resolve();
  await running;

  faults.add("intake");
  for (const findIt of [() => stack.invoke("sweep", {}), () => client.call("replayAll", {})]) {
    const source = sourceOf(policies("F"));
    await upload(await client.call("createUpload", { length: source.size }), source);
    await stack.idle();
    await findIt();
    await stack.idle();
  }
  faults.clear();

  await load("QA", "QB");
  await stack.invoke("year-end", { year });
  await stack.idle();
  await settled("reprocess", { year });
  await waitForTask(client, "reprocessing-report", await client.call("startReprocessingReport", { year }));
  await settled("promote", { year });
  await settled("undoPromotion", { year });
  await waitForTask(client, "audit", await client.call("startAudit", {}));
  const faulty = policies("F").replace("|20|", "|??|");
  // A dry run reads its own verdicts again only if records are outstanding.
  await send(faulty);
  await dryRun(client, sourceOf(faulty));
  for (const what of ["ledger", "outstanding", "changes", "reference"]) await statement(client, { what, ...lane });
  await client.call("removeReference", { name: "D00100" });
  faults.add("audit");
  await settled("startAudit", {});

  await load("QA", "QB", "XX");
  await send(fileOf("XX", claim("K1", [[100, 1]])));
  await send(sample("trs-summary.xml"));
  await client.call("saveSrfSettings", {
    settings: { ...SETTINGS, payees: { XX: { ...SETTINGS.payees.XX, tin: TAX_ID } } },
  });
  // The second reads what the first has paid.
  for (const _ of [1, 2]) await waitForTask(client, "export-srf", await client.call("startSrfExport", NOVEMBER));
  await client.call("saveDefinition", { definition: { name: "Month", frequency: "monthly" } });
  await stack.invoke("due-extracts", { scheduledTime: "2026-12-01T08:00:00Z" });
  await stack.idle();
  await client.call("getExport", { kind: "trs", number: 1 });

  // The table loses its record of a batch's entries, and has a session for the restore to end.
  const dynamo = new DynamoDB(stack.servers.clients.dynamodb);
  const table = { TableName: "winnow-ledger" };
  const before = calls.length;
  const session = { pk: { S: "sessions" }, sk: { S: "old" }, version: { N: "1" } };
  await dynamo.putItem({ ...table, Item: session });
  await send(prepayments("QB", ["LOST"], { year: 2028 }));
  await stack.idle();
  const itemsKey = calls.slice(before).findLast(({ resource }) => resource.includes("journal/items/")).resource;
  const pk = itemsKey.slice(itemsKey.indexOf("items/"));
  await dynamo.deleteItem({ ...table, Key: { pk: { S: pk }, sk: { S: "items" } } });
  await waitForTask(client, "restore", await client.call("startRestore", {}));

  // With this many policies, the second batch reads their history by exact keys.
  for (const _ of [1, 2]) await send(prepayments("XX", policyKeys("MANY", 150), { taxId: TAX_ID }));
  // The first release kept no books, so a status or the next batch works them out.
  const loseBooks = () => {
    const { resource } = calls.findLast(
      (call) => call.command === "PutObjectCommand" && call.resource.endsWith("books.json"),
    );
    const [, bucket, key] = /([^:/]+)\/(results\/.*)/.exec(resource);
    stack.servers.s3.store.deleteObject(bucket, key);
  };
  loseBooks();
  await status(client);
  loseBooks();
  await send(prepayments("XX", ["LAST"]));
  await client.call("getPolicy", { key: "HUGE" });
  await client.call("getBatch", { ...lane, number: 1 });
  for (const route of ["listBatches", "listLanes", "listSuspensions", "getReference", "listActions"])
    await client.call(route, {});
}

beforeAll(async () => {
  const faults = new Set();
  const stack = await startLocalStack({
    onCall: (call) => calls.push(call),
    onLog: (line) => logs.push(line),
    environment: { POWERTOOLS_LOG_LEVEL: "DEBUG", WINNOW_MAX_POLICY_RECORDS: "10000", WINNOW_STEP_ENTRIES: "2" },
    onBatchFinished() {
      if (faults.has("announcing")) throw new ServiceError("Unavailable", "The bus is down.");
    },
    beforeStep(name) {
      if (faults.has(name)) throw new Error(`Cannot read "QA|2027|P10|D|0004417|310|20|${TAX_ID}"`);
      return pauses.get(name)?.();
    },
  });
  await useEverything(stack, faults).finally(stack.close);
});

process.env.CDK_VALIDATION = "false";
const template = synthesiseTemplate();

const SERVICES = { S3Client: "s3", DynamoDBClient: "dynamodb", SFNClient: "states", EventBridgeClient: "events" };
/** Where IAM's name for an action is not the command's. */
const ACTIONS = {
  HeadObject: "GetObject",
  ListObjectsV2: "ListBucket",
  CreateMultipartUpload: "PutObject",
  UploadPart: "PutObject",
  CompleteMultipartUpload: "PutObject",
};

function actionOf({ client, command }) {
  const name = command.replace(/Command$/, "");
  return `${SERVICES[client]}:${ACTIONS[name] ?? name}`;
}

function grantsOf(name) {
  const { Properties } = Object.values(template.Resources).find(
    ({ Metadata }) => Metadata?.[FUNCTION_METADATA] === name,
  );
  const [roleId] = Properties.Role["Fn::GetAtt"];
  return statementsOf(template, roleId);
}

/** Lambda's own needs, and what S3 asks for only when an object is missing or an upload breaks off. */
const NEVER_CALLED = /^(logs|sqs):|^s3:(ListBucket|AbortMultipartUpload)$/;

describe.each(Object.keys(FUNCTIONS))("the %s function", (name) => {
  const grants = grantsOf(name);
  const made = () => calls.filter(({ by }) => by === name).map((call) => [actionOf(call), call.resource]);

  it("makes no call that its role would deny", () => {
    expect(made().length).toBeGreaterThan(0);
    const denied = made().filter((call) => !grants.some(({ allows }) => allows(...call)));
    expect([...new Set(denied.map((call) => call.join(" ")))]).toEqual([]);
  });

  it("has no grant that it does not use", () => {
    const unused = grants.filter(
      ({ action, allows }) => !NEVER_CALLED.test(action) && !made().some((call) => allows(...call)),
    );
    expect(unused.map(({ action, resource }) => `${action} ${resource}`)).toEqual([]);
  });
});

it("logs no Tax ID, not even one that an error quotes", () => {
  expect(logs.join("\n")).toContain("Cannot read");
  expect(logs.filter((line) => line.includes(TAX_ID))).toEqual([]);
});
