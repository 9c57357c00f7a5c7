import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DynamoDB } from "@aws-sdk/client-dynamodb";
import { GetObjectCommand, PutObjectCommand, S3 } from "@aws-sdk/client-s3";
import { SQS } from "@aws-sdk/client-sqs";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { ClassicLevel } from "classic-level";
import { afterAll, describe, expect, it } from "vitest";
import { startServers } from "../../local-stack/servers.ts";

const MiB = 1024 ** 2;
const Bucket = "things";
const TABLE = {
  TableName: "things",
  BillingMode: "PAY_PER_REQUEST",
  KeySchema: [{ AttributeName: "id", KeyType: "HASH" }],
  AttributeDefinitions: [{ AttributeName: "id", AttributeType: "S" }],
};

const servers = await startServers();
servers.s3.store.createBucket(Bucket);
const s3 = new S3({ ...servers.clients.s3, requestChecksumCalculation: "WHEN_REQUIRED" });
afterAll(() => servers.close());

const read = async (Key, Range) =>
  Buffer.from(await (await s3.getObject({ Bucket, Key, Range })).Body.transformToByteArray());

describe("the local S3", () => {
  it("takes an object past the 11 MiB of fauxqs, and gives any range of it", async () => {
    const Body = randomBytes(12 * MiB);
    await s3.putObject({ Bucket, Key: "a b/ü+(1)", Body });
    expect((await read("a b/ü+(1)")).equals(Body)).toBe(true);
    expect(await read("a b/ü+(1)", "bytes=5-9")).toEqual(Body.subarray(5, 10));
    expect(await read("a b/ü+(1)", "bytes=-3")).toEqual(Body.subarray(-3));
    await expect(read("a b/ü+(1)", `bytes=${Body.length}-`)).rejects.toMatchObject({ name: "InvalidRange" });
  });

  it("joins the parts of a multipart upload, and holds them to S3's least size", async () => {
    const upload = async (Key, bodies) => {
      const { UploadId } = await s3.createMultipartUpload({ Bucket, Key });
      const Parts = [];
      for (const Body of bodies) {
        const PartNumber = Parts.length + 1;
        Parts.push({ PartNumber, ETag: (await s3.uploadPart({ Bucket, Key, UploadId, PartNumber, Body })).ETag });
      }
      await s3.completeMultipartUpload({ Bucket, Key, UploadId, MultipartUpload: { Parts } });
    };
    const parts = [randomBytes(5 * MiB), randomBytes(7)];
    await upload("parts", parts);
    expect((await read("parts")).equals(Buffer.concat(parts))).toBe(true);
    await expect(upload("small", parts.toReversed())).rejects.toMatchObject({ name: "EntityTooSmall" });
  });

  it("stores, lists and deletes an empty object", async () => {
    await s3.putObject({ Bucket, Key: "list/empty", Body: Buffer.alloc(0) });
    expect(await read("list/empty")).toHaveLength(0);
    expect((await s3.listObjectsV2({ Bucket, Prefix: "list/" })).Contents).toMatchObject([{ Key: "list/empty" }]);
    await s3.deleteObjects({ Bucket, Delete: { Objects: [{ Key: "list/empty" }] } });
    await expect(read("list/empty")).rejects.toMatchObject({ name: "NoSuchKey" });
  });

  it("reports a new object under the prefix to its queue", async () => {
    const queue = servers.s3.createQueue("arrivals");
    servers.s3.notify(Bucket, "in/", queue);
    await s3.putObject({ Bucket, Key: "out/x", Body: "no" });
    await s3.putObject({ Bucket, Key: "in/x", Body: "yes" });
    const { Messages } = await new SQS(servers.clients.sqs).receiveMessage({
      QueueUrl: queue.url,
      MaxNumberOfMessages: 10,
    });
    expect(Messages.map(({ Body }) => JSON.parse(Body).Records[0].s3.object)).toMatchObject([{ key: "in/x", size: 3 }]);
  });
});

