import { randomBytes } from "node:crypto";
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { S3Client } from "@aws-sdk/client-s3";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import { afterAll, describe, expect, it } from "vitest";
import { Ledger } from "../../lib/ledger/ledger.ts";
import { lastNumber, listSlots, takeSlot } from "../../lib/ledger/slots.ts";
import { ItemTable } from "../../lib/ledger/table.ts";
import { S3Store } from "../../lib/storage/s3-store.ts";
import { startServers } from "../../local-stack/servers.ts";

// These go through the real SDK to the local servers, where the service's other tests use fakes in memory.

const MiB = 1024 ** 2;
const servers = await startServers();
afterAll(() => servers.close());
servers.s3.store.createBucket("data");
await servers.dynamo.createTable({
  TableName: "ledger",
  BillingMode: "PAY_PER_REQUEST",
  KeySchema: [
    { AttributeName: "pk", KeyType: "HASH" },
    { AttributeName: "sk", KeyType: "RANGE" },
  ],
  AttributeDefinitions: ["pk", "sk"].map((AttributeName) => ({ AttributeName, AttributeType: "S" })),
});
const client = DynamoDBDocumentClient.from(new DynamoDBClient(servers.clients.dynamodb));
const table = new ItemTable(client, "ledger");
const objects = new S3Store(new S3Client(servers.clients.s3), "data");
const ledger = new Ledger(table, objects);

let lanes = 0;
function newLane() {
  const lane = { aip: "XX", year: ++lanes, generation: 1 };
  return {
    ...lane,
    view: (committed, attempts = {}) => ({ ...lane, committed, attempts }),
    async write(number, values, attempt = 1) {
      const changes = Object.entries(values).map(([key, value]) => ({ key, value }));
      await ledger.begin({ ...lane, number, attempt }, 1);
      await ledger.write({ ...lane, number, attempt }, 0, [changes]);
    },
  };
}

describe("the ledger", () => {
  it("shows each view the last value that it has committed, and no later one", async () => {
    const lane = newLane();
    await lane.write(1, { k: "first" });
    await lane.write(3, { k: "third" });
    await lane.write(4, { k: undefined });
    const values = await Promise.all([0, 1, 2, 3, 4].map((committed) => ledger.read(lane.view(committed), "k")));
    expect(values).toEqual([undefined, "first", "first", "third", undefined]);
  });

  it("shows nothing of an attempt that lost, of an abandoned batch, or of another generation", async () => {
    const lane = newLane();
    await lane.write(1, { k: "kept" });
    await lane.write(2, { k: "lost", leak: "lost" }, 1);
    await lane.write(2, { other: "won" }, 2);
    await lane.write(2, { k: "late" }, 3);
    await lane.write(3, { k: "abandoned" });
    const view = lane.view(3, { 2: 2, 3: 0 });
    expect(await Promise.all(["k", "leak"].map((key) => ledger.read(view, key)))).toEqual(["kept", undefined]);
    expect(await ledger.read({ ...view, generation: 2 }, "k")).toBeUndefined();
  });

  it("keeps values of any size under keys of any length and spelling", async () => {
    const lane = newLane();
    const values = {
      "": "",
      'pass/P/a"b\\\u0000#é': "é".repeat(300_000),
      "pass/P/\ud800": "one half",
      "pass/P/\ud801": "another",
      ["k".repeat(5000)]: randomBytes(MiB).toString("base64"),
    };
    await lane.write(1, values);
    for (const [key, value] of Object.entries(values))
      expect((await ledger.read(lane.view(1), key)) === value).toBe(true);
  });

  it("lists what stands under a prefix", async () => {
    const lane = newLane();
    await lane.write(1, { "a/2": "old", "a/gone": "old", "b/1": "other" });
    await lane.write(2, { "a/lost": "lost" });
    await lane.write(2, { "a/2": "new", "a/1": "new", "a/gone": undefined }, 2);
    expect(await Array.fromAsync(ledger.entries(lane.view(2, { 2: 2 }), "a/"))).toEqual([
      { key: "a/1", value: "new" },
      { key: "a/2", value: "new" },
    ]);
  });

  it.each([1, 2, 3, 7, 8])("lists the same in pages of %i keys", async (limit) => {
    const lane = newLane();
    await lane.write(1, { g: "1", f: "1", e: "1", d: "1", c: "1", b: "1", "": "1" });
    await lane.write(2, { g: "2", c: undefined, b: "2" });
    const found = [];
    let [after, pages] = [undefined, 0];
    do {
      const page = await ledger.page(lane.view(2), { after, limit });
      for await (const { key, value } of page.entries) found.push(key + value);
      after = page.next;
      pages++;
    } while (after !== undefined);
    expect(found).toEqual(["1", "b2", "d1", "e1", "f1", "g2"]);
    expect(pages).toBe(Math.ceil(7 / limit));
  });

  describe("asked for many keys", () => {
    const keys = Array.from({ length: 250 }, (_, index) => `k${index}`);
    const large = randomBytes(100_000).toString("base64");
    const expected = ["third", undefined, large, ...Array(147).fill("first"), ...Array(100).fill(undefined)];
    async function history() {
      const lane = newLane();
      await lane.write(1, Object.fromEntries(keys.slice(0, 150).map((key) => [key, "first"])));
      await lane.write(2, { k3: "abandoned", k200: "abandoned" });
      await lane.write(3, { k4: "lost", k201: "lost" });
      await lane.write(3, { k0: "third", k1: undefined, k2: large }, 2);
      await lane.write(4, { k5: "later" });
      return lane.view(3, { 2: 0, 3: 2 });
    }
    function counting() {
      const sent = [];
      const send = (command) => {
        sent.push(command.constructor.name);
        return client.send(command);
      };
      return { sent, counted: new Ledger(new ItemTable({ send }, "ledger"), objects) };
    }

    it("reads those that exist by their exact keys, a hundred at a time", async () => {
      const { sent, counted } = counting();
      expect(await counted.readAll(await history(), [...keys, "k0"])).toEqual([...expected, "third"]);
      expect(sent).toEqual(["BatchGetCommand", "BatchGetCommand"]);
    });

    it("queries when the keys are few beside the lane's batches", async () => {
      const { sent, counted } = counting();
      expect(await counted.readAll(await history(), ["k0", "k9"])).toEqual(["third", "first"]);
      expect(sent).toEqual(["QueryCommand", "QueryCommand"]);
    });

    it("does without a key list that is lost", async () => {
      const view = await history();
      servers.s3.store.deleteObject("data", `ledger/XX/${String(view.year).padStart(4, "0")}/3/g1-a2/keys/0`);
      expect(await ledger.readAll(view, keys)).toEqual(expected);
    });

    it("never gives an older value in place of an item that is lost", async () => {
      const view = await history();
      await table.remove({ pk: `entry/XX/${String(view.year).padStart(4, "0")}/g1/"k0"`, sk: "00000003/00000002" });
      await expect(ledger.readAll(view, keys)).rejects.toMatchObject({ name: "LostEntry" });
      await expect(Array.fromAsync(ledger.entries(view))).rejects.toMatchObject({ name: "LostEntry" });
    });
  });

  it("refuses a shard that writes one key twice", async () => {
    const changes = ["one", "two"].map((value) => [{ key: "k", value }]);
    await expect(ledger.write({ ...newLane(), number: 1, attempt: 1 }, 0, changes)).rejects.toThrow("twice");
  });
});

