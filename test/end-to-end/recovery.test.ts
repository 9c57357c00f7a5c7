import { DynamoDB } from "@aws-sdk/client-dynamodb";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { submit, WinnowClient, waitForBatch } from "../../lib/client/index.ts";
import { listenOnLoopback, sendJson } from "../../local-stack/loopback.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { prepayments, sourceOf } from "./batches.ts";
import { scratchFolder, winnow } from "./command.ts";

const { path, write } = scratchFolder();
let breaks = () => false;
const stack = await startLocalStack({
  beforeStep(name, event) {
    if (breaks(name, event)) throw new Error("the disk caught fire");
  },
});
afterAll(stack.close);
const client = new WinnowClient({ endpoint: stack.endpoint });
const run = (...args) => winnow([...args, "--endpoint", stack.endpoint], { cwd: path() });
const send = (aip, policy) => submit(client, sourceOf(prepayments(aip, [policy])));
const stands = async (key) => (await client.call("getPolicy", { key })).policies.length === 1;

describe("a batch that fails", () => {
  it("exits 3, holds its lane alone, and is replayed under its own number and time", async () => {
    breaks = (name, { run: id }) => name === "balance" && id.aip === "QA";
    const failed = await run("submit", write("a.txt", prepayments("QA", ["FIRST"])));
    expect(failed).toMatchObject({ status: 3, stderr: expect.stringContaining("winnow replay QA/2027/1") });
    expect(await send("QA", "SECOND")).toMatchObject({ state: "waiting", heldBy: 1 });
    expect(await send("QB", "ELSEWHERE")).toMatchObject({ state: "finished" });
    expect((await run("batches", "--unfinished")).stdout).toMatch(/held by batch 1\n.*failed +balance .*caught fire/);
    const { receivedAt } = (await client.call("getBatch", { aip: "QA", year: 2027, number: 1 })).batch;
    expect(await run("replay", "QA/2027/1")).toMatchObject({ status: 3 });
    expect(await stands("FIRST")).toBe(false);

    breaks = () => false;
    const { status, json } = await run("replay", "--all", "--json");
    expect(status).toBe(0);
    expect(json.batches).toContainEqual(expect.objectContaining({ number: 1, state: "finished", receivedAt }));
    expect([await stands("FIRST"), await stands("SECOND")]).toEqual([true, true]);
    expect(await run("replay", "--all")).toMatchObject({ status: 0, stdout: "Nothing to replay.\n" });
  });

  it("can be abandoned, which frees its lane and leaves nothing of it", async () => {
    breaks = (name, { run: id }) => name === "commit" && id.number === 1;
    await send("QC", "LOST");
    const behind = await send("QC", "BEHIND");
    expect(await run("abandon", "QC/2027/1")).toMatchObject({ status: 2, stderr: expect.stringContaining("--reason") });
    expect(await run("abandon", "QC/2027/1", "--reason", "cannot be mended")).toMatchObject({ status: 0 });
    expect(await waitForBatch(client, behind)).toMatchObject({ state: "finished", number: 2 });
    expect([await stands("LOST"), await stands("BEHIND")]).toEqual([false, true]);
  });
});

describe("a replay of all", () => {
  it("exits 3 while a batch fails again, though it frees another lane", async () => {
    breaks = (name) => name === "gather";
    await Promise.all([send("QE", "STUCK"), send("QF", "FREED")]);
    breaks = (name, { run: id }) => name === "gather" && id.aip === "QE";
    const stdout = expect.stringMatching(/QE\/2027\/1 .*failed.*\nQF\/2027\/1 .*accepted/);
    expect(await run("replay", "--all")).toMatchObject({ status: 3, stdout });
    breaks = () => false;
    expect(await run("replay", "--all")).toMatchObject({ status: 0 });
    expect([await stands("STUCK"), await stands("FREED")]).toEqual([true, true]);
  });

  it("exits 3 when it has left uploads waiting, though no batch is held", async () => {
    const server = await listenOnLoopback(async (_, response) =>
      sendJson(response, 200, { batches: [], waitingUploads: 2 }),
    );
    onTestFinished(server.close);
    const stdout = expect.stringContaining("2 uploads could not be taken in yet.");
    expect(await winnow(["replay", "--all", "--endpoint", server.url])).toMatchObject({ status: 3, stdout });
  });
});

it("resumes a reprocessing that failed, which under the same tables changes nothing", async () => {
  breaks = (name) => name === "compare";
  const failed = await run("reprocess", "--year", "2027", "--aip", "QA");
  expect(failed).toMatchObject({ status: 3, stderr: expect.stringContaining("again to resume") });
  breaks = () => false;
  expect(await run("reprocess", "--year", "2027", "--json")).toMatchObject({ status: 0, json: { changedRecords: 0 } });
});

it("exits 1 from an audit once a policy has gone from the table", async () => {
  await send("QD", "VANISHED");
  const dynamo = new DynamoDB(stack.servers.clients.dynamodb);
  const TableName = "winnow-ledger";
  const items = (await dynamo.scan({ TableName })).Items.filter(({ pk, sk }) => (pk.S + sk.S).includes("VANISHED"));
  for (const { pk, sk } of items) await dynamo.deleteItem({ TableName, Key: { pk, sk } });
  expect(await run("audit", "--aip", "QD")).toMatchObject({ status: 1, stdout: expect.stringContaining("QD/2027: ") });
});