describe("a presigned upload URL", () => {
  const presign = (Key, options) =>
    getSignedUrl(s3, new PutObjectCommand({ Bucket, Key, ContentLength: 5, IfNoneMatch: "*" }), options);
  const put = async (url, body = "hello", headers = { "if-none-match": "*" }) =>
    (await fetch(url, { method: "PUT", body, headers })).status;

  it("works once", async () => {
    const url = await presign("once");
    expect([await put(url), await put(url, "again")]).toEqual([200, 412]);
    expect(await put(url, "again", {})).toBe(403);
    expect(String(await read("once"))).toBe("hello");
  });

  it("works once even when two uploads race", async () => {
    const url = await presign("race");
    expect((await Promise.all([put(url), put(url)])).sort()).toEqual([200, 412]);
  });

  it("is for one key, one length and one method, and needs its signature", async () => {
    const url = await presign("strict");
    expect(await put(url.replace("/strict", "/other"))).toBe(403);
    expect(await put(url, "too long")).toBe(403);
    expect(await put(url.split("?")[0])).toBe(403);
    expect(await put(await getSignedUrl(s3, new GetObjectCommand({ Bucket, Key: "strict" })))).toBe(403);
    expect(await put(url)).toBe(200);
  });

  it("expires, and its lifetime cannot be raised", async () => {
    const url = await presign("late", { expiresIn: 60, signingDate: new Date(Date.now() - 61_000) });
    expect(await put(url)).toBe(403);
    expect(await put(url.replace("Expires=60", "Expires=600"))).toBe(403);
  });
});

describe.each(["s3", "dynamo"])("the local %s server", (name) => {
  const answer = (headers) =>
    new Promise((resolve) =>
      request(servers[name].url, { headers }, (r) => r.on("data", (d) => resolve(`${d}`))).end(),
    );

  it.each([
    { origin: "https://example.com" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
    { host: "example.com" },
  ])("refuses a request with %o", async (headers) => {
    expect(await answer(headers)).toContain("foreign-request");
    expect(await answer({})).not.toContain("foreign-request");
  });
});

describe("a batch for the local DynamoDB", () => {
  const items = new DynamoDB(servers.clients.dynamodb);
  const keys = (...ids) => ids.map((id) => ({ id: { S: `${id}` } }));
  const write = async (...Items) => {
    await servers.dynamo.createTable(TABLE);
    return items.batchWriteItem({ RequestItems: { things: Items.map((Item) => ({ PutRequest: { Item } })) } });
  };

  it("writes items where single requests find them, and finds those that single requests wrote", async () => {
    await write(...keys("a", "é"));
    expect((await items.getItem({ TableName: "things", Key: keys("é")[0] })).Item).toEqual(keys("é")[0]);
    await items.putItem({ TableName: "things", Item: keys("b")[0] });
    await items.batchWriteItem({ RequestItems: { things: [{ DeleteRequest: { Key: keys("a")[0] } }] } });
    const { Responses } = await items.batchGetItem({ RequestItems: { things: { Keys: keys("a", "b", "none") } } });
    expect(Responses.things).toEqual(keys("b"));
  });

  it.each([
    ["a repeated key", keys(1, 1)],
    ["26 items", keys(...Array(26).keys())],
    ["an item with no key", [{ other: { S: "x" } }]],
    ["an item over 400 KB", [{ ...keys(1)[0], text: { S: "x".repeat(410_000) } }]],
  ])("is refused for %s", async (_, Items) => {
    await expect(write(...Items)).rejects.toMatchObject({ name: "ValidationException" });
  });

  it.each([
    ["a repeated key", keys(1, 1)],
    ["101 keys", keys(...Array(101).keys())],
    ["no key", []],
  ])("is not read for %s", async (_, Keys) => {
    await servers.dynamo.createTable(TABLE);
    const reading = items.batchGetItem({ RequestItems: { things: { Keys } } });
    await expect(reading).rejects.toMatchObject({ name: "ValidationException" });
  });
});

it("keeps items and objects in a folder from one start to the next", async () => {
  const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
  const open = async () => {
    const opened = await startServers(folder);
    opened.s3.store.createBucket(Bucket);
    await opened.dynamo.createTable(TABLE);
    return { opened, objects: new S3(opened.clients.s3), items: new DynamoDB(opened.clients.dynamodb) };
  };
  const first = await open();
  await first.objects.putObject({ Bucket, Key: "kept", Body: "bytes", Metadata: { by: "me" } });
  await first.items.putItem({ TableName: "things", Item: { id: { S: "kept" } } });
  await first.opened.close();

  const second = await open();
  const object = await second.objects.getObject({ Bucket, Key: "kept" });
  expect([await object.Body.transformToString(), object.Metadata]).toEqual(["bytes", { by: "me" }]);
  expect((await second.items.scan({ TableName: "things" })).Items).toEqual([{ id: { S: "kept" } }]);
  await second.opened.close();
  rmSync(folder, { recursive: true });
});

it("makes a table again when the process was killed while making it", async () => {
  const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
  const database = new ClassicLevel(join(folder, "dynamodb"), { valueEncoding: "json" });
  await database.put("table~things", { ...TABLE, TableStatus: "CREATING" });
  await database.close();

  const opened = await startServers(folder);
  await opened.dynamo.createTable(TABLE);
  expect((await new DynamoDB(opened.clients.dynamodb).scan({ TableName: "things" })).Items).toEqual([]);
  await opened.close();
  rmSync(folder, { recursive: true });
});
