import { Capacity } from "./capacity.ts";
import { awsError, limit, passingError } from "./errors.ts";

const throttled = () => passingError("ThrottlingException", 400, "The request failed, as the table throttled it.");

const bytesOf = (item = {}) =>
  Object.entries(item).reduce(
    (sum, [name, value]) => sum + name.length + (typeof value === "number" ? 21 : Buffer.byteLength(value)),
    0,
  );

/** The part of DynamoDB that Winnow uses, as the document client shows it. Anything else is refused. */
export class Dynamo {
  /** Partition key, then sort key, to every version that the item has had. A removal is `undefined`. */
  #partitions = new Map();
  #capacity;
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
    this.#capacity = new Capacity(cloud);
  }

  /** The table as it stands, for `restore`. */
  backup() {
    return this.items();
  }

  /** Puts the table back in time. S3, the queue and the names of executions stay as they are. */
  restore(items) {
    this.#partitions = new Map();
    for (const item of items) this.#partitionOf(item.pk).set(item.sk, [item]);
    this.#cloud.emit("restore", items);
  }

  items(prefix = "") {
    return [...this.#partitions]
      .filter(([pk]) => pk.startsWith(prefix))
      .flatMap(([, partition]) => [...partition.values()].flatMap((versions) => versions.at(-1) ?? []));
  }

  /** With no checks and no faults: for a test that damages the table. */
  set({ pk, sk }, item) {
    const partition = this.#partitionOf(pk);
    const versions = partition.get(sk) ?? [undefined];
    this.#cloud.emit("item", { before: versions.at(-1), after: item });
    partition.set(sk, [...versions.slice(-3), item]);
  }

  GetItem({ Key, ConsistentRead }) {
    const Item = this.#read(Key, ConsistentRead);
    if (!this.#capacity.take("reads", bytesOf(Item))) throw throttled();
    this.#cloud.meter.reads++;
    return { Item };
  }

  BatchGetItem({ RequestItems }) {
    const [[table, { Keys, ConsistentRead }]] = Object.entries(RequestItems);
    limit(Keys.length >= 1 && Keys.length <= 100, `A BatchGetItem has ${Keys.length} keys.`);
    limit(new Set(Keys.map(({ pk, sk }) => `${pk} ${sk}`)).size === Keys.length, "A BatchGetItem repeats a key.");
    const [found, left] = [[], []];
    for (const key of Keys) {
      const item = this.#read(key, ConsistentRead);
      if (this.#cloud.fault("unprocessed") || !this.#capacity.take("reads", bytesOf(item))) left.push(key);
      else if (item !== undefined) found.push(item);
    }
    if (left.length === Keys.length) throw throttled();
    this.#cloud.meter.reads += Keys.length - left.length;
    const UnprocessedKeys = left.length === 0 ? {} : { [table]: { Keys: left, ConsistentRead } };
    // AWS gives the items in no order.
    return { Responses: { [table]: found.reverse() }, UnprocessedKeys };
  }

  PutItem({ Item, ConditionExpression, ExpressionAttributeValues }) {
    const standing = this.#read(Item, true);
    const conditions = {
      undefined: true,
      "attribute_not_exists(pk)": standing === undefined,
      "revision = :revision": standing !== undefined && standing.revision === ExpressionAttributeValues?.[":revision"],
    };
    limit(ConditionExpression in conditions, `The simulation does not know the condition ${ConditionExpression}.`);
    if (!this.#capacity.take("writes", bytesOf(Item))) throw throttled();
    this.#cloud.meter.writes++;
    if (!conditions[ConditionExpression]) throw awsError("ConditionalCheckFailedException");
    this.#write(Item);
    return {};
  }

  DeleteItem({ Key }) {
    if (!this.#capacity.take("writes", 0)) throw throttled();
    this.#cloud.meter.writes++;
    this.set(Key, undefined);
    return {};
  }

  BatchWriteItem({ RequestItems }) {
    const [[table, requests]] = Object.entries(RequestItems);
    const keys = new Set(requests.map(({ PutRequest: { Item } }) => `${Item.pk} ${Item.sk}`));
    limit(requests.length >= 1 && requests.length <= 25, `A BatchWriteItem has ${requests.length} items.`);
    limit(keys.size === requests.length, "A BatchWriteItem repeats a key.");
    const left = requests.filter(
      ({ PutRequest }) => this.#cloud.fault("unprocessed") || !this.#capacity.take("writes", bytesOf(PutRequest.Item)),
    );
    // When it can write nothing, DynamoDB throws.
    if (left.length === requests.length) throw throttled();
    for (const request of requests.filter((each) => !left.includes(each))) {
      this.#cloud.meter.writes++;
      this.#write(request.PutRequest.Item);
    }
    return { UnprocessedItems: left.length === 0 ? {} : { [table]: left } };
  }

  Query(input) {
    const { ":pk": pk, ":from": from, ":to": to } = input.ExpressionAttributeValues;
    limit(input.KeyConditionExpression === "pk = :pk AND sk BETWEEN :from AND :to", "The query is of an unknown form.");
    limit(from <= to, "A query's lower bound is above its upper bound.");
    limit(input.Limit === undefined || input.Limit >= 1, "A query's limit is below one.");
    let keys = [...(this.#partitions.get(pk)?.keys() ?? [])].filter((sk) => sk >= from && sk <= to).sort();
    if (!input.ScanIndexForward) keys.reverse();
    if (input.ExclusiveStartKey) keys = keys.slice(keys.indexOf(input.ExclusiveStartKey.sk) + 1);
    const most = Math.min(input.Limit ?? Infinity, this.#cloud.fault("shortPage") ? 1 : Infinity);
    const page = { Items: [] };
    let bytes = 0;
    for (const sk of keys) {
      const item = this.#read({ pk, sk }, input.ConsistentRead);
      if (item === undefined) continue;
      bytes += bytesOf(item);
      // As on AWS, a full page has a last key even when nothing follows it.
      if (page.Items.push(item) < most && bytes < 1024 ** 2) continue;
      page.LastEvaluatedKey = { pk, sk };
      break;
    }
    if (!this.#capacity.take("reads", bytes)) throw throttled();
    this.#cloud.meter.reads += Math.max(page.Items.length, 1);
    return page;
  }

  #partitionOf(pk) {
    if (!this.#partitions.has(pk)) this.#partitions.set(pk, new Map());
    return this.#partitions.get(pk);
  }

  #read({ pk, sk }, isConsistent) {
    const versions = this.#partitions.get(pk)?.get(sk) ?? [undefined];
    return !isConsistent && this.#cloud.fault("stale") ? this.#cloud.dice.pick(versions) : versions.at(-1);
  }

  #write(item) {
    limit(!Object.values(item).includes(undefined), "An item has an undefined attribute.");
    limit(bytesOf(item) <= 400 * 1024, `An item has ${bytesOf(item)} bytes.`);
    limit(Buffer.byteLength(item.pk) <= 2048 && Buffer.byteLength(item.sk) <= 1024, "A key is too long.");
    this.set(item, item);
  }
}