describe("the table", () => {
  it("loses none of many changes made at once", async () => {
    const key = { pk: "set", sk: "set" };
    const names = [..."abcdefgh"];
    await Promise.all(names.map((name) => table.change(key, (set) => ({ ...set, [name]: true }))));
    expect(Object.keys(await table.get(key)).sort()).toEqual(names);
  });

  it("will not read an item of a later format", async () => {
    await table.putAll([[{ pk: "later", sk: "later", version: 2 }]]);
    await expect(table.get({ pk: "later", sk: "later" })).rejects.toMatchObject({ name: "UnknownVersion" });
  });

  it("numbers uploads that race, and their twins, once each and with no gap", async () => {
    const lane = newLane();
    const ids = [..."abcdef"];
    const take = (uploadId) => takeSlot(table, lane, 0, { uploadId });
    const [numbers, again] = await Promise.all([Promise.all(ids.map(take)), Promise.all(ids.map(take))]);
    expect(again).toEqual(numbers);
    expect(numbers.toSorted()).toEqual([1, 2, 3, 4, 5, 6]);
    expect(await lastNumber(table, lane)).toBe(6);
    expect((await listSlots(table, lane, { last: 4, limit: 2 })).map(({ number }) => number)).toEqual([4, 3]);
  });
});

describe("objects in S3", () => {
  it.each([0, 1, 8 * MiB, 16 * MiB + 1])("come back as they were streamed, at %i bytes", async (size) => {
    const bytes = randomBytes(size);
    await objects.putStream(`streamed-${size}`, [
      bytes.subarray(0, 5),
      bytes.subarray(5, 3 * MiB),
      bytes.subarray(3 * MiB),
    ]);
    expect(await objects.size(`streamed-${size}`)).toBe(size);
    expect((await objects.get(`streamed-${size}`)).equals(bytes)).toBe(true);
  });

  it("are read by range, an empty one too", async () => {
    await objects.put("digits", "0123456789");
    expect(String(await objects.get("digits", { start: 2, end: 5 }))).toBe("234");
    expect(await objects.get("digits", { start: 10, end: 10 })).toHaveLength(0);
  });

  it("do not appear when their stream fails", async () => {
    async function* failing() {
      yield Buffer.alloc(9 * MiB);
      throw new Error("The source failed.");
    }
    await expect(objects.putStream("broken", failing())).rejects.toThrow("The source failed.");
    await expect(objects.size("broken")).rejects.toMatchObject({ name: "MissingObject" });
    await expect(objects.get("broken")).rejects.toMatchObject({ name: "MissingObject" });
  });
});
